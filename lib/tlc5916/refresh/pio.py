"""The refresh on RP2: a PIO state machine, fed by DMA."""

from .program import PULSE_OVERHEAD, Program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..link import Link
    from .image import Image
    from .rows import Rows


class Engine:
    """Its ticks are PIO cycles. It has the pins between `start` and `stop`."""

    name = "pio"
    background = True
    pulse_overhead = PULSE_OVERHEAD

    def __init__(self, link: "Link", rows: "Rows", shortest_ns: int) -> None:
        self._link, self._rows = link, rows
        transport, self._hardware = link.transport, link.io.extra("stream")
        self._lines = {
            "clk": transport.clk,
            "sdi": transport.sdi,
            "le": transport.le,
            "oe": link.oe,
        }
        self._stream: Any = None
        self._lent = self._showing = False
        try:
            if not transport.sdi or transport.spare:
                raise ValueError("the driver must own CLK and SDI, without clock=: use from_pins")
            pins = {name: line.number() for name, line in self._lines.items()}
            self._gpios = {row: line.number() for row, line in rows.gpios.items()}
            self._program = Program(pins, list(self._gpios.values()), self._hardware.LATCHED_PULL)
            self._hardware.prepare(self._program)
        except ValueError as error:
            raise RuntimeError(
                f"PIO cannot refresh on these pins: {error}; or pass refresh='software'"
            )
        # A cycle is the shortest CLK or LE pulse: 20 ns.
        cycle_hz = min(self._program.cycles_per_bit * transport.baudrate, 50_000_000)
        self._divider = -(-link.io.cpu_hz() // cycle_hz)
        if self._divider > 65535:
            raise ValueError("this baudrate is too low for PIO")
        self.tick_hz = link.io.cpu_hz() / self._divider
        self.least = max(int(shortest_ns * self.tick_hz / 1e9) + 1, PULSE_OVERHEAD + 1)
        self.slot_ticks = self._program.slot_cycles(len(link.frame) + 3 >> 2)
        # Below these rates a depth of the platform's choosing is not worth its flicker.
        self.longest = self.tick_hz / (400 if len(rows) > 1 else 200)

    def attach(self, image: "Image", period: int) -> float:
        """Take the image to show, whose refresh lasts `period` ticks. Returns the refresh rate."""
        self._buffers = image.buffers
        if self._gpios:
            on, gpios = self._rows.on, self._gpios
            high = [[gpios[n] for n in gpios if (n == row) == on] for row in range(len(self._rows))]
            spare_bits = 32 - len(self._program.out)  # `out` takes a word's highest bits
            image.set_row_words([self._program.row_word(each) << spare_bits for each in high])
        return self.tick_hz / period

    def start(self, index: int) -> None:
        """Take the pins, and show a buffer until another is presented."""
        link = self._link
        self._lent = True
        link.transport.close()
        link.oe.free()
        self._rows.free()
        off = [] if self._rows.on else list(self._gpios.values())
        self._stream = self._hardware.Stream(self._program, self._divider, off, self._buffers)
        self._stream.start(index)
        self._showing = True

    def stop(self) -> None:
        """Finish the pulse that is on, free the hardware, and give the pins back."""
        link, self._showing = self._link, False
        if self._stream:
            self._stream.close()
            self._stream = None
        if self._lent:
            link.oe.drive(1)
            link.transport.open()
            self._lent = False

    def spare(self, presented: int) -> int:
        """A buffer that is neither being read nor waiting."""
        return self._stream.spare(presented) if self._showing else (presented + 1) % 3

    def present(self, index: int) -> None:
        """Show a buffer from the next refresh on."""
        if self._showing:
            self._stream.present(index)

    def refresh(self) -> None:
        """The hardware does that."""
