"""The board's pins, with each call a wait on the clock."""

from itertools import count

from tlc5916_tools.run.board.inputs import Inputs
from tlc5916_tools.run.clock.scheduler import CALL, Clock, Task
from tlc5916_tools.sim.wires import Wires

_REST = 2000  # microseconds; a delay this long is no part of a pin sequence


class TimedWires(Wires):
    """Wires that threads share, and on which a GPIO that nothing drives is one of the inputs."""

    def __init__(self, clock: Clock, inputs: Inputs) -> None:
        super().__init__(clock.circuit)
        self.clock, self.inputs, self.lock = clock, inputs, clock.lock
        self.duties: dict[int | None, float] = {}  # of each GPIO under PWM
        self.pulsed: dict[int | None, float] = {}  # its last duty that was not 100%
        self._drivers: dict[int | None, tuple[int, Task | None]] = {}
        self._calls = count(1)

    def driver_of(self, *gpios: int | None) -> Task | None:
        """The task that last drove one of these GPIOs."""
        calls = [self._drivers.get(gpio, (0, None)) for gpio in gpios]
        return max(calls, key=lambda call: call[0])[1]

    def drive(self, gpio: int, level: int | None) -> None:
        """Drive a GPIO, or with None let it float."""
        self._call(gpio)
        with self.lock:
            self.duties.pop(gpio, None)
            self.pulsed.pop(gpio, None)
            self.circuit.drive(gpio, level)

    def pull_up(self, gpio: int, on: bool) -> None:
        """Switch a GPIO's pull-up."""
        self._call(gpio)
        with self.lock:
            self.circuit.pull_up(gpio, on)

    def read(self, gpio: int, pulled_up: bool) -> int:
        """Sample a GPIO. A program may do nothing else for a long time."""
        if any(gpio in branch.wiring.values() for branch in self.circuit.branches):
            self.clock.wait(CALL)
        else:
            self.clock.poll()
            if self.circuit.sense(gpio) is None:
                return self.inputs.level(gpio, pulled_up)
        with self.lock:
            return self.circuit.read(gpio, pulled_up)

    def spi(self, sck: int | None, mosi: int | None, baudrate: int, data: bytes) -> None:
        """Send bytes in SPI mode 0."""
        self.clock.wait(CALL)
        with self.lock:
            self.circuit.spi(sck, mosi, baudrate, bytes(data))

    def pwm(self, gpio: int, frequency: int, duty: int) -> None:
        """Run PWM with a 16-bit duty."""
        self._call(gpio)
        with self.lock:
            self.duties[gpio] = duty / 65535
            if duty < 65535:
                self.pulsed[gpio] = duty / 65535
            self.circuit.pwm(gpio, frequency, duty / 65535)

    def wait_us(self, microseconds: int) -> None:
        """Let simulated time pass."""
        self.clock.wait(microseconds * 1000, resting=microseconds >= _REST)

    def _call(self, gpio: int) -> None:
        self.clock.wait(CALL)
        self._drivers[gpio] = next(self._calls), self.clock.task
