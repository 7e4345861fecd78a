"""The link's painter while a Grayscale or a Matrix runs."""

from array import array

from ..link import ALL, FULL
from .image import Image

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from ..faults import Reader
    from .rows import Rows


def _light_ticks(shifting: float, microsecond: float) -> float:
    """How long to light in each refresh. It aims at 2 kHz; where shifting would then take over a
    sixth of the time, at 1 kHz; and on a very long chain, at 40% light."""
    return max(400 * microsecond, min(5 * shifting, 980 * microsecond - shifting), 0.7 * shifting)


class Scan:
    """Shows `levels`, one for each row and column, between `begin` and `end`."""

    def __init__(self, leds: "Any", rows: "Rows", columns: "Sequence[int]", bits: int) -> None:
        self._leds, self._link, self._rows, self._columns = leds, leds._link, rows, columns
        self._bits = bits
        count = len(rows) * len(columns)
        self.levels, self._shown, self._scratch = [
            memoryview(array("H" if bits > 8 else "B", [0] * count)) for _ in range(3)
        ]
        self.open = self._running = False
        self.busy = False  # the levels are being changed or drawn
        self.owed = self._new = False
        self._level = -1
        self._front = 0

    def begin(self, options: "dict[str, Any]") -> None:
        """Take the chain over. A job for `link.perform`; `end` undoes it, even if it failed."""
        link, rows = self._link, self._rows
        link.dark()
        if link.painter:
            link.painter.close()
        link.stale = True
        rows.claim()
        if link.io.RP2 and options["refresh"] == "auto":
            from . import pio

            engine: Any = pio.Engine(link, rows, self._leds._shortest_pulse_ns)
        else:
            from . import software

            engine = software.Engine(link, rows, options["refresh"] != "manual", options["timer"])
        self.engine = engine
        self._blank = int(rows.blank_us * engine.tick_hz / 1e6 + 0.999)
        gamma, self.depth = options["gamma"], options["depth"]
        if not self.depth:
            self.depth = self._bits if gamma == 1 or self._bits == 1 else 12
            while gamma != 1 and self.depth > 1 and self._time(self.depth)[1] > engine.longest:
                self.depth -= 1
        self._unit, period = self._time(self.depth)
        top = (1 << self._bits) - 1
        self._image = Image(len(link.frame), rows, self._columns, top, gamma, self.depth)
        self.rate = engine.attach(self._image, period)
        self.shortest = -(-FULL * engine.least // (self._unit * self._image.steps))
        self.open = link.slow = True
        link.painter = self
        link.refusal = "a Grayscale or a Matrix has the chain: set its levels, or deinit() it"
        if 0 < link.level < self.shortest:
            link.level = self.shortest

    def _time(self, depth: int) -> "tuple[int, int]":
        """The ticks of the lightest plane and of a whole refresh, at this depth."""
        engine, rows, steps = self.engine, len(self._rows), (1 << depth) - 1
        shifting = rows * (depth * engine.slot_ticks + self._blank)
        if engine.name == "pio":
            light = _light_ticks(shifting, engine.tick_hz / 1e6)
        else:
            light = 0.9 * engine.longest - shifting
        unit = max(engine.least, int(light / (rows * steps)))
        return unit, shifting + rows * steps * unit

    def end(self, _: None = None) -> None:
        """Give the chain back to the driver, with the frame and brightness that it has."""
        link = self._link
        if self.open:
            self.close()
            link.painter, link.refusal, link.slow, link.stale, link.lit = None, "", False, True, -1
        self._rows.free()
        if 0 < link.level < FULL and not link.painter:
            from ..dimmer import Dimmer

            share, link.level = link.level, 0  # dark, should there be no PWM for it
            link.painter = Dimmer(link, self._leds._pwm_frequency, self._leds._shortest_pulse_ns)
            link.level = max(share, link.painter.shortest)

    def show(self, new: bool = True) -> None:
        """Show `levels` from the next refresh on; or, if not `new`, the last picture again."""
        self._new = self._new or new
        self.owed = True
        while self.owed and not self.busy:  # when it is, this is a callback: the work is left
            try:
                self.busy, self.owed = True, False
                self._draw()
                self.busy = False
            except BaseException:
                self.busy = False
                raise

    def _draw(self) -> None:
        # This and `Image.draw` keep within the 11 words that MicroPython puts on the stack. A
        # larger frame comes from the heap, and the search for room can cost 0.4 ms.
        level = self._link.level if self._link.enabled else 0
        if level != self._level:
            self._retime(level)
        new, self._new = self._new, False
        self._scratch[ALL] = self.levels if new else self._shown
        image, index = self._image, self.engine.spare(self._front)
        image.draw(self._scratch)
        image.buffers[index][ALL] = image.draft
        self._shown[ALL] = self._scratch
        self.engine.present(index)
        self._front = index

    def _retime(self, level: int) -> None:
        engine, self._level = self.engine, -1
        self._image.set_times(level, self._unit, engine.least, self._blank, engine.pulse_overhead)
        self._level = level

    # What the link asks of its painter

    def resume(self, level: int) -> None:
        """Run, at this brightness."""
        if level != self._level or self.busy:
            self.show(False)
        if not self._running:
            front = self._front
            self.engine.start(front)
            self._running = True
            if front != self._front:  # a callback showed a picture meanwhile
                self.show(False)

    def pause(self) -> None:
        """Stop, and leave the pins to the driver."""
        self._running = False
        self.engine.stop()
        self._rows.claim()

    def send(self, data: memoryview) -> None:
        """Every refresh latches afresh, so the driver's frame need not be put back."""

    def close(self) -> None:
        """Stop for good."""
        self.pause()
        self.open = False
        self._rows.free()

    def sense(self, reader: "Reader", everything: memoryview | None) -> None:
        """Fill the reader's buffers: a column is good if it is so in every row where it is lit."""
        lit, bad = bytearray(len(reader.lit)), bytearray(len(reader.lit))
        for _, columns in self.test_rows(reader, bool(everything)):
            for i in range(len(lit)):
                lit[i] |= columns[i]
                bad[i] |= columns[i] & ~reader.status[i]
        for i in range(len(lit)):
            reader.lit[i], reader.status[i] = lit[i], lit[i] & ~bad[i]

    def test_rows(self, reader: "Reader", everything: bool) -> "Iterator[tuple[int, bytearray]]":
        """While paused, read each row's status. Yields the row and the columns that it lit."""
        rows, delay = self._rows, self._link.io.delay_us
        for row in range(len(rows)):
            frame, columns = rows.frame(row), bytearray(len(reader.lit))
            for x, channel in enumerate(self._columns):
                if everything or self._shown[row * len(self._columns) + x]:
                    columns[~(channel >> 3)] |= 1 << (channel & 7)
                    frame[~(channel >> 3)] |= 1 << (channel & 7)
            if any(columns):
                rows.switch(row, True)
                delay(int(rows.blank_us) + 1)
                reader.probe(memoryview(frame))
                rows.switch(row, False)
                yield row, columns
