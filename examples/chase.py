"""One light runs along the chain."""

import time

from tlc5916 import TLC5916

with TLC5916.from_board() as leds:
    while True:
        for channel in range(len(leds)):
            leds.value = 1 << channel
            time.sleep(0.1)
