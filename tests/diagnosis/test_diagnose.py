"""Each verdict of `diagnose` against its cause, and what the chain goes through meanwhile."""

import math

import pytest

import rig as rigs
from tlc5916_tools.sim import Chain

MACHINE = rigs.Setup("machine", "spi")
QUICK = rigs.on([MACHINE, rigs.Setup("unix", "spi")])
PARTS = ["TLC5916", "TLC5917", "TLC5926", "TLC5927"]


def make(rig, part="TLC5916", real=720, load=None, **options):
    chain = rig.wire(part, 2, real, **load or {})
    rig.run(f"leds = {rig.constructor(**{'rext': 720} | options)}")
    rig.run("from tlc5916.diagnosis import diagnose")
    return chain


def verdicts(rig, seen="()"):
    rig.run(f"findings = diagnose(leds, {seen})")
    return rig.eval("[(f.cause, f.chip, f.channels) for f in findings]")


def words(rig):
    return rig.eval("' '.join([str(f) for f in findings])")


def starve(chain, channel, milliamps=8):
    """Leave a channel a supply that can drive only so much through a series resistor."""
    chain.loads[channel].ohms = 100
    chain.set_supply(milliamps * 0.1083, [channel])


@pytest.mark.parametrize(("milliamps", "volts"), [(3, 0.6), (26, 0.6), (52, 0.8), (120, 1.0)])
def test_the_simulated_output_regulates_wherever_the_datasheet_says_so(milliamps, volts):
    load = Chain(supply=2 + volts, forward=2, ohms=0).loads[0]
    assert load.operating_point(milliamps) == pytest.approx((milliamps, volts))


@rigs.on(dict.fromkeys([*rigs.IN_PROCESS, *rigs.EACH_RUNTIME]))
def test_three_causes_at_once_are_told_apart_and_the_chain_is_put_back(rig):
    chain = make(rig, current=20)
    rig.run("leds.value = 0x0F0F")
    configs = chain.configs[:]
    chain.fail(1, "hot"), chain.mend(1), chain.fail(5), starve(chain, 12)
    assert verdicts(rig) == [("heat", 0, [1]), ("led", 0, [5]), ("headroom", 1, [12])]
    assert (chain.lit, chain.configs, chain.modes) == (0x0F0F, configs, ["normal"] * 2)


@QUICK
@pytest.mark.parametrize("part", PARTS)
def test_a_healthy_chain_has_no_findings_and_takes_one_read(rig, part):
    chain = make(rig, part)
    with chain.record() as seen:
        assert verdicts(rig) == []
    assert seen.switches == ["special", "normal"]


@QUICK
@pytest.mark.parametrize("part", PARTS)
def test_a_shorted_led_is_found_and_named_only_by_parts_that_can(rig, part):
    chain = make(rig, part)
    chain.fail(2, "short"), chain.fail(3, "open"), chain.fail(4, "ground")
    detects = part.endswith("7")
    assert verdicts(rig) == [("led", 0, [2, 3, 4] if detects else [3, 4])]
    assert ("open, shorted" in words(rig)) == detects
    assert "OUT3, OUT4): " + ("if these LEDs light" if detects else "probably") in words(rig)


@QUICK
@pytest.mark.parametrize("cause", ["supply", "rext", "shutdown"])
def test_a_whole_chip_that_fails_points_to_its_supply_resistor_or_shutdown(rig, cause):
    chain = make(rig, real=[720, math.inf if cause == "rext" else 720], unused=(15,))
    if cause == "supply":
        chain.set_supply(0, range(8, 16))
    chain.overheat(1, cause == "shutdown")
    assert verdicts(rig) == [("chip", 1, list(range(8, 15)))]
    assert all(word in words(rig) for word in ("LED supply", "R-EXT", "shutdown"))


@QUICK
def test_a_supply_that_makes_a_tlc5917_call_healthy_leds_shorted_is_named(rig):
    make(rig, "TLC5917", load={"supply": 5})
    assert [cause for cause, *_ in verdicts(rig)] == ["chip", "chip"]
    assert "over 2.2 V" in words(rig)


@QUICK
def test_a_global_shutdown_that_has_passed_was_heat_even_on_a_dark_chip(rig):
    chain = make(rig)
    chain.overheat(0), chain.overheat(0, False)
    assert verdicts(rig) == [("heat", 0, list(range(8)))]
    assert "loose contact" in words(rig)
    assert verdicts(rig) == []


@QUICK
@pytest.mark.parametrize("between", ["leds.gain = 0.5; seen = ()", "seen = leds.read_faults()"])
def test_heat_is_still_told_after_a_gain_write_or_a_read_has_wiped_it(rig, between):
    chain = make(rig)
    rig.run("leds.fill(True)")
    chain.fail(9, "hot"), chain.mend(9)
    rig.run(between)
    assert verdicts(rig, "seen") == [("heat", 1, [9])]


@QUICK
def test_an_output_that_cools_while_the_gain_is_low_is_not_taken_for_headroom(rig):
    chain = make(rig)
    chain.fail(3, "hot")
    chain.watchers.append(
        lambda event, _: event == "mode" and chain.gains[0] < 0.9 and chain.mend(3)
    )
    assert verdicts(rig) == [("heat", 0, [3])]


@QUICK
def test_a_chip_that_lost_power_gets_its_gain_back(rig):
    chain = make(rig, gain=0.25)
    chain.power_cycle(1)
    assert verdicts(rig) == [("heat", 1, list(range(8, 16)))]
    assert "lost power" in words(rig)
    assert chain.gains == [0.25, 0.25]


@QUICK
def test_a_supply_barely_above_the_forward_voltage_is_too_little_headroom(rig):
    make(rig, load={"supply": 3.0, "forward": 3.0})
    assert verdicts(rig) == [("headroom", 0, list(range(8))), ("headroom", 1, list(range(8, 16)))]
    assert "26.0 mA is gone at 9.3 mA" in words(rig)


@QUICK
def test_headroom_is_found_where_the_lowest_current_would_pass_for_a_short(rig):
    chain = make(rig, "TLC5917")
    chain.loads[6].ohms, chain.loads[6].forward = 1000, 22  # 1 kilohm in series with 2 V
    chain.set_supply(12, [6])
    assert chain.loads[6].operating_point(5)[1] > chain.part.short_trip
    assert verdicts(rig) == [("headroom", 0, [6])]


@QUICK
def test_a_low_gain_fakes_no_short_on_a_healthy_neighbour_then_or_afterwards(rig):
    chain = make(rig, "TLC5917", load={"supply": 4.5, "ohms": 30})
    assert chain.loads[0].operating_point(5)[1] > chain.part.short_trip
    assert chain.loads[0].operating_point(26)[1] > chain.part.short_return
    rig.run("leds.fill(True)")
    chain.fail(3)
    assert verdicts(rig) == [("led", 0, [3])]
    assert rig.eval("leds.read_faults()") == [3]


@rigs.on([MACHINE])
@pytest.mark.parametrize("milliamps", [5, 5.2, 8, 20, 100])
@pytest.mark.parametrize("part", ["TLC5916", "TLC5927"])
def test_tests_run_at_specified_currents_and_never_above_each_chips_own(rig, part, milliamps):
    rext = 720 if milliamps < 26 else 180
    chain = make(rig, part, rext, rext=rext, current=milliamps)
    rig.run("leds.chip(1).trim = 1.04")
    wanted, used = chain.currents, []
    chain.fail(0), chain.fail(chain.channels - 1)
    chain.watchers.append(lambda event, level: event == "oe" and used.append(chain.currents))
    assert [cause for cause, *_ in verdicts(rig)] == ["led", "led"]
    for chip, tried in enumerate(zip(*used, strict=True)):
        assert max(tried) == wanted[chip]
        assert min(5, wanted[chip]) <= min(tried) <= max(5.2, 18900 / rext / 11.9)


@QUICK
def test_without_rext_no_lower_current_is_tried_and_the_finding_says_so(rig):
    chain = make(rig, rext=None)
    starve(chain, 2)
    gains = []
    chain.watchers.append(lambda *_: gains.extend(chain.gains))
    assert verdicts(rig) == [("led", 0, [2])]
    assert "not ruled out: that needs rext=" in words(rig)
    assert set(gains) == {127 / 128}


@QUICK
@pytest.mark.parametrize(("part", "milliamps"), [("TLC5916", 2.5), ("TLC5926", 4)])
def test_below_the_specified_current_no_cause_is_claimed(rig, part, milliamps):
    make(rig, part, current=milliamps).fail(1)
    assert verdicts(rig) == [("unknown", 0, [1])]


STATE = "leds.value, leds.current, [(leds.chip(n).trim, leds.chip(n).config) for n in (0, 1)]"


def make_busy(rig):
    """A chain with faults, a trim, an override, and a frame that waits."""
    chain = make(rig, current=20, auto_write=False)
    rig.run("leds.chip(0).trim = 0.9; leds.chip(1).config = 0x5B")
    rig.run("leds.value = 0x1881; leds.show(); leds.value = 0x4002")
    chain.fail(5), starve(chain, 13, 6)
    return chain


@QUICK
@pytest.mark.parametrize("setting", ["pass", "leds.enabled = False", "leds.brightness = 0.25"])
def test_the_waiting_frame_trims_overrides_and_dimming_all_survive(rig, setting):
    chain = make_busy(rig)
    rig.run(setting)
    before = rig.eval(STATE), chain.configs[:], chain.frame
    assert verdicts(rig) == [("led", 0, [5]), ("headroom", 1, [13])]
    assert (rig.eval(STATE), chain.configs, chain.frame) == before
    rig.wait(0.001)
    with chain.record() as seen:
        rig.wait(0.01)
    assert seen.duty(0) == pytest.approx(rig.eval("leds.enabled * leds.brightness"), abs=0.01)


@rigs.on([MACHINE])
def test_ctrl_c_at_any_step_leaves_the_chain_as_it_was_and_never_brighter(rig):
    chain = make_busy(rig)
    names, wanted = rig.board.names, chain.currents
    before = rig.eval(STATE), chain.configs[:], chain.lit, chain.modes
    steps, stop_at = [], None

    def watch(gpio, _level):
        if gpio in (17, 20):  # LE and OE mark the steps of every sequence
            steps.append(gpio)
            if len(steps) == stop_at:
                raise KeyboardInterrupt

    rig.circuit.watchers.append(watch)
    verdicts(rig)
    for stop_at in range(1, len(steps) + 1, 5):
        steps.clear()
        with chain.record() as seen, pytest.raises(KeyboardInterrupt):
            names["diagnose"](names["leds"])
        assert (rig.eval(STATE), chain.configs, chain.lit, chain.modes) == before, stop_at
        assert all(peak <= mA for peak, mA in zip(seen.peak_currents, wanted, strict=True))
    assert stop_at > 100


@rigs.on([MACHINE])
def test_what_a_callback_sets_meanwhile_holds_afterwards(rig):
    chain = make(rig)
    chain.fail(5)
    leds, calls = rig.board.names["leds"], []

    def callback(*_):
        if chain.gains[0] < 0.9 and not calls:
            calls.append(True)
            leds.gain, leds.value = 0.125, 3

    chain.watchers.append(callback)
    assert verdicts(rig) == [("led", 0, [5])]
    assert (chain.gains, chain.lit) == ([0.125] * 2, 3)


@QUICK
def test_missing_wires_and_bad_channels_are_errors_not_verdicts(rig):
    chain = make(rig)
    rig.run("leds.value = 6")
    rig.refuses("IndexError", "diagnose(leds, [16])", "no channel 16")
    for rig.circuit.sdo_stuck in (0, 1):
        rig.refuses("RuntimeError", "diagnose(leds)", "SDO")
    assert chain.lit == 6
    rig.run("clean_up()")
    make(rig, sdo=None)
    rig.refuses("RuntimeError", "diagnose(leds)", "sdo=")


@rigs.on([rigs.Setup("unix", "spi")])
def test_the_driver_alone_loads_none_of_these_modules(rig):
    rig.make()
    rig.run("import sys; leds.read_faults()")
    names = {"tlc5916.diagnosis", "tlc5916.monitor", "tlc5916.balance"}
    assert not names & set(rig.eval("list(sys.modules)"))


@rigs.on([MACHINE])
def test_a_running_grayscale_is_diagnosed_and_carries_on(rig):
    chain = make(rig, current=20)
    rig.run("from tlc5916.grayscale import Grayscale")
    rig.run("levels = kept(Grayscale(leds, bits=2, gamma=1)); levels[0] = 1")
    configs = chain.configs[:]
    with chain.record() as before:
        rig.run("time.sleep(0.5)")
    chain.fail(5), starve(chain, 12)
    assert verdicts(rig) == [("led", 0, [5]), ("headroom", 1, [12])]
    with chain.record() as seen:
        rig.run("time.sleep(0.5)")
    assert (seen.ever_lit, chain.configs) == (1, configs)
    assert seen.duty(0) == pytest.approx(before.duty(0), rel=0.1)
