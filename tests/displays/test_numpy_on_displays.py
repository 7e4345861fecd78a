"""NumPy's numbers and arrays serve wherever Python's do."""

import pytest
from reading import BLINKA, make, read, refuses

from rig import on

pytestmark = on([BLINKA])


@pytest.fixture(autouse=True)
def _numpy(rig):
    rig.run("import numpy as np")


def test_digits_are_wired_printed_and_set_with_numpy(rig):
    chain = make(rig, "SevenSegment(leds, wiring=np.arange(32, dtype=np.uint8).reshape(4, 8))")
    for call, shown in {
        "d.print(np.int8(-128))": "-128",
        "d.print(np.uint8(255), base=np.uint8(16), zeros=np.True_)": "00FF",
        "d.print(np.float32(2.675), decimals=np.int8(2))": " 2.68",
        "d.print(np.float16(0.1))": "  0.1",
        "d.print(np.mean([1, 2]))": "  1.5",
        "d.print(np.uint8(99), decimals=2)": "99.00",
        "d.print(np.array([9, 5]))": " 9.05",
        "d[np.int64(-1)] = np.uint8(0x40)": " 9.0-",
        "d[np.int8(0) : np.int8(2)] = np.array([6, 8])": "1_0-",
        "d.define('x', np.uint8(0x76)); d.print('x')": "H   ",
        "d.print(1234); d.blink(np.float32(1), times=np.int8(2), only=np.array([0, 3]))": " 23 ",
        "d.clear(); d.scroll('7', np.float32(0.5), loop=np.False_)": "   7",
        "SevenSegment(leds, first=np.array([16, 0]), reverse=np.True_).print(12)": "1 27",
        "SevenSegment(leds, first=np.uint8(8), digits=np.uint8(3)).print(456)": "1456",
    }.items():
        rig.run(call)
        assert read(chain.lit) == shown, call
    refuses(rig, "TypeError", "d.print(np.True_)", "True")
    refuses(rig, "TypeError", "d[np.float64(1)] = 0", "integer")
    refuses(rig, "ValueError", "d.print(np.float32('nan'))", "finite")


def test_extras_take_numpy(rig):
    lamps = "extras={'x': np.array([30, 31])}, colons={'x': np.int8(1)}"
    chain = make(rig, f"SevenSegment(leds, digits=2, {lamps})")
    rig.run("d['x'] = np.True_")
    assert chain.lit_channels == [30, 31]
    assert rig.eval("d.extras, d.colons") == ({"x": (30, 31)}, {"x": 1})


def test_a_bar_takes_numpy_without_overflowing_its_small_integers(rig):
    options = "low=np.int8(-100), high=np.int8(100), peak_hold=np.float32(0), dot=np.False_"
    chain = make(rig, f"BarGraph(leds, np.arange(8).reshape(4, 2), {options})")
    for value, lit in {"np.int8(100)": 0xFF, "np.float32(1)": 0x0F, "np.int64(-50)": 0x03}.items():
        rig.run(f"d.value = {value}")
        assert chain.lit == lit
    assert rig.eval("d.value, d.channels[0]") == (-50, (0, 1))
    refuses(rig, "TypeError", "d.value = np.arange(2)", "[0, 1]")
