"""Draws glyphs and integers on the digits of one display."""

from ..link import ALL
from .region import Region
from .style import indent

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from .pinout import Digit
    from .style import Style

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
        self.width = len(digits)
        self.point = 1 << len(font.NAMES) - 1
        self.has_points = any(digit[-1] is not None for digit in digits)
        self._custom: dict[str, int] = {}
        self.backdrop = bytearray(len(self.mask))  # the extras that outlast a print
        self._placeholder: str | None = None
        self._filler = 0
        self._too_long = f"it needs more digits than the {len(digits)} that there are"
        self._tabulate()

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
            if each in self._custom:
                return self._custom[each]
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

    def define(self, character: str, mask: int) -> None:
        """Add or replace a glyph."""
        self._custom[_character("a glyph's name", character)] = mask
        self._placeholder = None
        if character in NUMERALS:
            self._tabulate()

    def filler(self, placeholder: str) -> int:
        """The glyph of a placeholder. The last is kept, because looking one up allocates."""
        if placeholder != self._placeholder:
            mask = self.glyph(_character("placeholder", placeholder))
            if mask is None:
                raise ValueError(f"no glyph for the placeholder {placeholder!r}: try '-'")
            self._filler, self._placeholder = mask, placeholder
        return self._filler

    def _tabulate(self) -> None:
        """Wire each numeral up ahead of time, so that a counter needs no loop over segments.

        A digit's entry is a chain of (index, that byte for each numeral, next link), with a link
        for each byte it touches: a `for` loop would put the frame on the heap (see `print`).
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
            link: Any = None
            for at, pairs in wires.items():
                if pairs not in known:
                    known[pairs] = bytes(
                        sum((shape >> bit & 1) << out for bit, out in pairs) for shape in shapes
                    )
                link = at, known[pairs], link
            tables.append(link)
        self._numerals = tables

    def draw_numerals(self, value: int, base: int, place: int) -> int:
        """Draft a `value` of 0 or more left of `place`; return where it starts, or -1 if cut."""
        draft = self.draft
        draft[ALL] = self.backdrop
        while place:
            place -= 1
            wires = self._numerals[place]
            while wires:  # `_stamp`, without the cost of a call
                at, table, wires = wires
                draft[at] = table[value % base] | draft[at]
            value //= base
            if not value:
                return place
        return -1

    def draw_integer(self, value: int, style: "Style") -> str:
        """Draft an integer and return "", or return why it does not fit. Allocates nothing."""
        sign = 1 if value < 0 else 0
        value = -value if sign else value
        start = self.draw_numerals(value, style.base, self.width)
        if start < sign:
            return self._too_long
        if style.zeros:
            while start > sign:
                start -= 1
                self._stamp(start, 0)
        elif style.align:
            end = indent(style.align, start - sign) + sign + self.width - start
            start = self.draw_numerals(value, style.base, end)
        if sign:
            self._stamp(start - 1, _MINUS)
        return ""

    def _stamp(self, place: int, numeral: int) -> None:
        wires = self._numerals[place]
        while wires:
            at, table, wires = wires
            self.draft[at] |= table[numeral]

    def draw(self, cells: "Sequence[int]", start: int) -> None:
        """Draft those glyphs of `cells` that are in view when the first is on digit `start`."""
        self.draft[ALL] = self.backdrop
        for place in range(max(0, start), min(self.width, start + len(cells))):
            self.draw_digit(place, cells[place - start])

    def fill(self, mask: int) -> None:
        """Draft the same glyph on every digit."""
        self.draft[ALL] = self.backdrop
        for place in range(self.width):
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


def _character(name: str, value: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a character: {value!r}")
    if len(value) != 1:
        raise ValueError(f"{name} must be one character: {value!r}")
    return value
