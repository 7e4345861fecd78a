"""RGB LEDs on a Grayscale, set as NeoPixels are.

from tlc5916.pixels import Pixels

pixels = Pixels(Grayscale(leds), order="GRB")
pixels[0] = (255, 80, 0)
"""

from .checks import index, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from .refresh.levels import Levels


class Pixels:
    """Colours as 0xRRGGBB or (r, g, b), each 0 to 255; with a W in `order`, also (r, g, b, w).

    `order` names a pixel's channels from the lowest, with "-" for one that is skipped. There are
    `count` pixels from channel `first`, or as many as fit. For irregular boards, `channels`
    lists each pixel's (r, g, b) or (r, g, b, w) channels instead.
    """

    def __init__(
        self,
        levels: "Levels",
        order: str = "RGB",
        *,
        count: int | None = None,
        first: int = 0,
        channels: "Sequence[Sequence[int]] | None" = None,
    ) -> None:
        if not hasattr(levels, "top"):
            raise TypeError(f"levels must be a Grayscale or a Matrix: {levels!r}")
        if channels is None:
            channels = _in_order(order, count, index("channel", first, len(levels)), len(levels))
        self.levels = levels
        self.channels = [tuple(index("channel", n, len(levels)) for n in one) for one in channels]
        self.n, self.bpp = len(self.channels), len(self.channels[0]) if self.channels else 0
        every = [n for one in self.channels for n in one]
        if self.bpp not in (3, 4) or any(len(one) != self.bpp for one in self.channels):
            raise ValueError("every pixel needs three channels, or every pixel four")
        if len(set(every)) != len(every):
            raise ValueError("a channel is in two places")
        self._colours = [(0,) * self.bpp] * self.n

    def __len__(self) -> int:
        return self.n

    def __iter__(self) -> "Iterator[tuple[int, ...]]":
        return iter(self._colours)

    def __getitem__(self, where: "Any") -> "Any":
        return self._colours[where if isinstance(where, slice) else index("pixel", where, self.n)]

    def __setitem__(self, where: "Any", colour: "Any") -> None:
        if isinstance(where, slice):
            self._set(range(self.n)[where], [self._parse(each) for each in colour])
        else:
            self._set([index("pixel", where, self.n)], [self._parse(colour)])

    def fill(self, colour: "Any") -> None:
        """Give every pixel this colour."""
        self._set(range(self.n), [self._parse(colour)] * self.n)

    def show(self) -> None:
        """Show the colours."""
        self.levels.show()

    @property
    def auto_write(self) -> bool:
        """Whether every change is shown at once."""
        return self.levels.auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        self.levels.auto_write = auto_write

    @property
    def brightness(self) -> float:
        """The master brightness, 0.0 to 1.0."""
        return self.levels.brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self.levels.brightness = brightness

    def _parse(self, colour: "Any") -> "tuple[int, ...]":
        if isinstance(colour, int):
            number("a colour", colour, 0, 0xFFFFFF, int)
            colour = colour >> 16, colour >> 8 & 255, colour & 255
        if not isinstance(colour, (tuple, list)):
            raise TypeError(f"a colour is 0xRRGGBB or a tuple: {colour!r}")
        if not 3 <= len(colour) <= self.bpp:
            raise ValueError(f"these pixels have {self.bpp} colours, not {len(colour)}")
        parts = tuple(int(number("a colour's part", part, 0, 255)) for part in colour)
        return parts + (0,) * (self.bpp - len(parts))

    def _set(self, pixels: "Sequence[int]", colours: "list[tuple[int, ...]]") -> None:
        if len(colours) != len(pixels):
            raise ValueError(f"the slice has {len(pixels)} pixels, but got {len(colours)} colours")
        top = self.levels.top
        self.levels._assign(
            [channel for pixel in pixels for channel in self.channels[pixel]],
            [part and ((part * top + 127) // 255 or 1) for colour in colours for part in colour],
        )
        for pixel, colour in zip(pixels, colours):
            self._colours[pixel] = colour


def _in_order(order: str, count: int | None, first: int, total: int) -> "list[list[int]]":
    if not isinstance(order, str):
        raise TypeError(f"order must be text such as 'GRB': {order!r}")
    order = order.upper()
    letters = "RGBW" if "W" in order else "RGB"
    if sorted(order.replace("-", "")) != sorted(letters):
        raise ValueError(f"order needs R, G and B once each, and may have W and '-': {order!r}")
    room = (total - first - len(order.rstrip("-"))) // len(order) + 1
    if room < 1:
        raise ValueError(f"no pixel fits from channel {first}")
    count = room if count is None else number("count", count, 1, room, int)
    return [[first + n * len(order) + order.index(c) for c in letters] for n in range(count)]
