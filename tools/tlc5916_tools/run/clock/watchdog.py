"""Keeps time passing while a thread is held up where the clock cannot see, as in `input()`."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import process_time, sleep  # the real ones
from types import FrameType

from tlc5916_tools.run.clock.scheduler import Clock
from tlc5916_tools.run.tracebacks import is_users

_TICK = 0.05  # real seconds
_QUIET = 10  # ticks without a wait, after which a task that uses no processor time is held up
_IDLE, _LONG = 0.03, 1.5  # seconds of processor time: next to none, and too much for computing
_PATIENCE = 40  # ticks that a program gets to end in


@contextmanager
def watchdog(
    clock: Clock,
    over: Callable[[], bool] = lambda: False,
    abandon: Callable[[], None] = lambda: None,
) -> Iterator[None]:
    """Watch until the end of the `with`. `abandon` is called if the program outlasts `over()`."""
    done = False

    def watch() -> None:
        waits = quiet = late = 0
        started = process_time()
        while True:
            sleep(_TICK)
            if done:
                return
            late += over()
            if late > _PATIENCE:
                abandon()
            stuck = waits == clock.waits and not any(
                map(_importing, sys._current_frames().values())
            )
            waits, quiet = clock.waits, quiet + 1 if stuck else 0
            started = started if stuck else process_time()
            used = process_time() - started
            if used > _LONG or (quiet > _QUIET and used < _IDLE * quiet / _QUIET):
                quiet, started = 0, process_time()
                threading.Thread(target=cover, args=(waits,), daemon=True).start()

    def cover(waits: int) -> None:
        with suppress(SystemExit):
            clock.cover(waits)

    with clock.aside():
        threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done = True


def _importing(frame: FrameType | None) -> bool:
    """Whether a thread is only slow to load a library."""
    while frame and not is_users(frame.f_code.co_filename):
        if "importlib" in frame.f_code.co_filename:
            return True
        frame = frame.f_back
    return False
