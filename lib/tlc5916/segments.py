"""Numbers and text on 7-, 14- and 16-segment digits, however they are wired.

from tlc5916 import TLC5916
from tlc5916.segments import SevenSegment

display = SevenSegment(TLC5916.from_board(chips=4), segments="a b c d e f g dp")
display.print(-12.5)
"""

from .checks import boolean, index, plain
from .display import pinout
from .display.effects import Blink, Scroll
from .display.face import Face
from .display.region import as_given, channel_count, tidy_heap
from .display.segment_font import Font, Font7, Font14, Font16, one_character
from .display.style import Style
from .display.text import cells_of, draw_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .display.effects import Parts
    from .display.pinout import DigitWiring, Names
    from .display.region import Channels, Led, Surface
    from .display.text import Value


class SegmentDisplay:
    """What the three kinds of digits share. It starts dark, and digit 0 is the leftmost.

    leds      a driver, a Grayscale or a Matrix; channels that the display lacks are left alone
    segments  what a digit's outputs drive, lowest channel first, with - for an unused one
    digits    how many there are; by default as many as fit
    first     the first digit's lowest channel, or a list with that of each digit
    reverse   the first digit is the rightmost
    wiring    for irregular boards, a list with each digit's channels: a dict by segment name, or
              a list in the order of `segments`
    extras    the channels of other LEDs, by name: {"colon": 7, "alarm": 15}
    colons    which extras are colons, and how many digits are left of each; by default
              "colon", before the last two

    In `wiring` and `extras`, a tuple of channels is several outputs that act as one LED.
    """

    _font = Font
    _segments: str | None = None  # the default, where it is not all of the font's names

    def __init__(
        self,
        leds: "Surface",
        segments: "Names | None" = None,
        *,
        digits: int | None = None,
        first: "int | Sequence[int]" = 0,
        reverse: bool = False,
        wiring: "Sequence[DigitWiring] | None" = None,
        extras: "dict[str, Channels] | None" = None,
        colons: "dict[str, int] | None" = None,
    ) -> None:
        self.leds, self.names = leds, self._font.names
        if not self.names:
            raise TypeError("make a SevenSegment, a FourteenSegment or a SixteenSegment")
        if segments is None:
            segments = self._segments or self.names
        wired = pinout.resolve(self.names, channel_count(leds), segments, digits, first, wiring)
        if boolean(reverse):
            wired.reverse()
        self._face = Face(leds, self._font(), wired, *pinout.lamps(extras, colons, len(wired)))
        self._style = Style()
        self._scroll: Scroll | None = None
        self._blink: Blink | None = None
        self._face.commit()
        tidy_heap()

    @property
    def wiring(self) -> "list[dict[str, int | Led]]":
        """For each digit from the left, the channel or channels of each segment by name."""
        return [
            {name: as_given(led) for name, led in zip(self.names, digit) if led}
            for digit in self._face.digits
        ]

    @property
    def extras(self) -> "dict[str, int | Led]":
        """The channel or channels of each extra by name."""
        return {name: as_given(led) for name, led in self._face.extras.items()}

    @property
    def colons(self) -> "dict[str, int]":
        """For each extra that is a colon, the number of digits to its left."""
        return dict(self._face.colons)

    def print(
        self,
        value: "Value",
        *,
        align: str | None = None,
        base: int = 10,
        zeros: bool = False,
        decimals: int | None = None,
        suffix: str = "",
        placeholder: str | None = None,
    ) -> None:
        """Replace the digits and colons with a number, text or (hours, minutes), in one latch.

        align        "left", "right" or "center"; by default numbers go right and text left
        base         of an integer, 2 to 16
        zeros        pad a number, or the hours, with leading zeros
        decimals     exactly so many; by default a float is rounded to fit
        suffix       text after the value, such as a unit
        placeholder  a character to show, in place of a ValueError, for one that has no glyph,
                     and on every digit for a value that does not fit

        It ends scrolling, but not blinking. An integer without decimals or suffix
        allocates nothing.
        """
        if align is None and base == 10 and zeros is False and decimals is None and suffix == "":
            if placeholder is None and self._count(value):
                return
        self._style.set_align(align)
        self._style.set_base(base)
        self._style.set_zeros(zeros)
        self._style.set_decimals(decimals)
        self._style.set_suffix(suffix)
        self._print(value, placeholder)

    def _count(self, value: "Value") -> bool:
        """Print a plain integer of 0 or more by the shortest way, if it is one and it fits."""
        face = self._face
        if type(value) is not int or value < 0 or face.draw_numerals(value, 10, face.width) < 0:
            return False
        face.commit()
        self._scroll = None
        return True

    def _print(self, value: "Value", placeholder: str | None) -> None:
        face, style = self._face, self._style
        filler = face.font.filler(placeholder)
        if type(value) is int and style.decimals is None and style.suffix == "":
            why = face.draw_integer(value, style)
        else:
            why = draw_value(face, value, style, filler)
        if why:
            if filler is None:
                raise ValueError(f"{value!r} does not fit: {why}")
            face.fill(filler)
        face.commit()
        self._scroll = None

    def clear(self) -> None:
        """Turn off every segment and extra, and end scrolling and blinking."""
        self._face.clear()
        self._scroll = self._blink = None

    # Glyphs, raw segments and extras. A mask has a bit for each of `names`, from bit 0.

    def define(self, character: str, segments: "Names | int") -> None:
        """Add or replace a glyph, for this display. `segments` is names ("a b g") or a mask."""
        self._face.define(character, pinout.glyph(self.names, segments))

    def glyph(self, character: str) -> int | None:
        """The mask that a character is shown with, or None if it has no glyph."""
        return self._face.font.glyph(one_character("a glyph's name", character))

    def __len__(self) -> int:
        return self._face.width

    def __getitem__(self, key: int | slice | str) -> "int | list[int]":
        """A digit's mask, a list of them for a slice, or whether an extra is on."""
        face = self._face
        if isinstance(key, str):
            return bool(face.lit(face.extra(key)))
        if isinstance(key, slice):
            return [face.shown(place) for place in range(face.width)[key]]
        return face.shown(index("digit", key, face.width))

    def __setitem__(
        self, key: int | slice | str, value: "Names | int | Sequence[Names | int]"
    ) -> None:
        """Set a digit from names or a mask, a slice of digits from a list, or an extra."""
        face = self._face
        if isinstance(key, str):
            face.set_extra(key, boolean(value))
        elif not isinstance(key, slice):
            self._set_digits([index("digit", key, face.width)], [plain(value)])  # type: ignore[list-item]
        elif isinstance(value, str):
            raise TypeError(f"a slice of digits takes a list; for text, use print: {value!r}")
        else:
            self._set_digits(range(face.width)[key], list(plain(value)))  # type: ignore[arg-type]

    def _set_digits(self, places: "Sequence[int]", values: "Sequence[Names | int]") -> None:
        face = self._face
        if len(values) != len(places):
            raise ValueError(f"the slice has {len(places)} digits, but got {len(values)} values")
        face.amend()
        for place, segments in zip(places, values):
            mask = pinout.glyph(self.names, segments)
            if not face.can_show(place, mask):
                raise ValueError(f"digit {place} has no point, so it cannot show {segments!r}")
            face.draw_digit(place, mask)
        face.commit()
        self._scroll = None

    # Scrolling and blinking

    def scroll(
        self,
        text: str,
        interval: float = 0.3,
        *,
        loop: bool = False,
        placeholder: str | None = None,
    ) -> None:
        """Start moving `text` through, a digit every `interval` seconds. See `update`, `run`."""
        if not isinstance(text, str):
            raise TypeError(f"scroll takes text: {text!r}")
        cells = cells_of(self._face, text, self._face.font.filler(placeholder))
        self._scroll = Scroll(self._face, cells, interval, boolean(loop))

    def blink(
        self,
        interval: float | None = 0.5,
        *,
        times: int | None = None,
        only: "Parts | None" = None,
    ) -> None:
        """Start going dark and lit for `interval` seconds each; None ends it. See `update`, `run`.

        `times` ends it after so many blinks. `only` limits it to these digits and extras.
        """
        if interval is None:
            self._face.hide(None)
            self._blink = None
        else:
            self._blink = Blink(self._face, interval, times, only)

    def update(self) -> bool:
        """Scroll and blink if it is time to. Call it often; it is True while either goes on."""
        if self._scroll and not self._scroll.update():
            self._scroll = None
        if self._blink and not self._blink.update():
            self._blink = None
        return bool(self._scroll or self._blink)

    async def run(self) -> None:
        """Scroll and blink under asyncio, until both have ended."""
        import asyncio

        while self.update():
            await asyncio.sleep(min(each.nap() for each in (self._scroll, self._blink) if each))


class SevenSegment(SegmentDisplay):
    """Digits with the segments a to f clockwise from the top, g in the middle, and perhaps dp."""

    _font = Font7


class FourteenSegment(SegmentDisplay):
    """Digits with the segments a to f clockwise from the top, perhaps dp, and eight within.

    g1 and g2 are the halves of the middle bar. h j k are above it and l m n below, from the left.
    """

    _font = Font14


class SixteenSegment(SegmentDisplay):
    """As FourteenSegment, with the top bar split into a1 and a2, and the bottom into d1 and d2.

    1 is the left half. By default there is no dp, so that a digit has 16 outputs.
    """

    _font = Font16
    _segments = "a1 a2 b c d1 d2 e f g1 g2 h j k l m n"
