"""MicroPython's timers and pin interrupts, whose callbacks break into the main thread."""

from collections.abc import Callable
from typing import Any

from tlc5916_tools.run.board.inputs import Inputs
from tlc5916_tools.run.clock.scheduler import Alarm, Clock
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim.upy.machine import Pin, Timer

_BOTH = Pin.IRQ_FALLING | Pin.IRQ_RISING


class Irq:
    """What `Pin.irq` returns."""

    def __init__(self, pin: Pin) -> None:
        self.handler: Callable[[Pin], object] | None = None
        self._pin, self._trigger, self._flags = pin, 0, 0

    def trigger(self, edges: int | None = None) -> int:
        """The edges that call the handler. With an argument, change them."""
        before, self._trigger = self._trigger, self._trigger if edges is None else edges
        return before

    def flags(self) -> int:
        """The edge that last called the handler."""
        return self._flags

    def edge(self, level: int) -> None:
        """The pin has changed to this level."""
        handler, edge = self.handler, Pin.IRQ_RISING if level else Pin.IRQ_FALLING
        if handler and edge & self._trigger:
            self._flags = edge
            Clock.current.schedule(lambda: handler(self._pin))


class Interrupts:
    """Puts `machine.Timer` and `machine.Pin.irq` on the clock. A hard one runs as a soft one."""

    def __init__(self, patches: Patches, clock: Clock, inputs: Inputs) -> None:
        self._clock, self._inputs = clock, inputs
        self._timers: dict[Timer, Alarm] = {}
        self._irqs: dict[Pin, Irq] = {}
        read_settings, forget = Timer.init, Timer.deinit

        def init(timer: Timer, **settings: Any) -> None:
            read_settings(timer, **settings)
            forget(timer)  # or it would fire in `sleep_us` too
            self._arm(timer, clock.circuit.now)

        patches.set(Timer, init=init, deinit=lambda timer: self._disarm(timer))
        patches.set(Pin, irq=lambda pin, *args, **kwargs: self._irq(pin, *args, **kwargs))

    def armed(self) -> str:
        """What may yet call the program: "a timer", "a pin's interrupt", or ""."""
        if self._timers:
            return "a timer"
        handlers = any(irq.handler for irq in self._irqs.values())
        return "a pin's interrupt" if handlers and self._inputs.may_change else ""

    def _arm(self, timer: Timer, start: float) -> None:
        due, callback = start + timer.period * 1000, timer.callback

        def fire() -> None:
            del self._timers[timer]
            if timer.mode == Timer.PERIODIC:
                self._arm(timer, due)
            if callback is not None:
                self._clock.schedule(lambda: callback(timer))

        self._timers[timer] = self._clock.at(due, fire)

    def _disarm(self, timer: Timer) -> None:
        if alarm := self._timers.pop(timer, None):
            alarm.action = None

    def _irq(self, pin: Pin, *args: Any, **kwargs: Any) -> Irq:
        irq = self._irqs.setdefault(pin, Irq(pin))

        def change(handler: Any = None, trigger: int = _BOTH, hard: bool = False) -> None:
            pin.value()  # which makes it one of the inputs
            irq.handler, self._inputs[pin.id].on_edge = handler, irq.edge
            irq.trigger(trigger)

        if args or kwargs:
            change(*args, **kwargs)
        return irq
