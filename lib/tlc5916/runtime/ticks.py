"""A millisecond counter that wraps and allocates nothing on a board, and a stopwatch."""

import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_CIRCUITPYTHON = sys.implementation.name == "circuitpython"
if _CIRCUITPYTHON:
    import supervisor

# CircuitPython's counter has 29 bits, and MicroPython's more: cut to 29, both wrap alike.
_MASK = 0x1FFFFFFF
_HALF = 0x10000000


def ticks_ms() -> int:
    """Milliseconds since some moment, modulo 2**29. Compare two with `ticks_diff`."""
    if _CIRCUITPYTHON:
        return supervisor.ticks_ms()
    # Looked up at each call, because a simulator may replace the functions of `time`.
    if hasattr(time, "ticks_ms"):
        return time.ticks_ms() & _MASK
    return round(time.monotonic() * 1000) & _MASK


def ticks_diff(later: int, earlier: int) -> int:
    """`later - earlier` across a wrap, for ticks that are less than three days apart."""
    return ((later - earlier + _HALF) & _MASK) - _HALF


def microseconds_of(call: "Callable[[], object]") -> int:
    """How long one `call()` takes: the mean of four, in the best of three rounds."""
    times = []
    for _ in range(3):
        start = _ticks_us()
        for _ in range(4):
            call()
        times.append(ticks_diff(_ticks_us(), start) // 4)
    return min(times)


def _ticks_us() -> int:
    return time.ticks_us() if hasattr(time, "ticks_us") else time.monotonic_ns() // 1000
