"""Keeps time passing for a program that neither sleeps nor touches a pin."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from tlc5916_tools.run.clock import scheduler

_TICK = 0.05
_QUIET = 10  # ticks without a call, after which the program is taken to spin or block
_PATIENCE = 40  # ticks that a program gets to end in
_SIGNAL = getattr(signal, "SIGUSR1", None) or signal.SIGBREAK  # type: ignore[attr-defined]


@contextmanager
def watchdog(
    wires: scheduler.PacedWires, over: Callable[[], bool], abandon: Callable[[], None]
) -> Iterator[None]:
    """Inside the `with`, a main thread that has gone quiet is made to sleep off the lost time.

    It does so in a signal handler, between two bytecodes, which is also where a board runs its
    timers' callbacks. `abandon` is called if the program goes on after `over()` is true.
    """

    calls, step, busy = -1, _TICK, False

    def catch_up(number: int, frame: FrameType | None) -> None:
        nonlocal calls, step, busy
        while frame:
            if frame.f_globals is vars(scheduler) or "importlib" in frame.f_code.co_filename:
                return  # in the middle of an edge, asleep already, or only slow to start
            frame = frame.f_back
        if not (busy or done.is_set()):
            busy = True
            try:
                # At a high --speed, a short hiccup of the computer must not pass for hours.
                wires.doze(min(wires.lag(), step))
            finally:
                calls, step, busy = wires.calls, 2 * step, False

    def watch() -> None:
        nonlocal calls, step
        quiet = late = 0
        while not done.wait(_TICK):
            late += over()
            if late > _PATIENCE:
                abandon()
            if calls != wires.calls and not busy:
                calls, step, quiet = wires.calls, _TICK, 0
            quiet += 1
            if quiet > _QUIET and sys.platform == "win32":
                _thread.interrupt_main(_SIGNAL)
            elif quiet > _QUIET:  # which also interrupts input() and a wait for a lock
                signal.pthread_kill(main, _SIGNAL)

    main, done = threading.get_ident(), threading.Event()
    before = signal.signal(_SIGNAL, catch_up)
    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        signal.signal(_SIGNAL, before)
