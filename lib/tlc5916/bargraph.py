"""A reading as a bar or a dot on any channels.

from tlc5916 import TLC5916
from tlc5916.bargraph import BarGraph

bar = BarGraph(TLC5916.from_board(chips=2), low=0, high=100)
bar.value = 60
"""

from .checks import boolean, number
from .display.region import Region, channel_count, tidy_heap
from .link import ALL
from .runtime.ticks import ticks_diff, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

_FOREVER = float("inf")


def _ranks(origin: str, count: int) -> "list[int]":
    """For each LED, the level at which the bar reaches it."""
    if origin == "start":
        return list(range(1, count + 1))
    if origin == "end":
        return list(range(count, 0, -1))
    if origin in ("center", "centre"):
        return [abs(2 * led + 1 - count) // 2 + 1 for led in range(count)]
    if origin == "balance" and count > 1:
        return [rank for rank in range(-(count // 2), count // 2 + 1) if rank or count % 2]
    if origin == "balance":
        raise ValueError("a balance needs at least two channels")
    raise ValueError(f"origin must be 'start', 'end', 'center' or 'balance', not {origin!r}")


class BarGraph:
    """Shows `value` to the nearest LED. A reading outside the range shows as full or empty.

    leds       a driver, a Grayscale or a Matrix; channels that the bar lacks are left alone
    channels   a range or a list, in the order of the LEDs; by default all
    low, high  the readings that show as empty and as full
    origin     where the bar grows from: the "start" or the "end" of `channels`; the "center",
               both ways at once; or "balance", from the centre to the side that the reading is on
    dot        light only the tip of the bar
    peak_hold  the seconds for which the farthest LED stays lit; float("inf") until `reset_peak`
    """

    def __init__(
        self,
        leds: "Any",
        channels: "Iterable[int] | None" = None,
        *,
        low: float = 0,
        high: float = 1,
        origin: str = "start",
        dot: bool = False,
        peak_hold: float = 0,
    ) -> None:
        everything = range(channel_count(leds))
        if isinstance(channels, (int, str, slice, set)):
            raise TypeError(f"channels must be a list or a range, such as range(8): {channels!r}")
        self.leds, self.channels = leds, tuple(everything if channels is None else channels)
        if not self.channels:
            raise ValueError("a bar needs at least one channel")
        if not number("low", low, -1e30, 1e30) < number("high", high, -1e30, 1e30):
            raise ValueError(f"low ({low}) must be below high ({high})")
        self._low, self._high, self._dot = low, high, boolean(dot)
        self._hold_ms = -1
        if peak_hold != _FOREVER:
            self._hold_ms = round(number("peak_hold", peak_hold, 0, 86400) * 1000)
        self._region = Region(leds, ((f"LED {n}", each) for n, each in enumerate(self.channels)))
        self._blank = bytes(len(self._region.mask))
        self._bits = [channel - 8 * self._region.first for channel in self.channels]
        self._ranks = _ranks(origin, len(self.channels))
        self._bottom = min(0, min(self._ranks))
        self._steps = max(self._ranks) - self._bottom
        self._thresholds = [self._threshold(step) for step in range(self._steps)]
        self._level = self._peak = self._since = 0
        self._value = (low + high) / 2 if self._bottom else low
        self.reset_peak()
        tidy_heap()

    def _threshold(self, step: int) -> int:
        """The least integer reading that passes a step. Halves round away from the origin."""
        bottom = 2 * self._steps
        top = bottom * self._low + (2 * step + 1) * (self._high - self._low)
        return int(top // bottom) + 1 if step + self._bottom < 0 else -int(-top // bottom)

    @property
    def value(self) -> float:
        """The reading, as it was set. Setting it is one latch; an integer allocates nothing."""
        return self._value

    @value.setter
    def value(self, value: float) -> None:
        if type(value) is int:
            # Comparing, where scaling could leave the boards' small integers or need a float.
            level = self._bottom
            for threshold in self._thresholds:
                if value < threshold:
                    break
                level += 1
        else:
            level = self._scale(value)
        self._show(level, self._peak)
        self._value = value

    def _scale(self, value: float) -> int:
        if value != value:
            raise ValueError("value must be a number, not nan")
        value = max(self._low, min(self._high, number("value", value, -_FOREVER, _FOREVER)))
        level = (value - self._low) * self._steps / (self._high - self._low) + self._bottom
        return int(level + 0.5) if level > 0 else -int(0.5 - level)

    def update(self) -> None:
        """Drop a peak whose time is up. Setting `value` does so too."""
        if self._peak != self._level and self._expired():
            self.reset_peak()

    def reset_peak(self) -> None:
        """Drop the peak to the present reading."""
        self._show(self._level, self._level)

    def _expired(self) -> bool:
        return self._hold_ms >= 0 and not 0 <= ticks_diff(ticks_ms(), self._since) < self._hold_ms

    def _show(self, level: int, peak: int) -> None:
        if not self._hold_ms:
            self._draw(level, level)
        elif abs(level) >= abs(peak) or self._expired():
            self._draw(level, level)
            self._since = ticks_ms()
        else:
            self._draw(level, peak)

    def _draw(self, level: int, peak: int) -> None:
        self._region.draft[ALL] = self._blank
        if self._dot:
            self._light(level, level)
        else:
            self._light(min(0, level), max(0, level))
        if peak != level:
            self._light(peak, peak)
        self._region.commit()
        self._level, self._peak = level, peak

    def _light(self, low: int, high: int) -> None:
        # Few variables and no `for`, or MicroPython would take this call's frame from the heap.
        led = len(self._ranks)
        while led:
            led -= 1
            if low <= self._ranks[led] <= high:
                bit = self._bits[led]
                self._region.draft[bit >> 3] |= 1 << (bit & 7)
