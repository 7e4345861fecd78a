"""Current from R-EXT (SLVS695D 10.1.2), and voltage, power and temperature from that (10.2.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from tlc5916 import gain

from . import series
from .circuit import Circuit, Load
from .limits import Limits

_DRIVER_MAX_REXT = 1_000_000


def power_up_current(rext: float) -> float:
    """The milliamps of each output until a gain is written."""
    return gain.full_scale(rext) * gain.MAX_GAIN


def ideal_rext(current: float) -> float:
    """The R-EXT that gives `current` at the power-up gain."""
    return power_up_current(1) / current


def code_of(current: float, rext: float) -> int | None:
    """The configuration code that the driver sets for `current`, or None if it refuses."""
    if current > gain.MAX_MILLIAMPS or not 1 <= rext <= _DRIVER_MAX_REXT:
        return None
    try:
        return gain.code_for(current / gain.full_scale(rext), rext)
    except ValueError:
        return None


def choose_rext(current: float, e_series: str) -> float:
    """The standard R-EXT from which the gain reaches `current` with the least to take off.

    The gain only turns the current down, so this is often the neighbour of the nearest value.
    Close to 120 mA it is the one that keeps the power-up current within the limit.
    """
    below, above = series.around(ideal_rext(current), e_series)
    too_strong = current <= gain.MAX_MILLIAMPS < power_up_current(below)
    return above if too_strong or code_of(current, above) is not None else below


@dataclass(frozen=True)
class Setting:
    """R-EXT and the gain. Currents are those of one output.

    `request` is what to ask of the driver, and `current` what its `code` gives. Where the driver
    would refuse, `code` and `gain` are None and `current` is the request.
    """

    rext: float
    rext_tolerance: float
    request: float
    code: int | None
    gain: float | None
    current: float
    current_low: float
    current_high: float
    power_up: float
    lowest: float


def spread(limits: Limits, current: float, rext_tolerance: float) -> tuple[float, float]:
    """The lowest and highest current of an output, with all three errors on the same side."""
    chip, channel = limits["chip_error"], limits["channel_error"]
    return (
        current * (1 - chip) * (1 - channel) / (1 + rext_tolerance),
        current * (1 + chip) * (1 + channel) / (1 - rext_tolerance),
    )


def setting_of(circuit: Circuit) -> Setting:
    """Choose whichever of R-EXT and the current the circuit leaves open."""
    rext = circuit.rext
    if circuit.current is None:
        assert rext is not None
        request = float(f"{power_up_current(rext):.4g}")
    else:
        request = float(f"{circuit.current / circuit.parallel:.6g}")
        if rext is None:
            rext = choose_rext(request, circuit.e_series)
            if request <= gain.MAX_MILLIAMPS and request > gain.full_scale(rext):
                request = float(f"{power_up_current(rext):.4g}")  # checks.py reports this
    code = code_of(request, rext)
    step = None if code is None else gain.gain_of(code)
    current = request if step is None else step * gain.full_scale(rext)
    tolerance = circuit.tolerance
    if tolerance is None:
        tolerance = series.TOLERANCES[circuit.e_series]
    low, high = spread(circuit.limits, current, tolerance)
    lowest = gain.full_scale(rext) * gain.MIN_GAIN
    return Setting(
        rext, tolerance, request, code, step, current, low, high, power_up_current(rext), lowest
    )


def _interpolate(points: Sequence[tuple[float, float]], x: float) -> float:
    """Straight lines through the points: level before the first, and onward past the last."""
    lines = list(pairwise(points))
    (x0, y0), (x1, y1) = next((line for line in lines if x <= line[1][0]), lines[-1])
    return y0 + (y1 - y0) * max(0, x - x0) / (x1 - x0)


def headroom(limits: Limits, current: float) -> float:
    """The volts that an output needs across it to regulate `current`."""
    return round(_interpolate(limits["headroom"], min(current, limits["current_max"])), 2)


def supply_current(limits: Limits, rext: float) -> float:
    """The datasheet's highest IDD, which grows with the current through R-EXT."""
    return _interpolate([(1 / ohms if ohms else 0, idd) for ohms, idd in limits["idd"]], 1 / rext)


def output_voltage(load: Load, current: float) -> float:
    """The volts across a lit output. Negative when the supply cannot push `current` at all."""
    return load.spare - current / 1000 * load.parallel * load.series_resistor


def sink_power(load: Load, current: float) -> float:
    """The mean watts in all the outputs of a load."""
    return max(0, output_voltage(load, current)) * current / 1000 * load.channels * load.duty


@dataclass(frozen=True)
class Heat:
    """The chip's power and temperature at one current."""

    sink_power: float
    power: float
    junction: float
    max_ambient: float


@dataclass(frozen=True)
class Chip:
    """A Circuit with its defaults worked out: all that the checks need."""

    limits: Limits
    package: str
    setting: Setting
    loads: tuple[Load, ...]
    ambient: float
    vdd: float
    idd: float
    theta: float

    @classmethod
    def of(cls, circuit: Circuit) -> "Chip":
        """Work out what `circuit` leaves open."""
        limits, setting = circuit.limits, setting_of(circuit)
        package = circuit.package or limits.packages[0]
        logic_suits = limits["vdd_min"] <= (circuit.logic or 0) <= limits["vdd_max"]
        vdd = circuit.vdd or (circuit.logic if circuit.logic and logic_suits else 3.3)
        idd = supply_current(limits, setting.rext) if circuit.idd is None else circuit.idd
        theta = circuit.theta or limits[limits.theta_name(package, circuit.layers)]
        return cls(limits, package, setting, circuit.loads(), circuit.ambient, vdd, idd, theta)

    @property
    def headroom(self) -> float:
        """The volts that each output needs at the set current."""
        return headroom(self.limits, self.setting.current)

    def heat(self, current: float | None = None) -> Heat:
        """The heat with every output in use at `current`, by default the set one."""
        current = self.setting.current if current is None else current
        sinks = sum(sink_power(load, current) for load in self.loads)
        power = sinks + self.idd / 1000 * self.vdd
        rise = power * self.theta
        max_ambient = min(self.limits["ambient_max"], self.limits["junction_max"] - rise)
        return Heat(sinks, power, self.ambient + rise, max_ambient)
