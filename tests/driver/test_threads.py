"""Real threads, with no GIL on MicroPython's unix build, never latch a wrong gain or frame."""

import sys

import pytest

from rig import Setup, on

THREADED = [
    Setup("unix", "spi"),
    Setup("blinka", "python"),
    Setup("machine", "shared"),
    Setup("micropython", "spi", "1.24.1", "pico2"),
]

# `race(a, b, ...)` runs each function in a thread of its own, and raises what any of them raised.
RACE = """
import _thread
def race(first, *others):
    errors, waits = [], []
    started = _thread.allocate_lock()
    started.acquire()
    def run(work, done):
        started.release()
        try:
            work()
        except Exception as error:
            errors.append(error)
        done.release()
    for work in others:
        waits.append(_thread.allocate_lock())
        waits[-1].acquire()
        _thread.start_new_thread(run, (work, waits[-1]))
        started.acquire()
    first()
    for done in waits:
        done.acquire()
    if errors:
        raise errors[0]
def repeat(count, *steps):
    def work():
        for _ in range(count):
            for step in steps:
                step()
    return work
def until_the_end(*steps):
    def work():
        while True:
            for step in steps:
                step()
            if ended:
                return
    return work
def and_end(work):
    ended.clear()
    def whole():
        try:
            work()
        finally:
            ended.append(True)
    return whole
ended = []
"""


@pytest.fixture(autouse=True)
def threads_that_switch_often():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def rounds(rig, count):
    return max(2, count // 10) if rig.setup.emulated else count


def race_until_seen(rig, frames, source):
    """Record a race, and run it again until each of these frames has come: on a busy computer, one
    thread may be done before another gets its turn."""
    with rig.chain.record() as seen:
        for _ in range(50):
            rig.run(RACE + source)
            if frames <= set(seen.frames):
                break
    return seen


@on(THREADED)
def test_frames_beside_gain_writes_are_never_latched_as_codes(rig):
    chain = rig.make(chips=1, gain=0.1)
    with chain.record() as seen:
        rig.run(f"""{RACE}
race(
    and_end(repeat({rounds(rig, 40)},
        lambda: setattr(leds, "gain", 0.1), lambda: setattr(leds, "gain", 0.12))),
    until_the_end(lambda: leds.write(b"\\xff"), lambda: leds.write(b"\\xf0")),
)""")
    assert max(seen.peak_currents) < 26.25 * 0.121
    assert {0xFF, 0xF0} <= set(seen.frames) <= {0, 0xFF, 0xF0}
    assert (chain.lit, chain.gains) == (0xF0, [pytest.approx(0.12, rel=0.008)])


@on(THREADED)
def test_two_threads_that_write_whole_frames_never_latch_a_mixture(rig):
    rig.make(chips=12, sdo=None)
    frames = {int("0f" * 12, 16), int("f0" * 12, 16)}
    source = f"""
low, high = b"\\x0f" * 12, b"\\xf0" * 12
leds.auto_write = False
leds.write(low)
def pause():
    for _ in range(1 if {rig.setup.emulated} else 500):
        pass
race(
    and_end(repeat({rounds(rig, 300)}, leds.show, pause)),
    until_the_end(lambda: leds.write(low), lambda: leds.merge(high, b"\\xff" * 12)),
)"""
    assert set(race_until_seen(rig, frames, source).frames) == frames


@on(THREADED[:3])
def test_a_thread_never_reads_half_of_anothers_edit(rig):
    chain = rig.make(chips=64, sdo=None, auto_write=False)
    rig.run(f"""{RACE}
def look():
    assert leds.value in (0, (1 << 512) - 1) and len(set(leds[::511])) == 1
race(
    and_end(repeat({3000 if rig.setup.runtime == "unix" else 100}, look)),
    until_the_end(lambda: leds.fill(False), lambda: leds.fill(True)),
)
leds.show()""")
    assert chain.lit == (1 << 512) - 1


@on(THREADED)
@pytest.mark.parametrize("auto_write", [False, True])
def test_two_threads_that_set_channels_of_one_byte_lose_neither_change(rig, auto_write):
    chain = rig.make(chips=1, auto_write=auto_write)
    count = rounds(rig, 100 if auto_write else 20_000 if rig.setup.runtime == "unix" else 1000)
    rig.run(
        f"""{RACE}
def toggle(n):
    def step():
        for on in (False, True):
            leds[n] = on
            assert leds[n] == on
    return repeat({count}, step)
race(toggle(1), toggle(6))
"""
        + ("" if auto_write else "leds.show()")
    )
    assert chain.lit == 0b0100_0010


@on(THREADED)
def test_a_thread_that_reads_waits_for_the_wires(rig):
    chain = rig.make(chips=3)
    chain.fail(2)
    rig.run(f"""{RACE}
leds.value = 7
answers = []
race(
    and_end(repeat({rounds(rig, 25)}, lambda: answers.append(leds.read_faults()))),
    until_the_end(lambda: leds.write(b"\\0\\0\\7"), leds.self_test),
)""")
    assert rig.eval("answers") == [[2]] * rounds(rig, 25)


@on(THREADED[:2])
def test_two_threads_that_trim_a_chip_each_lose_neither_trim(rig):
    chain = rig.make(gain=0.5, sdo=None)
    rig.run(f"""{RACE}
def trim(n):
    def step():
        for value in (1, 0.5):
            leds.chip(n).trim = value
            assert leds.chip(n).trim == value
    return repeat(15, step)
race(trim(0), trim(1))""")
    assert chain.gains == [0.25, 0.25]


@on(THREADED[:1])
def test_scheduled_callbacks_beside_threads_neither_hang_nor_latch_a_wrong_gain(rig):
    chain = rig.make(chips=2, gain=0.1)
    frames = {0, 0x3333, 0xF0F0, 0xFFFF}
    source = """
import micropython
calls = []
def callback(_):
    leds.write(b"\\x33\\x33"); leds.gain = 0.11; calls.append(1)
def schedule():
    leds.write(b"\\xf0\\xf0")
    if len(calls) < 60:
        try: micropython.schedule(callback, None)
        except RuntimeError: pass
race(
    and_end(repeat(30, lambda: setattr(leds, "gain", 0.12), lambda: leds.write(b"\\xff\\xff"))),
    until_the_end(schedule),
)"""
    seen = race_until_seen(rig, frames, source)
    assert set(seen.frames) == frames
    assert max(seen.peak_currents) < 26.25 * 0.121
    assert chain.lit == rig.eval("leds.value")
    assert chain.gains == [pytest.approx(rig.eval("leds.gain"), rel=0.008)] * 2


@on(THREADED[:2])
def test_threads_that_draw_gray_levels_beside_gain_writes_show_only_whole_pictures(rig):
    chain = rig.make(chips=2, gain=0.1, sdo=None)
    rig.run(
        "from tlc5916.grayscale import Grayscale\nlevels = Grayscale(leds, 1, refresh='manual')"
    )
    with chain.record() as seen:
        rig.run(f"""{RACE}
race(
    and_end(repeat(20, lambda: setattr(leds, "gain", 0.12), levels.refresh, levels.refresh)),
    until_the_end(lambda: levels.fill(1), lambda: levels.fill(0)),
    until_the_end(lambda: levels.merge(b"\\x0f\\x0f", b"\\xff\\xff")),
)
levels.refresh()""")
    assert set(seen.frames) <= {0, 0xFFFF, 0x0F0F}
    assert max(seen.peak_currents) < 26.25 * 0.121
    assert chain.frame == sum(level << n for n, level in enumerate(rig.eval("levels[:]")))


@on(THREADED[:2])
def test_threads_that_fill_a_picture_never_show_a_mixture(rig):
    chain = rig.make(chips=16, sdo=None)
    rig.run("from tlc5916.grayscale import Grayscale")
    with chain.record() as seen:
        rig.run(f"""{RACE}
levels = Grayscale(leds, 1, refresh="manual")
race(
    and_end(repeat(60, levels.show, levels.refresh)),
    until_the_end(lambda: levels.fill(1)),
    until_the_end(lambda: levels.fill(0)),
)""")
    assert seen.frames and set(seen.frames) <= {0, (1 << 128) - 1}


@on(THREADED[:2])
def test_two_threads_that_set_gray_levels_lose_neither_change(rig):
    chain = rig.make(chips=1)
    rig.run(f"""{RACE}
from tlc5916.grayscale import Grayscale
levels = Grayscale(leds, 1, refresh="manual")
def toggle(n):
    return repeat(200, lambda: levels.__setitem__(n, 0), lambda: levels.__setitem__(n, 1))
race(toggle(1), toggle(6))
levels.refresh()""")
    assert chain.frame == 0b0100_0010
