"""The refresh by pin calls: from a timer, from a thread, or when the program asks."""

from ..link import ACTIVE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..link import Link
    from .image import Image
    from .rows import Rows


class Engine:
    """Its ticks are microseconds. A refresh is done whole and ends dark, so a program that stops
    cannot leave a row on."""

    tick_hz = 1e6

    def __init__(self, link: "Link", rows: "Rows", automatic: bool, timer: int) -> None:
        self._link, self._rows = link, rows
        self._tickers = link.io.extra("ticker")
        self._ticker: Any = self._tickers.make(timer) if automatic else None
        self.name = self._ticker.name if self._ticker else "manual"
        self.background = bool(self._ticker)
        self._running = False
        self._front = self._live = 0
        # Measured on calls that change nothing: OE is high, and so the chain is dark.
        oe, delay = link.oe.set, link.io.delay_us
        self.pulse_overhead = max(0, self._measure(lambda: (oe(1), delay(100))) - 100)
        self.least = max(20, self.pulse_overhead + 5)
        self.slot_ticks = self._measure(lambda: link.transport.send(link.zeros)) + self.least
        # A timer leaves half of the time to the program.
        self._stretch = 2 if self.name == "timer" else 1
        self.longest = 10_000 // self._stretch

    def _measure(self, call: "Callable[[], object]") -> int:
        clock, times = self._tickers, []
        for _ in range(3):
            start = clock.now()
            for _ in range(4):
                call()
            times.append(clock.microseconds_since(start) // 4)
        return min(times)

    def attach(self, image: "Image", period: int) -> float:
        """Take the image to show, whose refresh lasts `period` ticks. Returns the refresh rate."""
        self._image = image
        ends = range(image.data_end, len(image.draft), image.slot)
        self._planes = [[each[end - image.size : end] for end in ends] for each in image.buffers]
        self._rate = 1e6 / (period * self._stretch)
        return self._rate

    def start(self, index: int) -> None:
        """Show a buffer until another is presented."""
        self._rows.claim()
        self._front, self._running = index, True
        if self._ticker:
            self._ticker.start(
                self._cycle if self.name == "thread" else self._take_turn, self._rate
            )

    def stop(self) -> None:
        """Let the refresh that is under way end, and start no more."""
        self._running = False
        if self._ticker:
            self._ticker.stop()
        self._link.oe.set(1)

    def spare(self, presented: int) -> int:
        """A buffer that is neither being read nor waiting."""
        index = (presented + 1) % 3
        return (index + 1) % 3 if index == self._live else index

    def present(self, index: int) -> None:
        """Show a buffer from the next refresh on."""
        self._front = index
        if self._ticker:
            self._ticker.check()

    def refresh(self) -> None:
        """Do one refresh, unless that happens in the background."""
        if not self._ticker:
            self._take_turn()

    def _take_turn(self, _timer: object = None) -> None:
        link = self._link
        if link.gate[0] != ACTIVE:  # else this interrupted a call that has the wires
            link.perform(Engine._cycle, self, None)

    def _cycle(self, _: None = None) -> None:
        if not self._running:
            return
        link, rows, image = self._link, self._rows, self._image
        transport, oe, delay = link.transport, link.oe.set, link.io.delay_us
        self._live = self._front
        planes, times = self._planes[self._live], image.buffers[self._live]
        at = slot = row = 0
        try:
            for row in range(len(rows)):
                for plane in range(image.depth):
                    at += image.slot
                    dark = times[at - 7] << 16 | times[at - 6] << 8 | times[at - 5]
                    light = times[at - 3] << 16 | times[at - 2] << 8 | times[at - 1]
                    transport.send(planes[slot])
                    slot += 1
                    if not plane:
                        rows.switch(row, True)
                    if dark:
                        delay(dark)
                    if light:
                        oe(0)
                        delay(light)
                        oe(1)
                delay(1)  # the outputs take up to 350 ns to turn off
                rows.switch(row, False)
        except BaseException:
            oe(1)
            rows.switch(row, False)
            raise
