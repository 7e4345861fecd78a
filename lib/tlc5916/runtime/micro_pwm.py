"""MicroPython: PWM that takes a GPIO over and gives it back."""

from machine import PWM

from .micro import RP2

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Pwm:
    """PWM on `line`. A duty is the share of 65535 for which the pin is high."""

    allocates = flashes = False
    holds = RP2  # at full duty an ESP32 may still give a sliver of a pulse

    def __init__(self, line: "Any", frequency: int) -> None:
        self._line, self._frequency = line, frequency
        self._pwm: Any = None
        self._started = False

    def start(self, duty: int) -> None:
        """Take the pin."""
        if RP2 or not self._pwm:  # on the RP2 this is a static object, and the way to the pin
            self._pwm = PWM(self._line.pin, freq=self._frequency, duty_u16=duty)
        else:
            self._pwm.init(freq=self._frequency, duty_u16=duty)
        self._started = True

    def duty(self, duty: int) -> None:
        """Change the duty."""
        self._pwm.duty_u16(duty)

    def stop(self) -> None:
        """Give the pin back, high."""
        self._line.drive(1)
        if self._started and not RP2:  # on the RP2, deinit would stop the slice's other pin too
            self._started = False
            self._pwm.deinit()
            self._line.drive(1)
