"""An emulated Raspberry Pi Pico that runs stock MicroPython or CircuitPython."""

import time
from collections.abc import Callable, Mapping

from rp2040py.boards import BOARDS, resolve_firmware
from rp2040py.device.base_device import BaseDevice
from rp2040py.execute_batch import execute_batch
from rp2040py.memory_map import FLASH_START_ADDRESS

from tlc5916_tools.sim import firmware
from tlc5916_tools.sim.board import Board
from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.pico_pins import PicoPins
from tlc5916_tools.sim.pico_pio import TimedPio

_PATIENCE = 600  # real seconds
_GLANCE = 100_000  # emulated nanoseconds


class Pico(Board):
    """Boots `runtime` ("micropython" or "circuitpython") with `circuit` on its pins.

    `files` maps paths on the board to their content, and is the library by default; `disk` is a
    whole file system instead. A main.py or code.py runs to its end, and `banner` has its output.
    Raises firmware.NoFirmware without an image. The board runs only inside this class's calls,
    and the same calls give the same run, to the cycle, however busy the computer is.
    """

    def __init__(
        self,
        circuit: Circuit,
        runtime: str = "micropython",
        version: str | None = None,
        *,
        files: Mapping[str, bytes] | None = None,
        disk: bytes | None = None,
    ) -> None:
        self.circuit, self.runtime = circuit, runtime
        image = firmware.find_image(runtime, version)
        spec = resolve_firmware(BOARDS["pico"], runtime, str(image))
        assert spec.layout is not None
        self._device = BaseDevice(board=spec)
        self.mcu = mcu = self._device.mcu
        files = firmware.library_files(runtime == "micropython") if files is None else files
        if runtime == "micropython":
            disk = disk or firmware.littlefs_image(files, spec.layout.fs_blockcount)
            mcu.clk_peri = 48_000_000  # the emulator assumes the system clock
        else:
            disk = disk or firmware.fat_image(files)
        mcu.flash[spec.layout.fs_start : spec.layout.fs_start + len(disk)] = disk
        self._pins = PicoPins(mcu, circuit)
        self._pio = [TimedPio(mcu, block) for block in range(2)]
        self._wake = mcu.clock.create_alarm(self._device.simulator.stop)
        self._attach_serial()
        mcu.core.pc = FLASH_START_ADDRESS
        self._boot()

    def send(self, data: bytes) -> None:
        """Type on the board's serial port."""
        self._typed += data
        self._answer_read()

    def take_output(self) -> bytes:
        """What the board has written to its serial port since the last call."""
        output = bytes(self._output)
        self._output.clear()
        return output

    def wait(self, seconds: float) -> None:
        """Run the board for so much emulated time."""
        self._pins.catch_up()
        self._run_for(seconds * 1e9)
        self._pins.catch_up()

    def run_until(self, done: Callable[[], bool]) -> None:
        """Run the board until `done()`, which is asked every 100 emulated microseconds."""
        deadline = time.monotonic() + _PATIENCE
        self._pins.catch_up()
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError(f"the emulated Pico is stuck after {bytes(self._output)!r}")
            self._run_for(_GLANCE)
        self._pins.catch_up()

    def start(self, source: str) -> None:
        """Start a program, without waiting for its end."""
        self._output.clear()
        self.send(source.encode() + b"\n\x04")
        self.run_until(lambda: self._output.startswith(b"OK"))

    def finish(self) -> tuple[str, str]:
        """Wait for the started program, and return its output and its traceback."""
        self.run_until(lambda: self._output.count(4) == 2 and self._output.endswith(b">"))
        output, error, _ = self.take_output()[2:].decode().split("\x04")
        return output, error

    def soft_reset(self) -> None:
        """Restart the interpreter, as Ctrl-D and mpremote do."""
        self._output.clear()
        self.send(b"\x04")
        self.run_until(lambda: b"reboot" in self._output)
        self._enter_raw_repl()

    def _execute(self, source: str) -> tuple[str, str]:
        self.start(source)
        return self.finish()

    def _run_for(self, nanoseconds: float) -> None:
        # A batch also ends after some real milliseconds, which must not show on the board.
        simulator = self._device.simulator
        simulator.stopped = False
        self._wake.schedule(nanoseconds)
        while not simulator.stopped:
            execute_batch(simulator, 1)

    def _attach_serial(self) -> None:
        self._output, self._typed = bytearray(), bytearray()
        self._read: tuple[int, int] | None = None
        cdc, usb = self._device.cdc, self.mcu.usb_ctrl
        cdc.on_serial_data = self._output.extend
        other_read = usb.on_endpoint_read
        assert other_read is not None

        # Answering every read with an empty packet would eat most of the emulated CPU.
        def read(endpoint: int, size: int) -> None:
            if endpoint == cdc._out_endpoint:
                self._read = endpoint, size
                self._answer_read()
            else:
                other_read(endpoint, size)

        usb.on_endpoint_read = read

    def _answer_read(self) -> None:
        if self._read and self._typed:
            (endpoint, size), self._read = self._read, None
            self.mcu.usb_ctrl.endpoint_read_done(endpoint, self._typed[:size])
            del self._typed[:size]

    def _boot(self) -> None:
        def connected() -> bool:
            if self.runtime == "circuitpython":  # it spins for over a second at start
                self.mcu.clock.tick(3e6)
            return self._read is not None and self._device.cdc.dtr

        self.run_until(connected)
        if self.runtime == "circuitpython":
            self.run_until(lambda: b"Press any key" in self._output)
        self.send(b"\r")
        self.run_until(lambda: b">>> " in self._output)
        self.banner = self.take_output().decode(errors="replace")
        self._enter_raw_repl()

    def _enter_raw_repl(self) -> None:
        self.send(b"\x01")
        self.run_until(lambda: self._output.endswith(b"CTRL-B to exit\r\n>") and not self._typed)
        self.wait(0.002)
        self._output.clear()
