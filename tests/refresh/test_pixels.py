"""RGB LEDs as NeoPixels."""

import importlib

import pytest

from refreshing import THREAD, TIMER, expose, start, steps
from rig import on

ANIMATIONS = {
    "blink.Blink": (0.001, 0xFF8000),
    "chase.Chase": (0.001, (0, 255, 30)),
    "colorcycle.ColorCycle": (0.001,),
    "comet.Comet": (0.001, 0x00FFFF),
    "pulse.Pulse": (0.001, 0xFF00FF, 0.1),
    "rainbow.Rainbow": (0.001,),
    "rainbowchase.RainbowChase": (0.001,),
    "rainbowcomet.RainbowComet": (0.001,),
    "rainbowsparkle.RainbowSparkle": (0.001,),
    "solid.Solid": (0x102030,),
    "sparkle.Sparkle": (0.001, 0xFFFFFF),
    "sparklepulse.SparklePulse": (0.001, 0xFFFFFF, 0.1),
}


@on(THREAD + TIMER[:1])
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("'GRB'", [15, 5, 0, 0, 0, 1, 0, 0]),
        ("'g-rb', count=2", [15, 0, 5, 0, 0, 0, 0, 1]),
        ("'GRBW'", [15, 5, 0, 0, 0, 0, 1, 0]),
        ("channels=[(7, 0, 1), (2, 4, 3)]", [15, 0, 0, 1, 0, 0, 0, 5]),
    ],
)
def test_colours_reach_the_channels_that_the_order_names(rig, options, expected):
    start(rig)
    rig.run(f"from tlc5916.pixels import Pixels\npixels = Pixels(levels, {options})")
    rig.run("pixels.fill(0xFFFFFF); pixels[0] = (85, 255, 0); pixels[1:] = [0x000001]")
    assert steps(expose(rig), 15, 8) == pytest.approx(expected, abs=0.1)
    assert rig.eval("len(pixels), pixels[0][:3]") == (2, (85, 255, 0))


@on(TIMER[:1])
def test_bad_pixels_and_colours_are_refused(rig):
    start(rig)
    rig.run("from tlc5916.pixels import Pixels\npixels = Pixels(levels)")
    for error, call in [
        ("ValueError", "Pixels(levels, 'RGG')"),
        ("ValueError", "Pixels(levels, count=3)"),
        ("ValueError", "Pixels(levels, channels=[(0, 1, 1)])"),
        ("TypeError", "Pixels(leds)"),
        ("ValueError", "pixels[0] = (1, 2, 256)"),
        ("ValueError", "pixels[:] = [0xFFFFFF, 0x1000000]"),
        ("ValueError", "pixels[0] = (1, 2, 3, 4)"),
        ("TypeError", "pixels[0] = 'red'"),
        ("IndexError", "pixels[2] = 0"),
    ]:
        rig.refuses(error, call)
    assert rig.eval("max(levels)") == 0


@on(THREAD)
@pytest.mark.parametrize("name", ANIMATIONS)
def test_adafruit_led_animation_runs_unchanged(rig, name):
    chain = start(rig, "bits=8, gamma=1, refresh='manual'", chips=3)
    rig.run("from tlc5916.pixels import Pixels\npixels = Pixels(levels)")
    pixels, (module, kind) = rig.board.names["pixels"], name.split(".")
    module = importlib.import_module(f"adafruit_led_animation.animation.{module}")
    animation = getattr(module, kind)(pixels, *ANIMATIONS[name])
    frames = 0
    while frames < 3 or not any(map(any, pixels)):
        frames += animation.animate()
    animation.show()
    with chain.record() as recorded:
        rig.run("levels.refresh()")
    step = (recorded.pulses[-1][1] - recorded.pulses[-1][0]) / 128
    shown = [recorded.on_time(n) / step for n in range(24)]
    assert shown == pytest.approx([part for colour in pixels for part in colour], abs=0.5)
