"""Finds the supply or the series resistor that cures a fault, and tries it before offering it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from . import series
from .arithmetic import Chip, output_voltage
from .circuit import Load

# Volts left above the headroom for the spread of the LEDs' forward voltage; the first is best.
_MARGINS = (0.4, 0.2, 0.0)

Cured = Callable[[Chip], bool]


@dataclass(frozen=True)
class Change:
    """A new value for the load at index `load`. `watts` is the resistor's rating."""

    load: int
    supply: float | None = None
    series_resistor: float | None = None
    watts: float | None = None


@dataclass(frozen=True)
class Fix:
    """One way to cure a finding. Its `changes` go together; advice in words has none."""

    text: str
    changes: tuple[Change, ...] = ()


def _works(chip: Chip, changed: dict[int, Load], cured: Cured) -> bool:
    loads = tuple(changed.get(n, load) for n, load in enumerate(chip.loads))
    regulates = all(
        output_voltage(load, chip.setting.current) >= chip.headroom for load in changed.values()
    )
    return bool(changed) and regulates and cured(replace(chip, loads=loads))


def _for(load: Load) -> str:
    return f" for {load.name}" if load.name else ""


def new_supply(chip: Chip, which: Sequence[int], cured: Cured) -> list[Fix]:
    """An LED supply that leaves these loads a little more than their headroom, if that cures."""
    for margin in _MARGINS:
        changed = {}
        for n in which:
            load = chip.loads[n]
            drop = load.supply - output_voltage(load, chip.setting.current)
            supply = math.ceil(round((drop + chip.headroom + margin) * 10, 6)) / 10
            # Of several loads, one that is already lean stays as it is.
            if supply <= chip.limits["output_max"] and (supply < load.supply or len(which) == 1):
                changed[n] = replace(load, supply=supply)
        if _works(chip, changed, cured):
            first = next(iter(changed))
            verb = "Lower" if changed[first].supply < chip.loads[first].supply else "Raise"
            to = " and ".join(f"{load.supply:g} V{_for(load)}" for load in changed.values())
            changes = tuple(Change(n, supply=load.supply) for n, load in changed.items())
            return [Fix(f"{verb} the LED supply to {to}.", changes)]
    return []


def _resistors(chip: Chip, load: Load) -> list[float]:
    """Values to try, 0 for none: one that regulates at the top of the tolerance, then tighter."""
    room = load.spare - chip.headroom
    amps, most = (
        current / 1000 * load.parallel
        for current in (chip.setting.current, chip.setting.current_high)
    )
    wanted = (
        ((room - 0.2) / (most * (1 + series.TOLERANCES["E24"])), "E24"),
        ((room - 0.4) / amps, "E24"),
        ((room - 0.4) / amps, "E96"),
        (room / amps, "E96"),
    )
    return [series.around(ohms, name)[0] if ohms >= 1 else 0 for ohms, name in wanted]


def new_resistor(chip: Chip, which: Sequence[int], cured: Cured) -> list[Fix]:
    """A resistor in each string of these loads that takes the spare voltage, if that cures."""
    for values in zip(*(_resistors(chip, chip.loads[n]) for n in which), strict=True):
        changed = {
            n: replace(chip.loads[n], series_resistor=ohms)
            for n, ohms in zip(which, values, strict=True)
            if ohms > chip.loads[n].series_resistor or (ohms and len(which) == 1)
        }
        if not _works(chip, changed, cured):
            continue
        changes, texts = [], []
        for n, load in changed.items():
            ohms = load.series_resistor
            # Rated for the power-up current too, as far as the supply can push it.
            most = max(chip.setting.current_high, chip.setting.power_up) / 1000 * load.parallel
            watts = series.rating(min(most, load.spare / ohms) ** 2 * ohms)
            changes.append(Change(n, series_resistor=ohms, watts=watts))
            texts.append(f"{ohms:g} ohms ({watts:g} W){_for(load)}")
        text = f"Put a series resistor in each string: {' and '.join(texts)}"
        if any(chip.loads[n].series_resistor for n in changed):
            text += ", in place of the present one"
        if any(strays(chip, load) for load in changed.values()):
            text += ". That suits the nominal current, but not its whole tolerance"
        return [Fix(text + ".", tuple(changes))]
    return []


def strays(chip: Chip, load: Load) -> bool:
    """Whether the current's tolerance can take an output out of its working range of voltage."""
    if output_voltage(load, chip.setting.current_high) < chip.headroom:
        return True
    highest = output_voltage(load, chip.setting.current_low)
    return chip.limits.detects_shorts and highest >= chip.limits["short_return"]
