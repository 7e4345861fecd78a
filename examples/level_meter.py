"""A level meter of 16 LEDs with a peak hold. Put your own signal in `decibels`."""

import random
import time

from tlc5916 import TLC5916
from tlc5916.bargraph import BarGraph


def decibels(before: int) -> int:
    """A made-up signal: a beat now and then, which dies away."""
    return random.randint(-24, 0) if before < -40 or random.random() < 0.05 else before - 2


with TLC5916.from_board(defaults={"chips": 2}) as leds:
    meter = BarGraph(leds, low=-48, high=0, peak_hold=1.0)
    level = -48
    while True:
        level = decibels(level)
        meter.value = level
        time.sleep(0.03)
