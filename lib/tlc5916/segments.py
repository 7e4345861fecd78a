"""Numbers and text on 7- and 14-segment digits, however they are wired.

from tlc5916 import TLC5916
from tlc5916.segments import SevenSegment

display = SevenSegment(TLC5916.from_board(chips=4), segments="a b c d e f g dp")
display.print(-12.5)
"""

from .checks import boolean
from .display import pinout
from .display.face import Face
from .display.region import channel_count, tidy_heap
from .display.style import Style
from .link import ALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .pacing import Pacer


class SegmentDisplay:
    """What SevenSegment and FourteenSegment share. It starts dark, and digit 0 is the leftmost.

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
    """

    _font = ""

    def __init__(
        self,
        leds: "Any",
        segments: "str | Sequence[str | None] | None" = None,
        *,
        digits: int | None = None,
        first: "int | Sequence[int]" = 0,
        reverse: bool = False,
        wiring: "Sequence[dict[str, int] | Sequence[int | None]] | None" = None,
        extras: "dict[str, int] | None" = None,
        colons: "dict[str, int] | None" = None,
    ) -> None:
        if not self._font:
            raise TypeError("make a SevenSegment or a FourteenSegment")
        font = __import__("tlc5916.display." + self._font, None, None, ("NAMES",))
        wired = pinout.resolve(font.NAMES, channel_count(leds), segments, digits, first, wiring)
        if boolean(reverse):
            wired.reverse()
        self.leds, self.names = leds, font.NAMES
        self._face = Face(leds, font, wired, *pinout.lamps(extras, colons, len(wired)))
        self._style = Style()
        self._scroll: Pacer | None = None
        self._blink: Pacer | None = None
        self._face.commit()
        tidy_heap()

    @property
    def wiring(self) -> "list[dict[str, int]]":
        """For each digit from the left, the channel of each segment by name."""
        names = self._face.font.NAMES
        return [
            {name: channel for name, channel in zip(names, digit) if channel is not None}
            for digit in self._face.digits
        ]

    @property
    def extras(self) -> "dict[str, int]":
        """The channel of each extra by name."""
        return dict(self._face.extras)

    @property
    def colons(self) -> "dict[str, int]":
        """For each extra that is a colon, the number of digits to its left."""
        return dict(self._face.colons)

    def glyph(self, character: str) -> int | None:
        """The mask that a character is shown with, or None if it has no glyph."""
        return self._face.glyph(character)

    def print(
        self,
        value: "float | str | tuple[int, ...]",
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
        # MicroPython takes the frame of a function with more than 11 variables and temporaries from
        # the heap, and in a fragmented one that costs a millisecond. So the options travel apart.
        self._style.align = align
        self._style.base = base
        self._style.zeros = zeros
        self._style.decimals = decimals
        self._style.suffix = suffix
        self._style.placeholder = placeholder
        self._print(value)

    def _count(self, value: "Any") -> bool:
        """Print a plain integer of 0 or more by the shortest way, if it is one and it fits."""
        face = self._face
        if type(value) is not int or value < 0 or face.draw_numerals(value, 10, face.width) < 0:
            return False
        face.commit()
        self._scroll = None
        return True

    def _print(self, value: "Any") -> None:
        face, style = self._face, self._style
        style.check()
        filler = None if style.placeholder is None else face.filler(style.placeholder)
        if type(value) is int and style.decimals is None and style.suffix == "":
            why = face.draw_integer(value, style)
        else:
            why = self._draw_value(value, filler)
        if why:
            if filler is None:
                raise ValueError(f"{value!r} does not fit: {why}")
            face.fill(filler)
        face.commit()
        self._scroll = None

    def _draw_value(self, value: "Any", filler: int | None) -> str:
        from .display.text import draw_value

        return draw_value(self._face, value, self._style, filler)

    def clear(self) -> None:
        """Turn off every segment and extra, and end scrolling and blinking."""
        face = self._face
        face.draft[ALL] = dark = bytearray(len(face.mask))
        face.commit()
        face.backdrop = dark
        self._scroll = self._blink = face.hidden = None

    def define(self, character: str, segments: "str | int") -> None:
        """Add or replace a glyph, for this display. `segments` is names ("a b g") or a mask."""
        self._face.define(character, pinout.glyph(self._face.font.NAMES, segments))

    # Raw segments and extras

    def __len__(self) -> int:
        return self._face.width

    def __getitem__(self, key: int | slice | str) -> "Any":
        """A digit's segments as a mask (bit 0 is a, the top bit dp), or whether an extra is on."""
        from .display.raw import read

        return read(self._face, key)

    def __setitem__(self, key: int | slice | str, value: "Any") -> None:
        """Set a digit from names or a mask, a slice of digits from a list, or an extra."""
        from .display.raw import write

        write(self._face, key, value)
        if not isinstance(key, str):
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
        from .display.effects import Scroll
        from .display.text import cells_of

        if not isinstance(text, str):
            raise TypeError(f"scroll takes text: {text!r}")
        filler = None if placeholder is None else self._face.filler(placeholder)
        self._scroll = Scroll(
            self._face, cells_of(self._face, text, filler), interval, boolean(loop)
        )

    def blink(
        self,
        interval: float | None = 0.5,
        *,
        times: int | None = None,
        only: "int | str | Sequence[int | str] | None" = None,
    ) -> None:
        """Start going dark and lit for `interval` seconds each; None ends it. See `update`, `run`.

        `times` ends it after so many blinks. `only` limits it to these digits and extras.
        """
        if interval is None:
            self._face.hide(None)
            self._blink = None
        else:
            from .display.effects import Blink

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

    _font = "font7"


class FourteenSegment(SegmentDisplay):
    """Digits with the segments a to f clockwise from the top, perhaps dp, and eight within.

    g1 and g2 are the halves of the middle bar. h j k are above it and l m n below, from the left.
    """

    _font = "font14"
