"""What Grayscale and Matrix have in common: a list of levels that is kept on show."""

import time

from ..checks import index, number
from ..edits import check_merge
from .scan import Scan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from ..driver import TLC5916
    from .rows import Rows

_type, _int, _slice = type, int, slice  # a built-in is slow to look up


def check_driver(leds: "Any") -> None:
    """Check that `leds` is a driver that can be refreshed."""
    if not hasattr(leds, "_link"):
        raise TypeError(f"leds must be a TLC5916 or one of its kin: {leds!r}")
    if leds._link.reach(False).refusal:
        raise RuntimeError(leds._link.refusal)


class Levels:
    """Levels from 0 to `top`, with a list's indexing rules."""

    def __init__(
        self, leds: "TLC5916", rows: "Rows", columns: "Sequence[int]", bits: int, **options: "Any"
    ) -> None:
        self.leds, self.bits = leds, number("bits", bits, 1, 12, int)
        self.gamma = number("gamma", options["gamma"], 0.1, 10)
        number("timer", options["timer"], -1, 15, int)
        if options["depth"] is not None:
            number("depth", options["depth"], 1, 12, int)
        if options["refresh"] not in ("auto", "software", "manual"):
            raise ValueError(f"refresh is 'auto', 'software' or 'manual': {options['refresh']!r}")
        self.top = (1 << bits) - 1
        scan = self._scan = Scan(leds, rows, columns, bits)
        self._levels, self._count = scan.levels, len(scan.levels)
        try:
            leds._link.perform(Scan.begin, scan, options)
        except BaseException:
            leds._link.perform(Scan.end, scan, None)
            raise

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[int]":
        return iter(self[:])

    def __getitem__(self, where: "Any") -> "Any":
        self._alive()
        if _type(where) is _slice:
            return list(self._levels)[where]
        return self._levels[index("channel", where, self._count)]

    def __setitem__(self, where: "Any", level: "Any") -> None:
        self._alive()
        if _type(where) is _slice:
            self._assign(range(self._count)[where], level)
            return
        if _type(where) is not _int or not 0 <= where < self._count:
            where = index("channel", where, self._count)
        self._levels[where] = self._checked(level)
        if self.leds.auto_write:
            self._scan.show()

    def fill(self, level: int) -> None:
        """Give every LED this level."""
        self._edit(_fill, self._checked(level), None, None)

    def merge(self, data: bytes, mask: bytes, first: int = 0) -> None:
        """As the driver's `merge`, with the top level for on. Displays draw through this."""
        check_merge(data, mask, first, self._count)
        self._edit(_merge, data, mask, first)

    def _assign(self, places: "Sequence[int]", levels: "Any") -> None:
        levels = [self._checked(level) for level in levels]
        if len(levels) != len(places):
            raise ValueError(f"the slice has {len(places)} channels, but got {len(levels)} levels")
        self._edit(_store, places, levels, None)

    def _edit(self, change: "Any", first: object, second: object, third: object) -> None:
        """Change several levels, so that no callback shows half of the change."""
        scan = self._alive()
        before = scan.busy
        try:
            scan.busy = True
            change(self, first, second, third)
        finally:
            scan.busy = before
        if self.leds.auto_write or scan.owed:
            scan.show(self.leds.auto_write)

    def show(self) -> None:
        """Show the levels, whole, from the next refresh on."""
        self._alive().show()

    @property
    def auto_write(self) -> bool:
        """The driver's `auto_write`: whether every change is shown at once."""
        return self.leds.auto_write

    @auto_write.setter
    def auto_write(self, auto_write: bool) -> None:
        self.leds.auto_write = auto_write

    @property
    def brightness(self) -> float:
        """The master brightness, 0.0 to 1.0: the driver's `brightness`."""
        return self.leds.brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._alive()
        self.leds.brightness = brightness

    @property
    def depth(self) -> int:
        """The number of bit planes."""
        return self._scan.depth

    @property
    def refresh_rate(self) -> float:
        """Refreshes a second; off PIO, an estimate from times measured at the start."""
        return self._scan.rate

    @property
    def refreshed_by(self) -> str:
        """One of "pio", "timer", "thread", or "manual" when the program must call `refresh`."""
        return self._scan.engine.name

    def refresh(self) -> None:
        """Do one refresh, where that is the program's task. Elsewhere, do nothing."""
        self._alive().engine.refresh()

    def sleep(self, seconds: float) -> None:
        """Wait with the picture on show, refreshing meanwhile where that is needed."""
        number("seconds", seconds, 0, 1e9)
        if self._alive().engine.background:
            time.sleep(seconds)
        else:
            for _ in range(max(1, round(seconds * self.refresh_rate))):
                self.refresh()

    def deinit(self) -> None:
        """Stop, free the hardware, and give the chain back to the driver and its frame."""
        if self._scan.open:
            self.leds._link.perform(Scan.end, self._scan, None)

    def __enter__(self) -> "Any":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _alive(self) -> Scan:
        if not self._scan.open:
            raise RuntimeError("this is deinitialised: make a new one")
        return self._scan

    def _checked(self, level: "Any") -> int:
        if _type(level) is not _int:
            if _type(level) is not bool:
                raise TypeError(f"a level must be an integer: {level!r}")
            return self.top if level else 0
        if not 0 <= level <= self.top:
            raise ValueError(f"a level must be from 0 to {self.top}, not {level}")
        return level


def _fill(target: Levels, level: int, _a: None, _b: None) -> None:
    levels = target._levels
    for i in range(target._count):
        levels[i] = level


def _store(target: Levels, places: "Sequence[int]", levels: "list[int]", _: None) -> None:
    for place, level in zip(places, levels):
        target._levels[place] = level


def _merge(target: Levels, data: bytes, mask: bytes, first: int) -> None:
    for n in range(8 * len(mask)):
        if mask[n >> 3] >> (n & 7) & 1:
            target._levels[8 * first + n] = target.top * (data[n >> 3] >> (n & 7) & 1)
