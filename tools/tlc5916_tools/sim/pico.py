"""An emulated Raspberry Pi Pico: the PyPI package rp2040py, with stock firmware."""

from collections.abc import Mapping
from itertools import product

from rp2040py.boards import BOARDS, resolve_firmware
from rp2040py.device.base_device import BaseDevice
from rp2040py.execute_batch import execute_batch
from rp2040py.memory_map import FLASH_START_ADDRESS

from tlc5916_tools.sim import firmware
from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.pico_pads import Pads
from tlc5916_tools.sim.pico_pio import TimedPio
from tlc5916_tools.sim.pico_repl import EmulatedBoard

_ENABLED, _READ_ERROR = 1, 1 << 30  # in a DMA channel's CTRL


class Pico(EmulatedBoard):
    """Boots `runtime` ("micropython" or "circuitpython") with `circuit` on its pins.

    `files` maps paths on the board to their content, and is the library by default; `disk` is a
    whole file system instead. Raises firmware.NoFirmware without an image.
    """

    PIO_BLOCKS, DMA_CHANNELS, _DMA_BUSY = 2, 12, 1 << 24

    def __init__(
        self,
        circuit: Circuit,
        runtime: str = "micropython",
        version: str | None = None,
        *,
        files: Mapping[str, bytes] | None = None,
        disk: bytes | None = None,
    ) -> None:
        super().__init__(circuit, runtime)
        image = firmware.find_image(runtime, version)
        spec = resolve_firmware(BOARDS["pico"], runtime, str(image))
        assert spec.layout is not None
        self._device = BaseDevice(board=spec)
        self.mcu = mcu = self._device.mcu
        disk = disk or firmware.disk_image(runtime, "pico", files, spec.layout.fs_blockcount)
        mcu.flash[spec.layout.fs_start : spec.layout.fs_start + len(disk)] = disk
        if runtime == "micropython":
            mcu.clk_peri = 48_000_000  # the emulator assumes the system clock
        # At each access to memory the compiled core looks these methods up, to see whether they
        # are overridden. Finding them bound already doubles its speed.
        for name in map("_uint".join, product(("read", "write"), ("8", "16", "32"))):
            setattr(mcu, name, getattr(mcu, name))
        self._pads = Pads(mcu, self._pins)
        self._pio = [TimedPio(mcu, block) for block in range(self.PIO_BLOCKS)]
        self._wake = mcu.clock.create_alarm(self._device.simulator.stop)
        self._attach_serial()
        mcu.core.pc = FLASH_START_ADDRESS
        self._boot()

    def read(self, address: int) -> int:
        word: int = self.mcu.read_uint32(address)
        return word

    def halt_dma(self, channel: int) -> None:
        halted = self.mcu.dma.channels[channel]
        halted._ctrl = halted._ctrl & ~_ENABLED | _READ_ERROR

    def _run_for(self, nanoseconds: float) -> None:
        self._pads.catch_up()
        self._answer_read()
        # A batch also ends after some real milliseconds, which must not show on the board.
        simulator = self._device.simulator
        simulator.stopped = False
        self._wake.schedule(nanoseconds)
        while not simulator.stopped:
            execute_batch(simulator, 1)
        self._pads.catch_up()

    def _skip(self, nanoseconds: float) -> None:
        self.mcu.clock.tick(nanoseconds)

    def _connected(self) -> bool:
        return self._reading is not None and self._device.cdc.dtr

    def _attach_serial(self) -> None:
        self._reading: tuple[int, int] | None = None
        cdc, usb = self._device.cdc, self.mcu.usb_ctrl
        cdc.on_serial_data = self._output.extend
        other_read = usb.on_endpoint_read
        assert other_read is not None

        # Answering every read with an empty packet would eat most of the emulated CPU.
        def read(endpoint: int, size: int) -> None:
            if endpoint == cdc._out_endpoint:
                self._reading = endpoint, size
                self._answer_read()
            else:
                other_read(endpoint, size)

        usb.on_endpoint_read = read

    def _answer_read(self) -> None:
        if self._reading and self._typed:
            (endpoint, size), self._reading = self._reading, None
            self.mcu.usb_ctrl.endpoint_read_done(endpoint, self._typed[:size])
            del self._typed[:size]
