"""The public API: a chain of chips as a list of channels."""

from .link import ALL, FULL, part

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any

    from .chip import Chip
    from .faults import Reader
    from .link import Link

_WRITABLE = (bytearray, memoryview)


class TLC5916:
    """A chain of TLC5916s on a bus that the caller owns and may share.

    `spi` is a busio.SPI or a machine.SPI. `le`, `oe`, `sdo` and `clock` are DigitalInOuts or
    machine.Pins. Channel 0 is OUT0 of the chip nearest the controller. The chain starts dark.

    chips          chips in the chain, 1 to 1024
    rext           the R-EXT resistor in ohms, or a list with one for each chip
    gain, current  set before anything lights; without either, full gain
    unused         channels with no LED, which no fault report lists
    auto_write     send every change at once; otherwise `show()` sends it
    baudrate       a ceiling on the clock
    sdo            a GPIO on the last chip's SDO, for reading faults
    clock          a spare GPIO on CLK, which a shared bus needs for Special Mode
    pwm_frequency  of `brightness`, in hertz
    """

    channels_per_chip = 8
    detects_shorts = False
    _shortest_pulse_ns = 800
    _merge: "Any" = None
    _trimmed = False  # whether the modules that only construction needs have been unloaded
    # Set by connect.py
    _link: "Link"
    _count: int
    _unused: "tuple[int, ...]"

    def __init__(
        self,
        spi: "Any",
        le: "Any",
        oe: "Any" = None,
        *,
        chips: int = 1,
        rext: "float | Sequence[float] | None" = None,
        gain: float | None = None,
        current: float | None = None,
        unused: "Iterable[int]" = (),
        auto_write: bool = True,
        baudrate: int = 8_000_000,
        sdo: "Any" = None,
        clock: "Any" = None,
        pwm_frequency: int = 2000,
    ) -> None:
        self._pwm_frequency = pwm_frequency
        self.auto_write = part("checks").boolean(auto_write)
        part("connect").connect(
            self, spi, le, oe, sdo, clock, chips, rext, gain, current, unused, baudrate
        )

    @classmethod
    def from_pins(
        cls,
        clk: "Any",
        sdi: "Any",
        le: "Any",
        oe: "Any" = None,
        *,
        transport: str = "auto",
        **options: "Any",
    ) -> "TLC5916":
        """A chain on pins of its own: GPIO numbers, machine.Pins or board pins.

        `transport` is "spi", "asm", "viper", "pio", "bitbangio" or "python"; "auto" is the
        fastest that can be had. The other keywords are the constructor's.
        """
        return cls((clk, sdi, transport), le, oe, **options)

    @classmethod
    def from_board(cls, **options: "Any") -> "TLC5916":
        """`from_pins` with this board's wiring file. A keyword overrides the file."""
        return cls.from_pins(**part("connect").board_settings(options))

    # The frame

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[bool]":
        return iter(self[:])

    def __getitem__(self, channel: "Any") -> "Any":
        try:  # the common case first, and without built-ins, which are slow to look up
            if -self._count <= channel < self._count and self._link.open:
                channel %= self._count
                return self._link.frame[~(channel >> 3)] & 1 << (channel & 7) != 0
        except TypeError:
            pass
        return part("edits").select(self._link.alive(), channel)

    def __setitem__(self, channel: "Any", on: "Any") -> None:
        link = self._link
        try:
            plain = -self._count <= channel >> 0 < self._count and not link.refusal
            on = on >> 0  # only integers and bools shift
        except TypeError:
            plain = False
        if not plain:
            part("edits").assign(link, channel, on)
        elif on:
            link.frame[~(channel % self._count >> 3)] |= 1 << (channel & 7)
        else:
            link.frame[~(channel % self._count >> 3)] &= ~(1 << (channel & 7))
        if self.auto_write:
            self.show()

    def fill(self, on: bool) -> None:
        """Turn every channel on or off."""
        try:
            data = self._link.ones if on >> 0 else self._link.zeros
        except TypeError:
            data = part("checks").boolean(on)  # raises
        self.write(data)

    def write(self, data: bytes | bytearray | memoryview) -> None:
        """Set the frame from bytes in wire order: the last byte holds channels 7 to 0."""
        link = self._link
        if link.refusal:
            raise RuntimeError(link.refusal)
        try:
            link.frame[ALL] = data
        except Exception:
            part("checks").buffer(data, self._count >> 3)
            raise
        if self.auto_write:
            self.show()

    def merge(self, data: bytes, mask: bytes, first: int = 0) -> None:
        """Set the channels in `mask` from `data`, as one change, and leave the others alone.

        Bit b of byte k is channel 8 * (first + k) + b. Only the first call allocates.
        """
        if not self._merge:
            self._merge = part("edits").merge
        self._merge(self._link, data, mask, first)
        if self.auto_write:
            self.show()

    @property
    def value(self) -> int:
        """The frame as an integer: bit n is channel n."""
        return int.from_bytes(self._link.alive().frame, "big")

    @value.setter
    def value(self, value: int) -> None:
        self.write(part("checks").frame(value, self._count))

    def show(self) -> None:
        """Send the frame and latch it."""
        self._link.show()

    def get_pin(self, channel: int) -> "Any":
        """A channel in the form of this runtime's DigitalInOut or machine.Pin. True is lit."""
        pins = self._link.alive().io.extra("pin")
        return pins.ChannelPin(self, part("checks").index("channel", channel, self._count))

    # The light

    @property
    def enabled(self) -> bool:
        """False blanks the outputs and keeps the frame. Needs `oe`."""
        return self._link.alive().enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        enabled = part("checks").boolean(enabled)
        (self._link.alive() if enabled else self._link.reach(False)).request("enabled", enabled)

    @property
    def brightness(self) -> float:
        """The share of time that the outputs are on, 0.0 to 1.0, by PWM on OE. Needs `oe`.

        A pulse too short for the chip becomes the shortest legal one, which this reads back.
        """
        return self._link.alive().level / FULL

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        part("dimmer").set_brightness(
            self._link.alive(), brightness, self._pwm_frequency, self._shortest_pulse_ns
        )

    @property
    def gain(self) -> float:
        """The master gain, 1/12 to 1.0 (which means 127/128). Needs Special Mode.

        Each chip gets the step nearest to this times its trim.
        """
        return min(self._link.alive().currents.gain, 127 / 128)

    @gain.setter
    def gain(self, gain: float) -> None:
        link = self._link.reach()
        link.request("currents", link.currents.copy().set_master(gain, None))

    @property
    def current(self) -> float:
        """The master gain in milliamps a channel. Needs `rext`."""
        currents = self._link.alive().currents
        return currents.current or self.gain * currents.copy().scale(0)

    @current.setter
    def current(self, current: float) -> None:
        link = self._link.reach()
        link.request("currents", link.currents.copy().set_master(None, current))

    def chip(self, chip: int) -> "Chip":
        """One chip's `trim`, `gain`, `current` and `config`. Chip 0 is nearest the controller."""
        return part("chip").Chip(self._link.alive(), chip)

    def resync(self) -> None:
        """Send mode, gain and frame again: a chip that lost power comes back at full gain."""
        link = self._link.alive()
        link.stale = True
        link.request("written", None)

    # Faults

    def _reader(self) -> "Reader":
        if not self._link.alive().reader:
            part("checks").missing("sdo")
        return self._link.reader

    def _read(self, everything: memoryview | None) -> "Reader":
        reader = self._reader()
        self._link.reach().perform(type(reader).read, reader, everything)
        return reader

    def read_faults(self) -> "list[int]":
        """The lit channels that report a fault. Lights the frame for an instant, even blanked."""
        return part("census").failing(self._read(None), self._unused)

    def read_status(self, status: bytearray | memoryview) -> None:
        """Fill `status` with the error status in wire order: 1 is good, 0 is a fault or off."""
        if type(status) not in _WRITABLE or len(status) != self._count >> 3:
            part("checks").buffer(status, self._count >> 3, True)
        status[ALL] = self._read(None).status

    def self_test(self) -> "list[int]":
        """Light every channel for an instant, restore the frame, and list those that fail."""
        return part("census").failing(self._read(self._link.ones), self._unused)

    def count_chips(self) -> int:
        """How many chips answer between SDI and SDO, whatever `chips` says."""
        count, step = part("census").count, self.channels_per_chip // 8
        return self._link.perform(count, self._reader(), step)

    # The driver itself

    @property
    def transport(self) -> str:
        """The name of the transport in use."""
        return self._link.alive().transport.name

    def deinit(self) -> None:
        """Go dark and free what the driver made. Later use raises RuntimeError."""
        self._link.request("open", False)

    def __enter__(self) -> "TLC5916":
        self._link.alive()
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()


class TLC5917(TLC5916):
    """Eight channels a chip, with detection of shorted LEDs."""

    detects_shorts = True


class TLC5926(TLC5916):
    """Sixteen channels a chip."""

    channels_per_chip = 16
    _shortest_pulse_ns = 1000


class TLC5927(TLC5926):
    """Sixteen channels a chip, with detection of shorted LEDs."""

    detects_shorts = True
