"""The channels of a chain that belong to one display."""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any


def channel_count(leds: "Any") -> int:
    """The length of something that a display can draw on."""
    if not hasattr(leds, "merge"):
        raise TypeError(f"leds must be a driver, a Grayscale or a Matrix: {leds!r}")
    return len(leds)


def tidy_heap() -> None:
    """Free what setting up left behind on a board.

    MicroPython borrows the frames of `merge` from the heap, and searching past the garbage for
    room would double the time of every update.
    """
    if hasattr(gc, "mem_free"):
        gc.collect()


class Region:
    """The `uses` (name, channel) of `leds`, as a picture that changes in one latch.

    A display draws on `draft` and commits it, so a call that fails half way has shown nothing.
    Bit 0 of each buffer is channel `8 * first`.
    """

    def __init__(self, leds: "Any", uses: "Iterable[tuple[str, int]]") -> None:
        count = len(leds)
        names: dict[int, str] = {}
        for name, channel in uses:
            if type(channel) is not int:
                raise TypeError(f"the channel of {name} must be an integer: {channel!r}")
            if not 0 <= channel < count:
                raise IndexError(
                    f"{name} is on channel {channel}, but there are channels 0 to {count - 1}"
                )
            if channel in names:
                raise ValueError(f"{names[channel]} and {name} are both on channel {channel}")
            names[channel] = name
        self.leds, self.first = leds, min(names) >> 3
        size = (max(names) >> 3) + 1 - self.first
        self.mask, self.picture, self.draft, self._visible = [bytearray(size) for _ in range(4)]
        self.hidden: bytearray | None = None
        for channel in names:
            self.put(self.mask, channel, True)

    def put(self, buffer: bytearray, channel: int, on: int) -> None:
        """Set or clear a channel in one of the buffers."""
        at, bit = (channel >> 3) - self.first, 1 << (channel & 7)
        buffer[at] = buffer[at] | bit if on else buffer[at] & ~bit

    def lit(self, channel: int) -> int:
        """1 if the picture has this channel on, otherwise 0."""
        return self.picture[(channel >> 3) - self.first] >> (channel & 7) & 1

    def commit(self) -> None:
        """Make the draft the picture, and send it."""
        self.picture, self.draft = self.draft, self.picture
        try:
            self._send(self.hidden)
        except BaseException:
            self.picture, self.draft = self.draft, self.picture
            raise

    def hide(self, hidden: bytearray | None) -> None:
        """Keep the channels in `hidden` dark, in this picture and the next; None shows all."""
        self._send(hidden)
        self.hidden = hidden

    def _send(self, hidden: bytearray | None) -> None:
        data = self.picture
        if hidden:
            for at in range(len(data)):
                self._visible[at] = data[at] & ~hidden[at]
            data = self._visible
        self.leds.merge(data, self.mask, self.first)
