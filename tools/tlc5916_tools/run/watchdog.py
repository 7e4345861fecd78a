"""Keeps time passing for a program that neither sleeps nor touches a pin."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from tlc5916_tools.run import paced

_TICK = 0.1
_PATIENCE = 20  # ticks that a program gets to end in
_SIGNAL = getattr(signal, "SIGUSR1", None) or signal.SIGBREAK  # type: ignore[attr-defined]


@contextmanager
def watchdog(
    wires: paced.PacedWires, over: Callable[[], bool], abandon: Callable[[], None]
) -> Iterator[None]:
    """Inside the `with`, a main thread that has gone quiet is made to sleep off the lost time.

    It does so in a signal handler, between two bytecodes, which is also where a board runs its
    timers' callbacks. `abandon` is called if the program goes on after `over()` is true.
    """

    def catch_up(number: int, frame: FrameType | None) -> None:
        while frame:
            if frame.f_globals is vars(paced):
                return  # in the middle of an edge, or asleep already
            frame = frame.f_back
        if not done.is_set():
            wires.doze(wires.lag())

    def watch() -> None:
        calls, late = -1, 0
        while not done.wait(_TICK):
            late += over()
            if late > _PATIENCE:
                abandon()
            if calls == wires.calls:
                if sys.platform == "win32":
                    _thread.interrupt_main(_SIGNAL)
                else:  # which also interrupts input() and a wait for a lock
                    signal.pthread_kill(main, _SIGNAL)
            calls = wires.calls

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
