"""One chip of a chain, as `leds.chip(n)` returns it."""

from ..checks import milliamps, number
from ..gain import gain_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .link import Link


class Chip:
    """One chip's trim, and the gain really set on it.

    Writing `gain`, `current` or `config` holds until the chain's master is next set.
    """

    def __init__(self, link: "Link", chip: int) -> None:
        self._link, self._chip = link, chip

    @property
    def trim(self) -> float:
        """The factor between the chain's `gain` or `current` and this chip's: 1.0 at first."""
        return self._link.alive().currents.trims.get(self._chip, 1.0)

    @trim.setter
    def trim(self, trim: float) -> None:
        trims: dict[int, float] = {self._chip: number("trim", trim, 0, 100)}
        self._link.change_currents(lambda old: old.with_trims(trims))

    @property
    def config(self) -> int:
        """The configuration code: bit 0 is CM, bit 1 is HC, bits 2 to 7 are CC0 to CC5."""
        return self._link.alive().currents.code(self._chip)

    @config.setter
    def config(self, code: int) -> None:
        code = number("config", code, 0, 255, int)
        self._link.change_currents(lambda old: old.with_code(self._chip, code))

    @property
    def gain(self) -> float:
        """The gain, 1/12 to 127/128."""
        return gain_of(self.config)

    @gain.setter
    def gain(self, gain: float) -> None:
        gain = number("gain", gain, 0, 1.0)
        self._link.change_currents(lambda old: old.with_chip(self._chip, gain, False))

    @property
    def current(self) -> float:
        """The milliamps of each channel. Needs `rext`."""
        return self.gain * self._link.currents.scale(self._chip)

    @current.setter
    def current(self, current: float) -> None:
        current = milliamps(current)
        self._link.change_currents(lambda old: old.with_chip(self._chip, current, True))
