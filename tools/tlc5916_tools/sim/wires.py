"""A circuit as a program on the computer meets it: every call takes simulated time."""

import threading

from tlc5916_tools.sim.circuit import Circuit

CALL_SECONDS = 1e-6  # what one pin call takes: faster than any real interpreter


class Wires:
    """The few operations that the stand-ins for Blinka's and MicroPython's hardware need."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.lock = threading.RLock()  # a refresh thread shares the circuit with the program

    def drive(self, gpio: int, level: int | None) -> None:
        """Drive a GPIO, or with None let it float."""
        with self.lock:
            self.circuit.wait(CALL_SECONDS)
            self.circuit.drive(gpio, level)

    def read(self, gpio: int, pulled_up: bool) -> int:
        """Sample a GPIO."""
        with self.lock:
            self.circuit.wait(CALL_SECONDS)
            return self.circuit.read(gpio, pulled_up)

    def pull_up(self, gpio: int, on: bool) -> None:
        """Switch a GPIO's pull-up."""
        with self.lock:
            self.circuit.wait(CALL_SECONDS)
            self.circuit.pull_up(gpio, on)

    def spi(self, sck: int | None, mosi: int | None, baudrate: int, data: bytes) -> None:
        """Send bytes in SPI mode 0."""
        with self.lock:
            self.circuit.wait(CALL_SECONDS)
            self.circuit.spi(sck, mosi, baudrate, bytes(data))

    def pwm(self, gpio: int, frequency: int, duty: int) -> None:
        """Run PWM with a 16-bit duty."""
        with self.lock:
            self.circuit.wait(CALL_SECONDS)
            self.circuit.pwm(gpio, frequency, duty / 65535)

    def wait_us(self, microseconds: int) -> None:
        """Let simulated time pass; no real time does."""
        with self.lock:
            self.circuit.wait(microseconds / 1e6)

    def now_us(self) -> int:
        """The simulated time."""
        return int(self.circuit.now // 1000)
