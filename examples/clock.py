"""A four-digit clock that dims at night. Needs OE, and a board whose time has been set."""

import time

from tlc5916 import TLC5916
from tlc5916.segments import SevenSegment

with TLC5916.from_board(defaults={"chips": 4}) as leds:
    # The digits have no points, and OUT7 of the second chip drives the colon.
    display = SevenSegment(leds, segments="a b c d e f g -", extras={"colon": 15})
    display.blink(0.5, only="colon")
    day_gain = leds.gain
    shown = None
    while True:
        hours, minutes = time.localtime()[3:5]
        if (hours, minutes) != shown:
            shown = hours, minutes
            night = hours >= 22 or hours < 7
            # Even the lowest gain is bright in a dark room, so PWM does the rest.
            leds.gain = min(day_gain, 0.1) if night else day_gain
            leds.brightness = 0.2 if night else 1.0
            display.print(shown)
        display.update()
        time.sleep(0.05)
