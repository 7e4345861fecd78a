"""A rainbow on eight common-anode RGB LEDs: red on OUT0, green on OUT1, and so on. Needs OE."""

from tlc5916 import TLC5916
from tlc5916.grayscale import Grayscale
from tlc5916.pixels import Pixels


def hue(angle: int) -> "tuple[int, int, int]":
    """A colour from red through green and blue back to red, for angles 0 to 767."""
    third, rising = divmod(angle % 768, 256)
    falling = 255 - rising
    return ((falling, rising, 0), (0, falling, rising), (rising, 0, falling))[third]


with TLC5916.from_board(defaults={"chips": 3}) as leds:
    levels = Grayscale(leds)
    pixels = Pixels(levels, order="RGB")
    while True:
        for turn in range(0, 768, 8):
            pixels[:] = [hue(turn + 96 * n) for n in range(len(pixels))]
            levels.sleep(0.03)
