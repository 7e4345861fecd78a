"""Rows behind a binary decoder, which always has one of them on."""

import itertools

import pytest

from refreshing import ALL, PIO, THREAD, TIMER, refreshes
from rig import Setup, on
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.exposure import Exposure

HERE = [Setup("machine", "spi"), Setup("blinka", "python")]
ADDRESS = [2, 3, 4]
# No column is lit in two rows, so that light on a wrong row cannot pass for another pixel.
PICTURE = {(1, 0), (6, 1), (0, 2), (5, 2), (7, 4)}


def start(rig, options="", pins=ADDRESS, count=5, before="pass", **driver):
    chain = rig.make(chips=1, **driver)
    rig.run(f"""
from tlc5916.matrix import Decoder, Matrix
{before}
levels = matrix = Matrix(leds, rows=Decoder({pins}, count={count}), {options})
for x, y in {sorted(PICTURE)}: matrix.pixel(x, y, True)""")
    return chain


def watch(rig, pins=ADDRESS):
    return Exposure(rig.circuit, pins, decoded=True)


def pixels(seen):
    """Every (x, y) that got any light."""
    return {(x, y) for *_, lit, rows in seen.pulses for y in rows for x in range(8) if lit >> x & 1}


def shown(rig, pins=ADDRESS):
    refreshes(rig, 1.2)
    with watch(rig, pins) as seen:
        refreshes(rig, 3.2 if rig.setup in TIMER else 2.2)
    return seen


@on(ALL)
@pytest.mark.parametrize(("pins", "count"), [(ADDRESS, None), ([7, 5, 8, 6], 5)])
def test_each_pixel_lights_at_its_level_on_its_own_row_and_no_other(rig, pins, count):
    start(rig, "bits=2, gamma=1", pins, count)
    rig.run("matrix.pixel(6, 1, 1)")
    height = count or 8
    assert rig.eval("matrix.height, matrix.rows.count, matrix.width") == (height, height, 8)
    seen = shown(rig, pins)
    assert pixels(seen) == PICTURE
    one = seen.one_refresh(2 * height)
    assert one.on_time(6, 1) / one.on_time(7, 4) == pytest.approx(1 / 3, abs=0.02)


@on(ALL)
def test_nothing_that_pauses_or_ends_the_refresh_lights_a_wrong_row(rig):
    chain = start(rig, before="leds.fill(True)")
    with watch(rig) as seen:
        for call in (
            "leds.gain = 0.5",
            "leds.read_faults()",
            "matrix.read_faults()",
            "leds.brightness = 0.5",
            "leds.enabled = False; leds.gain = 0.25; leds.enabled = True",
            "leds.brightness = 1",
        ):
            rig.run(call)
            refreshes(rig, 1.2)
            assert pixels(seen) <= PICTURE, call
        rig.run("matrix.deinit(); leds.gain = 0.5")
        rig.wait(0.001)
    assert (pixels(seen), chain.lit) == (PICTURE, 0)
    rig.run("leds[3] = True")
    assert chain.lit_channels == [3]


@on(PIO + HERE)
def test_a_second_matrix_and_closing_the_driver_light_no_wrong_row(rig):
    chain = start(rig, before="leds.fill(True)")
    with watch(rig) as seen:
        refreshes(rig, 2)
        rig.run("matrix.deinit()")
        rig.run(f"levels = Matrix(leds, rows=Decoder({ADDRESS})); levels.pixel(1, 0, 1)")
        refreshes(rig, 2)
        rig.run("leds.deinit()")
    assert (pixels(seen), chain.lit) == (PICTURE, 0)


@on(PIO + HERE)
def test_a_fault_is_found_on_its_own_row(rig):
    chain = start(rig)

    def only_on_row_3(gpio, level):
        if gpio in ADDRESS:
            there = [rig.circuit.levels.get(pin) for pin in ADDRESS] == [1, 1, 0]
            chain.fail(6) if there else chain.mend(6)

    rig.run("matrix.fill(1)")
    rig.circuit.watchers.append(only_on_row_3)
    found = rig.eval("leds.read_faults(), matrix.read_faults()")
    rig.run("matrix.pixel(6, 3, 0)")
    with watch(rig) as seen:
        unlit = rig.eval("leds.read_faults(), leds.self_test()")
    rig.circuit.watchers.remove(only_on_row_3)
    assert (found, unlit) == (([6], [(6, 3)]), ([], [6]))
    assert {y for _, y in pixels(seen)} == set(range(5))


@on(HERE)
@pytest.mark.parametrize("call", ["matrix.refresh()", "matrix.read_faults()", "leds.gain = 0.3"])
def test_ctrl_c_at_any_point_leaves_the_matrix_dark_and_no_wrong_row_lit(rig, call):
    chain = start(rig, "refresh='manual'")
    edges = itertools.count()

    def interrupt(gpio, level):
        if gpio in (17, 20, *ADDRESS) and next(edges) == 0:
            raise KeyboardInterrupt

    for after in itertools.count():
        rig.run("leds.gain = 0.5")
        edges = itertools.count(-after)
        with watch(rig) as seen:
            rig.circuit.watchers.append(interrupt)
            try:
                exec(call, rig.board.names)
                break
            except KeyboardInterrupt:
                assert chain.lit == 0, after
            finally:
                rig.circuit.watchers.remove(interrupt)
            rig.run("leds.gain = 0.4; matrix.refresh()")
        assert pixels(seen) == PICTURE, after
    assert after > 5


@on(HERE)
def test_a_broken_sdo_wire_raises_and_lights_no_wrong_row(rig):
    start(rig, "refresh='manual'")
    with watch(rig) as seen:
        rig.circuit.sdo_stuck = 1
        rig.refuses("RuntimeError", "matrix.read_faults()", "SDO")
        rig.circuit.sdo_stuck = None
        rig.run("matrix.refresh()")
    assert pixels(seen) == PICTURE


@on(THREAD + TIMER[:1])
def test_a_bad_decoder_is_refused_and_the_driver_goes_on(rig):
    chain = rig.make(chips=1)
    rig.run("from tlc5916.matrix import Decoder, Matrix\nleds[0] = True")
    for error, options, saying in [
        ("TypeError", "Decoder(2)", "a list"),
        ("ValueError", "Decoder([])", "address pins"),
        ("ValueError", "Decoder([2, 3], count=5)", "from 1 to 4"),
        ("ValueError", "Decoder([2, 2])", "same pin"),
        ("ValueError", "Decoder([2, 20])", "address bit 1 and oe"),
        ("TypeError", "Decoder([2, leds.get_pin(1)])", "GPIO"),
        ("ValueError", "Decoder([2, 3]), row_on=False", "leave row_on out"),
    ]:
        rig.refuses(error, f"Matrix(leds, {options})", saying)
    assert chain.lit == 1


def test_a_floating_address_line_may_choose_either_row():
    circuit = Circuit(Chain(chips=1))
    for gpio, level in [(2, 1), (4, 0), (18, 0), (19, 0), (17, 0)]:
        circuit.drive(gpio, level)
    circuit.spi(18, 19, 1e6, b"\x01")
    with Exposure(circuit, ADDRESS, decoded=True) as seen:
        for gpio, level in [(17, 1), (17, 0), (20, 0), (20, 1)]:
            circuit.wait(1e-5)
            circuit.drive(gpio, level)
        circuit.drive(4, 1)  # before the output has turned off
    assert pixels(seen) == {(0, 1), (0, 3), (0, 5), (0, 7)}


@on(TIMER[:1])
@pytest.mark.parametrize("call", ["matrix.deinit()", "leds.enabled = False", "leds.deinit()"])
def test_going_dark_needs_no_heap(rig, call):
    start(rig, before="leds.fill(True)")
    rig.run(f"""
import micropython
def locked():
    micropython.heap_lock()
    try: {call}
    finally: micropython.heap_unlock()
locked()""")
    with watch(rig) as seen:
        rig.run("time.sleep(0.05)")
    assert seen.pulses == []
