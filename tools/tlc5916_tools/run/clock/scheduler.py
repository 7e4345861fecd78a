"""Simulated time for a whole program: shared by its threads, and held back to the wall clock."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from time import monotonic  # the real one: the program's `time` gets another
from typing import Any

from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.wires import CALL_SECONDS, Wires

_CALL = CALL_SECONDS * 1e9
_REST = 2e6  # ns; a delay this long is no part of a pin sequence
_STEP = 10e6  # ns; a long sleep passes in steps, so that the drawing keeps up
_AHEAD = 0.004  # real seconds that the simulation may lead the wall clock by
_BEHIND = 0.25  # and trail it by; more is written off, so that it never races to catch up
_GRACE = 0.25  # real seconds for which time waits for a thread that computes, or is blocked
_GLANCE = 0.005  # real seconds between a waiting thread's looks at the others


class Stop(BaseException):
    """Ends the program. Like Ctrl-C, it passes through `except Exception`."""


class _Local(threading.local):
    polled = 0.0  # nanoseconds spent reading clocks and inputs since the thread last acted
    starting = False  # it is starting another, which is no wait that time should pass in


class PacedWires(Wires):
    """Wires whose time runs `speed` times as fast as the wall clock's, or as fast as it can.

    Every pin call, delay and sleep is a wait for a moment of simulated time, and time moves on
    only when all threads wait. So no thread stretches another's pulse, and computing takes no time.

    `on_rest` is called with the seconds when the thread that last drove the chain pauses,
    `on_time` when time has reached `alarm`, and `on_latch` after LE has fallen.
    """

    def __init__(self, circuit: Circuit, speed: float) -> None:
        super().__init__(circuit)
        self.duties: dict[int | None, float] = {}  # of each GPIO under PWM
        self.pulsed: dict[int | None, float] = {}  # its last duty that was not 100%
        self.alarm = math.inf
        self.on_rest: Callable[[float], None] = lambda seconds: None
        self.on_time: Callable[[], None] = lambda: None
        self.on_latch: Callable[[], None] = lambda: None
        self.ending = False  # the main thread is to get Stop
        self.calls = 0  # by the main thread
        self.workers: list[threading.Thread] = []  # the threads that outlast the program's end
        self._rate, self._origin = speed * 1e9, monotonic()
        self._main = self._driver = threading.current_thread()
        self._awake: dict[threading.Thread, float] = {}  # since when, by the wall clock
        self._waiting: dict[threading.Thread, float] = {}  # until when, in simulated time
        self._moved = threading.Condition(self.lock)
        self._local = _Local()
        self._dead = False

    def drive(self, gpio: int, level: int | None) -> None:
        """Drive a GPIO, or with None let it float."""
        with self.lock:
            self._call(gpio)
            self.duties.pop(gpio, None)
            self.pulsed.pop(gpio, None)
            self.circuit.drive(gpio, level)
        if not level and gpio == self.circuit.wiring["le"]:
            self.on_latch()

    def read(self, gpio: int, pulled_up: bool) -> int:
        """Sample a GPIO. A program may do nothing else for a long time."""
        if gpio == self.circuit.wiring["sdo"]:
            self._call(gpio)
        else:
            self.poll()
        with self.lock:
            return self.circuit.read(gpio, pulled_up)

    def spi(self, sck: int | None, mosi: int | None, baudrate: int, data: bytes) -> None:
        """Send bytes in SPI mode 0."""
        with self.lock:
            self._call(sck)
            self.circuit.spi(sck, mosi, baudrate, bytes(data))

    def pwm(self, gpio: int, frequency: int, duty: int) -> None:
        """Run PWM with a 16-bit duty."""
        with self.lock:
            self._call(gpio)
            self.duties[gpio] = duty / 65535
            if duty < 65535:
                self.pulsed[gpio] = duty / 65535
            self.circuit.pwm(gpio, frequency, duty / 65535)

    def wait_us(self, microseconds: int) -> None:
        """Let simulated time pass."""
        if microseconds * 1000 >= _REST:
            self.rest(microseconds / 1e6)
        self._wait(microseconds * 1000)

    def doze(self, seconds: float) -> None:
        """The program's `sleep`. Under MicroPython it is replaced by one that runs the timers."""
        self.rest(seconds)
        self._wait(seconds * 1e9)

    def poll(self) -> float:
        """The simulated seconds, for a program that may be waiting for them in a busy loop.

        A reading takes longer the longer the loop has run, so the wait is out by 2% at most.
        """
        polled = self._local.polled
        step = min(max(polled / 50, _CALL), _STEP / 10)
        if polled > 20 * _CALL:
            self.doze(step / 1e9)
        else:
            self._wait(step)
        self._local.polled = polled + step
        return self.circuit.now / 1e9

    def lag(self) -> float:
        """The simulated seconds by which the wall clock is ahead."""
        return max(0, (monotonic() - self._origin) * self._rate - self.circuit.now) / 1e9

    def rest(self, seconds: float = 0) -> None:
        """Say that this thread is between pin sequences, and for how long."""
        if self._driver is threading.current_thread():
            with self.lock:
                self.on_rest(seconds)

    def follow_threads(self, patches: Patches) -> None:
        """Make time wait for a new thread, but not for one that waits for another.

        When the patches are undone, the threads that were started meanwhile are ended.
        """
        start, started = threading.Thread.start, []

        def starting(thread: threading.Thread) -> None:
            if not thread.daemon:
                self.workers.append(thread)
                thread.daemon = True  # or one that is blocked would keep the process from ending
            started.append(thread)
            run = thread.run

            def run_quietly() -> None:
                with suppress(SystemExit):  # pytest would report it
                    run()

            thread.run = run_quietly  # type: ignore[method-assign]
            self._awake[thread] = self._awake[threading.current_thread()] = monotonic()
            try:
                self._local.starting = True
                start(thread)
            finally:
                self._local.starting = False

        def aside(block: Callable[..., Any]) -> Callable[..., Any]:
            def blocking(waited_for: Any, timeout: float | None = None) -> Any:
                me = threading.current_thread()
                known = 0 if self._local.starting else self._awake.pop(me, 0)
                try:
                    return block(waited_for, timeout)
                finally:
                    if known:
                        self._awake[me] = monotonic()

            return blocking

        def end() -> None:
            self.ending, self._dead = False, True
            for thread in started:
                if thread.is_alive() and thread in self._awake.keys() | self._waiting.keys():
                    thread.join(_GRACE)

        patches.set(threading.Thread, start=starting, join=aside(threading.Thread.join))
        patches.set(threading.Condition, wait=aside(threading.Condition.wait))
        patches.callback(end)

    def _call(self, gpio: int | None) -> None:
        """Spend the time of one pin call."""
        self._wait(_CALL)
        if gpio is not None and gpio in self.circuit.wiring.values():
            self._driver = threading.current_thread()

    def _wait(self, nanoseconds: float) -> None:
        me, circuit = threading.current_thread(), self.circuit
        self._local.polled = 0
        with self.lock:
            wake = self._waiting[me] = circuit.now + nanoseconds
            self._awake.pop(me, None)
            try:
                self._check(me)
                while circuit.now < wake:
                    self._step()
                    self._check(me)
            finally:
                self._awake[me] = monotonic()
                del self._waiting[me]

    def _step(self) -> None:
        """Move time on towards the next thing that is due, or wait until that may be done."""
        now, real = self.circuit.now, monotonic()
        due = min(self._waiting.values())
        goal = max(now, min(due, now + _STEP, self.alarm))
        early = self._origin + goal / self._rate - real
        if due <= now:  # another thread's turn
            self._moved.notify_all()
            self._moved.wait(_GLANCE)
        elif self._awake and self._busy(real):
            self._moved.wait(_GLANCE)
        elif early > _AHEAD:
            self._moved.wait(min(early, _GRACE))
        else:
            self._origin -= min(0, early + _BEHIND)
            self.circuit.run_to(goal)
            if goal >= self.alarm:
                self.on_time()

    def _busy(self, real: float) -> bool:
        """Whether another thread is on its way to its next wait."""
        for thread, since in list(self._awake.items()):
            if real - since < _GRACE and (thread.is_alive() or thread.ident is None):
                return True
        return False

    def _check(self, me: threading.Thread) -> None:
        if me is self._main:
            self.calls += 1
            if self.ending:
                self.ending = False
                raise Stop
        elif self._dead:
            raise SystemExit  # which ends a thread in silence
