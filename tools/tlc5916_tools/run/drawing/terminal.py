"""The live view: keeps the latest picture on the terminal, beneath what the program prints."""

import builtins
import sys
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from rich.console import Console, RenderableType
from rich.live import Live

from tlc5916_tools.run.drawing.layout import Layout
from tlc5916_tools.run.drawing.panel import Drawing
from tlc5916_tools.run.drawing.picture import Picture
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.sim.chain import Chain

_GLANCE = 0.04  # seconds; more than a few changes in this time blur, as they do to the eye
_FEW = 4
_REDRAW = 0.05  # seconds


class Terminal(Console):
    """A console that one thread at a time writes to, and that prints text as it is given.

    With rich's own, a print counts the picture's lines and erases them later. If a redraw changes
    the height in between, a line of the program's is lost.
    """

    def __init__(self, force_terminal: bool) -> None:
        super().__init__(force_terminal=force_terminal, markup=False, emoji=False, highlight=False)
        self._turn = threading.RLock()

    def __enter__(self) -> Console:
        self._turn.acquire()
        return super().__enter__()

    def __exit__(self, *details: Any) -> None:
        try:
            super().__exit__(*details)
        finally:
            self._turn.release()


class View:
    """Draws from a thread of its own, between `start` and `stop`. `now` gives the seconds."""

    def __init__(
        self, console: Terminal, layout: Layout, title: str, now: Callable[[], float]
    ) -> None:
        self._console, self._layout, self._title, self._now = console, layout, title, now
        self._chain: Chain | None = None
        self._recent: deque[Picture] = deque(maxlen=256)
        self._live: Live | None = None

    def show(self, chain: Chain, picture: Picture) -> None:
        """Take a new picture."""
        self._recent.append(picture)
        self._chain = chain

    def start(self, patches: Patches) -> None:
        """Start drawing. It stops for as long as the program waits in `input`."""
        ask = builtins.input

        def paused_input(prompt: object = "") -> str:
            sys.stdout.write("")  # which brings the picture up to date
            out = sys.stdout
            self.stop()
            try:
                return ask(prompt)
            finally:
                self._resume()
                sys.stdout = out

        patches.set(builtins, input=paused_input)
        patches.callback(self.stop)
        self._resume()
        # Not rich's thread, which would take the live view's lock before the terminal's.
        done = threading.Event()
        patches.callback(done.set)
        threading.Thread(target=self._redraw_until, args=(done,), daemon=True).start()

    def stop(self) -> None:
        """Leave the last picture on the terminal."""
        with self._console:
            if self._live:
                self._live.stop()
                self._live = None

    def _resume(self) -> None:
        with self._console:
            self._live = Live(
                console=self._console, get_renderable=self._render, auto_refresh=False
            )
            self._live.start()

    def _redraw_until(self, done: threading.Event) -> None:
        while not done.wait(_REDRAW):
            with self._console:
                if self._live:
                    self._live.refresh()

    def _render(self) -> RenderableType:
        chain, now = self._chain, self._now()
        if not chain:
            return ""
        drawing = Drawing(self._console, chain, self._layout, _blur(list(self._recent), now))
        status = f"{chain.chips} \u00d7 {chain.name}, simulated, {now:.1f} s"
        return drawing.panel(self._title, status)


def _blur(pictures: list[Picture], now: float) -> Picture:
    """The last picture; or, if the program flashes many, as in a scan of its own, their mean."""
    recent = [each for each in pictures if each.seconds > now - _GLANCE]
    if len(recent) <= _FEW or recent[-1].scanned or recent[0].seconds == recent[-1].seconds:
        return pictures[-1]
    if now - recent[-1].seconds > recent[-1].seconds - recent[0].seconds:
        return pictures[-1]  # a burst that is over
    total = recent[-1].seconds - recent[0].seconds
    shares = [(after.seconds - each.seconds) / total for each, after in pairwise(recent)]
    levels = tuple(
        sum(map(float.__mul__, shares, column))
        for column in zip(*(each.levels for each in recent), strict=True)
    )
    return replace(pictures[-1], levels=levels)
