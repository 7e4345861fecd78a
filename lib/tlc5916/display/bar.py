"""Draws a level and its peak on the LEDs of one bar graph."""

from .region import Region

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .region import Led, Surface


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


class Bar(Region):
    """Shows levels from `bottom`, which is 0 but for a balance, to `top`."""

    def __init__(self, leds: "Surface", steps: "Sequence[Led]", origin: str, dot: bool) -> None:
        super().__init__(leds, ((f"LED {n}", led) for n, led in enumerate(steps)))
        ranks = _ranks(origin, len(steps))
        self.bottom, self.top = min(0, min(ranks)), max(ranks)
        self._dot = dot
        # For each channel, its rank and its bit in the draft.
        self._ranks = [rank for rank, led in zip(ranks, steps) for _ in led]
        self._bits = [channel - 8 * self._first for led in steps for channel in led]

    def show(self, level: int, peak: int) -> None:
        """Show a level and a peak, in one latch. Allocates nothing."""
        self.erase()
        if self._dot:
            self._light(level, level)
        else:
            self._light(min(0, level), max(0, level))
        if peak != level:
            self._light(peak, peak)
        self.commit()

    def _light(self, low: int, high: int) -> None:
        # Few variables and no `for`, or MicroPython would take this call's frame from the heap.
        n = len(self._ranks)
        while n:
            n -= 1
            if low <= self._ranks[n] <= high:
                bit = self._bits[n]
                self._draft[bit >> 3] |= 1 << (bit & 7)
