"""Draws glyphs and integers on the digits of one display."""

from ..link import ALL
from .region import Region

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from .pinout import Digit

NUMERALS = "0123456789ABCDEF-"
_MINUS = 16


class Face(Region):
    """Digits and extras, with their font. `colons` has the place of each extra that is one."""

    def __init__(
        self,
        leds: "Any",
        font: "Any",
        digits: "list[Digit]",
        extras: "dict[str, int]",
        colons: "dict[str, int]",
    ) -> None:
        self.font, self.digits, self.extras, self.colons = font, digits, extras, colons
        super().__init__(leds, self._uses())
        self.point = 1 << len(font.NAMES) - 1
        self.custom: dict[str, int] = {}
        self.backdrop = bytearray(len(self.mask))  # the extras that outlast a print
        self.placeholder: str | None = None  # the last one used, and its glyph
        self.filler = 0
        self._too_long = f"it needs more digits than the {len(digits)} that there are"
        self.tabulate()

    def _uses(self) -> "Iterator[tuple[str, int]]":
        for place, digit in enumerate(self.digits):
            for name, channel in zip(self.font.NAMES, digit):
                if channel is not None:
                    yield f"segment {name} of digit {place}", channel
        for name, channel in self.extras.items():
            yield repr(name), channel

    def glyph(self, character: str) -> int | None:
        """The segments of a character or else of its other case, as a mask; None if unknown."""
        glyphs = self.font.GLYPHS
        for each in (character, character.upper(), character.lower()):
            if each in self.custom:
                return self.custom[each]
            at = (
                glyphs.find(bytes((32, ord(each), 61)))
                if len(each) == 1 and ord(each) < 256
                else -1
            )
            if at >= 0:
                mask = 0
                for letter in range(at + 3, glyphs.find(b" ", at + 3)):
                    mask |= 1 << self.font.LETTERS.find(glyphs[letter : letter + 1])
                return mask
        return None

    def tabulate(self) -> None:
        """Wire each numeral up ahead of time, so that a counter needs no loop over segments.

        For each digit, `_tables` has (index, that byte for each numeral) for each byte it touches.
        """
        shapes = [self.glyph(numeral) or 0 for numeral in NUMERALS]
        known: dict[Any, bytes] = {}  # digits that are wired alike share their tables
        tables = []
        for digit in self.digits:
            wires: dict[int, Any] = {}
            for bit, channel in enumerate(digit):
                if channel is not None:
                    at = (channel >> 3) - self.first
                    wires[at] = wires.get(at, ()) + ((bit, channel & 7),)
            for pairs in wires.values():
                if pairs not in known:
                    known[pairs] = bytes(
                        sum((shape >> bit & 1) << out for bit, out in pairs) for shape in shapes
                    )
            tables.append(tuple((at, known[pairs]) for at, pairs in wires.items()))
        self._tables = tables

    def place_integer(self, value: int, base: int, zeros: bool, align: str | None) -> str:
        """Draft an integer and return "", or return why it does not fit. Allocates nothing."""
        end = len(self.digits)
        spare, rest = end - (2 if value < 0 else 1), abs(value)
        while rest >= base and spare >= 0:
            rest //= base
            spare -= 1
        if spare < 0:
            return self._too_long
        if zeros:
            self._draw_integer(value, base, 0, end)
        elif align is None:
            self._draw_integer(value, base, spare, end)
        else:
            start = start_of(align, spare)
            self._draw_integer(value, base, start, start + end - spare)
        return ""

    def _draw_integer(self, value: int, base: int, start: int, end: int) -> None:
        draft = self.draft
        draft[ALL] = self.backdrop
        if value < 0:
            value = -value
            for at, table in self._tables[start]:
                draft[at] |= table[_MINUS]
            start += 1
        while end > start:
            end -= 1
            for at, table in self._tables[end]:
                draft[at] |= table[value % base]
            value //= base

    def draw(self, cells: "Sequence[int]", start: int) -> None:
        """Draft those glyphs of `cells` that are in view when the first is on digit `start`."""
        self.draft[ALL] = self.backdrop
        for place in range(max(0, start), min(len(self.digits), start + len(cells))):
            self.draw_digit(place, cells[place - start])

    def fill(self, mask: int) -> None:
        """Draft the same glyph on every digit."""
        self.draft[ALL] = self.backdrop
        for place in range(len(self.digits)):
            self.draw_digit(place, mask)

    def draw_digit(self, place: int, mask: int) -> None:
        """Replace one digit of the draft."""
        for channel in self.digits[place]:
            if channel is not None:
                self.put(self.draft, channel, mask & 1)
            mask >>= 1

    def can_show(self, place: int, mask: int) -> bool:
        """False if `mask` needs a point that this digit lacks."""
        return not mask & self.point or self.digits[place][-1] is not None

    def extra(self, name: str) -> int:
        """The channel of an extra."""
        if name not in self.extras:
            raise ValueError(f"no extra named {name!r}: extras has {sorted(self.extras)}")
        return self.extras[name]


def start_of(align: str, spare: int) -> int:
    """The first digit of something that leaves `spare` digits empty."""
    if align == "right":
        return spare
    if align == "left":
        return 0
    if align == "center" or align == "centre":
        return spare // 2
    raise ValueError(f"align must be 'left', 'right' or 'center', not {align!r}")
