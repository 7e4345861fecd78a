"""Brightness by PWM on OE, kept out of the way of the clock."""

from .checks import number
from .link import FULL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .link import Link


class Dimmer:
    """The link's painter once `brightness` is set. PWM runs only between 0 and full."""

    def __init__(self, link: "Link", frequency: int, shortest_ns: int) -> None:
        self._link = link
        self._pwm = link.io.extra("pwm").Pwm(link.oe, frequency)
        self._period_us = 1_125_000 // frequency + 5  # with room for a rounded frequency
        self._level = 0
        self._running = False
        # Two more ticks of the PWM counter, at 80 MHz or faster, cover its rounding. On slow
        # PWM a tick is longer: the counter has at least 13 bits there.
        self.shortest = max(
            (shortest_ns + 30) * frequency // 15258 + 2, 16 if frequency < 2000 else 0
        )
        # A pulse of four clocks or more cannot be sampled as the lone 0 that loses a latch,
        # provided that hardware times each byte.
        transport = link.transport
        self._safe = 4 * FULL * frequency // transport.baudrate if transport.steady else FULL
        # Handing the pin over would allocate on CircuitPython. Where a read need not allocate
        # anyway, the PWM keeps the pin and holds it at 0 or 100%.
        self._keep = self._pwm.holds and self._pwm.allocates and not transport.allocates
        self._slow_set = self._hold

    def resume(self, level: int) -> None:
        """Let OE be low for `level` / FULL of the time."""
        link = self._link
        self._level = level
        if 0 < level < FULL:
            if self._running:
                self._pwm.duty(FULL - level)
            else:
                self._pwm.start(FULL - level)
                self._running = True
        else:
            self.close()
            link.oe.set(not level)
        link.slow = self._running and level < self._safe

    def pause(self) -> None:
        """Hold OE high, for a sequence."""
        link = self._link
        link.slow = False
        if self._running and self._keep:
            link.set_oe = self._slow_set
            self._hold(1)
        else:
            self.close()

    def close(self) -> None:
        """End the PWM between two pulses, and leave OE high."""
        link = self._link
        link.set_oe, link.slow = link.oe.set, False
        hide = self._running and self._pwm.flashes
        if self._running:
            self._hold(1)
        if hide:
            link.transport.le.set(0)  # this may be the clean-up after an exception
            link.transport.reclaim()
            link.transport.send(link.zeros)
        self._running = False
        self._pwm.stop()
        if hide and link.open:
            link.transport.send(link.shown)

    def _hold(self, level: int) -> None:
        self._pwm.duty(FULL if level else 0)
        self._link.io.delay_us(self._period_us)  # a new duty starts with the next period

    def send(self, data: memoryview) -> None:
        """Send a frame while OE is held high."""
        if self._pwm.holds:
            self._hold(1)
        else:
            self.close()
        self._link.transport.send(data)
        self.resume(self._level)
        self._link.io.delay_us(self._period_us)  # or frames back to back would never light


def set_brightness(link: "Link", brightness: float, frequency: int, shortest_ns: int) -> None:
    """See `TLC5916.brightness`."""
    level = int(number("brightness", brightness, 0.0, 1.0) * FULL + 0.5)
    if brightness < 1:
        link.reach(False)
    if 0 < brightness < 1:
        link.painter = link.painter or Dimmer(link, frequency, shortest_ns)
        level = max(level, link.painter.shortest)
    link.request("level", level)
