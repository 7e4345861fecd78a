"""The wires between a controller's numbered GPIOs and its chains, and the simulated time."""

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


@dataclass
class Branch:
    """One chain of a circuit, and the GPIO on each of its wires."""

    chain: Chain
    wiring: dict[str, int | None]
    sdo_stuck: int | None = None


class Circuit:
    """A `chain` on a controller's GPIOs. The keywords are those of `connect`.

    `now` is the simulated time in nanoseconds. `levels` holds what each GPIO drives, or None.
    Each of `watchers` is called with (gpio, level) when one changes. `branches` has every chain.
    """

    def __init__(self, chain: Chain, **wiring: float | None) -> None:
        self.now = 0.0
        self.levels: dict[int, int | None] = {}
        self.watchers: list[Callable[[int, int | None], None]] = []
        self._pwms: dict[int, _Pwm] = {}
        self._pulled_up: set[int] = set()
        self.connect(chain, **wiring)  # type: ignore[arg-type]

    @property
    def chain(self) -> Chain:
        """The first chain."""
        return self.branches[0].chain

    @property
    def wiring(self) -> dict[str, int | None]:
        """The GPIO on each of its wires."""
        return self.branches[0].wiring

    @property
    def sdo_stuck(self) -> int | None:
        """The level that its SDO wire is shorted to, or None."""
        return self.branches[0].sdo_stuck

    @sdo_stuck.setter
    def sdo_stuck(self, level: int | None) -> None:
        self.branches[0].sdo_stuck = level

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
        """Wire a chain up, in place of any others.

        `oe=None` grounds OE, and `sdo=None` leaves SDO unconnected. `clock` is a second GPIO on
        CLK, which wins over `clk` while it drives. `logic` is the controller's voltage.
        """
        self.branches: list[Branch] = []
        self._logic = logic
        wiring = {"clk": clk, "sdi": sdi, "le": le, "oe": oe, "sdo": sdo, "clock": clock}
        self._attach(Branch(chain, wiring))

    def add(self, chain: Chain, **wiring: int | None) -> Branch:
        """Wire up one more chain. It shares each wire not named with the first, apart from SDO."""
        if unknown := wiring.keys() - self.wiring.keys():
            raise TypeError(f"no wire {min(unknown)!r}: choose from {', '.join(self.wiring)}")
        if any(branch.chain is chain for branch in self.branches):
            raise ValueError("this chain is in the circuit already")
        if wiring.get("sdo") in self._outputs:
            raise ValueError(f"GPIO {wiring['sdo']} has another chain's SDO on it")
        self._attach(branch := Branch(chain, self.wiring | {"sdo": None} | wiring))
        return branch

    def _attach(self, branch: Branch) -> None:
        chain = branch.chain
        self.branches.append(branch)
        self._index()
        if self._logic < 0.7 * chain.vdd:
            chain.violations.append(f"{self._logic} V is no logic high with VDD at {chain.vdd} V")
        for line in ("le", "sdi", "clk"):  # the chain finds these levels, so they are no edges
            if (level := self._level(branch, line)) is not None:
                chain.pins[line] = level
        if branch.wiring["oe"] is None:
            chain.edge("oe", 0, self.now)
        else:
            self._pass_on(branch, "oe")

    def _index(self) -> None:
        self._inputs: dict[int, list[tuple[Branch, str]]] = {}
        self._outputs: dict[int | None, Branch] = {}
        for branch in self.branches:
            for wire, gpio in branch.wiring.items():
                if gpio is not None and wire == "sdo":
                    self._outputs[gpio] = branch
                elif gpio is not None:
                    line = "clk" if wire == "clock" else wire
                    self._inputs.setdefault(gpio, []).append((branch, line))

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
        self.now = max(self.now, nanoseconds)
        for branch in self.branches:
            branch.chain.now = self.now

    def drive(self, gpio: int, level: int | None) -> None:
        """Drive a GPIO high or low, or with None let it float. This ends PWM on it."""
        self._pwms.pop(gpio, None)
        self._set(gpio, level)

    def pull_up(self, gpio: int, on: bool) -> None:
        """Switch a GPIO's pull-up, which gives way to any driver but beats the chip's resistors."""
        (self._pulled_up.add if on else self._pulled_up.discard)(gpio)
        for branch, line in self._inputs.get(gpio, ()):
            self._pass_on(branch, line)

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
        branch = self._outputs.get(gpio)
        if branch is None:
            return self.levels.get(gpio)
        return branch.chain.sdo if branch.sdo_stuck is None else branch.sdo_stuck

    def read(self, gpio: int, pulled_up: bool) -> int:
        """What the controller reads on a GPIO."""
        if gpio in self._outputs:
            self._outputs[gpio].chain.timing.sdo_read(self.now)
        level = self.sense(gpio)
        return int(pulled_up) if level is None else level

    def _set(self, gpio: int, level: int | None) -> None:
        if self.levels.get(gpio) != level:
            self.levels[gpio] = level
            for branch, line in self._inputs.get(gpio, ()):
                self._pass_on(branch, line)
            for watcher in self.watchers:
                watcher(gpio, level)

    def _pass_on(self, branch: Branch, line: str) -> None:
        if (level := self._level(branch, line)) is not None:
            branch.chain.edge(line, level, self.now)

    def _level(self, branch: Branch, line: str) -> int | None:
        gpios = branch.wiring["clock"] if line == "clk" else None, branch.wiring[line]
        for gpio in gpios:
            if gpio is not None and (level := self.levels.get(gpio)) is not None:
                return level
        return _PULLED.get(line) if self._pulled_up.isdisjoint(gpios) else 1
