"""CircuitPython's `keypad.Keys`, scanned on the clock. Blinka's own never returns from `deinit`."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tlc5916_tools.run.board.inputs import Inputs
from tlc5916_tools.run.clock.scheduler import Alarm, Clock


def ticks_ms() -> int:
    """The time as `supervisor.ticks_ms` counts it."""
    return int(Clock.current.circuit.now // 1e6) % 2**29


@dataclass(unsafe_hash=True)
class Event:
    """A key has gone down or up."""

    key_number: int = 0
    pressed: bool = True
    timestamp: int = field(default_factory=ticks_ms, compare=False)

    @property
    def released(self) -> bool:
        """Whether it went up."""
        return not self.pressed

    def __repr__(self) -> str:
        return f"<Event: key_number {self.key_number} {'pressed' if self.pressed else 'released'}>"


class EventQueue:
    """The events that the program has not taken yet. Once it is full, new ones are lost."""

    def __init__(self, size: int) -> None:
        self.overflowed = False
        self._size = size
        self._events: deque[Event] = deque()

    def __len__(self) -> int:
        Clock.current.poll()
        return len(self._events)

    def get(self) -> Event | None:
        """The oldest event, or None."""
        return self._events.popleft() if self else None

    def get_into(self, event: Event) -> bool:
        """Make `event` the oldest one, and return whether there was one."""
        if oldest := self.get():
            vars(event).update(vars(oldest))
        return bool(oldest)

    def clear(self) -> None:
        """Drop the events."""
        self._events.clear()
        self.overflowed = False

    def record(self, event: Event) -> None:
        """Add an event, if there is room."""
        if len(self._events) < self._size:
            self._events.append(event)
        else:
            self.overflowed = True


class Keys:
    """Buttons with a pin each. With `pull=False`, they are taken to have resistors of their own."""

    def __init__(
        self,
        pins: Sequence[Any],
        *,
        value_when_pressed: bool,
        pull: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        self._gpios, self._resting = [pin.id for pin in pins], not value_when_pressed
        self._interval, self._threshold = max(interval, 0.001), debounce_threshold
        self._next: Alarm | None = None
        self.events, self.key_count = EventQueue(max_events), len(self._gpios)
        self.reset()

    def reset(self) -> None:
        """Take every key to be up, so that one that is down gives an event."""
        self.deinit()
        self._counts = [-self._threshold] * self.key_count  # above 0 for a key that is down
        self._scan()

    def __enter__(self) -> "Keys":
        return self

    def deinit(self, *_: object) -> None:
        """Stop scanning."""
        if self._next:
            self._next.action = None

    __exit__ = deinit

    def _scan(self) -> None:
        clock, limit = Clock.current, self._threshold
        for key, gpio in enumerate(self._gpios):
            step = -1 if Inputs.current.level(gpio, self._resting) == self._resting else 1
            count = max(-limit, min(self._counts[key] + step, limit))
            self._counts[key] = count or step * limit
            if not count:
                self.events.record(Event(key, step > 0))
        self._next = clock.at(clock.circuit.now + self._interval * 1e9, self._scan)
