"""MicroPython: a timer for the software refresh, and a microsecond clock."""

import time

from machine import Timer

from .micro import RP2

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def now() -> int:
    """The time, for `microseconds_since`."""
    return time.ticks_us()  # type: ignore[attr-defined]


def microseconds_since(start: int) -> int:
    """The time since a `now()`."""
    return time.ticks_diff(now(), start)  # type: ignore[attr-defined]


class Ticker:
    """Calls a function at a rate, as a soft timer callback."""

    name = "timer"

    def __init__(self, number: int) -> None:
        self._timer = Timer(-1 if RP2 else number)

    def start(self, call: "Callable[[Any], None]", rate: float) -> None:
        """Start calling."""
        self._timer.init(mode=Timer.PERIODIC, freq=max(1, int(rate)), callback=call)

    def stop(self) -> None:
        """Stop calling."""
        self._timer.deinit()

    def check(self) -> None:
        """MicroPython prints a callback's exception itself."""


make = Ticker
