"""CircuitPython and Blinka: PWM that takes a GPIO over and gives it back."""

import pwmio

from .circuit import BLINKA, RP2

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Pwm:
    """PWM on `line`. A duty is the share of 65535 for which the pin is high."""

    allocates = not BLINKA  # on a computer that does not matter
    flashes = BLINKA  # the pin goes low on its way back to being a GPIO
    holds = RP2 or BLINKA  # at full duty an ESP32 still gives a sliver of a pulse

    def __init__(self, line: "Any", frequency: int) -> None:
        if not line.owned:
            raise RuntimeError("PWM cannot use a DigitalInOut: pass the board pin itself as oe=")
        self._line, self._frequency = line, frequency
        self._pwm: Any = None

    def start(self, duty: int) -> None:
        """Take the pin."""
        self.stop()
        self._line.free()
        self._pwm = pwmio.PWMOut(self._line.pin, frequency=self._frequency, duty_cycle=duty)

    def duty(self, duty: int) -> None:
        """Change the duty."""
        self._pwm.duty_cycle = duty

    def stop(self) -> None:
        """Give the pin back, high."""
        if self._pwm:
            self._pwm.deinit()  # which may be done twice
            self._pwm = None
        self._line.drive(1)
