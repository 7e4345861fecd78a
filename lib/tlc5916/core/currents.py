"""The gain settings of a whole chain."""

from ..gain import MAX_MILLIAMPS, code_for, full_scale, gain_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


class Currents:
    """The `master`, which is a gain or else milliamps; the trims; and each chip's code.

    It never changes once it is made, so a refused or interrupted write leaves it whole. Each
    `with_` method makes another.
    """

    def __init__(
        self,
        rext: "list[float]",  # one for each chip, one for all, or none
        step: int,  # bytes a chip
        codes: bytes,  # in wire order
        master: float,
        in_milliamps: bool,
        trims: "dict[int, float]",
    ) -> None:
        self.rext, self.step, self.codes = rext, step, codes
        self.master, self.in_milliamps, self.trims = master, in_milliamps, trims

    def scale(self, chip: int) -> float:
        """A chip's milliamps at a gain of 1."""
        if not self.rext:
            raise RuntimeError("current needs the R-EXT resistor: pass rext= in ohms")
        return full_scale(self.rext[chip % len(self.rext)])

    def master_gain(self, chip: int) -> float:
        """The gain that the master asks of a chip, before its trim."""
        return self.master / self.scale(chip) if self.in_milliamps else self.master

    def code(self, chip: int) -> int:
        """A chip's configuration code."""
        return self.codes[~(chip * self.step)]

    def with_master(self, master: float, in_milliamps: bool) -> "Currents":
        """Set the master. The trims stay."""
        codes = self._codes_for(master, in_milliamps)
        return Currents(self.rext, self.step, codes, master, in_milliamps, self.trims)

    def _codes_for(self, master: float, in_milliamps: bool) -> bytes:
        chips = len(self.codes) // self.step
        if self.trims or len(self.rext) > 1:
            return self._following(range(chips), master, in_milliamps, self.trims)
        code = self._nearest(0, master, in_milliamps)
        return bytes((code,) if self.step == 1 else (0, code)) * chips

    def with_trims(self, changed: "dict[int, float]") -> "Currents":
        """Give these chips these trims, and so the step nearest to the master times each."""
        trims = self.trims.copy()
        trims.update(changed)
        codes = self._following(changed, self.master, self.in_milliamps, trims)
        return Currents(self.rext, self.step, codes, self.master, self.in_milliamps, trims)

    def with_chip(self, chip: int, value: float, in_milliamps: bool) -> "Currents":
        """Give one chip the step nearest to this gain or current."""
        return self.with_code(chip, self._nearest(chip, value, in_milliamps))

    def with_code(self, chip: int, code: int) -> "Currents":
        """Give one chip this code."""
        milliamps = gain_of(code) * self.scale(chip) if self.rext else 0
        if milliamps > MAX_MILLIAMPS + 0.001:
            raise ValueError(f"config {code} would give {milliamps:.1f} mA, above 120 mA")
        codes = bytearray(self.codes)
        codes[~(chip * self.step)] = code
        return Currents(self.rext, self.step, codes, self.master, self.in_milliamps, self.trims)

    def _following(
        self, chips: "Iterable[int]", master: float, in_milliamps: bool, trims: "dict[int, float]"
    ) -> bytes:
        codes = bytearray(self.codes)
        for n in chips:
            codes[~(n * self.step)] = self._nearest(n, master * trims.get(n, 1), in_milliamps)
        return codes

    def _nearest(self, chip: int, value: float, in_milliamps: bool) -> int:
        rext = self.rext[chip % len(self.rext)] if self.rext else None
        try:
            return code_for(value / self.scale(chip) if in_milliamps else value, rext)
        except ValueError as error:
            cause = str(error)
            if in_milliamps:
                cause = f"{value:g} mA is {'above 120 mA' if value > 120 else 'out of reach'}"
            if rext:
                scale = full_scale(rext)
                cause += f" (rext={rext} gives {scale / 12:.2f} to {min(scale, 120):.2f} mA)"
            raise ValueError(f"chip {chip}: {cause}")
