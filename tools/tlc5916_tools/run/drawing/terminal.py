"""The live view: keeps the latest picture on the terminal, beneath what the program prints."""

import builtins
import sys
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from rich.console import Console, Group, RenderableType
from rich.live import Live

from tlc5916_tools.run.drawing.controls import Controls
from tlc5916_tools.run.drawing.keyboard import Keyboard
from tlc5916_tools.run.drawing.layout import Layout
from tlc5916_tools.run.drawing.panel import Drawing
from tlc5916_tools.run.drawing.picture import Picture
from tlc5916_tools.run.drawing.watching import Sight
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
    """Draws, and takes keys, from a thread of its own, between `start` and `stop`.

    `now` gives the seconds.
    """

    def __init__(
        self, console: Terminal, controls: Controls, title: str, now: Callable[[], float]
    ) -> None:
        self._console, self._controls, self._title, self._now = console, controls, title, now
        self._recent: dict[Sight, deque[tuple[Chain, Picture]]] = {}
        self._keyboard = Keyboard()
        self._live: Live | None = None

    def show(self, sight: Sight, picture: Picture) -> None:
        """Take a new picture."""
        last = self._recent.get(sight)
        if last and last[-1][0] is sight.chain:
            last.append((sight.chain, picture))
        else:
            self._recent[sight] = deque([(sight.chain, picture)], maxlen=256)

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
            self._keyboard.release()

    def _resume(self) -> None:
        with self._console:
            self._live = Live(
                console=self._console, get_renderable=self._render, auto_refresh=False
            )
            self._live.start()
            self._keyboard.claim()

    def _redraw_until(self, done: threading.Event) -> None:
        while not done.wait(_REDRAW):
            with self._console:
                if self._live:
                    self._keyboard.claim()  # again: after Ctrl-Z, a shell turns the echo back on
                    if self._controls.wanted:
                        self._controls.type(self._keyboard.typed())
                    self._live.refresh()

    def _render(self) -> RenderableType:
        now, console, controls = self._now(), self._console, self._controls.lines()
        sights, panels = sorted(self._recent, key=lambda sight: sight.number), []
        for sight in sights:
            recent = list(self._recent[sight])
            chain, picture = recent[-1][0], _blur([picture for _, picture in recent], now)
            height = (console.height - len(controls)) // len(sights)
            layout = sight.layout if chain is sight.chain else Layout()
            title = f"{self._title}, {sight.label}" if sight.label else self._title
            status = f"{chain.chips} \u00d7 {chain.name}, simulated, {now:.1f} s"
            panels.append(Drawing(console, height, chain, layout, picture).panel(title, status))
        return Group(*panels, *controls) if panels or controls else ""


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
