"""Puts `asyncio` on the clock, with what the boards' asyncio has besides."""

import asyncio
import selectors
from typing import Any

from tlc5916_tools.run.clock.scheduler import Clock
from tlc5916_tools.run.patching import Patches

_LONGEST = 0.05  # seconds between looks at the computer's sockets and pipes


class _Selector(selectors.SelectSelector):
    woken = False

    def select(self, timeout: float | None = None) -> Any:
        self.woken = False
        if ready := super().select(0):
            return ready
        if timeout == 0:
            Clock.current.poll()
        else:
            Clock.current.sleep(min(timeout or _LONGEST, _LONGEST), lambda: self.woken)
        return []


class Loop(asyncio.SelectorEventLoop):
    """A loop that wakes as soon as a callback or another thread gives it work."""

    def __init__(self) -> None:
        self._sleeper = _Selector()
        super().__init__(self._sleeper)

    def time(self) -> float:
        """The simulated seconds."""
        return Clock.current.seconds

    def call_soon(self, *args: Any, **kwargs: Any) -> asyncio.Handle:  # type: ignore[override]
        """Have the loop call something."""
        self._sleeper.woken = True
        Clock.current.stir()
        return super().call_soon(*args, **kwargs)

    def call_soon_threadsafe(self, *args: Any, **kwargs: Any) -> Any:  # type: ignore[override]
        """The same, from another thread."""
        return self.call_soon(*args, **kwargs)

    def create_task(self, *args: Any, **kwargs: Any) -> "asyncio.Task[Any]":
        """Start a task. As on a board, its error is told at once if nobody awaits it."""
        task = super().create_task(*args, **kwargs)
        task.add_done_callback(lambda _: self.call_later(0.001, self._tell_error, task))
        return task

    def _tell_error(self, task: "asyncio.Task[Any]") -> None:
        if getattr(task, "_log_traceback", False):  # else it has none, or somebody has had it
            message = "Task exception was never retrieved"
            self.call_exception_handler({"message": message, "exception": task.exception()})


class ThreadSafeFlag(asyncio.Event):
    """MicroPython's flag for an interrupt to set. A `wait` clears it."""

    async def wait(self) -> Any:
        """Wait until it is set."""
        await super().wait()
        self.clear()


def install(patches: Patches) -> None:
    """Make every new event loop a simulated one."""
    patches.set(asyncio.events, new_event_loop=Loop)
    patches.set(
        asyncio,
        new_event_loop=Loop,
        sleep_ms=lambda milliseconds: asyncio.sleep(milliseconds / 1000),
        wait_for_ms=lambda awaited, milliseconds: asyncio.wait_for(awaited, milliseconds / 1000),
        ThreadSafeFlag=ThreadSafeFlag,
    )
