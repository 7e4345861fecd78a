"""Where the LEDs sit: the digits, bars, pixels and matrix that the program made of them.

Only the arrangement is taken from the program's objects. What is lit comes from the chain.
"""

import importlib
import string
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tlc5916_tools.run.patching import Patches

# Where glyphs share a shape, the first of these names it.
_CHARACTERS = " " + string.digits + "-°" + string.ascii_letters.swapcase() + string.punctuation


@dataclass
class Digits:
    """A segment display. `colons` has the number of digits left of each extra that is one."""

    wiring: list[dict[str, int]]
    extras: dict[str, int]
    colons: dict[str, int]
    characters: dict[frozenset[str], str]  # by their segments

    @property
    def channels(self) -> list[int]:
        """All that it uses."""
        return [n for digit in (*self.wiring, self.extras) for n in digit.values()]


@dataclass
class Bar:
    """A bar graph."""

    channels: list[int]


Shape = Digits | Bar


def _digits(display: Any) -> Digits:
    face, characters = display._face, {}
    for character in reversed(_CHARACTERS):
        if (mask := face.glyph(character)) is not None:
            lit = (name for bit, name in enumerate(face.font.NAMES) if mask >> bit & 1)
            characters[frozenset(lit)] = character
    return Digits(display.wiring, display.extras, dict(face.colons), characters)


class Layout:
    """`shapes` are in the order made. One that takes another's channels replaces it."""

    def __init__(self) -> None:
        self.shapes: list[Shape] = []

    def watch(self, patches: Patches) -> None:
        """Note each display that the program makes from now on."""
        _after(patches, "segments.SegmentDisplay", lambda made: self._add(_digits(made)))
        _after(patches, "bargraph.BarGraph", lambda made: self._add(Bar(list(made.channels))))

    def _add(self, shape: Shape) -> None:
        taken = set(shape.channels)
        self.shapes = [each for each in self.shapes if taken.isdisjoint(each.channels)] + [shape]


def _after(patches: Patches, path: str, note: Callable[[Any], None]) -> None:
    module, name = path.split(".")
    kind = getattr(importlib.import_module(f"tlc5916.{module}"), name)
    construct = kind.__init__

    def spy(made: Any, *args: Any, **kwargs: Any) -> None:
        construct(made, *args, **kwargs)
        note(made)

    patches.set(kind, __init__=spy)
