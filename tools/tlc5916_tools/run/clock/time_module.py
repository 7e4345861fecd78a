"""Puts `time` on the clock, and keeps the board's date."""

import time
from time import gmtime, localtime, mktime  # the real ones
from time import time as real_time
from typing import Any, ClassVar

from tlc5916_tools.run.clock.scheduler import Clock
from tlc5916_tools.run.patching import Patches


class Calendar:
    """The board's date and time of day. It starts at the computer's, and a program may set it."""

    current: ClassVar["Calendar"]

    def __init__(self) -> None:
        self._epoch: float = int(real_time())

    def now(self) -> float:
        """Seconds since 1970."""
        return self._epoch + monotonic()

    def set(self, fields: Any) -> None:
        """Make it that time."""
        self._epoch += seconds_at(fields) - self.now()


def seconds_at(fields: Any) -> int:
    """The seconds since 1970 at a local (year, month, day, hour, minute, second, ...)."""
    year, month, day, hour, minute, second = fields[:6]
    return int(mktime((year, month, day, hour, minute, second, 0, 0, -1)))


def now() -> float:
    """As `time.time`."""
    return Calendar.current.now()


def local(seconds: float | None = None) -> time.struct_time:
    """As `time.localtime`."""
    return localtime(now() if seconds is None else seconds)


def universal(seconds: float | None = None) -> time.struct_time:
    """As `time.gmtime`."""
    return gmtime(now() if seconds is None else seconds)


def monotonic() -> float:
    """As `time.monotonic`."""
    return Clock.current.poll()


def monotonic_ns() -> int:
    """As `time.monotonic_ns`."""
    return round(monotonic() * 1e9)


def sleep(seconds: float) -> None:
    """As `time.sleep`."""
    if seconds < 0:
        raise ValueError("sleep length must be non-negative")
    if seconds:
        Clock.current.sleep(seconds)
    else:
        Clock.current.poll()


def install(patches: Patches) -> None:
    """Make every sleep and clock a simulated one."""
    Calendar.current = Calendar()
    patches.set(
        time,
        sleep=sleep,
        monotonic=monotonic,
        perf_counter=monotonic,
        monotonic_ns=monotonic_ns,
        perf_counter_ns=monotonic_ns,
        time=now,
        time_ns=lambda: round(now() * 1e9),
        localtime=local,
        gmtime=universal,
    )
