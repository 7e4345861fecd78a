"""Measures a Grayscale or a Matrix: for how long each LED is lit in each refresh."""

from collections import Counter
from collections.abc import Callable

from tlc5916_tools.run.drawing.layout import Grid, Layout
from tlc5916_tools.run.drawing.picture import Picture
from tlc5916_tools.sim.chain import Chain, channels_of
from tlc5916_tools.sim.circuit import Circuit

_STALLED = 0.1  # seconds without a refresh, after which the LEDs look dark
_JITTER = 0.1  # a refresh that comes this much early or late changes no picture


class RefreshWatcher:
    """Watches until `close`, and calls `show` for each refresh that differs from the last."""

    def __init__(
        self, circuit: Circuit, chain: Chain, layout: Layout, show: Callable[[Picture], None]
    ) -> None:
        self._circuit, self._chain, self._layout, self._show = circuit, chain, layout, show
        self._start: float | None = None  # of this refresh, if it is a fair one
        self._ended = circuit.now
        self._times: Counter[tuple[int, int]] = Counter()  # nanoseconds, by lit mask and rows on
        self._since, self._state = circuit.now, (0, 0)
        self._shown: tuple[object, ...] = ()
        self._period = 0.0
        circuit.watchers.append(self._edge)
        chain.watchers.append(self._event)

    def close(self) -> None:
        """Measure no more."""
        self._circuit.watchers.remove(self._edge)
        self._chain.watchers.remove(self._event)

    def refreshed(self) -> None:
        """A refresh has ended. It counts from the end of the last, with the darkness between."""
        self._edge(None, None, True)
        now = self._ended = self._circuit.now
        if self._start is not None and now > self._start:
            self._report(self._start, now - self._start)
        self._start, self._times = now, Counter()

    def rest(self, seconds: float) -> None:
        """The program pauses. If the refresh is its own task, the LEDs go dark."""
        if self._layout.manual and seconds + (self._circuit.now - self._ended) / 1e9 > _STALLED:
            self._start, self._times = None, Counter()
            self._report(self._ended, self._period or 1)

    def _event(self, event: str, value: int) -> None:
        if event == "mode":  # a gain write or a fault read has paused the refresh
            self._start = None

    def _edge(self, gpio: int | None, level: int | None, always: bool = False) -> None:
        circuit, grid = self._circuit, self._layout.grid
        lit = self._chain.lit
        if always or lit != self._state[0] or (lit and grid and gpio in grid.gpios.values()):
            if self._state[0]:
                self._times[self._state] += round(circuit.now - self._since)
            self._since, self._state = (
                circuit.now,
                (lit, self._rows_on(grid) if lit and grid else 0),
            )

    def _rows_on(self, grid: Grid) -> int:
        levels, lit = self._circuit.levels, self._chain.lit
        if grid.decoded:
            address = sum((levels.get(gpio) or 0) << bit for bit, gpio in grid.gpios.items())
            return 1 << address if address < grid.height else 0
        states = [(row, levels.get(gpio)) for row, gpio in grid.gpios.items()]
        states += [(row, lit >> channel & 1) for row, channel in grid.outputs.items()]
        return sum(1 << row for row, state in states if state == grid.on)

    def _report(self, start: float, period: float) -> None:
        chain, grid = self._chain, self._layout.grid
        currents = tuple(chain.currents)
        if self._shown == (self._times, currents) and abs(period / self._period - 1) < _JITTER:
            return
        self._shown, self._period = (self._times, currents), period
        levels = [0.0] * chain.channels
        cells = [0.0] * (len(grid.columns) * grid.height if grid else 0)
        for (lit, rows), time in self._times.items():
            for channel in channels_of(lit):
                levels[channel] += time
            if grid:
                shares = [sum(lit >> n & 1 for n in led) / len(led) for led in grid.columns]
                for row in channels_of(rows):
                    for cell, share in enumerate(shares, row * len(shares)):
                        cells[cell] += time * grid.height * share
        levels_of, cells_of = (tuple(time / period for time in times) for times in (levels, cells))
        self._show(Picture(levels_of, currents, start / 1e9, True, cells_of))
