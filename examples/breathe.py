"""A wave of light breathes along the chain. Needs OE."""

import math

from tlc5916 import TLC5916
from tlc5916.grayscale import Grayscale

with TLC5916.from_board(auto_write=False) as leds:
    levels = Grayscale(leds, bits=8, gamma=2.2)
    print(f"{levels.depth} planes at {levels.refresh_rate:.0f} Hz, by {levels.refreshed_by}")
    while True:
        for step in range(150):
            for channel in range(len(levels)):
                angle = 2 * math.pi * (step / 150 - channel / 32)
                levels[channel] = round(127.5 * (1 - math.cos(angle)))
            levels.show()
            levels.sleep(0.02)  # time.sleep, except where the program must do the refresh
