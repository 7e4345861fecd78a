"""The gain settings of a whole chain."""

from ..checks import number
from ..gain import MAX_MILLIAMPS, code_for, full_scale, gain_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


class Currents:
    """The master gain or current, the trims, and each chip's code.

    It never changes once it is made, so a refused or interrupted write leaves it whole. Each
    `with_` method makes another. The master is `gain`, unless `current` is set.
    """

    def __init__(
        self,
        rext: "list[float]",  # one for each chip, one for all, or none
        step: int,  # bytes a chip
        codes: bytes,  # in wire order
        gain: float,
        current: "float | None",
        trims: "dict[int, float]",
    ) -> None:
        self.rext, self.step, self.codes = rext, step, codes
        self.gain, self.current, self.trims = gain, current, trims

    def scale(self, chip: int) -> float:
        """A chip's milliamps at a gain of 1."""
        if not self.rext:
            raise RuntimeError("current needs the R-EXT resistor: pass rext= in ohms")
        return full_scale(self.rext[chip % len(self.rext)])

    def code(self, chip: int) -> int:
        """A chip's configuration code."""
        return self.codes[~(chip * self.step)]

    def with_master(self, master: float, as_current: bool) -> "Currents":
        """Set the master, as a gain or `as_current` in milliamps. The trims stay."""
        current = number("current", master, -1e9, 1e9) if as_current else None
        gain = number("gain", master, 0, 1.0) if current is None else current / self.scale(0)
        chips = len(self.codes) // self.step
        codes: bytes
        if self.trims or len(self.rext) > 1:
            codes = self._following(range(chips), gain, current, self.trims)
        else:
            codes = bytes((0, self._nearest(0, gain, as_current)))[-self.step :] * chips
        return Currents(self.rext, self.step, codes, gain, current, self.trims)

    def with_trims(self, changed: "dict[int, float]") -> "Currents":
        """Give these chips these trims, and so the step nearest to the master times each."""
        trims = self.trims.copy()
        trims.update(changed)
        codes = self._following(changed, self.gain, self.current, trims)
        return Currents(self.rext, self.step, codes, self.gain, self.current, trims)

    def with_gain(self, chip: int, gain: float, as_current: bool = False) -> "Currents":
        """Give one chip the step nearest to `gain`, which the user may have given `as_current`."""
        return self.with_code(chip, self._nearest(chip, gain, as_current))

    def with_code(self, chip: int, code: int) -> "Currents":
        """Give one chip this code."""
        milliamps = gain_of(code) * self.scale(chip) if self.rext else 0
        if milliamps > MAX_MILLIAMPS + 0.001:
            raise ValueError(f"config {code} would give {milliamps:.1f} mA, above 120 mA")
        codes = bytearray(self.codes)
        codes[~(chip * self.step)] = code
        return Currents(self.rext, self.step, codes, self.gain, self.current, self.trims)

    def _following(
        self,
        chips: "Iterable[int]",
        gain: float,
        current: "float | None",
        trims: "dict[int, float]",
    ) -> bytearray:
        codes = bytearray(self.codes)
        for n in chips:
            master = gain if current is None else current / self.scale(n)
            codes[~(n * self.step)] = self._nearest(
                n, master * trims.get(n, 1), current is not None
            )
        return codes

    def _nearest(self, chip: int, gain: float, as_current: bool) -> int:
        rext = self.rext[chip % len(self.rext)] if self.rext else None
        try:
            return code_for(gain, rext)
        except ValueError as error:
            cause = str(error)
            if rext:
                scale = full_scale(rext)
                if as_current:
                    why = "above 120 mA" if gain * scale > MAX_MILLIAMPS else "out of reach"
                    cause = f"{gain * scale:.4g} mA is {why}"
                cause += f" (rext={rext} gives {scale / 12:.2f} to {min(scale, 120):.2f} mA)"
            raise ValueError(f"chip {chip}: {cause}")
