"""A multiplexed matrix: the chain sinks the columns, and the rows take turns.

from tlc5916.matrix import Matrix

matrix = Matrix(leds, rows=[2, 3, 4, 5])
matrix.pixel(1, 2, 1)
"""

from .checks import boolean, index, number, plain
from .refresh.levels import Levels, link_of
from .refresh.rows import Rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .driver import TLC5916
    from .pacing import Pacer


class Matrix(Levels):
    """`width` by `height` levels from 0 to 2**bits - 1. As a list, it runs row by row.

    rows      from the top: GPIO numbers, pins, or outputs of the chain from `leds.get_pin(n)`
    row_on    the value of a row's pin that turns it on. True is a GPIO that is high, and an
              output of the chain that sinks
    columns   the channels from the left, or how many; by default all that are not rows
    blank_us  the darkness between one row and the next, for the row's transistor to switch

    The other keywords are Grayscale's. `buffer` holds the levels, for a framebuf to draw in.
    """

    def __init__(
        self,
        leds: "TLC5916",
        rows: "Sequence[object]",
        *,
        row_on: bool = True,
        columns: "Sequence[int] | int | None" = None,
        bits: int = 1,
        gamma: float = 2.2,
        blank_us: float = 5,
        depth: int | None = None,
        refresh: str = "auto",
        timer: int = 0,
    ) -> None:
        link = link_of(leds)
        self.rows, self.row_on = list(rows), boolean(row_on)
        number("the number of rows", len(self.rows), 1, 64)
        switches = Rows(link, self.rows, self.row_on, number("blank_us", blank_us, 1, 1000))
        free = [n for n in range(len(leds)) if n not in switches.channels.values()]
        columns = plain(columns)
        if columns is None:
            columns = len(free)
        if isinstance(columns, int):
            columns = free[: number("columns", columns, 1, len(free), int)]
        self.columns = [index("channel", n, len(leds)) for n in columns]
        if not self.columns or len(set(self.columns) & set(free)) != len(self.columns):
            raise ValueError("columns must be channels that are neither rows nor given twice")
        self.width, self.height = len(self.columns), len(self.rows)
        super().__init__(leds, switches, self.columns, bits, gamma, depth, refresh, timer)
        self.buffer = self._levels

    def pixel(self, x: int, y: int, level: int | None = None) -> int | None:
        """Set the level at column `x` of row `y`, or without a level return it."""
        at = index("row", y, self.height) * self.width + index("column", x, self.width)
        if level is None:
            return self[at]
        self[at] = level
        return None

    def blit(self, source: "Any", x: int = 0, y: int = 0, *, level: int | None = None) -> None:
        """Copy a picture, with its top left at (x, y). What lies outside the matrix is cut off.

        `source` is a FrameBuffer of framebuf or adafruit_framebuf, or anything whose `pixel(x, y)`
        gives a level, and None outside it. With `level`, every pixel that is not 0 gets that one.
        """
        if not hasattr(source, "pixel"):
            raise TypeError(f"source must be a FrameBuffer, or have its pixel(x, y): {source!r}")
        x = number("x", x, -0xFFFFFF, 0xFFFFFF, int)
        y = number("y", y, -0xFFFFFF, 0xFFFFFF, int)
        places, levels = [], []
        for row in range(max(0, y), self.height):
            for column in range(max(0, x), self.width):
                found = source.pixel(column - x, row - y)
                if found is not None:
                    places.append(row * self.width + column)
                    levels.append(level if found and level is not None else found)
        self.assign(places, levels)

    def scroll(
        self, text: "Any", interval: float = 0.08, *, level: int | None = None, repeat: bool = False
    ) -> "Pacer":
        """Start moving `text` through the matrix from the right, a column every `interval` seconds.

        Nothing blocks: call `update()` on the result from the main loop, or await its `run()`.
        `text` is a string, which needs 7 rows, or a picture as for `blit` that has a `width`.
        """
        from .display.marquee import scroll

        self._alive()
        return scroll(self, text, interval, self.checked(True if level is None else level), repeat)

    def read_faults(self) -> "list[tuple[int, int]]":
        """The (x, y) of each lit LED that reports a fault, read row by row."""
        self._alive()
        columns = self.leds.read_faults()  # which also proves the wire
        return self.leds.link.ask(lambda: self._locate(columns)) if columns else []

    def _locate(self, channels: "list[int]") -> "list[tuple[int, int]]":
        link = self.leds.link
        link.light.pause()
        lit, bad = [], []
        for y, tested, good in self._alive().test_rows(link.reader().probe, False):
            for channel in channels:
                at, bit = ~(channel >> 3), 1 << (channel & 7)
                if tested[at] & bit:
                    lit.append((self.columns.index(channel), y))
                    if not good[at] & bit:
                        bad.append(lit[-1])
        # What no row shows any more was stored heat, which belongs to the whole column.
        located = [x for x, _ in bad]
        return [pixel for pixel in lit if pixel in bad or pixel[0] not in located]
