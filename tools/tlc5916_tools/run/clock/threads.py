"""Puts the threads and locks of `threading` and `_thread` on the clock."""

import _thread
import math
import queue
import sys
import threading
from _thread import allocate_lock  # the real one
from collections.abc import Callable
from typing import Any

from tlc5916_tools.run.clock.scheduler import CALL, Clock, Task
from tlc5916_tools.run.patching import Patches

_LAST_WORDS = 0.25  # real seconds in which a thread is to end, once the clock has closed


class Lock:
    """A lock for which a task waits in simulated time. To other threads it is an ordinary one."""

    def __init__(self) -> None:
        self._real = allocate_lock()
        self._waiting = 0

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        """Take the lock, and return whether that was done."""
        clock = Clock.current
        if not clock.task:
            return self._real.acquire(blocking, timeout)
        if self._waiting and not self.locked():
            clock.wait(0)  # in which the task that has waited takes it
        if self.locked() and blocking:
            try:
                self._waiting += 1
                clock.sleep(math.inf if timeout < 0 else timeout, lambda: not self.locked())
            finally:
                self._waiting -= 1
        if self._real.acquire(False):
            return True
        if blocking and timeout < 0:  # a callback took it first
            return self.acquire()
        clock.poll()
        return False

    def release(self) -> None:
        """Let it go."""
        self._real.release()
        Clock.current.stir()

    def locked(self) -> bool:
        """Whether it is taken."""
        return self._real.locked()

    __enter__ = acquire

    def __exit__(self, *_: object) -> None:
        self.release()

    def _at_fork_reinit(self) -> None:  # the standard library asks this of a lock
        self._real = allocate_lock()


class Threads:
    """The threads that the program starts. They end when the patches are undone."""

    def __init__(self, patches: Patches, clock: Clock) -> None:
        self._clock = clock
        self._tasks: dict[threading.Thread, Task] = {}
        self._workers: list[Task] = []
        self._real_start, self._real_join = threading.Thread.start, threading.Thread.join
        really_alive = threading.Thread.is_alive

        def is_alive(thread: threading.Thread) -> bool:
            return not self._tasks[thread].done if thread in self._tasks else really_alive(thread)

        patches.set(
            threading.Thread,
            start=lambda thread: self._start(thread),
            join=lambda thread, timeout=None: self._join(thread, timeout),
            is_alive=is_alive,
        )
        patches.set(_thread, allocate_lock=Lock, start_new_thread=_start_new_thread)
        # Events, conditions, semaphores and queues are all made of these.
        now = lambda: clock.seconds  # noqa: E731
        patches.set(threading, Lock=Lock, _allocate_lock=Lock, _CRLock=None, _time=now)
        patches.set(queue, time=now, SimpleQueue=queue.Queue)
        patches.callback(self._end)

    @property
    def working(self) -> bool:
        """Whether a thread runs that would outlast the program's last line."""
        return not all(task.done for task in self._workers)

    def _start(self, thread: threading.Thread) -> None:
        clock, run = self._clock, thread.run
        if not clock.task or thread.ident:
            self._real_start(thread)
            return

        def work() -> None:
            try:
                run()
            except SystemExit:
                pass
            except Exception:  # told here, and not once the turn has passed on
                threading.excepthook(threading.ExceptHookArgs((*sys.exc_info(), thread)))

        task = self._tasks[thread] = clock.spawn()
        if not thread.daemon:
            self._workers.append(task)
        thread.daemon = True  # or one that is blocked would keep the process from ending
        thread.run = lambda: clock.carry(task, work)  # type: ignore[method-assign]
        with clock.aside():
            self._real_start(thread)
        clock.wait(CALL)  # in which it gets going

    def _join(self, thread: threading.Thread, timeout: float | None) -> None:
        task = self._tasks.get(thread)
        if task and self._clock.task not in (None, task):
            self._clock.sleep(math.inf if timeout is None else timeout, lambda: task.done)
        else:
            self._real_join(thread, timeout)

    def _end(self) -> None:
        self._clock.close()
        for thread in self._tasks:
            self._real_join(thread, _LAST_WORDS)


def _start_new_thread(function: Callable[..., object], args: Any, kwargs: Any = None) -> int | None:
    if not isinstance(args, tuple | list):
        raise TypeError(f"the thread's arguments must be a tuple, such as (): {args!r}")
    thread = threading.Thread(target=function, args=args, kwargs=kwargs, daemon=False)
    thread.start()
    return thread.ident
