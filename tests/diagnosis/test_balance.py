"""Trims, and the helper that finds them. A chip's tolerance is an R-EXT other than the one told."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rig as rigs
from tlc5916 import TLC5916
from tlc5916.balance import match, set_trims
from tlc5916_tools import sim

QUICK = rigs.on([rigs.Setup("machine", "spi"), rigs.Setup("unix", "spi")])
STEPS = sorted({(64 + d) * hc / cm for d in range(64) for hc in (1, 2) for cm in (256, 768)})


def spread(values):
    return max(values) / min(values) - 1


def make(rig, real, part="TLC5916", **options):
    chain = rig.wire(part, len(real), real)
    rig.run(f"leds = {rig.constructor(**{'rext': 720} | options)}")
    rig.run("from tlc5916.balance import match, set_trims")
    return chain


def balance(rig, measured, ratios=None):
    rig.run(f"result = match(leds, {measured}, {ratios}); set_trims(leds, result.trims)")


@rigs.on(rigs.EACH_RUNTIME)
def test_measured_currents_become_trims_that_match_the_chips(rig):
    chain = make(rig, [690, 750, 715], current=20)
    before = chain.currents
    balance(rig, before)
    assert spread(before) > 0.08 and spread(chain.currents) <= 0.01
    assert rig.eval("result.unmatched") == []
    assert max(rig.eval("result.errors")) == pytest.approx(spread(chain.currents), abs=1e-4)


@QUICK
@pytest.mark.parametrize("part", ["TLC5916", "TLC5926"])
def test_a_white_keeps_its_proportions_when_the_master_changes(rig, part):
    chain = make(rig, [720, 470, 1000], part, rext=[720, 470, 1000], current=18)

    def shares():
        return [mA * lux / want for mA, lux, want in zip(chain.currents, luxes, white, strict=True)]

    luxes, white = [21, 55, 7.5], [3, 6, 1]
    balance(rig, [mA * lux for mA, lux in zip(chain.currents, luxes, strict=True)], white)
    assert spread(shares()) <= 0.01
    for milliamps in (15, 10, 6):
        rig.run(f"leds.current = {milliamps}")
        assert spread(shares()) <= 1 / 64  # each chip is within half a step
        assert chain.currents[0] == pytest.approx(milliamps, rel=0.06)


@QUICK
def test_measurements_count_from_the_trims_and_overrides_that_were_in_force(rig):
    chain = make(rig, [700, 740, 720], gain=0.9)
    rig.run("leds.chip(0).trim = 0.8; leds.chip(1).gain = 0.5")
    dimmest = min(chain.currents)
    balance(rig, chain.currents)
    assert spread(chain.currents) <= 0.01
    assert 0.94 * dimmest < min(chain.currents) <= dimmest


@QUICK
def test_chips_that_match_already_keep_a_trim_of_one_and_matching_sets_nothing(rig):
    chain = make(rig, [720, 720])
    with chain.record() as seen:
        assert rig.eval("match(leds, [26, 26]).trims") == [1, 1]
        assert rig.eval("match(leds, [26, 20]).trims")[0] < 0.8
    assert seen.switches == []


@QUICK
def test_a_chip_that_the_gain_cannot_bring_down_is_named_and_the_others_match(rig):
    chain = make(rig, [720, 700, 200], gain=0.2)
    balance(rig, chain.currents)
    assert rig.eval("result.unmatched") == [2]
    assert spread(chain.currents[:2]) <= 0.01 and chain.gains[2] == pytest.approx(1 / 12)
    assert "chip 2 stays" in rig.eval("str(result)") and "larger R-EXT" in rig.eval("str(result)")


@QUICK
def test_steps_too_coarse_for_many_chips_are_reported(rig):
    chain = make(rig, [720 - 1.1 * n for n in range(12)], gain=0.56)
    balance(rig, chain.currents)
    above = [n for n, mA in enumerate(chain.currents) if mA > 1.01 * min(chain.currents)]
    assert rig.eval("result.unmatched") == above != []
    assert "too coarse" in rig.eval("str(result)")


@settings(max_examples=60)
@given(st.lists(st.floats(0.94, 1.06), min_size=2, max_size=5), st.floats(0.11, 1.0))
def test_chips_match_whenever_a_search_of_all_steps_says_that_they_can(errors, gain):
    chain = sim.Chain(chips=len(errors), rext=[720 * error for error in errors])
    with sim.machine(sim.Circuit(chain)):
        leds = TLC5916.from_pins(18, 19, 17, 20, chips=len(errors), gain=gain)
        before = chain.currents
        result = match(leds, before)
        set_trims(leds, result.trims)
    assert all(after <= was for after, was in zip(chain.currents, before, strict=True))
    assert min(chain.currents) > 0.935 * min(before)
    assert bool(result.unmatched) == (spread(chain.currents) > 0.01)
    options = [[step * 18900 / ohms for step in STEPS] for ohms in chain.rext]
    for low in itertools.chain(*options):
        if 0.96 <= low / min(before) <= 0.99:
            assert not (
                result.unmatched and all(any(1 <= mA / low <= 1.01 for mA in o) for o in options)
            )


@QUICK
def test_set_trims_is_one_gain_write_that_keeps_the_frame(rig):
    chain = make(rig, [720] * 3, gain=0.5)
    rig.run("leds.value = 0x010203")
    rig.run("leds.gain = 0.5")
    with chain.record() as one:
        rig.run("leds.gain = 0.5")
    with chain.record() as seen:
        rig.run("set_trims(leds, (1, 0.5, 1.5))")
    assert seen.switches == one.switches
    assert (chain.gains, chain.lit) == ([0.5, 0.25, 0.75], 0x010203)
    assert rig.eval("leds.chip(2).trim") == 1.5


@QUICK
@pytest.mark.parametrize(
    ("error", "call", "saying"),
    [
        ("ValueError", "match(leds, [20])", "1 values for 2 chips"),
        ("ValueError", "match(leds, [20, 0])", "measured[1] must be a number above 0"),
        ("ValueError", "match(leds, [20, -3])", "measured[1]"),
        ("ValueError", "match(leds, [20, float('nan')])", "measured[1]"),
        ("ValueError", "match(leds, [20, 20], [1, 0])", "ratios[1]"),
        ("TypeError", "match(leds, [20, '20'])", "measured[1]"),
        ("TypeError", "match(leds, 20)", "a number for each chip"),
        ("ValueError", "set_trims(leds, [0.5, 3])", "chip 1"),
    ],
)
def test_bad_numbers_are_refused_and_change_nothing(rig, error, call, saying):
    chain = make(rig, [720, 720], gain=0.5)
    rig.refuses(error, call, saying)
    assert chain.gains == [0.5, 0.5] and rig.eval("leds.chip(0).trim") == 1
