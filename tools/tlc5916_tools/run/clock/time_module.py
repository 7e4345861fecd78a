"""Puts `time` and `asyncio` on simulated time."""

import asyncio
import selectors
import time
from typing import Any

from tlc5916_tools.run.clock.scheduler import PacedWires
from tlc5916_tools.run.patching import Patches


class Calendar:
    """The board's date and time of day. It starts at the computer's, and a program may set it."""

    def __init__(self, wires: PacedWires) -> None:
        self._wires, self._epoch = wires, time.time()
        self._localtime, self._gmtime, self._mktime = time.localtime, time.gmtime, time.mktime

    def now(self) -> float:
        """Seconds since 1970."""
        return self._epoch + self._wires.poll()

    def localtime(self, seconds: float | None = None) -> time.struct_time:
        """As `time.localtime`."""
        return self._localtime(self.now() if seconds is None else seconds)

    def gmtime(self, seconds: float | None = None) -> time.struct_time:
        """As `time.gmtime`."""
        return self._gmtime(self.now() if seconds is None else seconds)

    def mktime(self, fields: Any) -> int:
        """The seconds at a local (year, month, day, hour, minute, second, ...)."""
        year, month, day, hour, minute, second = fields[:6]
        return int(self._mktime((year, month, day, hour, minute, second, 0, 0, -1)))

    def set(self, fields: Any) -> None:
        """Make it that time."""
        self._epoch += self.mktime(fields) - self.now()


def install(patches: Patches, wires: PacedWires) -> Calendar:
    """Make every sleep and clock a simulated one."""
    calendar = Calendar(wires)

    def nanoseconds() -> int:
        return round(wires.poll() * 1e9)

    def sleep(seconds: float) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        if seconds:
            wires.doze(seconds)
        else:
            wires.poll()

    patches.set(
        time,
        sleep=sleep,
        monotonic=wires.poll,
        perf_counter=wires.poll,
        monotonic_ns=nanoseconds,
        perf_counter_ns=nanoseconds,
        time=calendar.now,
        time_ns=lambda: round(calendar.now() * 1e9),
        localtime=calendar.localtime,
        gmtime=calendar.gmtime,
    )
    _asyncio(patches, wires)
    return calendar


def _asyncio(patches: Patches, wires: PacedWires) -> None:
    class Selector(selectors.SelectSelector):
        def select(self, timeout: float | None = None) -> Any:
            ready = super().select(0)
            if not ready and timeout != 0:
                # Short, for a timer's callback or another thread may wake a task meanwhile.
                wires.doze(0.01 if timeout is None else min(timeout, 0.01))
            return ready

    def new_event_loop() -> asyncio.AbstractEventLoop:
        return asyncio.SelectorEventLoop(Selector())

    patches.set(asyncio.events, new_event_loop=new_event_loop)
    patches.set(
        asyncio,
        new_event_loop=new_event_loop,
        sleep_ms=lambda milliseconds: asyncio.sleep(milliseconds / 1000),
    )
