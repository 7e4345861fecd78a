"""The public API: a chain of chips as a list of channels."""

from .checks import INTEGERS, boolean, buffer, index, number
from .connect import connect
from .gain import MAX_GAIN
from .link import ALL, FULL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any

    from .chip import Chip
    from .faults import Reader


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
        pins, transport = {"le": le, "oe": oe, "sdo": sdo, "clock": clock}, "spi"
        if isinstance(spi, tuple):  # from_pins
            pins["clk"], pins["sdi"], transport = spi
            spi = None
        elif not hasattr(spi, "write"):
            raise TypeError("spi must be an SPI bus; for pins, use from_pins()")
        self.auto_write = boolean(auto_write)
        self._pwm_frequency = number("pwm_frequency", pwm_frequency, 10, 100_000, int)
        width = self.channels_per_chip
        self._link, self._unused = connect(
            width, spi, pins, transport, chips, rext, gain, current, unused, baudrate
        )
        self._count = chips * width
        self._ones = memoryview(b"\xff" * (self._count // 8))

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
        from .wiring import load

        settings = load()
        if "gain" in options or "current" in options:
            settings["gain"] = settings["current"] = None
        settings.update(options)
        return cls.from_pins(**settings)

    # The frame

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[bool]":
        return iter(self[:])

    def __getitem__(self, channel: int | slice) -> "Any":
        link = self._link
        if not link.open:
            link.alive()
        if isinstance(channel, slice):
            return self._slice(channel)
        channel = index("channel", channel, self._count)
        return link.frame[~(channel >> 3)] & 1 << (channel & 7) != 0

    def _slice(self, channels: slice) -> "list[bool]":
        # Apart, because the closure of a comprehension would make every __getitem__ allocate.
        return [self[n] for n in range(self._count)[channels]]

    def __setitem__(self, channel: int | slice, on: "Any") -> None:
        link = self._link
        if link.refusal:
            link.show()
        if type(channel) is not int or not 0 <= channel < self._count:
            if isinstance(channel, slice):
                from .edits import assign

                assign(link, channel, on, self.auto_write)
                return
            channel = index("channel", channel, self._count)
        if on if isinstance(on, INTEGERS) else boolean(on):
            link.frame[~(channel >> 3)] |= 1 << (channel & 7)
        else:
            link.frame[~(channel >> 3)] &= ~(1 << (channel & 7))
        if self.auto_write:
            self.show()

    def fill(self, on: bool) -> None:
        """Turn every channel on or off."""
        self.write(self._ones if boolean(on) else self._link.zeros)

    def write(self, data: bytes | bytearray | memoryview) -> None:
        """Set the frame from bytes in wire order: the last byte holds channels 7 to 0."""
        link = self._link
        if link.refusal:
            link.show()
        buffer(data, self._count >> 3)
        link.frame[ALL] = data
        if self.auto_write:
            self.show()

    def merge(self, data: bytes, mask: bytes, first: int = 0) -> None:
        """Set the channels in `mask` from `data`, as one change, and leave the others alone.

        Bit b of byte k is channel 8 * (first + k) + b. Only the first call allocates.
        """
        if not self._merge:
            from .edits import merge

            self._merge = merge
        self._merge(self._link, data, mask, first, self.auto_write)

    _merge: "Any" = None

    @property
    def value(self) -> int:
        """The frame as an integer: bit n is channel n."""
        return int.from_bytes(self._link.alive().frame, "big")

    @value.setter
    def value(self, value: int) -> None:
        if not isinstance(value, INTEGERS):
            raise TypeError(f"value must be an integer: {value!r}")
        if value < 0 or value >> self._count:
            raise ValueError(f"value {value} does not fit {self._count} channels")
        self.write(int(value).to_bytes(self._count >> 3, "big"))

    def show(self) -> None:
        """Send the frame and latch it."""
        link = self._link
        if link.busy or link.todo or link.refusal:
            link.show()
            return
        # What link.show() would do, without its calls: each costs as much as a short frame.
        try:
            link.busy = True
            link.shown[ALL] = link.frame
            link.send(link.shown)
            link.busy = False
            if link.todo:
                link.finish()
        except BaseException:
            link.recover()
            raise

    def get_pin(self, channel: int) -> "Any":
        """A channel in the form of this runtime's DigitalInOut or machine.Pin. True is lit."""
        pins = self._link.alive().io.extra("pin")
        return pins.ChannelPin(self, index("channel", channel, self._count))

    # The light

    @property
    def enabled(self) -> bool:
        """False blanks the outputs and keeps the frame. Needs `oe`."""
        return self._link.alive().enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        link = self._link.alive() if boolean(enabled) else self._link.need_oe()
        link.request("enabled", bool(enabled))

    @property
    def brightness(self) -> float:
        """The share of time that the outputs are on, 0.0 to 1.0, by PWM on OE. Needs `oe`.

        A pulse too short for the chip becomes the shortest legal one, which this reads back.
        """
        return self._link.alive().level / FULL

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        link = self._link.alive()
        level = int(number("brightness", brightness, 0.0, 1.0) * FULL + 0.5)
        if brightness < 1:
            link.need_oe()
        if 0 < brightness < 1:
            if not link.painter:
                from .dimmer import Dimmer

                link.painter = Dimmer(link, self._pwm_frequency, self._shortest_pulse_ns)
            level = max(level, link.painter.shortest)
        link.request("level", level)

    @property
    def gain(self) -> float:
        """The master gain, 1/12 to 1.0 (which means 127/128). Needs Special Mode.

        Each chip gets the step nearest to this times its trim.
        """
        return min(self._link.alive().currents.gain, MAX_GAIN)

    @gain.setter
    def gain(self, gain: float) -> None:
        link = self._link.reach()
        link.request("currents", link.currents.with_master(number("gain", gain, 0, 1.0), None))

    @property
    def current(self) -> float:
        """The master gain in milliamps a channel. Needs `rext`."""
        return self.gain * self._link.currents.scale(0)

    @current.setter
    def current(self, current: float) -> None:
        link = self._link.reach()
        link.request("currents", link.currents.with_master(None, current))

    def chip(self, chip: int) -> "Chip":
        """One chip's `trim`, `gain`, `current` and `config`. Chip 0 is nearest the controller."""
        from .chip import Chip

        return Chip(self._link.alive(), index("chip", chip, self._count // self.channels_per_chip))

    def resync(self) -> None:
        """Send mode, gain and frame again: a chip that lost power comes back at full gain."""
        link = self._link.alive()
        link.stale = True
        link.request("written", None)

    # Faults

    def _reader(self) -> "Reader":
        if not self._link.alive().reader:
            raise RuntimeError("this needs the SDO wire: connect the last chip's and pass sdo=")
        return self._link.reader

    def _read(self, everything: memoryview | None) -> "Reader":
        reader = self._reader()
        self._link.reach().perform(type(reader).read, reader, everything)
        return reader

    def _failing(self, everything: memoryview | None) -> "list[int]":
        reader = self._read(everything)
        bad = bytes(lit & ~good for lit, good in zip(reader.lit, reader.status))
        failing = (n for n in range(self._count) if bad[~(n >> 3)] >> (n & 7) & 1)
        return [n for n in failing if n not in self._unused]

    def read_faults(self) -> "list[int]":
        """The lit channels that report a fault. Lights the frame for an instant, even blanked."""
        return self._failing(None)

    def read_status(self, status: bytearray | memoryview) -> None:
        """Fill `status` with the error status in wire order: 1 is good, 0 is a fault or off."""
        buffer(status, self._count >> 3)
        if isinstance(status, bytes):
            raise TypeError("read_status needs a bytearray to fill")
        status[ALL] = self._read(None).status

    def self_test(self) -> "list[int]":
        """Light every channel for an instant, restore the frame, and list those that fail."""
        return self._failing(self._ones)

    def count_chips(self) -> int:
        """How many chips answer between SDI and SDO, whatever `chips` says."""
        reader = self._reader()
        return self._link.perform(type(reader).count, reader, None)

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
