"""Where the LEDs sit: the digits, bars, pixels and matrix that the program made of them.

Only the arrangement is taken from the program's objects. What is lit comes from the chain.
"""

import string
from dataclasses import dataclass
from typing import Any

from tlc5916.bargraph import BarGraph
from tlc5916.grayscale import Grayscale
from tlc5916.matrix import Matrix
from tlc5916.pixels import Pixels
from tlc5916.segments import SegmentDisplay
from tlc5916_tools.run.board.drivers import gpio_of
from tlc5916_tools.run.drawing.picture import Picture
from tlc5916_tools.run.patching import Patches

# Where glyphs share a shape, the first of these names it.
_CHARACTERS = " " + string.digits + "-°" + string.ascii_letters.swapcase() + string.punctuation


@dataclass
class Grid:
    """A matrix. A row is lit while its GPIO's level, or whether its output sinks, equals `on`."""

    columns: list[int]
    height: int
    gpios: dict[int, Any]  # by row
    outputs: dict[int, int]
    on: bool


@dataclass
class Shape:
    """LEDs that belong together. On a matrix, the `channels` are its cells."""

    channels: list[int]
    on_grid: bool


class Bar(Shape):
    """A bar graph."""


@dataclass
class Strip(Shape):
    """Pixels, each with its red, green, blue and perhaps white channel."""

    pixels: list[tuple[int, ...]]


@dataclass
class Digits(Shape):
    """A segment display. `colons` has the number of digits left of each extra that is one."""

    wiring: list[dict[str, int]]
    extras: dict[str, int]
    colons: dict[str, int]
    characters: dict[frozenset[str], str]  # by their segments


class Layout:
    """`shapes` are in the order made. One that takes another's channels replaces it.

    `manual` says that the program refreshes its Grayscale or Matrix itself.
    """

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self.grid: Grid | None = None
        self.manual = False

    def watch(self, patches: Patches) -> None:
        """Note each display that the program makes from now on."""
        for kind, note in (
            (SegmentDisplay, self._digits),
            (BarGraph, self._bar),
            (Pixels, self._strip),
            (Grayscale, self._levels),
            (Matrix, self._levels),
        ):
            patches.after(kind, "__init__", note)

    def shapes_in(self, picture: Picture) -> list[Shape]:
        """The shapes that a picture has the light for."""
        return [shape for shape in self.shapes if picture.cells or not shape.on_grid]

    def _add(self, shape: Shape) -> None:
        taken = set(shape.channels)
        self.shapes = [each for each in self.shapes if taken.isdisjoint(each.channels)] + [shape]

    def _bar(self, bar: Any) -> None:
        self._add(Bar(list(bar.channels), isinstance(bar.leds, Matrix)))

    def _strip(self, pixels: Any) -> None:
        channels = [channel for pixel in pixels.channels for channel in pixel]
        self._add(Strip(channels, isinstance(pixels.levels, Matrix), pixels.channels))

    def _digits(self, display: Any) -> None:
        wiring, extras, characters = display.wiring, display.extras, {}
        for character in reversed(_CHARACTERS):
            if (mask := display.glyph(character)) is not None:
                lit = (name for bit, name in enumerate(display.names) if mask >> bit & 1)
                characters[frozenset(lit)] = character
        channels = [channel for digit in (*wiring, extras) for channel in digit.values()]
        on_grid = isinstance(display.leds, Matrix)
        self._add(Digits(channels, on_grid, wiring, extras, display.colons, characters))

    def _levels(self, levels: Any) -> None:
        self.manual = levels.refreshed_by == "manual"
        self.shapes = [shape for shape in self.shapes if not shape.on_grid]
        self.grid = None
        if isinstance(levels, Matrix):
            rows = dict(enumerate(levels.rows))
            outputs = {y: row.channel for y, row in rows.items() if hasattr(row, "channel")}
            gpios = {y: gpio_of(row) for y, row in rows.items() if y not in outputs}
            self.grid = Grid(list(levels.columns), levels.height, gpios, outputs, levels.row_on)
