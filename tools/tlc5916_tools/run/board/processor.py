"""What both runtimes have under different names: the watchdog, a reset, and what is left out."""

from collections.abc import Callable
from typing import NoReturn

from tlc5916_tools.run.clock.scheduler import Alarm, Clock, Stop

UNIQUE_ID = bytes(range(1, 9))


class Reset(Stop):
    """The board would start again, which ends a run. `status` is 1 if that was not asked for."""

    def __init__(self, cause: str, status: int = 0) -> None:
        super().__init__(f"{cause}, so the board would restart here")
        self.status = status


def resetter(name: str) -> Callable[..., None]:
    """A function that restarts the board."""

    def reset(*_: object) -> None:
        Clock.current.stop(Reset(f"the program called {name}()"))
        Clock.current.poll()

    return reset


class Watchdog:
    """Resets the board, or raises `error` in the program, unless it is fed in time."""

    def __init__(self) -> None:
        self._alarm: Alarm | None = None

    def feed(self, seconds: float | None, error: Exception | None = None) -> None:
        """Start the time again, or with None stop."""
        clock = Clock.current
        if self._alarm:
            self._alarm.action = None
        if seconds is not None:
            reason = error or Reset(f"the watchdog was not fed for {seconds:g} s", 1)
            self._alarm = clock.at(clock.circuit.now + seconds * 1e9, lambda: clock.stop(reason))
        clock.poll()


def mem_free() -> int:
    """About a Pico's free heap: the computer's says nothing of a board's."""
    return 200_000


def unsimulated(module: str, names: str) -> dict[str, type]:
    """Classes that can be imported, and say that they are not simulated when they are used."""

    def refuse(self: object, *_: object, **__: object) -> NoReturn:
        raise NotImplementedError(f"{module}.{type(self).__name__} is not simulated")

    return {name: type(name, (), {"__init__": refuse}) for name in names.split()}
