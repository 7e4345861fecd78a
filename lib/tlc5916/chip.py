"""One chip of a chain, as `leds.chip(n)` returns it."""

from .checks import index, number
from .gain import MAX_MILLIAMPS, gain_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .link import Link


class Chip:
    """One chip's trim, and the gain really set on it.

    Writing `gain`, `current` or `config` holds until the chain's master is next set.
    """

    def __init__(self, link: "Link", chip: int) -> None:
        step = link.currents.step
        self._link, self._index = link, index("chip", chip, len(link.frame) // step)
        self._at = -1 - self._index * step

    @property
    def trim(self) -> float:
        """The factor between the chain's `gain` or `current` and this chip's: 1.0 at first."""
        return self._link.alive().currents.trims.get(self._index, 1.0)

    @trim.setter
    def trim(self, trim: float) -> None:
        new = self._link.reach().currents.copy()
        new.trims[self._index] = number("trim", trim, 0, 100)
        new.follow((self._index,))
        self._link.request("currents", new)

    @property
    def config(self) -> int:
        """The configuration code: bit 0 is CM, bit 1 is HC, bits 2 to 7 are CC0 to CC5."""
        return self._link.alive().currents.codes[self._at]

    @config.setter
    def config(self, code: int) -> None:
        new = self._link.reach().currents.copy()
        new.codes[self._at] = number("config", code, 0, 255, int)
        milliamps = gain_of(code) * new.scale(self._index) if new.rext else 0
        if milliamps > MAX_MILLIAMPS + 0.001:
            raise ValueError(f"config {code} would give {milliamps:.1f} mA, above 120 mA")
        self._link.request("currents", new)

    @property
    def gain(self) -> float:
        """The gain, 1/12 to 127/128."""
        return gain_of(self.config)

    @gain.setter
    def gain(self, gain: float) -> None:
        self._aim(number("gain", gain, 0, 1.0))

    @property
    def current(self) -> float:
        """The milliamps of each channel. Needs `rext`."""
        return self.gain * self._link.currents.copy().scale(self._index)

    @current.setter
    def current(self, current: float) -> None:
        scale = self._link.reach().currents.copy().scale(self._index)
        self._aim(number("current", current, 0, MAX_MILLIAMPS) / scale)

    def _aim(self, gain: float) -> None:
        new = self._link.reach().currents.copy()
        new.aim(self._index, gain)
        self._link.request("currents", new)
