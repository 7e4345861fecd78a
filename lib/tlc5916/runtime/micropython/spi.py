"""MicroPython: a hardware SPI block of the driver's own. See `interfaces.Bus`."""

import time

import machine
from machine import SPI

from ..rates import spi_rate
from .gpio import CHIP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .gpio import Gpio

_SPI, _GPIO = 1, 5  # functions, in an RP2's GPIOn_CTRL
_taken: "dict[int, tuple[int, int] | None]" = {}  # the pins that each ESP32 block serves


class _OwnBus:
    lends = hardware = True
    allocates = False

    def __init__(self, clk: "Gpio", sdi: "Gpio", le: "Gpio", baudrate: int) -> None:
        self._clk, self._sdi, self._le, self._baudrate = clk, sdi, le.set, spi_rate(CHIP, baudrate)
        self._pins = clk.number(), sdi.number()
        self._spi: Any = None

    def _make(self, block: int) -> None:
        clk, sdi = self._clk, self._sdi
        self._spi = SPI(block, baudrate=self._baudrate, sck=clk.pin, mosi=sdi.pin, miso=None)

    def _drive(self) -> None:
        self._clk.drive(0)
        self._sdi.drive(0)

    def write(self, data: bytes) -> None:
        self._spi.write(data)

    def send(self, data: bytes) -> None:
        self._spi.write(data)
        self._le(1)
        self._le(0)

    def native(self) -> "Any":
        return self._spi.write if CHIP else None


class Rp2Bus(_OwnBus):
    """Its pins are lent by their function registers, and the block runs on."""

    def __init__(self, clk: "Gpio", sdi: "Gpio", le: "Gpio", baudrate: int) -> None:
        super().__init__(clk, sdi, le, baudrate)
        sck, mosi = self._pins
        self._block = block = sck >> 3 & 1
        if sck & 3 != 2 or mosi & 3 != 3 or mosi >> 3 & 1 != block:
            raise ValueError(f"GPIO {sck} and {mosi} are not SCK and TX of one SPI block")
        control, gpios = (0x40014004, 30) if CHIP == "RP2040" else (0x40028004, 48)
        for n in range(2, gpios, 4):
            if n != sck and n >> 3 & 1 == block and machine.mem32[control + 8 * n] & 31 == _SPI:
                raise ValueError(f"SPI({block}) is in use on other pins")
        self._sck_control, self._mosi_control = control + 8 * sck, control + 8 * mosi
        self._miso_control = control + 8 * (8 if block else 16)
        self._registers = machine.mem32

    def open(self) -> None:
        """Set the block up, and the GPIOs that it hides."""
        self._drive()
        miso = self._registers[self._miso_control]
        self._make(self._block)
        self._registers[self._miso_control] = miso  # before 1.25, SPI() takes its default MISO

    def lend(self) -> None:
        """Let the GPIOs have the pins."""
        self._registers[self._sck_control] = self._registers[self._mosi_control] = _GPIO

    def reclaim(self) -> None:
        """Let the block have the pins."""
        self._registers[self._sck_control] = self._registers[self._mosi_control] = _SPI

    def close(self) -> None:
        """Leave the pins low."""
        if self._spi:
            self._spi = None
            self._drive()


class Esp32Bus(_OwnBus):
    """Its pins are lent by stopping the block. A chip that is not known is treated alike."""

    def __init__(self, clk: "Gpio", sdi: "Gpio", le: "Gpio", baudrate: int) -> None:
        super().__init__(clk, sdi, le, baudrate)
        self._block = block = 2 if CHIP == "ESP32" and self._pins[0] == 18 else 1
        self._lent = False
        if _taken.get(block) not in (None, self._pins):
            raise ValueError(f"SPI({block}) is in use on other pins")

    def open(self) -> None:
        """Set the block up. With unchanged settings it would not take its pins back from GPIO,
        not even after a soft reset (ports/esp32/machine_hw_spi.c), so it is stopped first."""
        if not self._spi:
            self._make(self._block)
        _taken[self._block] = self._pins
        self._lent = True
        self.reclaim()

    def lend(self) -> None:
        """Let the GPIOs have the pins."""
        self._lent = True
        self._stop()
        self._drive()

    def reclaim(self) -> None:
        """Let the block have the pins, whatever the program has done with it."""
        if self._lent:
            self._stop()
            self._spi.init(
                baudrate=self._baudrate,
                polarity=0,
                phase=0,
                bits=8,
                firstbit=SPI.MSB,
                sck=self._clk.pin,
                mosi=self._sdi.pin,
                miso=None,
            )
            self._lent = False

    def _stop(self) -> None:
        pause_us = 1_000_000 // self._baudrate
        pause_us += pause_us and 6  # of which `sleep_us` leaves out 5
        time.sleep_us(pause_us)  # type: ignore[attr-defined]
        self._spi.deinit()  # a freed pin is pulled up, which is a clock like any other
        time.sleep_us(pause_us)  # type: ignore[attr-defined]

    def close(self) -> None:
        """Give the block up, and leave the pins low."""
        if self._spi:
            self.lend()
            self._spi = _taken[self._block] = None
