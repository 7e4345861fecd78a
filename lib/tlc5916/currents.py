"""The gain settings of a whole chain."""

from .checks import number
from .gain import MAX_GAIN, code_for, full_scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence


class Currents:
    """The master setting, the trims, and each chip's code in wire order.

    An instance never changes once it is in use, so a refused or interrupted setting leaves the
    last one whole. The master is `gain`, unless `current` is set.
    """

    def __init__(self, rext: "Sequence[float] | None", codes: bytes | bytearray, step: int) -> None:
        self.rext, self.codes, self.step = rext, bytearray(codes), step
        self.gain = MAX_GAIN
        self.current: float | None = None
        self.trims: dict[int, float] = {}

    def copy(self) -> "Currents":
        """A copy to change."""
        new = Currents(self.rext, self.codes, self.step)
        new.gain, new.current, new.trims = self.gain, self.current, self.trims.copy()
        return new

    def scale(self, chip: int) -> float:
        """A chip's milliamps at a gain of 1."""
        if not self.rext:
            raise RuntimeError("current needs the R-EXT resistor: pass rext= in ohms")
        return full_scale(self.rext[chip])

    def with_master(self, gain: float | None, current: float | None) -> "Currents":
        """The same trims under a new master gain or current."""
        new = self.copy()
        if gain is None:
            new.current = number("current", current, 0, 120)
            gain = new.current / self.scale(0)
        else:
            new.current = None
            number("gain", gain, 0, 1.0)
        new.gain = gain
        new.follow(range(len(self.codes) // self.step))
        return new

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
