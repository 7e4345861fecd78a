"""RGB LEDs on a Grayscale, set as NeoPixels are.

from tlc5916.pixels import Pixels

pixels = Pixels(Grayscale(leds), order="GRB")
pixels[0] = (255, 80, 0)
"""

from .checks import index, number, plain
from .display.colour import parse
from .display.region import Region, as_given, as_led

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Protocol

    from .display.colour import Colour, Parts
    from .display.region import Channels, Led, Surface

    class Dimmable(Surface, Protocol):
        """What Pixels draws on: a Grayscale or a Matrix."""

        top: int
        auto_write: bool
        brightness: float

        def __getitem__(self, where: int) -> object: ...

        def assign(self, places: Sequence[int], levels: Sequence[int]) -> None: ...


_ANY = float("inf")


class Pixels:
    """Colours as 0xRRGGBB, (r, g, b) or (r, g, b, w), read as a board's adafruit_pixelbuf does.

    order       a pixel's channels from the lowest, with "-" for one that is skipped
    count       how many pixels there are; by default as many as fit
    first       the first pixel's lowest channel
    channels    for irregular boards, each pixel's (r, g, b) or (r, g, b, w) channels instead. A
                tuple in place of a channel is several outputs that act as one LED
    brightness, auto_write
                if given, they set those of `levels`, which the whole chain shares
    """

    def __init__(
        self,
        levels: "Dimmable",
        order: str = "RGB",
        *,
        count: int | None = None,
        first: int = 0,
        channels: "Sequence[Sequence[Channels]] | None" = None,
        brightness: float | None = None,
        auto_write: bool | None = None,
    ) -> None:
        if not hasattr(levels, "top"):
            raise TypeError(f"levels must be a Grayscale or a Matrix: {levels!r}")
        total, in_order = len(levels), channels is None
        if channels is None:
            channels = _in_order(order, count, index("channel", first, total), total)
        self._leds = [_leds_of(n, pixel, total) for n, pixel in enumerate(channels)]
        self.levels, self.n = levels, len(self._leds)
        self.bpp = len(self._leds[0]) if self._leds else 0
        if self.bpp not in (3, 4) or any(len(pixel) != self.bpp for pixel in self._leds):
            raise ValueError("every pixel needs three channels, or every pixel four")
        self.byteorder = order.upper().replace("-", "") if in_order else "RGBW"[: self.bpp]
        self._region = Region(levels, self._uses())
        self._black: Parts = (0,) * self.bpp
        self._colours = [self._black] * self.n
        self._open = True
        self._asked = self._granted = -1.0  # the brightness last set, and what the chain made of it
        if brightness is not None:
            self.brightness = brightness
        if auto_write is not None:
            self.auto_write = auto_write

    def _uses(self) -> "Iterator[tuple[str, Led]]":
        for n, pixel in enumerate(self._leds):
            for letter, led in zip("RGBW", pixel):
                yield f"{letter} of pixel {n}", led

    @property
    def channels(self) -> "list[tuple[int | Led, ...]]":
        """For each pixel, the channel or channels of red, green, blue and perhaps white."""
        return [tuple(as_given(led) for led in pixel) for pixel in self._leds]

    def __len__(self) -> int:
        return self.n

    def __iter__(self) -> "Iterator[Parts]":
        return iter(self._colours)

    def __repr__(self) -> str:
        return repr(self._colours)

    def __getitem__(self, where: int | slice) -> "Parts | list[Parts]":
        if isinstance(where, slice):
            return self._colours[where]
        return self._colours[index("pixel", where, self.n)]

    def __setitem__(self, where: int | slice, colour: "Colour | Iterable[Colour]") -> None:
        """Set a pixel; or a slice, from its colours or from all of their parts in one row."""
        bpp = self.bpp
        if not isinstance(where, slice):
            self._set([index("pixel", where, self.n)], [parse(colour, bpp)])
            return
        pixels = range(self.n)[where]
        given: list = list(plain(colour))  # type: ignore[arg-type]
        if len(given) == len(pixels) * bpp:
            given = [given[at : at + bpp] for at in range(0, len(given), bpp)]
        if len(given) != len(pixels):
            raise ValueError(f"the slice has {len(pixels)} pixels, but got {len(given)} colours")
        self._set(pixels, [parse(each, bpp) for each in given])

    def fill(self, colour: "Colour") -> None:
        """Give every pixel this colour."""
        self._set(range(self.n), [parse(colour, self.bpp)] * self.n)

    def show(self) -> None:
        """Show the colours."""
        self._alive().show()

    def write(self) -> None:
        """`show`, by the name that MicroPython's NeoPixel has for it."""
        self.show()

    @property
    def auto_write(self) -> bool:
        """Whether every change is shown at once."""
        return self.levels.auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        self._alive().auto_write = bool(auto_write)

    @property
    def brightness(self) -> float:
        """The master brightness. Below 0.0 is 0.0, and above 1.0 is 1.0."""
        now = self.levels.brightness
        return self._asked if now == self._granted else now

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        asked = float(max(0, min(1, number("brightness", brightness, -_ANY, _ANY))))
        self._alive().brightness = asked
        self._asked, self._granted = asked, self.levels.brightness

    def deinit(self) -> None:
        """Show these pixels dark, and take no more changes. `levels` runs on."""
        if self._open and _running(self.levels):
            self._region.clear()
            self.levels.show()
        self._open = False
        for pixel in range(self.n):
            self._colours[pixel] = self._black

    def __enter__(self) -> "Pixels":
        return self

    def __exit__(self, _kind: object, _error: object, _trace: object) -> None:  # `*` allocates
        self.deinit()

    def _alive(self) -> "Dimmable":
        if not self._open:
            raise RuntimeError("these Pixels are deinitialised: make new ones")
        return self.levels

    def _set(self, pixels: "Sequence[int]", colours: "list[Parts]") -> None:
        top, places, levels = self.levels.top, [], []
        for pixel, colour in zip(pixels, colours):
            for led, part in zip(self._leds[pixel], colour):
                for channel in led:
                    places.append(channel)
                    levels.append(part and ((part * top + 127) // 255 or 1))
        self._alive().assign(places, levels)
        for pixel, colour in zip(pixels, colours):
            self._colours[pixel] = colour


def _running(levels: "Dimmable") -> bool:
    try:
        levels[0]
    except RuntimeError:  # it was deinitialised
        return False
    return True


def _leds_of(n: int, pixel: "Sequence[Channels]", total: int) -> "tuple[Led, ...]":
    return tuple(
        tuple(index("channel", channel, total) for channel in as_led(f"pixel {n}", given))
        for given in pixel
    )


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
