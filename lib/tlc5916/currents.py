"""Works out the gain settings of a whole chain."""

from .checks import number
from .gain import code_for, full_scale
from .link import Setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any


class Currents(Setting):
    """A setting that is being changed. The master is `gain`, unless `current` is set."""

    def __init__(self, old: Setting) -> None:
        self.rext, self.codes, self.step = old.rext, old.codes[:], old.step
        self.gain, self.current, self.trims = old.gain, old.current, old.trims.copy()

    def scale(self, chip: int) -> float:
        """A chip's milliamps at a gain of 1."""
        if not self.rext:
            raise RuntimeError("current needs the R-EXT resistor: pass rext= in ohms")
        return full_scale(self.rext[chip])

    def set_master(self, gain: "Any", current: float | None) -> "Currents":
        """Set the master gain, or with None for it the master current, keeping the trims."""
        if gain is None:
            gain = number("current", current, 0, 120) / self.scale(0)
        else:
            number("gain", gain, 0, 1.0)
        self.gain, self.current = gain, current
        self.follow(range(len(self.codes) // self.step))
        return self

    def follow(self, chips: "Iterable[int]") -> None:
        """Give these chips the step nearest to the master times their trim."""
        for n in chips:
            gain = self.gain if self.current is None else self.current / self.scale(n)
            self.aim(n, gain * self.trims.get(n, 1))

    def aim(self, chip: int, gain: float) -> None:
        """Give one chip the step nearest to `gain`."""
        try:
            self.codes[-1 - chip * self.step] = code_for(
                gain, self.rext[chip] if self.rext else None
            )
        except ValueError as error:
            scale = self.scale(chip) if self.rext else 0
            span = f" (this R-EXT gives {scale / 12:.2f} to {scale:.2f} mA)" if scale else ""
            raise ValueError(f"chip {chip}: {error}{span}")
