"""How long each LED of a multiplexed or modulated picture was lit, as a camera would see it."""

import copy
from collections.abc import Sequence

from tlc5916_tools.sim.circuit import Circuit


class Exposure:
    """Notes the light until the end of a `with`. `rows` are the GPIOs that feed a matrix's rows.

    With `decoded`, they are a binary decoder's address, lowest bit first. One of its rows is always
    on, and while an address line floats, every row that it might choose counts as on.

    An output counts as lit until the datasheet's turn-off time after OE rises, where that falls on
    another row: that is what ghosting is. `pulses` holds (start, end, lit mask, rows on).
    """

    def __init__(
        self, circuit: Circuit, rows: Sequence[int] = (), row_on: int = 1, *, decoded: bool = False
    ) -> None:
        self._decoded = decoded
        self._circuit, self._rows, self._row_on = circuit, list(rows), row_on
        self.pulses: list[tuple[float, float, int, frozenset[int]]] = []
        self.start = self.end = circuit.now
        self._falls: list[float] = []
        self._since, self._lit, self._on = circuit.now, circuit.chain.lit, self._rows_on()
        self._fading = 0.0, 0
        circuit.watchers.append(self._changed)

    def __enter__(self) -> "Exposure":
        return self

    def __exit__(self, *_: object) -> None:
        self._circuit.watchers.remove(self._changed)
        self.end = self._circuit.now
        if self._lit:
            self.pulses.append((self._since, self.end, self._lit, self._on))

    @property
    def length(self) -> float:
        """The nanoseconds exposed."""
        return self.end - self.start

    def on_time(self, channel: int, row: int | None = None) -> float:
        """The nanoseconds for which a channel was lit, and if a row is given, that row on."""
        return sum(
            end - start
            for start, end, lit, rows in self.pulses
            if lit >> channel & 1 and (row is None or row in rows)
        )

    def one_refresh(self, oe_pulses: int) -> "Exposure":
        """The part from the first fall of OE that holds so many pulses."""
        part = copy.copy(self)
        part.start, part.end = self._falls[0], self._falls[oe_pulses]
        part.pulses = [pulse for pulse in self.pulses if part.start <= pulse[0] < part.end]
        return part

    def _rows_on(self) -> frozenset[int]:
        levels = [self._circuit.levels.get(gpio) for gpio in self._rows]
        if not self._decoded:
            return frozenset(n for n, level in enumerate(levels) if level == self._row_on)
        return frozenset(
            row
            for row in range(1 << len(levels))
            if all(level in (None, row >> bit & 1) for bit, level in enumerate(levels))
        )

    def _changed(self, gpio: int, level: int | None) -> None:
        circuit = self._circuit
        now, lit = circuit.now, circuit.chain.lit
        if gpio == circuit.wiring["oe"] and level == 0:
            self._falls.append(now)
        on = self._rows_on() if gpio in self._rows else self._on
        if (lit, on) == (self._lit, self._on):
            return
        if self._lit:
            self.pulses.append((self._since, now, self._lit, self._on))
            self._fading = now + circuit.chain.part.turn_off, self._lit
        if on - self._on and now < self._fading[0]:
            self.pulses.append((now, *self._fading, on - self._on))
        self._since, self._lit, self._on = now, lit, on
