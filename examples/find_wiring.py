"""Answer a question about each output, and get the line that makes your display."""

from tlc5916 import TLC5916
from tlc5916.find_wiring import find_wiring

with TLC5916.from_board(defaults={"chips": 4}) as leds:
    find_wiring(leds, segments=7)
