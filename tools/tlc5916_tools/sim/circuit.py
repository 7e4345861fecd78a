"""The wires between a controller's numbered GPIOs and a chain, and the simulated time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tlc5916_tools.sim.chain import Chain

_PULLED = {"le": 0, "oe": 1}  # the chip's own resistors; a floating CLK or SDI keeps its level


@dataclass
class _Pwm:
    period: float
    duty: float  # for the next period: like the hardware, it never cuts one short
    wraps: float
    falls: float | None = None

    @property
    def due(self) -> float:
        return self.wraps if self.falls is None else self.falls


def spi_edges(data: bytes, baudrate: float) -> Iterator[tuple[float, bool, int]]:
    """SPI mode 0 as (nanoseconds to wait first, whether the edge is on SCK, level)."""
    half = 5e8 / baudrate
    for byte in data:
        for bit in range(7, -1, -1):
            yield 0, False, byte >> bit & 1
            yield half, True, 1
            yield half, True, 0


class Circuit:
    """A `chain` on a controller's GPIOs. The keywords are those of `connect`.

    `now` is the simulated time in nanoseconds. `levels` holds what each GPIO drives, or None.
    Each of `watchers` is called with (gpio, level) when one changes.
    """

    def __init__(self, chain: Chain, **wiring: float | None) -> None:
        self.now = 0.0
        self.levels: dict[int, int | None] = {}
        self.watchers: list[Callable[[int, int | None], None]] = []
        self._pwms: dict[int, _Pwm] = {}
        self.connect(chain, **wiring)  # type: ignore[arg-type]

    def connect(
        self,
        chain: Chain,
        *,
        clk: int | None = 18,
        sdi: int | None = 19,
        le: int | None = 17,
        oe: int | None = 20,
        sdo: int | None = 16,
        clock: int | None = None,
        logic: float = 3.3,
    ) -> None:
        """Wire a chain up. `oe=None` grounds OE, and `sdo=None` leaves SDO unconnected.

        `clock` is a second GPIO on CLK, which wins over `clk` while it drives. `logic` is the
        controller's voltage. Set `sdo_stuck` to 0 or 1 afterwards for a shorted SDO wire.
        """
        self.chain = chain
        self.wiring = {"clk": clk, "sdi": sdi, "le": le, "oe": oe, "sdo": sdo, "clock": clock}
        self.sdo_stuck: int | None = None
        self._lines = {gpio: line for line, gpio in self.wiring.items() if line != "sdo"}
        if logic < 0.7 * chain.vdd:
            chain.violations.append(f"{logic} V is no logic high with VDD at {chain.vdd} V")
        if oe is None:
            chain.edge("oe", 0, self.now)
        for gpio in (le, oe, sdi, clk):
            if gpio is not None:
                self._pass_on(gpio)

    def wait(self, seconds: float) -> None:
        """Let simulated time pass."""
        self.run_to(self.now + seconds * 1e9)

    def run_to(self, nanoseconds: float) -> None:
        """Let simulated time pass until `nanoseconds`."""
        while self._pwms:
            gpio, pwm = min(self._pwms.items(), key=lambda item: item[1].due)
            if pwm.due > nanoseconds:
                break
            self.now = pwm.due
            if pwm.falls is None:
                pwm.falls = pwm.wraps + pwm.period * pwm.duty if 0 < pwm.duty < 1 else None
                pwm.wraps += pwm.period
                self._set(gpio, int(pwm.duty > 0))
            else:
                pwm.falls = None
                self._set(gpio, 0)
        self.now = self.chain.now = max(self.now, nanoseconds)

    def drive(self, gpio: int, level: int | None) -> None:
        """Drive a GPIO high or low, or with None let it float. This ends PWM on it."""
        self._pwms.pop(gpio, None)
        self._set(gpio, level)

    def pwm(self, gpio: int, frequency: float, duty: float) -> None:
        """Run PWM on a GPIO, high for `duty` (0 to 1) of each period."""
        pwm = self._pwms.setdefault(gpio, _Pwm(0, 0, self.now))
        pwm.period, pwm.duty = 1e9 / frequency, duty
        self.run_to(self.now)

    def spi(self, sck: int | None, mosi: int | None, baudrate: float, data: bytes) -> None:
        """Send bytes in SPI mode 0. None stands for a pin that the SPI block does not have."""
        for delay, is_clock, level in spi_edges(data, baudrate):
            self.run_to(self.now + delay)
            gpio = sck if is_clock else mosi
            if gpio is not None:
                self._set(gpio, level)

    def sense(self, gpio: int) -> int | None:
        """The level on a GPIO, or None if nothing drives it."""
        if gpio != self.wiring["sdo"]:
            return self.levels.get(gpio)
        return self.chain.sdo if self.sdo_stuck is None else self.sdo_stuck

    def read(self, gpio: int, pulled_up: bool) -> int:
        """What the controller reads on a GPIO."""
        if gpio == self.wiring["sdo"]:
            self.chain.timing.sdo_read(self.now)
        level = self.sense(gpio)
        return int(pulled_up) if level is None else level

    def _set(self, gpio: int, level: int | None) -> None:
        if self.levels.get(gpio) != level:
            self.levels[gpio] = level
            self._pass_on(gpio)
            for watcher in self.watchers:
                watcher(gpio, level)

    def _pass_on(self, gpio: int) -> None:
        line = self._lines.get(gpio)
        level = self.levels.get(gpio)
        if line in ("clk", "clock"):
            pins = self.wiring["clock"], self.wiring["clk"]
            levels = [self.levels.get(pin) for pin in pins if pin is not None]
            line, level = "clk", next((each for each in levels if each is not None), None)
        if line is not None:
            level = _PULLED.get(line) if level is None else level
            if level is not None:
                self.chain.edge(line, level, self.now)
