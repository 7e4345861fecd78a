"""The configuration code, against the datasheet and against the simulated chip."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rig import EACH_RUNTIME, Setup, on
from tlc5916.gain import code_for, full_scale, gain_of

DESKTOP = [Setup("blinka", "python"), Setup("unix", "spi")]


@pytest.mark.parametrize(("code", "gain"), [(0xFF, 127 / 128), (0x03, 0.5), (0x00, 1 / 12)])
def test_the_datasheets_three_example_codes(code, gain):
    assert gain_of(code) == pytest.approx(gain)
    assert code_for(gain) == code


def test_cc0_is_the_most_significant_bit_of_d():
    assert (gain_of(0b0000_0111), gain_of(0b1000_0011)) == (0.75, 0.5 + 1 / 128)


@on(EACH_RUNTIME)
@pytest.mark.parametrize(("rext", "milliamps"), [(720, 26), (360, 52)])
def test_the_datasheets_currents_at_power_up_gain(rig, rext, milliamps):
    chain = rig.make(rext=rext)
    assert chain.currents == pytest.approx([milliamps] * 2, rel=0.002)
    assert rig.eval("leds.current") == pytest.approx(chain.currents[0])


@on(DESKTOP)
@pytest.mark.parametrize("part", ["TLC5916", "TLC5926"])
def test_all_256_codes_reach_the_right_chip_and_mean_what_the_chip_makes_of_them(rig, part):
    chain = rig.make(part, sdo=None)
    for code in range(256):
        rig.run(f"leds.chip({code & 1}).config = {code}")
        assert chain.configs[code & 1] == code
        assert rig.eval("[leds.chip(n).gain for n in (0, 1)]") == pytest.approx(chain.gains)


def test_every_codes_gain_leads_back_to_it_with_an_rext_that_suits_its_cm():
    for code in range(256):
        assert code_for(gain_of(code), None if code & 1 else 720) == code


@given(st.floats(1 / 12, 1), st.floats(160, 7000))
def test_the_step_is_the_nearest_of_those_that_are_specified_for_the_current(gain, rext):
    code, milliamps = code_for(gain, rext), gain * full_scale(rext)
    codes = range(256)
    if 0.25 <= gain <= 127 / 384 and not 10 <= milliamps <= 40:
        codes = range(int(milliamps > 40), 256, 2)
        assert code in codes
    elif 0.248 < gain < 0.335 and not 10 <= milliamps <= 40:
        codes = [code]  # within half a step of the overlap, either rule may hold
        assert gain_of(code) == pytest.approx(gain, rel=0.008)
    assert abs(gain_of(code) - gain) <= min(abs(gain_of(each) - gain) for each in codes) + 1e-12


@pytest.mark.parametrize(("rext", "cm"), [(None, 1), (720, 0), (400, 1), (100, 1)])
def test_where_both_cm_values_give_a_gain_the_current_decides(rext, cm):
    assert code_for(0.25, rext) & 1 == cm


@given(st.floats(14, 157))
def test_no_step_lies_above_120_ma(rext):
    scale = full_scale(rext)
    assert 118 < gain_of(code_for(120 / scale, rext)) * scale <= 120.001


@on(DESKTOP)
def test_trims_follow_the_master_and_a_chips_own_setting_holds_until_it_is_set(rig):
    chain = rig.make(gain=0.5)
    rig.run("leds.chip(0).trim = 0.5; leds.chip(1).gain = 0.75; leds.chip(0).trim = 1.5")
    assert chain.gains == [0.75, 0.75]
    rig.run("leds.gain = 0.25")
    assert chain.gains == [0.375, 0.25]
    assert rig.eval("leds.gain, leds.chip(0).trim, leds.chip(-1).trim") == (0.25, 1.5, 1.0)


@on(DESKTOP)
def test_current_reads_back_as_set_whatever_chip_0_has(rig):
    chain = rig.make(rext=[1000, 500], current=10)
    rig.run("leds.chip(0).trim = 0.5; leds.current = 30")
    assert (rig.eval("leds.current"), chain.currents) == (30, pytest.approx([15, 30], rel=0.008))
