"""RGB LEDs as NeoPixels."""

import pytest

from refreshing import THREAD, TIMER, expose, start, steps
from rig import Setup, on

HERE = [Setup("machine", "spi")]
LINEAR = "bits=8, gamma=1"


def make(rig, options="", grayscale="bits=4, gamma=1", **driver):
    chain = start(rig, grayscale, **driver)
    rig.run(f"from tlc5916.pixels import Pixels\npixels = Pixels(levels, {options})")
    return chain


def lit(rig):
    """The channels that get any light."""
    rig.run("levels.sleep(0.02)")
    with rig.chain.record() as seen:
        rig.run("levels.sleep(0.03)")
    return [channel for channel in range(rig.chain.channels) if seen.on_time(channel)]


@on(THREAD + TIMER[:1])
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("'GRB'", [15, 5, 0, 0, 0, 1, 0, 0]),
        ("'g-rb', count=2", [15, 0, 5, 0, 0, 0, 0, 1]),
        ("'GRBW'", [15, 5, 0, 0, 0, 0, 1, 0]),
        ("channels=[(7, 0, 1), (2, 4, 3)]", [15, 0, 0, 1, 0, 0, 0, 5]),
        ("channels=[(7, (0, 5), 1), (2, 4, (3, -2))]", [15, 0, 0, 1, 0, 15, 1, 5]),
    ],
)
def test_colours_reach_the_channels_that_the_order_names(rig, options, expected):
    make(rig, options)
    rig.run("pixels.fill(0xFFFFFF); pixels[0] = (85, 255, 0); pixels[1:] = [0x000001]")
    assert steps(expose(rig), 15, 8) == pytest.approx(expected, abs=0.1)
    assert rig.eval("len(pixels), pixels[0][:3]") == (2, (85, 255, 0))


@on(TIMER[:1])
def test_bad_pixels_and_colours_are_refused(rig):
    make(rig)
    for error, call in [
        ("ValueError", "Pixels(levels, 'RGG')"),
        ("ValueError", "Pixels(levels, count=3)"),
        ("ValueError", "Pixels(levels, channels=[(0, 1, 1)])"),
        ("TypeError", "Pixels(leds)"),
        ("ValueError", "Pixels(levels, channels=[(0, 1, (2, 1))])"),
        ("TypeError", "Pixels(levels, brightness='dim', auto_write=False)"),
        ("ValueError", "pixels[:] = [0xFFFFFF, (1, 2)]"),
        ("ValueError", "pixels[:] = [0xFFFFFF]"),
        ("ValueError", "pixels[0] = (1, 2, float('nan'))"),
        ("TypeError", "pixels[0] = 'red'"),
        ("IndexError", "pixels[2] = 0"),
    ]:
        rig.refuses(error, call)
    assert rig.eval("max(levels), pixels.auto_write") == (0, True)


@on(HERE + TIMER[:1])
def test_a_gray_lights_the_white_led_alone(rig):
    make(rig, "'RGBW'")
    rig.run("pixels.fill((255, 255, 255))")
    assert lit(rig) == [3, 7]
    rig.run("pixels[0] = (255, 255, 255, 0)")
    assert lit(rig) == [0, 1, 2, 7]


@on(HERE + TIMER[:1])
def test_the_keywords_and_write_are_a_neopixels(rig):
    make(rig, "'g-rb', brightness=0.3, auto_write=False")
    rig.run("pixels[0] = 0x00FF00")
    assert lit(rig) == []
    rig.run("pixels.write()")
    dim = expose(rig).on_time(0)
    assert rig.eval("pixels.brightness, pixels.byteorder, pixels.n") == (0.3, "GRB", 2)
    rig.run("pixels.brightness = 1.5")
    assert dim / expose(rig).on_time(0) == pytest.approx(0.3, abs=0.02)
    assert rig.eval("pixels.brightness, pixels") == (1, [(0, 255, 0), (0, 0, 0)])
    rig.run("leds.brightness = 0.5; pixels = Pixels(levels)")
    assert rig.eval("round(pixels.brightness, 3), pixels.auto_write") == (0.5, False)


@on(HERE + TIMER[:1])
def test_leaving_a_with_darkens_only_the_pixels(rig):
    make(rig, "count=1", auto_write=False)
    rig.run("levels[7] = 15\nwith pixels as same: same.fill(0xFFFFFF); same.show()")
    assert lit(rig) == [7]
    for call in ("pixels.fill(1)", "pixels[0] = 1", "pixels.show()", "pixels.brightness = 0"):
        rig.refuses("RuntimeError", call, "deinitialised")
    rig.run("pixels.deinit()\nwith Pixels(levels): levels.deinit()")


@on(TIMER[:1])
def test_deinit_needs_no_heap(rig):
    make(rig)
    rig.run(
        "import micropython\ndef locked():\n micropython.heap_lock()\n"
        " try: pixels.__exit__(None, None, None)\n finally: micropython.heap_unlock()\n"
        "pixels.fill(0xFFFFFF); locked()"
    )
    assert lit(rig) == []


@on(HERE + TIMER[:1])
def test_slices_are_lists_and_take_any_iterable_and_a_float_white_may_be_a_level(rig):
    make(rig, "'RGBW'", LINEAR)
    rig.run("pixels[:] = ((n, 0, 0, 200.0) for n in (1, 2)); pixels[:] = pixels[1:] + [pixels[0]]")
    assert rig.eval("list(levels)") == [2, 0, 0, 200, 1, 0, 0, 200]


@on(THREAD)
def test_numpy_serves_for_channels_indexes_and_colours(rig):
    rig.run("import numpy as np")
    options = "channels=np.arange(6).reshape(2, 3), brightness=np.float32(1), auto_write=np.True_"
    make(rig, options, LINEAR + ", refresh='manual'")
    for call, expected in {
        "pixels[:] = np.array([[1, 2, 3], [250, 0, 9]], np.uint8)": [1, 2, 3, 250, 0, 9],
        "pixels[np.int8(-1)] = np.uint32(0x040506)": [1, 2, 3, 4, 5, 6],
        "pixels[0] = (np.uint8(255), np.float32(7.9), np.int64(257))": [255, 7, 1, 4, 5, 6],
        "pixels.fill(np.array([0.0, 8.5, 0.0]))": [0, 8, 0, 0, 8, 0],
        "Pixels(levels, first=np.uint8(3), count=np.uint8(1)).fill(9)": [0, 8, 0, 0, 0, 9],
    }.items():
        rig.run(call)
        assert rig.eval("levels[:6]") == expected, call
    assert lit(rig) == [1, 5]
