"""What switches the rows of a matrix: a pin each, a decoder, or for a Grayscale nothing."""

from ..checks import plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..core.link import Link
    from ..runtime.interfaces import Line


class Rows:
    """A pin for each row. `gpios` and `channels` map a row's number to its line or its channel."""

    def __init__(self, link: "Link", rows: "Sequence[object]", on: bool, blank_us: float) -> None:
        self.blank_us, self._on = blank_us, on
        self._size, self._count = len(link.frame), len(rows) or 1
        self.gpios: dict[int, Line] = {}
        self.channels: dict[int, int] = {}
        for n, row in enumerate(rows):
            if hasattr(row, "channel") and hasattr(row, "leds"):
                if row.leds.link is not link:
                    raise ValueError(f"row {n} is an output of another chain")
                if row.channel in self.channels.values():
                    raise ValueError(f"channel {row.channel} is in rows twice")
                self.channels[n] = row.channel
            else:
                self._add_gpio(link, n, f"row {n}", row)

    def _add_gpio(self, link: "Link", n: int, name: str, pin: object) -> None:
        line = link.chain.runtime.Gpio(name, plain(pin))
        for other in list(link.chain.lines.values()) + list(self.gpios.values()):
            if other.pin is line.pin:
                raise ValueError(f"{name} and {other.name} are the same pin")
        self.gpios[n] = line

    def __len__(self) -> int:
        return self._count

    def level(self, n: int, row: int) -> bool:
        """The level of `gpios[n]` while this row is on; for row -1, while none is wanted."""
        return (n == row) == self._on

    def frame(self, row: int) -> bytearray:
        """A frame in wire order that turns on only this row."""
        frame = bytearray(self._size)
        for n, channel in self.channels.items():
            if (n == row) == self._on:
                frame[~(channel >> 3)] |= 1 << (channel & 7)
        return frame

    def claim(self) -> None:
        """Drive the GPIOs, with every row off."""
        for row in self.gpios:  # `values()` would allocate
            self.gpios[row].drive(not self._on)

    def switch(self, row: int, on: bool) -> None:
        """Turn a row's GPIO on or off, if it has one."""
        if row in self.gpios:
            self.gpios[row].set(on == self._on)

    def free(self) -> None:
        """Let the GPIOs go."""
        for n in self.gpios:
            self.gpios[n].free()


class DecodedRows(Rows):
    """Rows behind a binary decoder. `gpios` maps a bit of the address to its line.

    No row can be turned off, and the address passes through other rows as it changes. So it
    changes only while OE is high, and whoever lowers OE has first latched zeros or that row's data.
    """

    def __init__(self, link: "Link", pins: "Sequence[object]", count: int, blank_us: float) -> None:
        super().__init__(link, (), True, blank_us)
        self._count, self._address = count, 0
        for bit, pin in enumerate(pins):
            if hasattr(pin, "channel") and hasattr(pin, "leds"):
                raise TypeError(f"address bit {bit} must be a GPIO, not an output of the chain")
            self._add_gpio(link, bit, f"address bit {bit}", pin)

    def level(self, n: int, row: int) -> bool:
        """Bit `n` of this row's address."""
        return row >= 0 and row >> n & 1 == 1

    def claim(self) -> None:
        """Drive the address that was last switched to.

        After Ctrl-C in a fault read the latch still holds that row, and leaving Special Mode
        cannot but flash it.
        """
        for bit in self.gpios:
            self.gpios[bit].drive(self._address >> bit & 1)

    def switch(self, row: int, on: bool) -> None:
        """Turn a row on. It stays so until the next."""
        if on:
            self._address = row
            for bit in self.gpios:
                self.gpios[bit].set(row >> bit & 1)
