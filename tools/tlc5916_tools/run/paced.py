"""Simulated time for a whole program: shared by its threads, and held back to the wall clock."""

import math
import threading
from collections.abc import Callable
from time import monotonic, sleep  # the real ones: the program's `time` gets others

from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.wires import CALL_SECONDS, Wires

_CALL = CALL_SECONDS * 1e9
_REST = 2e6  # ns; a delay this long is no part of a pin sequence
_STEP = 10e6  # ns; a long sleep passes in steps, so that the drawing keeps up
_AHEAD = 0.004  # real seconds that the simulation may lead the wall clock by
_BEHIND = 0.25  # and trail it by; more is written off, so that it never races to catch up
_GRACE = 0.1  # real seconds after which a silent thread is no longer in a pin sequence


class Stop(BaseException):
    """Ends the program. Like Ctrl-C, it passes through `except Exception`."""


class _Thread(threading.local):
    polled = 0.0  # nanoseconds spent reading clocks and inputs since the thread last acted


class PacedWires(Wires):
    """Wires whose time runs `speed` times as fast as the wall clock's, or as fast as it can.

    The thread that last drove the chain is the one that moves time on, until it sleeps. Other
    threads only wait for their moment, so they never stretch one of its pulses.

    `on_rest` is called when that thread pauses, `on_time` when time has reached `alarm`, and
    `on_latch` after LE has fallen.
    """

    def __init__(self, circuit: Circuit, speed: float) -> None:
        super().__init__(circuit)
        self.duties: dict[int | None, float] = {}  # of each GPIO under PWM
        self.pulsed: dict[int | None, float] = {}  # its last duty that was not 100%
        self.alarm = math.inf
        self.on_rest: Callable[[], None] = lambda: None
        self.on_time: Callable[[], None] = lambda: None
        self.on_latch: Callable[[], None] = lambda: None
        self.ending = False  # the main thread is to get Stop
        self.dead = False  # the other threads are to end
        self.calls = 0  # by the main thread
        self._rate = speed * 1e9
        self._origin = monotonic()
        self._main = self._driver = threading.current_thread()
        self._driven = monotonic()
        self._sleepers: dict[threading.Thread, float] = {}
        self._moved = threading.Condition(self.lock)
        self._local = _Thread()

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
        if gpio != self.circuit.wiring["sdo"]:
            self.poll()
        with self.lock:
            self._call(gpio if gpio == self.circuit.wiring["sdo"] else None)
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
        self.wait(microseconds * 1000, rest=microseconds * 1000 >= _REST)

    def doze(self, seconds: float) -> None:
        """The program's `sleep`. Under MicroPython it is replaced by one that runs the timers."""
        self.wait(seconds * 1e9, rest=True)

    def poll(self) -> float:
        """The simulated seconds, for a program that may be waiting for them in a busy loop.

        A reading takes longer the longer the loop has run, so the wait is out by 2% at most.
        """
        polled = self._local.polled
        step = min(max(polled / 50, _CALL), _STEP / 10)
        if polled > 20 * _CALL:
            self.doze(step / 1e9)
        else:
            self.wait(step, rest=False)
        self._local.polled = polled + step
        return self.circuit.now / 1e9

    def lag(self) -> float:
        """The simulated seconds by which the wall clock is ahead."""
        return max(0, (monotonic() - self._origin) * self._rate - self.circuit.now) / 1e9

    def rest(self) -> None:
        """Say that this thread is between pin sequences."""
        with self.lock:
            if self._driver is threading.current_thread():
                self.on_rest()

    def wait(self, nanoseconds: float, rest: bool) -> None:
        """Return when that much simulated time has passed."""
        me, circuit = threading.current_thread(), self.circuit
        with self.lock:
            if rest:
                self.rest()
            self._local.polled = 0
            wake = self._sleepers[me] = circuit.now + nanoseconds
            try:
                self._check(me)
                while circuit.now < wake:
                    self._step(me)
                    self._check(me)
            finally:
                del self._sleepers[me]
                if me is self._driver:
                    self._driven = monotonic()

    def _step(self, me: threading.Thread) -> None:
        """Move time on towards the next thing that is due, or wait for the thread that may."""
        now, driver = self.circuit.now, self._driver
        goal = min(*self._sleepers.values(), now + _STEP, self.alarm)
        busy = driver not in self._sleepers and monotonic() - self._driven < _GRACE
        if busy or (goal <= now and now < self.alarm):
            self._moved.wait(_GRACE / 10)
        elif driver is not me and driver in self._sleepers:
            self._moved.wait(_GRACE / 10)
        elif (early := self._early(goal)) > _AHEAD:
            self._moved.wait(min(early, _GRACE))
        else:
            self._run_to(goal)

    def _call(self, gpio: int | None) -> None:
        """Spend the time of one pin call."""
        me = threading.current_thread()
        self._check(me)
        if gpio is not None:
            self._local.polled = 0
            if gpio in self.circuit.wiring.values():
                self._driver = me
        if me is self._driver:
            self._run_to(self.circuit.now + _CALL)
            if (early := self._early(self.circuit.now)) > _AHEAD:
                sleep(early)
            self._driven = monotonic()

    def _run_to(self, nanoseconds: float) -> None:
        self.circuit.run_to(nanoseconds)
        if nanoseconds >= self.alarm:
            self.on_time()
        if len(self._sleepers) > (threading.current_thread() in self._sleepers):
            if min(self._sleepers.values()) <= nanoseconds:
                self._moved.notify_all()

    def _early(self, nanoseconds: float) -> float:
        """The real seconds until it is time for `nanoseconds`."""
        early = self._origin + nanoseconds / self._rate - monotonic()
        if early < -_BEHIND:
            self._origin -= early + _BEHIND
        return early

    def _check(self, me: threading.Thread) -> None:
        if me is self._main:
            self.calls += 1
            if self.ending:
                self.ending = False
                raise Stop
        elif self.dead:
            raise SystemExit  # which ends a thread in silence
