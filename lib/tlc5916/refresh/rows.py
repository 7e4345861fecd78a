"""What switches the rows of a matrix: GPIOs, outputs of the chain, or for a Grayscale nothing."""

from ..checks import plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..core.link import Link
    from ..runtime.interfaces import Line


class Rows:
    """`gpios` and `channels` map a row's number to its line or to its channel."""

    def __init__(self, link: "Link", rows: "Sequence[object]", on: bool, blank_us: float) -> None:
        self.blank_us = blank_us
        self.on, self._size, self._count = on, len(link.frame), len(rows) or 1
        self.gpios: dict[int, Line] = {}
        self.channels: dict[int, int] = {}
        taken = list(link.lines.values())
        for n, row in enumerate(rows):
            if hasattr(row, "channel") and hasattr(row, "leds"):
                if row.leds.link is not link:
                    raise ValueError(f"row {n} is an output of another chain")
                if row.channel in self.channels.values():
                    raise ValueError(f"channel {row.channel} is in rows twice")
                self.channels[n] = row.channel
                continue
            line = self.gpios[n] = link.runtime.Gpio(f"row {n}", plain(row))
            for other in taken:
                if other.pin is line.pin:
                    raise ValueError(f"row {n} and {other.name} are the same pin")
            taken.append(line)

    def __len__(self) -> int:
        return self._count

    def frame(self, row: int) -> bytearray:
        """A frame in wire order that turns on only this row."""
        frame = bytearray(self._size)
        for n, channel in self.channels.items():
            if (n == row) == self.on:
                frame[~(channel >> 3)] |= 1 << (channel & 7)
        return frame

    def claim(self) -> None:
        """Drive the GPIOs, with every row off."""
        for row in self.gpios:  # `values()` would allocate
            self.gpios[row].drive(not self.on)

    def switch(self, row: int, on: bool) -> None:
        """Turn a row's GPIO on or off, if it has one."""
        if row in self.gpios:
            self.gpios[row].set(on == self.on)

    def free(self) -> None:
        """Let the GPIOs go."""
        for row in self.gpios:
            self.gpios[row].free()
