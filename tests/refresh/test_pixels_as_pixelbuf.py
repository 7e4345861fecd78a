"""Pixels beside a PixelBuf: every call goes to both, and every colour must agree.

The animations run on the computer, beside Adafruit's Python PixelBuf with the firmware's habits
added. The firmware's own, on the emulated Pico, is then given every colour that they used.
"""

import importlib
import inspect
import itertools
import pkgutil
import random
import time

import adafruit_led_animation
import pytest
from adafruit_pixelbuf import PixelBuf

from refreshing import PIO, THREAD, start
from rig import EACH_RUNTIME, on
from tlc5916 import TLC5916
from tlc5916.grayscale import Grayscale
from tlc5916.pixels import Pixels
from tlc5916_tools import sim
from tlc5916_tools.sim.board import BoardError

ORDERS = ["GRB", "GRBW"]
LINEAR = "bits=8, gamma=1, refresh='manual'"
# Each class of the library, and how it is used on `strip`.
USES = {
    "animation.blink.Blink": "(strip, 0, 0xFF8000, (9, 9, 9))",
    "animation.chase.Chase": "(strip, 0, (0, 255, 30))",
    "animation.colorcycle.ColorCycle": "(strip, 0, [0xFFFFFF, (1, 2, 3), (4, 4, 4, 4)])",
    "animation.comet.Comet": "(strip, 0, 0xFFFFFF, bounce=True)",
    "animation.customcolorchase.CustomColorChase": "(strip, 0)",
    "animation.grid_rain.MatrixRain": "(PixelGrid(strip, 4, 4), 0, count=3)",
    "animation.grid_rain.Rain": "(PixelGrid(strip, 4, 4), 0, 0x0000FF)",
    "animation.grid_rain.RainbowRain": "(PixelGrid(strip, 4, 4), 0, count=2)",
    "animation.multicolor_comet.MulticolorComet": "(strip, 0, [0xFF0000, (7, 7, 7)])",
    "animation.pacman.Pacman": "(strip, 0)",
    "animation.pulse.Pulse": "(strip, 0, 0xFFFFFF, 0.1, min_intensity=0.1)",
    "animation.rainbow.Rainbow": "(strip, 0, 0.5, 8)",
    "animation.rainbowchase.RainbowChase": "(strip, 0)",
    "animation.rainbowcomet.RainbowComet": "(strip, 0)",
    "animation.rainbowsparkle.RainbowSparkle": "(strip, 0, step=8)",
    "animation.solid.Solid": "(strip, 0x202020)",
    "animation.sparkle.Sparkle": "(strip, 0, 0xFFFFFF, 3)",
    "animation.sparklepulse.SparklePulse": "(strip, 0, 0xFFFFFF, 0.1, min_intensity=0.1)",
    "animation.volume.Volume": "(strip, 0, (255, 40, 0), Sound())",
    "group.AnimationGroup": "(Chase(PixelSubset(strip, 0, 8), 0, 255), Solid(strip, 9), sync=True)",
    "sequence.AnimateOnce": "(Comet(strip, 0, 255), Blink(strip, 0, 9))",
    "sequence.AnimationSequence": "(Blink(strip, 0, 9), Chase(strip, 0, 7), advance_interval=0.01)",
    "timedsequence.TimedAnimationSequence": "(Blink(strip, 0, 9), 0.01, Chase(strip, 0, 7), 0.01)",
}
HELPERS = {
    "grid.PixelGrid": "Rain(PixelGrid(strip, 2, 8, 2, reverse_x=True, reverse_y=True), 0, 255)",
    "helper.PixelMap": "RainbowSparkle(PixelMap(strip, [(0, 3), (3, 9), (9, 16)]), 0, step=8)",
    "helper.PixelSubset": "Sparkle(PixelSubset(strip, 3, 11), 0, (40, 40, 40))",
    "helper.horizontal_strip_gridmap": (
        "Chase(PixelMap.vertical_lines(strip, 4, 4, horizontal_strip_gridmap(4)), 0, 255)"
    ),
    "helper.vertical_strip_gridmap": (
        "Comet(PixelMap.horizontal_lines(strip, 4, 4, vertical_strip_gridmap(4)), 0, 255)"
    ),
}
PLAYS = {name: name.rpartition(".")[2] + arguments for name, arguments in USES.items()} | HELPERS
IMPORTS = "\n".join(
    "from adafruit_led_animation.{} import {}".format(*name.rsplit(".", 1)) for name in PLAYS
)
# What a board's PixelBuf makes of each statement on two RGBW pixels: its first pixel, or an error.
RULES = {
    "p[0] = (256, 511, -1)": (0, 255, 255, 0),
    "p[0] = [1.9, 300.5, -3.0]": (1, 44, 0, 0),
    "p[0] = (1 << 40 | 1, 2, 3, 260)": (1, 2, 3, 4),
    "p[0] = 0x7F010203": (1, 2, 3, 0),
    "p[0] = -2": (255, 255, 254, 0),
    "p[0] = 258.7": (0, 1, 2, 0),
    "p[-2] = 0x090909": (0, 0, 0, 9),
    "p[0] = (7, 263, 7.5)": (0, 0, 0, 7),
    "p[0] = (7, 7, 7, 0)": (7, 7, 7, 0),
    "p[0] = (1, 2, 3, 0.5)": (1, 2, 3, 127),
    "p.fill((0, 0, 0, 1.0))": (0, 0, 0, 255),
    "p[:] = bytes(range(1, 9))": (1, 2, 3, 4),
    "p[::-1] = (1, 2)": (0, 0, 2, 0),
    "p[:] = [1, 2, 3]": "ValueError",
    "p[:] = 1": "TypeError",
    "p[0] = (1, 2)": "ValueError",
    "p[0] = (1, 2, 3, 4, 5)": "ValueError",
    "p[0] = (1, 2, '3')": "TypeError",
    "p[0] = b'123'": "TypeError",
    "p[0] = True": "TypeError",
    "p[0] = None": "TypeError",
    "p[0.0] = 1": "TypeError",
    "p[2] = 1": "IndexError",
    "p.brightness = -1; p[0] = (p.brightness == 0 and 5 or 6, 0, 0)": (5, 0, 0, 0),
    "p.brightness = 7; p[0] = (p.brightness == 1 and 8 or 6, 0, 0)": (8, 0, 0, 0),
}


class Reference(PixelBuf):
    """Like the firmware's, it keeps a part's low byte, drops a spare white, and gives tuples."""

    def _parse_color(self, colour):
        if not isinstance(colour, int):
            colour = tuple(int(part) & 255 for part in colour[: self.bpp])
        return super()._parse_color(colour)

    def _getitem(self, index):
        return tuple(super()._getitem(index))

    def _transmit(self, buffer):
        self.sent = list(buffer)


class Twins:
    """16 pixels. `seen` has each colour that was set, by its repr, and what Pixels made of it."""

    n = 16

    def __init__(self, levels, order):
        self.theirs = Reference(self.n, byteorder=order)
        self.ours = Pixels(levels, order, count=self.n, auto_write=False)
        self.seen, self.lit = {}, False
        self.fill(0)

    def __len__(self):
        return len(self.ours)

    def __getitem__(self, where):
        assert self.ours[where] == self.theirs[where]
        return self.ours[where]

    def __setitem__(self, where, colour):
        self.ours[where] = self.theirs[where] = colour
        if isinstance(where, slice):
            self.seen.update(zip(map(repr, colour), self.ours[where], strict=True))
        else:
            self.seen[repr(colour)] = self.ours[where]

    def fill(self, colour):
        self.ours.fill(colour)
        self.theirs.fill(colour)
        self.seen[repr(colour)] = self.ours[0]

    def show(self):
        self.ours.show()
        self.theirs.show()
        assert self.ours[:] == self.theirs[:]
        assert self.ours.levels[: len(self.theirs.sent)] == self.theirs.sent
        self.lit |= any(self.theirs.sent)

    @property
    def auto_write(self):
        return self.ours.auto_write

    @auto_write.setter
    def auto_write(self, auto_write):
        self.ours.auto_write = self.theirs.auto_write = auto_write


class Sound:
    @property
    def rms_level(self):
        return random.randint(0, 500)


@pytest.fixture
def played(monkeypatch):
    """Plays each animation on a Grayscale for 20 frames, and yields its Twins."""
    ticks = itertools.count(time.monotonic_ns(), 1_000_000)
    monkeypatch.setattr(adafruit_led_animation, "monotonic_ns", lambda: next(ticks))

    def played(levels, order):
        random.seed(1)
        names = {"Sound": Sound}
        exec(IMPORTS, names)
        for source in PLAYS.values():
            strip = Twins(levels, order)
            animation = eval(source, names | {"strip": strip})
            for _ in range(20):
                animation.animate()
            strip.show()
            assert strip.lit, source
            yield strip

    return played


def outcomes(board, pixels):
    board.run(f"p = {pixels}")
    found = {}
    for statement in RULES:
        try:
            board.run(statement)
            found[statement] = board.eval("p[0]")
        except BoardError as error:
            found[statement] = error.name
    return found


def test_every_class_of_adafruit_led_animation_is_played():
    prefix = "adafruit_led_animation."
    classes = {
        f"{kind.__module__}.{kind.__name__}".removeprefix(prefix)
        for found in pkgutil.walk_packages(adafruit_led_animation.__path__, prefix)
        for _, kind in inspect.getmembers(importlib.import_module(found.name), inspect.isclass)
    }
    assert classes - set(PLAYS) == {"animation.Animation"}


@on(THREAD)
@pytest.mark.parametrize("order", ORDERS)
def test_every_animation_and_helper_lights_a_pixelbufs_colours(rig, order, played):
    chain = start(rig, LINEAR, chips=8)
    for strip in played(rig.board.names["levels"], order):
        with chain.record() as seen:
            rig.run("levels.refresh()")
        sent, step = strip.theirs.sent, (seen.pulses[-1][1] - seen.pulses[-1][0]) / 128
        shown = [seen.on_time(channel) / step for channel in range(len(sent))]
        assert shown == pytest.approx(sent, abs=0.5)


@on(EACH_RUNTIME)
def test_colours_are_read_by_a_boards_rules(rig):
    start(rig, LINEAR)
    rig.run("from tlc5916.pixels import Pixels")
    assert outcomes(rig.board, "Pixels(levels, 'RGBW', auto_write=False)") == RULES
    rig.run("p = Pixels(levels); p[0] = (9, 9, 9, 1)")
    assert rig.eval("p[0]") == (9, 9, 9)


@on(PIO[1:2])
def test_the_firmwares_pixelbuf_agrees_on_the_rules_and_on_the_animations_colours(rig, played):
    rig.run("from adafruit_pixelbuf import PixelBuf")
    assert outcomes(rig.board, "PixelBuf(2, byteorder='RGBW')") == RULES
    for order in ORDERS:
        with sim.blinka(sim.Circuit(sim.Chain(chips=8))):
            with TLC5916.from_pins(18, 19, 17, 20, chips=8) as leds:
                strips = played(Grayscale(leds, gamma=1, refresh="manual"), order)
                seen = {given: made for strip in strips for given, made in strip.seen.items()}
        rig.run(f"p = PixelBuf(1, byteorder={order!r})")
        for at in range(0, len(seen), 100):
            some = list(seen)[at : at + 100]
            made = rig.eval(f"[p.fill(colour) or p[0] for colour in [{','.join(some)}]]")
            assert made == [seen[given] for given in some]
