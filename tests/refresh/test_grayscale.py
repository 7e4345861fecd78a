"""Gray levels, from the simulated chip's on-times."""

import itertools

import pytest

from interrupting import interrupted
from refreshing import ALL, OLDER, PIO, THREAD, TIMER, expose, refreshes, start, steps
from rig import Setup, on


@on(ALL + OLDER)
def test_on_times_follow_the_levels_and_no_pulse_switches_the_mode(rig):
    chain = start(rig)
    levels = [15, 0, 1, 2, 7, 8, 10, 14]
    with chain.record() as recorded:
        rig.run(f"levels[:] = {levels}")
        seen = expose(rig)
    assert steps(seen, 15, 8) == pytest.approx(levels, abs=0.1)
    assert (seen.on_time(1), recorded.switches) == (0, [])
    by = "pio" if rig.setup.emulated else "timer" if rig.setup.micro else "thread"
    assert rig.eval("levels.refreshed_by, levels.depth, list(levels)") == (by, 4, levels)
    if by != "thread":
        assert 1e9 / seen.length == pytest.approx(rig.eval("levels.refresh_rate"), rel=0.02)


@on(PIO[:1] + TIMER[:1])
@pytest.mark.parametrize("part", ["TLC5916", "TLC5926"])
def test_gamma_follows_its_curve_and_no_level_above_0_is_dark(rig, part):
    start(rig, "bits=8, gamma=2.2", part)
    rig.run("levels[:4] = [255, 128, 1, 0]")
    top = 2 ** rig.eval("levels.depth") - 1
    assert top == 4095 or not rig.setup.emulated
    expected = [top, top * (128 / 255) ** 2.2, 1, 0]
    assert steps(expose(rig), top, 4) == pytest.approx(expected, rel=0.01, abs=0.55)


@on(TIMER)
def test_twelve_bits_and_a_depth_of_the_users_choosing(rig):
    start(rig, "bits=12, gamma=1, depth=6")
    rig.run("levels[:3] = [4095, 2048, 1]")
    assert steps(expose(rig), 63, 3) == pytest.approx([63, 32, 1], abs=0.2)


@on(PIO + TIMER[:1])
def test_brightness_and_enabled_act_on_the_picture(rig):
    chain = start(rig)
    rig.run("levels[:2] = [15, 5]")
    full = expose(rig)
    rig.run("levels.brightness = 0.25")
    dim = expose(rig)
    assert dim.on_time(0) / dim.length == pytest.approx(full.on_time(0) / full.length / 4, rel=0.02)
    assert steps(dim, 15, 2) == pytest.approx([15, 5], abs=0.1)
    rig.run("leds.brightness = 1e-6")
    assert 0 < expose(rig).on_time(1) < dim.on_time(1) / 2
    rig.run("leds.brightness = 1; leds.enabled = False")
    refreshes(rig, 2)
    with chain.record() as recorded:
        rig.run("leds.gain = 0.5")
        refreshes(rig, 1.5)
    assert recorded.ever_lit == 0


@on(PIO + THREAD)
def test_no_refresh_mixes_two_pictures(rig):
    chain = start(rig, auto_write=False)
    rig.run("levels[0] = 15; levels.show()")
    refreshes(rig, 2)
    with chain.record() as recorded:
        rig.run("for n in range(8):\n levels[n % 2] = 0; levels[1 - n % 2] = 15; levels.show()")
        refreshes(rig, 2)
    runs = [len(list(run)) for _, run in itertools.groupby(recorded.frames)]
    assert set(recorded.frames) <= {1, 2}
    assert all(run % 4 == 0 for run in runs[1:-1])
    assert len(runs) > 3 or rig.setup in THREAD


@on(ALL)
def test_gain_and_faults_work_meanwhile_and_the_driver_is_whole_afterwards(rig):
    chain = start(rig, auto_write=False)
    chain.fail(1)
    chain.fail(2)
    with chain.record() as recorded:
        rig.run("levels[0] = 15; levels[1] = 1; levels.show(); levels[3] = 9; leds.current = 10")
        assert rig.eval("leds.read_faults(), leds.count_chips()") == ([1], 1)
        assert expose(rig).on_time(0) > 0
    assert (recorded.ever_lit, chain.currents) == (1, [pytest.approx(10, rel=0.008)])
    for write in ("leds[0] = True", "leds.fill(True)", "leds.show()", "Grayscale(leds)"):
        rig.refuses("RuntimeError", write, "Grayscale")
    rig.run("levels.deinit(); leds.value = 0x84; leds.show(); leds.gain = 0.5")
    assert rig.eval("leds.read_faults()") == [2]
    assert (chain.lit, chain.gains) == (0x80, [0.5])
    rig.refuses("RuntimeError", "levels[0] = 1", "deinitialised")


@on(PIO + TIMER[:1])
def test_a_brightness_set_before_or_meanwhile_holds_afterwards(rig):
    chain = rig.make(chips=1)
    rig.run(
        "from tlc5916.grayscale import Grayscale\nleds[0] = True; leds.brightness = 0.5\n"
        "with Grayscale(leds, bits=2, gamma=1) as levels: levels.brightness = 0.25"
    )
    rig.wait(0.001)
    with chain.record() as recorded:
        rig.wait(0.002)
    assert recorded.duty(0) == pytest.approx(0.25, abs=0.01)


@on(THREAD + TIMER[:1])
def test_a_manual_refresh_lights_only_while_it_runs(rig):
    chain = start(rig, "bits=3, gamma=1, refresh='manual'")
    with chain.record() as recorded:
        rig.run("levels[:2] = [7, 2]")
        rig.wait(0.1)
        assert recorded.ever_lit == 0
        rig.run("levels.refresh()")
    assert (len(recorded.pulses), chain.lit) == (3, 0)
    assert recorded.on_time(1) / recorded.on_time(0) == pytest.approx(2 / 7, rel=0.02)


@on(PIO[:1] + TIMER[:1])
def test_setting_a_level_and_show_allocate_nothing(rig):
    start(rig, auto_write=False)
    rig.run(
        "import micropython\ndef calls():\n micropython.heap_lock()\n"
        " try: levels.fill(1); levels[0] = 15; levels[-7] = levels[2] + 2; levels.show()\n"
        " finally: micropython.heap_unlock()\ncalls()"
    )
    assert steps(expose(rig), 15, 3) == pytest.approx([15, 3, 1], abs=0.1)


@on(THREAD + TIMER[:1])
def test_bad_arguments_change_nothing(rig):
    chain = start(rig)
    for error, call in [
        ("ValueError", "levels[0] = 16"),
        ("ValueError", "levels[:2] = [1, -1]"),
        ("ValueError", "levels[:2] = [1]"),
        ("TypeError", "levels.fill(0.5)"),
        ("IndexError", "levels[8] = 1"),
    ]:
        rig.refuses(error, call)
    assert rig.eval("levels[:]") == [0] * 8
    rig.run("levels.deinit(); leds[0] = True")
    for options in ("bits=0", "bits=13", "gamma=0", "depth=13", "refresh='dma'"):
        rig.refuses("ValueError", f"Grayscale(leds, {options})", options.partition("=")[0])
    rig.refuses("TypeError", "Grayscale(8)", "TLC5916")
    assert chain.lit == 1
    rig.run("clean_up()")
    rig.make(oe=None)
    rig.refuses("RuntimeError", "Grayscale(leds)", "oe=")


@on([Setup("machine", "spi")])
def test_a_callback_anywhere_in_a_fill_shows_no_half_of_it_or_of_its_own(rig):
    chain = start(rig, "bits=2, gamma=1, refresh='manual'", auto_write=False)
    levels = rig.board.names["levels"]

    def callback():
        levels.fill(2)
        levels.show()
        levels.refresh()

    point, reached = 0, True
    while reached:
        levels.fill(0)
        levels.show()
        with chain.record() as recorded:
            reached = interrupted(rig.board.names, "levels.fill(1); levels.show()", point, callback)
            levels.refresh()
        assert set(recorded.frames) <= {0, 0xFF}
        assert recorded.frames[-2:] == {1: [0xFF, 0], 2: [0, 0xFF]}[levels[0]]
        assert len(set(levels)) == 1
        point += 1
    assert point > 20


@on(THREAD)
def test_numpys_numbers_and_arrays_serve_as_levels(rig):
    rig.run("import numpy as np")
    start(rig, "bits=np.int64(4), gamma=np.float32(1), refresh='manual'")
    rig.run("levels.fill(np.uint8(1)); levels[:3] = np.array([15, 0, 7], np.uint8)")
    rig.run("levels[np.int64(4)] = np.int16(9); levels[5] = np.True_; levels.sleep(np.float32(0))")
    assert steps(expose(rig), 15, 6) == pytest.approx([15, 0, 7, 1, 9, 15], abs=0.1)
