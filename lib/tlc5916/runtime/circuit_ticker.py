"""Blinka: a thread for the software refresh. CircuitPython has neither threads nor timers."""

import time

from .circuit import BLINKA, delay_us

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

if BLINKA:
    import atexit
    import threading


def now() -> int:
    """The time, for `microseconds_since`."""
    return time.monotonic_ns()


def microseconds_since(start: int) -> int:
    """The time since a `now()`."""
    return (now() - start) // 1000


class Ticker:
    """Calls a function over and over, from a thread."""

    name = "thread"

    def __init__(self) -> None:
        self._thread: Any = None
        self._error: Exception | None = None

    def start(self, call: "Callable[[], None]", rate: float) -> None:
        """Start calling. The function takes as long as the rate allows."""
        self.stop()
        self._wanted = True
        self._thread = threading.Thread(target=self._run, args=(call,), daemon=True)
        atexit.register(self.stop)  # a Raspberry Pi's outputs keep their level after the program
        self._thread.start()

    def stop(self) -> None:
        """Wait for the call that is under way, and make no more."""
        self._wanted = False
        if self._thread and self._thread.is_alive():
            self._thread.join()
        atexit.unregister(self.stop)

    def check(self) -> None:
        """Raise the exception of a call that failed, if there was one."""
        error, self._error = self._error, None
        if error:
            raise error

    def _run(self, call: "Callable[[], None]") -> None:
        while self._wanted:
            try:
                call()
            except Exception as error:
                self._error = error
                delay_us(10_000)


def make(_timer: int) -> Ticker | None:
    """A ticker, if this runtime can have one."""
    return Ticker() if BLINKA else None
