"""Turns what the chain does, edge by edge, into the pictures that a person would see."""

import math
from collections.abc import Callable

from tlc5916_tools.run.board.chains import Wired
from tlc5916_tools.run.board.wires import TimedWires
from tlc5916_tools.run.drawing.picture import Picture


class FrameWatcher:
    """Calls `show` with each picture of a chain that is not being refreshed.

    A frame counts if it was lit, however briefly. The flashes of a Special Mode sequence do not.
    """

    def __init__(self, wires: TimedWires, wired: Wired, show: Callable[[Picture], None]) -> None:
        self._wires, self._wired, self._show = wires, wired, show
        self._chain = chain = wired.chain
        self._last: tuple[int, float] | tuple[()] | None = None  # () if the currents have changed
        self._pending: tuple[int, float, float] | None = None  # lit since the last latch
        self._in_sequence = False
        self._frame = chain.frame
        self._reload()
        chain.watchers.append(self._note)

    def close(self) -> None:
        """See nothing more."""
        self._chain.watchers.remove(self._note)

    def rest(self, seconds: float) -> None:
        """The program has paused, so what the chain holds now is meant to be seen."""
        if self._in_sequence:
            return
        lit, duty, now = self._state(self._wires.duties)
        if self._pending:
            if self._pending[:2] == (lit, duty):
                now = self._pending[2]
            elif self._pending[0] != lit:
                self.flush()
        self._pending = lit, duty, now
        self.flush()

    def _state(self, duties: dict[int | None, float]) -> tuple[int, float, float]:
        chain = self._chain
        high = duties.get(self._wired.pins["oe"], chain.pins["oe"])
        return chain.frame, 1 - high, chain.now

    def _note(self, event: str, value: int) -> None:
        if event == "current":
            self._reload()
            self._last = self._last and ()
        elif event == "mode":
            self._pending, self._in_sequence = None, bool(value)
        elif event == "frame":
            _, duty, now = self._state(self._wires.duties)
            if 0 < duty < 1 and not self._pending:  # it came and went between two pulses of PWM
                self._pending = self._frame, duty, now
            self.flush()
            self._frame = value
            self._in_sequence = False
        # OE falling on an empty latch shows nothing: the driver hides Blinka's glitches so.
        opened = event == "oe" and not value and self._chain.frame
        opened = opened or (event == "frame" and not self._chain.pins["oe"])
        if opened and not self._in_sequence and not self._pending:
            # A new duty waits for the next period, so this pulse may be the old one's.
            if self._last is not None or self._chain.frame:  # the dark of start-up is no change
                self._pending = self._state(self._wires.pulsed)

    def _reload(self) -> None:
        chain = self._chain
        self._currents = tuple(chain.currents)
        self._works = [
            not load.fault and load.operating_point(self._currents[n // chain.part.width])[0] > 0
            for n, load in enumerate(chain.loads)
        ]

    def flush(self, before: float = math.inf) -> None:
        """Show the frame that has been lit since the last latch, if that was `before`, in ns."""
        if not self._pending or self._pending[2] >= before:
            return
        (frame, duty, now), self._pending = self._pending, None
        if self._last == (frame, duty):
            return
        levels = tuple(
            1.0 if load.fault == "ground" else duty * (self._works[n] and frame >> n & 1)
            for n, load in enumerate(self._chain.loads)
        )
        self._last = frame, duty
        self._show(Picture(levels, self._currents, now / 1e9))
