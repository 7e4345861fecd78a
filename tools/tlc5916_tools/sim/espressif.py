"""The hardware classes of CircuitPython's Espressif port, from 9.1 to 10.2.

The files named here are in CircuitPython's ports/espressif/common-hal/, unless a path is given.
"""

from contextlib import AbstractContextManager
from enum import Enum
from typing import Any

from tlc5916_tools.sim.upy.esp_idf import Pad, SpiHost, chip_named, counter_bits, duty_of
from tlc5916_tools.sim.wires import Wires

Direction = Enum("Direction", "INPUT OUTPUT")
DriveMode = Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")
Pull = Enum("Pull", "UP DOWN")

_ENDLESS = 100_000  # tries in a row at a lock that nothing else can free


class Hang(BaseException):
    """The board would never come back from this call. No `except Exception` can hide it."""


class Port:
    """The chip, and the objects that have a finaliser."""

    def __init__(self, wires: Wires, name: str, version: str) -> None:
        self.wires, self.chip = wires, chip_named(name)
        self.version = tuple(int(part) for part in version.split("."))
        self.pins = {gpio: Pin(self, Pad(wires, self.chip, gpio)) for gpio in self.chip.gpios}
        self.buses: list[SPI] = []
        self.pwms: list[PWMOut] = []
        self.reset()

    def reset(self) -> None:
        """What happens before and after each program (/main.c, cleanup_after_vm)."""
        for bus in self.buses[:]:
            if self.version < (10, 1):  # no finaliser yet: the port frees the block itself
                bus.unlock()
            bus.deinit()
        for pwm in self.pwms[:]:
            pwm.deinit()
        for pin in self.pins.values():
            pin.release()


class Pin:
    """A pin, which has one owner at a time and is pulled up while free (microcontroller/Pin.c)."""

    def __init__(self, port: Port, pad: Pad) -> None:
        self.port, self.pad, self.claimed = port, pad, False

    def __repr__(self) -> str:
        return f"board.IO{self.pad.gpio}"

    def release(self) -> None:
        """Free the pin."""
        self.claimed = False
        self.pad.reset()


def _free(pin: object, name: str) -> Pin:
    if not isinstance(pin, Pin):
        raise TypeError(f"{name} must be of type Pin, not {type(pin).__name__}")
    if pin.claimed:
        raise ValueError(f"IO{pin.pad.gpio} in use")
    return pin


class _Owner(AbstractContextManager):
    """What owns pins until its `deinit()`."""

    _alive = True

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        """Let the pins go. It may be called again."""
        if self._alive:
            self._release()
            self._alive = False

    def _release(self) -> None:
        raise NotImplementedError

    def _check(self) -> None:
        if not self._alive:
            raise ValueError("Object has been deinitialized and can no longer be used.")


class DigitalInOut(_Owner):
    """digitalio/DigitalInOut.c."""

    def __init__(self, pin: Pin) -> None:
        self._pin, self._pad = _free(pin, "pin"), pin.pad
        pin.claimed = True
        self._pad.direct(False)
        self._pad.pull_up(False)

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        """Set the level, then drive it."""
        self._check()
        if not self._pad.can_drive:
            raise ValueError("Pin is input only")
        self._pad.latch = int(bool(value))
        self._pad.direct(True)

    def switch_to_input(self, pull: object = None) -> None:
        """Set the pull, then stop driving."""
        self._check()
        self._pad.pull_up(pull is Pull.UP)
        self._pad.direct(False)

    @property
    def direction(self) -> Direction:
        """Setting it to OUTPUT drives the pin low."""
        self._check()
        return Direction.OUTPUT if self._pad.output else Direction.INPUT

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        """The level."""
        return bool(self._pad.latch if self.direction is Direction.OUTPUT else self._pad.get())

    @value.setter
    def value(self, level: object) -> None:
        if self.direction is Direction.INPUT:
            raise AttributeError("Cannot set value when direction is input.")
        self._pad.set(level)

    def _release(self) -> None:
        self._pin.release()


class _Bus(_Owner):
    """The lock of an SPI bus (/shared-bindings/busio/SPI.c)."""

    _locked, _refusals = False, 0

    def try_lock(self) -> bool:
        """Take the lock if it is free."""
        if self._alive and not self._locked:
            self._locked, self._refusals = True, 0
            return True
        self._refusals += 1
        if self._refusals == _ENDLESS:
            raise Hang("the program waits for ever for an SPI bus's lock")
        return False

    def unlock(self) -> None:
        """Free the lock."""
        self._check()
        self._locked = False

    def _check_lock(self) -> None:
        self._check()
        if not self._locked:
            raise RuntimeError("Function requires lock")


class SPI(_Bus):
    """busio/SPI.c. Its `deinit()` waits for the lock, even if the caller has it."""

    def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None) -> None:
        self._port = _free(clock, "clock").port
        mosi, miso = MOSI and _free(MOSI, "mosi"), MISO and _free(MISO, "miso")
        if not (mosi or miso):
            raise ValueError("Must provide MISO or MOSI pin")
        if len(self._port.buses) == self._port.chip.spi_blocks:
            raise ValueError("All SPI peripherals are in use")
        if not all(pin.pad.can_drive for pin in (clock, mosi) if pin):
            raise ValueError("Invalid pins")
        self._host = SpiHost(self._port.wires)
        self._host.take(clock.pad, mosi.pad if mosi else None, miso.pad if miso else None)
        self._pins = [pin for pin in (clock, mosi, miso) if pin]
        for pin in self._pins:
            pin.claimed = True
        self._port.buses.append(self)
        self.frequency, self._mode = 250_000, 0

    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        """Set the nearest rate, and the mode. They last until they are set again."""
        self._check_lock()
        self.frequency = self._port.chip.spi_rate(baudrate)
        self._mode = polarity or phase or bits != 8

    def write(self, buffer: bytes, *, start: int = 0, end: int | None = None) -> None:
        """Send bytes."""
        self._check_lock()
        self._host.write(self.frequency, self._mode, buffer[start:end])

    def _release(self) -> None:
        if self._locked:
            raise Hang("SPI.deinit() waits for ever for a bus that is locked")
        self._pins[0].release()
        self._host.free()
        for pin in self._pins[1:]:
            pin.release()
        self._port.buses.remove(self)


class BitbangSPI(_Bus):
    """/shared-module/bitbangio/SPI.c, in mode 0.

    It does not notice a pin that is only an input. In 10.2 every transfer fails.
    """

    def __init__(self, clock: Pin, MOSI: Pin) -> None:
        self._pins = DigitalInOut(clock), DigitalInOut(MOSI)
        self._clock, self._mosi = clock.pad, MOSI.pad
        for pad in (self._clock, self._mosi):
            pad.latch = 0
            pad.direct(pad.can_drive)
        self._port, self._half_us = clock.port, 5

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, **mode: Any) -> None:
        """Set the rate, and the clock's idle level."""
        self._check_lock()
        self._half_us = -(-500_000 // baudrate)
        self._clock.set(polarity)

    def write(self, buffer: bytes, *, start: int = 0, end: int | None = None) -> None:
        """Send bytes."""
        self._check_lock()
        if self._port.version >= (10, 2):
            raise OSError(5, "Input/output error")
        for byte in buffer[start:end]:
            for bit in range(7, -1, -1):
                self._mosi.set(byte >> bit & 1)
                for level in (True, False):
                    self._port.wires.wait_us(self._half_us)
                    self._clock.set(level)

    def _release(self) -> None:
        for pin in self._pins:
            pin.deinit()


class PWMOut(_Owner):
    """pwmio/PWMOut.c. 65535 is one tick short of steady, and it stops with the pin low."""

    frequency: int

    def __init__(
        self,
        pin: Pin,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        self._pin, port = _free(pin, "pin"), pin.port
        if not 0 < frequency <= 40_000_000:
            raise ValueError("Invalid frequency")
        timers = {frequency, *(pwm.frequency for pwm in port.pwms)}
        if len(timers) > 4 or len(port.pwms) == min(8, port.chip.pwm_channels):
            raise RuntimeError("Internal resource(s) in use")
        self.frequency = frequency
        self.duty_cycle = duty_cycle
        pin.claimed = True
        pin.pad.route(self)
        port.pwms.append(self)

    @property
    def duty_cycle(self) -> int:
        """The share of each period that is high, from the next period on."""
        return self._duty

    @duty_cycle.setter
    def duty_cycle(self, duty: int) -> None:
        self._check()
        if not 0 <= duty <= 65535:
            raise ValueError("duty_cycle must be 0-65535")
        self._duty, bits = duty, counter_bits(self.frequency, 13)
        high = duty_of(duty >> 16 - bits, bits)
        self._pin.port.wires.pwm(self._pin.pad.gpio, self.frequency, high)

    def _release(self) -> None:
        port = self._pin.port
        port.wires.drive(self._pin.pad.gpio, 0)
        self._pin.release()
        port.pwms.remove(self)
