"""The calculator's figures, against the datasheets' own and ones worked out separately."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tlc5916_tools.design import Circuit, Group, calculate, series
from tlc5916_tools.design.limits import PARTS, Limits


def design(**values):
    return calculate(Circuit(**values))


def test_the_worked_example_of_slvs695d_10_2():
    found = design(current=20, supply=12, vf=3.5, leds=3, ambient=115, vdd=5, idd=10)
    assert found.outputs[0].voltage == 1.5
    assert (found.heat.sink_power, found.heat.power) == approx((0.24, 0.29), abs=0.0005)
    assert found.heat.junction == approx(140.3, abs=0.05)
    assert found.heat.max_ambient == approx(150 - 87.4 * 0.29, abs=0.05)
    assert found.ok


@pytest.mark.parametrize(("rext", "current", "idd"), [(720, 26, 14), (360, 52, 18), (180, 104, 24)])
def test_an_rext_gives_the_datasheets_current_and_supply_current(rext, current, idd):
    found = design(rext=rext)
    assert found.setting.code == 0xFF
    assert found.setting.current == approx(current, rel=0.002)
    assert found.setting.lowest == approx(current / 12, rel=0.011)
    assert found.chip.idd == approx(idd)


def test_standard_values_are_the_published_ones():
    assert [series.nearest(x, "E24") for x in (937, 2650, 9600, 4.6)] == [910, 2700, 10000, 4.7]
    assert [series.nearest(x, "E96") for x in (937, 720, 5000, 990)] == [931, 715, 4990, 1000]
    assert series.around(1000, "E96") == (1000, 1020)


def test_the_resistor_to_use_is_below_the_nearest_when_that_cannot_reach_the_current():
    found = design(current=10, e_series="E24")
    assert (found.nearest["E24"].ohms, found.nearest["E96"].ohms) == (1800, 1870)
    found = design(current=16, e_series="E24")
    assert (found.nearest["E24"].ohms, found.setting.rext) == (1200, 1100)


@given(st.floats(3, 120), st.sampled_from(["E24", "E96"]))
def test_every_specified_current_gets_a_setting_that_powers_up_within_the_limit(current, e_series):
    found = design(current=current, e_series=e_series, supply=3.3, channels=1)
    assert found.ok
    assert found.setting.power_up <= 120
    short = "current-short" in [finding.kind for finding in found.findings]
    assert found.setting.current == approx(current, rel=0.025 if short else 0.01)


def test_the_tolerance_stacks_chip_channel_and_resistor():
    setting = design(rext=720, tolerance=0.05).setting
    assert setting.current_high == approx(26.045 * 1.06 * 1.03 / 0.95, rel=1e-4)
    assert setting.current_low == approx(26.045 * 0.94 * 0.97 / 1.05, rel=1e-4)
    wide = design(part="TLC5926", rext=720, tolerance=0).setting
    assert wide.current_high == approx(26.045 * 1.06 * 1.06, rel=1e-4)


@pytest.mark.parametrize(
    ("values", "theta"),
    [
        ({}, 87.4),
        ({"package": "N"}, 51.8),
        ({"package": "PW"}, 113.9),
        ({"package": "PW", "part": "TLC5917"}, 114.8),
        ({"q1": True}, 103),
        ({"q1": True, "layers": 4}, 66),
        ({"part": "TLC5926"}, 63.9),
        ({"part": "TLC5927", "layers": 4}, 42.7),
        ({"part": "TLC5927", "theta": 34.5}, 34.5),
    ],
)
def test_each_package_has_its_thermal_resistance(values, theta):
    heat = design(current=20, **values).heat
    assert (heat.junction - 25) / heat.power == approx(theta)


def test_groups_add_their_power_and_inherit_what_they_leave_out():
    groups = [
        Group(name="red", channels=2, series_resistor=50),
        Group(name="green", vf=3, duty=0.5),
        Group(name="blue", vf=3, leds=3, supply=12),
    ]
    found = design(rext=937.6, groups=groups)
    assert [output.channels for output in found.outputs] == [2, 3, 3]
    assert [output.voltage for output in found.outputs] == approx([2, 2, 3], abs=0.001)
    assert found.heat.sink_power == approx(0.02 * (2 * 2 + 3 * 2 * 0.5 + 3 * 3), rel=0.001)


def test_parallel_outputs_share_a_strings_current_but_its_resistor_carries_all():
    found = design(current=200, parallel=2, channels=2, series_resistor=7.5)
    assert found.setting.current == approx(100, rel=0.005)
    assert found.outputs[0].string_current == approx(200, rel=0.005)
    assert found.outputs[0].voltage == approx(1.5, abs=0.01)


def test_the_edge_of_the_safe_area_is_a_junction_at_its_limit():
    ambient = dict(design(current=20, supply=4).safe_area())[80]
    assert design(current=80, supply=4, ambient=ambient).heat.junction == approx(150, abs=1)


def test_the_safe_area_keeps_the_heat_peak_behind_a_series_resistor():
    area = dict(design(current=20, supply=12, series_resistor=100).safe_area())
    assert area[90] == area[60] < area[20]


@pytest.mark.parametrize(
    ("values", "error", "saying"),
    [
        ({"current": None}, ValueError, "current, rext or both"),
        ({"current": "20"}, TypeError, "must be a number"),
        ({"supply": None}, TypeError, "must be a number"),
        ({"supply": float("nan")}, ValueError, "supply must be"),
        ({"leds": 1.5}, TypeError, "whole number"),
        ({"duty": 50}, ValueError, "duty must be"),
        ({"channels": 9}, ValueError, "has 8 channels"),
        ({"channels": 5, "parallel": 2}, ValueError, "use 4"),
        ({"groups": [Group(channels=3, parallel=2)]}, ValueError, "do not divide"),
        ({"groups": [Group(channels=5)] * 2}, ValueError, "take 10 channels"),
        ({"q1": True, "package": "N"}, ValueError, "no package N"),
        ({"layers": 4}, ValueError, "give theta"),
    ],
)
def test_what_describes_no_circuit_is_refused(values, error, saying):
    with pytest.raises(error, match=saying):
        Circuit(**{"current": 20} | values)


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("q1", [False, True])
def test_every_limit_cites_its_own_datasheet(part, q1):
    datasheet = "SLVS973" if part[5] == "2" else "SLVS814" if q1 else "SLVS695D"
    assert {source.split(" ", 1)[0] for *_, source in Limits(part, q1).rows()} == {datasheet}


def test_the_arithmetic_and_json_need_neither_matplotlib_nor_rich():
    program = (
        "import sys; sys.modules.update(matplotlib=None, rich=None)\n"
        "from tlc5916_tools.cli import main\n"
        "sys.exit(main(['design', '--current', '20', '--json']))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
