"""What the emulated Pico and Pico 2 share: stock firmware, driven through its raw REPL."""

import time
from collections.abc import Callable

from tlc5916_tools.sim.board import Board
from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.pico_pins import Pins

_PATIENCE = 600  # real seconds
GLANCE = 100_000  # emulated nanoseconds

_PIO_CTRL, _PIO_STRIDE = 0x50200000, 0x100000
_DMA_CTRL, _DMA_STRIDE = 0x50000010, 0x40


class EmulatedBoard(Board):
    """A board with `circuit` on its pins, which runs only inside this class's calls.

    The same calls give the same run, to the cycle, however busy the computer is. A main.py or
    code.py runs to its end at the start, and `banner` has its output.
    """

    PIO_BLOCKS: int
    DMA_CHANNELS: int
    _DMA_BUSY: int  # in a channel's CTRL

    def __init__(self, circuit: Circuit, runtime: str) -> None:
        self.circuit, self.runtime = circuit, runtime
        self.banner = ""
        self._pins = Pins(circuit)
        self._output, self._typed = bytearray(), bytearray()

    def send(self, data: bytes) -> None:
        """Type on the board's serial port."""
        self._typed += data

    def take_output(self) -> bytes:
        """What the board has written to its serial port since the last call."""
        output = bytes(self._output)
        self._output.clear()
        return output

    def wait(self, seconds: float) -> None:
        """Run the board for so much emulated time."""
        self._run_for(seconds * 1e9)

    def run_until(self, done: Callable[[], bool]) -> None:
        """Run the board until `done()`, which is asked every 100 emulated microseconds."""
        self._repeat(lambda: self._run_for(GLANCE), done)

    def start(self, source: str) -> None:
        """Start a program, without waiting for its end."""
        self._output.clear()
        self.send(source.encode() + b"\n\x04")
        self._read_until(lambda: self._output.startswith(b"OK"))

    def finish(self) -> tuple[str, str]:
        """Wait for the started program, and return its output and its traceback."""
        self._read_until(lambda: self._output.count(4) == 2 and self._output.endswith(b">"))
        output, error, _ = self.take_output()[2:].decode().split("\x04")
        return output, error

    def soft_reset(self) -> None:
        """Restart the interpreter, as Ctrl-D and mpremote do."""
        self._output.clear()
        self.send(b"\x04")
        self._read_until(lambda: b"reboot" in self._output)
        self._enter_raw_repl()

    def machines_running(self) -> int:
        """How many PIO state machines are enabled."""
        blocks = range(self.PIO_BLOCKS)
        return sum((self.read(_PIO_CTRL + n * _PIO_STRIDE) & 15).bit_count() for n in blocks)

    def dma_controls(self) -> list[int]:
        """Each DMA channel's CTRL register."""
        return [self.read(_DMA_CTRL + n * _DMA_STRIDE) for n in range(self.DMA_CHANNELS)]

    def dma_running(self) -> list[int]:
        """The DMA channels that are enabled and busy."""
        running = self._DMA_BUSY | 1
        return [n for n, control in enumerate(self.dma_controls()) if control & running == running]

    def read(self, address: int) -> int:
        """A word of the chip's memory or registers, read as a debugger would."""
        raise NotImplementedError

    def halt_dma(self, channel: int) -> None:
        """Stop a DMA channel as a bus error in a read does: it stays busy, with READ_ERROR set."""
        raise NotImplementedError

    def close(self) -> None:
        """Free what the emulator holds. The board runs no more."""

    def _run_for(self, nanoseconds: float) -> None:
        raise NotImplementedError

    def _run_for_output(self) -> None:
        """Run for a while, but not long after the board has written something."""
        self._run_for(GLANCE)

    def _skip(self, nanoseconds: float) -> None:
        """Let time pass in which the CPU does nothing."""
        raise NotImplementedError

    def _connected(self) -> bool:
        raise NotImplementedError

    def _execute(self, source: str) -> tuple[str, str]:
        self.start(source)
        return self.finish()

    def _repeat(self, step: Callable[[], None], done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _PATIENCE
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError(f"the emulated board is stuck after {bytes(self._output)!r}")
            step()

    def _read_until(self, done: Callable[[], bool]) -> None:
        self._repeat(self._run_for_output, done)

    def _boot(self) -> None:
        def step() -> None:
            if self.runtime == "circuitpython":  # it spins for over a second at start
                self._skip(3e6)
            self._run_for(GLANCE)

        self._repeat(step, self._connected)
        if self.runtime == "circuitpython":
            self._read_until(lambda: b"Press any key" in self._output)
        self.send(b"\r")
        self._read_until(lambda: b">>> " in self._output)
        self.banner = self.take_output().decode(errors="replace")
        self._enter_raw_repl()

    def _enter_raw_repl(self) -> None:
        self.send(b"\x01")
        self._read_until(lambda: self._output.endswith(b"CTRL-B to exit\r\n>"))
        self.wait(0.002)
        self._output.clear()
