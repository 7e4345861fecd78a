"""What a chain did over a stretch of time."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tlc5916_tools.sim.chain import Chain


class Recording:
    """Made by `chain.record()`; it runs until `stop()` or the end of a `with`.

    `frames` holds each latched frame and `switches` each mode entered. `changes` holds
    (nanoseconds, lit mask), and `pulses` the (start, end) of each whole OE pulse. `peak_currents`
    is the most that each chip aimed at while one of its LEDs was lit, and `ever_lit` is a mask.
    """

    def __init__(self, chain: "Chain") -> None:
        self.frames: list[int] = []
        self.switches: list[str] = []
        self.changes: list[tuple[float, int]] = []
        self.pulses: list[tuple[float, float]] = []
        self.peak_currents = [0.0] * chain.chips
        self.ever_lit = 0
        self.start = chain.now
        self._chain = chain
        self._currents = chain.currents
        self._end: float | None = None
        self._oe_fell: float | None = None
        self._note("lit", chain.lit)
        chain.watchers.append(self._note)

    def __enter__(self) -> "Recording":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """Note nothing more."""
        if self._end is None:
            self._end = self._chain.now
            self._chain.watchers.remove(self._note)

    @property
    def end(self) -> float:
        """When the recording stopped, or the present."""
        return self._chain.now if self._end is None else self._end

    def spans(self) -> Iterator[tuple[float, float, int]]:
        """(start, end, lit mask) for each stretch in which the light did not change."""
        ends = [time for time, _ in self.changes[1:]] + [self.end]
        for (start, lit), end in zip(self.changes, ends, strict=True):
            yield start, end, lit

    def on_time(self, channel: int) -> float:
        """The nanoseconds for which a channel was lit."""
        return sum(end - start for start, end, lit in self.spans() if lit >> channel & 1)

    def duty(self, channel: int) -> float:
        """The share of the time for which a channel was lit."""
        if self.end == self.start:
            raise ValueError("no simulated time has passed: call circuit.wait(seconds) first")
        return self.on_time(channel) / (self.end - self.start)

    def _note(self, event: str, value: int) -> None:
        chain = self._chain
        if event == "frame":
            self.frames.append(value)
        elif event == "mode":
            self.switches.append("special" if value else "normal")
        elif event == "oe":
            if value and self._oe_fell is not None:
                self.pulses.append((self._oe_fell, chain.now))
            self._oe_fell = None if value else chain.now
        elif event == "current":
            self._currents = chain.currents
        else:
            self.changes.append((chain.now, value))
            self.ever_lit |= value
        if event in ("lit", "current") and chain.lit:
            width = chain.part.width
            for n, current in enumerate(self._currents):
                if current > self.peak_currents[n] and chain.lit >> n * width & (1 << width) - 1:
                    self.peak_currents[n] = current
