"""Draws glyphs and integers on the digits of one display."""

from .region import ALL, Region
from .style import indent

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .pinout import Digit
    from .region import Led, Surface
    from .segment_font import Font
    from .style import Style

    # A byte of the draft, its bits for each of the NUMERALS, and the digit's other bytes.
    Wires = tuple[int, bytes, "Wires"] | None

NUMERALS = "0123456789ABCDEF-"
_MINUS = 16


class Face(Region):
    """Digits and extras, with their font. `colons` has the place of each extra that is one."""

    def __init__(
        self,
        leds: "Surface",
        font: "Font",
        digits: "list[Digit]",
        extras: "dict[str, Led]",
        colons: "dict[str, int]",
    ) -> None:
        self.font, self.digits, self.extras, self.colons = font, digits, extras, colons
        super().__init__(leds, self._uses())
        self.width = len(digits)
        self.has_points = any(digit[-1] for digit in digits)
        self._too_long = f"it needs more digits than the {len(digits)} that there are"
        self._numerals = self._tabulate()

    def _uses(self) -> "Iterator[tuple[str, Led]]":
        for place, digit in enumerate(self.digits):
            for name, led in zip(self.font.names, digit):
                yield f"segment {name} of digit {place}", led
        for name, led in self.extras.items():
            yield repr(name), led

    def define(self, character: str, mask: int) -> None:
        """Add or replace a glyph."""
        self.font.define(character, mask)
        if character in NUMERALS:
            self._numerals = self._tabulate()

    def _tabulate(self) -> "list[Wires]":
        """Wire each numeral up ahead of time, so that a counter needs no loop over segments.

        A digit's entry is a chain, with a link for each byte that it touches: a `for` loop over a
        list would put the frame on MicroPython's heap (see `Style`).
        """
        shapes = [self.font.glyph(numeral) or 0 for numeral in NUMERALS]
        known: dict[tuple[tuple[int, int], ...], bytes] = {}  # digits wired alike share tables
        tables = []
        for digit in self.digits:
            by_byte: dict[int, tuple[tuple[int, int], ...]] = {}
            for bit, led in enumerate(digit):
                for channel in led:
                    at = (channel >> 3) - self._first
                    by_byte[at] = by_byte.get(at, ()) + ((bit, channel & 7),)
            wires: Wires = None
            for at, pairs in by_byte.items():
                if pairs not in known:
                    known[pairs] = bytes(
                        sum((shape >> bit & 1) << out for bit, out in pairs) for shape in shapes
                    )
                wires = at, known[pairs], wires
            tables.append(wires)
        return tables

    def draw_numerals(self, value: int, base: int, place: int) -> int:
        """Draft a `value` of 0 or more left of `place`; return where it starts, or -1 if cut."""
        draft = self._draft
        draft[ALL] = self._backdrop  # `erase`, without the cost of a call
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
            self._draft[at] |= table[numeral]

    def draw(self, cells: "Sequence[int]", start: int) -> None:
        """Draft those glyphs of `cells` that are in view when the first is on digit `start`."""
        self.erase()
        for place in range(max(0, start), min(self.width, start + len(cells))):
            self._add(place, cells[place - start])

    def fill(self, mask: int) -> None:
        """Draft the same glyph on every digit."""
        self.erase()
        for place in range(self.width):
            self._add(place, mask)

    def draw_digit(self, place: int, mask: int) -> None:
        """Replace one digit of the draft."""
        for led in self.digits[place]:
            self._put(self._draft, led, False)
        self._add(place, mask)

    def _add(self, place: int, mask: int) -> None:
        for led in self.digits[place]:
            if mask & 1:
                self._put(self._draft, led, True)
            mask >>= 1

    def can_show(self, place: int, mask: int) -> bool:
        """False if `mask` needs a point that this digit lacks."""
        return not mask & self.font.point or bool(self.digits[place][-1])

    def shown(self, place: int) -> int:
        """The glyph that a digit of the picture has."""
        return sum(self.lit(led) << bit for bit, led in enumerate(self.digits[place]) if led)

    def extra(self, name: str) -> "Led":
        """The LED of an extra."""
        if name not in self.extras:
            raise ValueError(f"no extra named {name!r}: extras has {sorted(self.extras)}")
        return self.extras[name]

    def set_extra(self, name: str, on: bool) -> None:
        """Show an extra on or off. Unless it is a colon, it stays so in every new draft."""
        led = self.extra(name)
        self.amend()
        self.draw_led(led, on)
        self.commit()
        if name not in self.colons:
            self._put(self._backdrop, led, on)
