"""Light every LED, set the current, and name the LEDs that are broken. Needs OE and SDO."""

import time

from tlc5916 import TLC5916

# An R-EXT of 1000 ohms, unless the wiring file has REXT. Leaving `with` puts the LEDs out.
with TLC5916.from_board(current=5, defaults={"rext": 1000}) as leds:
    leds.fill(True)
    time.sleep(1)
    leds.current = 12
    print(f"{leds.chip(0).current:.1f} mA a channel")
    print("broken channels:", leds.read_faults())
    time.sleep(1)
