"""Text scrolls through an 8 by 8 matrix. Needs OE.

The first chip sinks the columns. Each output of the second pulls down the gate of a P-channel
MOSFET that feeds one row, so the program needs no GPIO beyond the board's usual ones. For rows on
GPIOs, write `rows=[2, 3, 4, 5, 6, 7, 8, 9]`.
"""

from tlc5916 import TLC5916
from tlc5916.matrix import Matrix

with TLC5916.from_board(defaults={"chips": 2}) as leds:
    matrix = Matrix(leds, rows=[leds.get_pin(n) for n in range(8, 16)])
    text = matrix.scroll("Hello, matrix! 21°C", repeat=True)
    while text.update():
        matrix.sleep(0.01)  # the rest of the program goes here
