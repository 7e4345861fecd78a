"""Balance an RGB lamp that has a chip for each colour, then change its current. Needs OE.

Each chip's R-EXT must reach 20 mA: it is taken as 720 ohms, unless the wiring file has REXT.
"""

import time

from tlc5916 import TLC5916
from tlc5916.balance import match, set_trims

MEASURED = [410, 980, 150]  # your own readings of red, green and blue alone, in lux at 20 mA
WHITE = [3, 6, 1]  # the shares of the light that make white

with TLC5916.from_board(current=20, defaults={"chips": 3, "rext": 720}) as leds:
    result = match(leds, MEASURED, ratios=WHITE)
    print(result)  # a finished program needs only these trims
    set_trims(leds, result.trims)
    leds.fill(True)
    for milliamps in (20, 10, 5):  # the trims keep their proportions
        leds.current = milliamps
        print(milliamps, "mA:", ", ".join([f"{leds.chip(n).current:.1f}" for n in range(3)]))
        time.sleep(1)
