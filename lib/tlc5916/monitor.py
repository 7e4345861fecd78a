"""Watches for faults from a main loop or under asyncio (docs/diagnosis.md).

from tlc5916.monitor import Monitor

monitor = Monitor(leds, on_fault=lambda channels: print("failed:", channels))
while True:
    monitor.update()
"""

from .checks import boolean
from .pacing import Pacer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .driver import TLC5916


class Monitor(Pacer):
    """Reads the faults every `interval` seconds, and calls back with a list of channels.

    Call `update()` often, or run `run()` as a task; `stop()` ends either. Needs `oe` and `sdo`.

    on_fault  gets the channels that have begun to fail
    on_clear  gets those that pass again; one that is only switched off has not cleared
    unlit     test the channels that are off as well, which lights them for an instant
    """

    def __init__(
        self,
        leds: "TLC5916",
        on_fault: "Callable[[list[int]], object] | None" = None,
        on_clear: "Callable[[list[int]], object] | None" = None,
        *,
        interval: float = 1.0,
        unlit: bool = False,
    ) -> None:
        for name, callback in (("on_fault", on_fault), ("on_clear", on_clear)):
            if not (callback is None or callable(callback)):
                raise TypeError(f"{name} must be a function of a list of channels: {callback!r}")
        leds._reader()
        leds._link.reach()
        super().__init__(self._check_if_lit, interval)
        self._leds, self._on_fault, self._on_clear = leds, on_fault, on_clear
        self._frame = leds._link.ones if boolean(unlit) else None
        # Both in wire order, so that a check that finds no change adds no garbage.
        self._failed, self._used = bytearray(len(leds._link.ones)), bytearray(leds._link.ones)
        for channel in leds._unused:
            self._used[~(channel >> 3)] &= ~(1 << (channel & 7))

    @property
    def faults(self) -> "list[int]":
        """The channels that failed when they were last tested."""
        return _channels(self._failed)

    def check(self) -> None:
        """Read the faults now, and call back."""
        reader = self._leds._read(self._frame)
        for i in range(len(self._used)):  # with more locals, MicroPython would allocate the frame
            if ~(reader.status[i] ^ self._failed[i]) & reader.lit[i] & self._used[i]:
                self._report(reader.lit, reader.status)
                return

    def _check_if_lit(self) -> None:
        link = self._leds._link.alive()
        if link.enabled and link.level:  # a read would flash a chain that is meant to be dark
            self.check()

    def _report(self, lit: memoryview, good: memoryview) -> None:
        # Both are worked out first, since a callback may read again. Each is noted only when its
        # turn comes, so what one callback's exception cuts off is reported by the next check.
        failed, span = self._failed, range(len(lit))
        appeared = bytes([lit[i] & self._used[i] & ~good[i] & ~failed[i] for i in span])
        cleared = bytes([lit[i] & good[i] & failed[i] for i in span])
        for changed, callback in ((appeared, self._on_fault), (cleared, self._on_clear)):
            for i in span:
                failed[i] ^= changed[i]
            if callback and any(changed):
                callback(_channels(changed))


def _channels(mask: bytes | bytearray) -> "list[int]":
    return [n for n in range(8 * len(mask)) if mask[~(n >> 3)] >> (n & 7) & 1]
