"""Each limit trips where the datasheet puts it, and each fix that is offered cures."""

from dataclasses import asdict, replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tlc5916_tools.design import Circuit, Group, calculate
from tlc5916_tools.design.limits import PARTS

COOL = {"current": 20, "supply": 3.3, "channels": 1}


def found(**values):
    return {finding.kind: finding for finding in calculate(Circuit(**COOL | values)).findings}


def test_a_plain_design_has_nothing_to_report():
    assert calculate(Circuit(current=20)).findings == ()


@pytest.mark.parametrize(
    ("kind", "severity", "shared", "name", "good", "bad"),
    [
        ("current-high", "error", {}, "current", 120, 120.1),
        ("current-high", "error", {"current": None}, "rext", 157, 156),
        ("current-low", "error", {}, "current", 3, 2.9),
        ("current-low", "error", {"q1": True}, "current", 5, 4.9),
        ("current-low", "error", {"part": "TLC5926"}, "current", 5, 4.9),
        ("gain-range", "error", {"rext": 720}, "current", 26, 27),
        ("gain-range", "error", {"rext": 180}, "current", 9, 8),
        ("power-up-current", "error", {"current": 110}, "rext", 157, 156),
        ("power-up-current", "warning", {}, "rext", 820, 720),
        ("current-tolerance", "warning", {}, "current", 107, 110),
        ("current-short", "warning", {}, "current", 118, 120),
        ("current-multiplier", "warning", {}, "current", 10, 9),
        ("current-multiplier", "warning", {"current": 5}, "rext", 1240, 3740),
        ("output-voltage", "error", {"vf": 16}, "supply", 20, 20.1),
        ("output-voltage", "error", {"vf": 16, "q1": True}, "supply", 17, 17.1),
        ("output-voltage", "error", {"vf": 16, "part": "TLC5926"}, "supply", 17, 17.1),
        ("headroom", "error", {}, "vf", 2.7, 2.71),
        ("headroom", "error", {"current": 52}, "vf", 2.5, 2.51),
        ("headroom", "error", {"current": 120}, "vf", 2.3, 2.31),
        ("headroom", "error", {}, "series_resistor", 33, 36),
        ("output-tolerance", "warning", {}, "series_resistor", 30, 33),
        ("false-short", "warning", {"part": "TLC5917"}, "supply", 4.19, 4.2),
        ("false-short", "warning", {"part": "TLC5927"}, "supply", 3.89, 3.9),
        ("false-short", "warning", {"supply": 5}, "part", "TLC5916", "TLC5917"),
        ("vdd", "error", {}, "vdd", 3, 2.9),
        ("vdd", "error", {}, "vdd", 5.5, 5.6),
        ("logic-low", "error", {"vdd": 5}, "logic", 3.5, 3.3),
        ("logic-low", "error", {}, "logic", 2.5, 1.8),
        ("logic-low", "warning", {}, "vdd", 3.3, 5),
        ("logic-high", "error", {"vdd": 3.3}, "logic", 3.3, 5),
        ("sdo-level", "warning", {"logic": 3.3}, "vdd", 3.5, 4.5),
        ("ambient", "error", {}, "ambient", 125, 126),
        ("ambient", "error", {}, "ambient", -40, -41),
        ("junction", "error", {"channels": 8, "supply": 5}, "ambient", 104, 105),
        ("junction-hot", "warning", {"channels": 8, "supply": 5}, "ambient", 79, 80),
        ("junction-tolerance", "warning", {"channels": 8, "supply": 5}, "ambient", 99, 103),
        ("junction-power-up", "warning", {"channels": 8, "supply": 5}, "rext", 720, 180),
        ("junction-stalled", "warning", {"channels": 8, "duty": 0.1}, "supply", 5, 12),
    ],
)
def test_a_limit_trips_just_past_its_value(kind, severity, shared, name, good, bad):
    assert kind not in found(**shared | {name: good})
    finding = found(**shared | {name: bad})[kind]
    assert finding.severity == severity
    assert finding.fixes


def test_a_false_short_is_certain_only_above_the_highest_trigger():
    assert " may call " in found(part="TLC5917", supply=5)["false-short"].message
    assert " will call " in found(part="TLC5917", supply=5.1)["false-short"].message


def test_a_red_led_on_5_volts_gets_a_supply_and_a_resistor_with_its_wattage():
    supply, resistor, _ = found(part="TLC5917", supply=5)["false-short"].fixes
    assert supply.text == "Lower the LED supply to 3 V."
    assert resistor.text == "Put a series resistor in each string: 91 ohms (0.125 W)."


def test_no_series_resistor_is_offered_against_a_supply_above_the_output_limit():
    (fix,) = found(supply=24, vf=3, leds=6)["output-voltage"].fixes
    assert fix.text == "Lower the LED supply to 19 V."


def test_heat_that_peaks_at_a_lower_gain_behind_a_series_resistor_is_reported():
    behind = {"current": 40, "supply": 12, "channels": 8, "series_resistor": 220}
    assert "junction-dimmed" not in found(**behind, ambient=60)
    assert list(found(**behind, ambient=70)) == ["junction-dimmed", "output-tolerance"]


@given(st.floats(3, 9.8), st.sampled_from(["E24", "E96"]))
def test_the_rext_offered_for_a_small_current_takes_cm_0(current, e_series):
    (fix,) = found(current=current, e_series=e_series)["current-multiplier"].fixes
    rext = float(fix.text.split()[4])
    assert calculate(Circuit(current=current, rext=rext)).setting.code & 1 == 0


def test_a_finding_names_its_group():
    groups = [Group(name="red", vf=2), Group(name="blue", vf=3.1)]
    assert found(groups=groups, channels=2)["headroom"].message.startswith("blue: ")


GROUPS = st.builds(
    Group,
    supply=st.sampled_from([3.3, 5, 9, 12, 24]),
    vf=st.sampled_from([1.8, 2.1, 3.2]),
    leds=st.integers(1, 4),
    parallel=st.integers(1, 2),
    series_resistor=st.sampled_from([0, 0, 10, 220]),
    duty=st.sampled_from([1, 0.25]),
)


@settings(max_examples=300)
@given(
    st.builds(
        Circuit,
        part=st.sampled_from(PARTS),
        current=st.integers(5, 120),
        ambient=st.integers(0, 110),
        groups=st.lists(GROUPS, min_size=1, max_size=3),
    )
)
def test_every_supply_and_resistor_that_is_offered_cures_and_leaves_headroom(circuit):
    design = calculate(circuit)
    for finding in design.findings:
        assert finding.fixes
        for fix in (fix for fix in finding.fixes if fix.changes):
            groups = list(circuit.groups)
            for change in fix.changes:
                new = {key: value for key, value in asdict(change).items() if value is not None}
                del new["load"]
                watts = new.pop("watts", None)
                groups[change.load] = replace(groups[change.load], **new)
                if watts:
                    amps = design.outputs[change.load].string_current / 1000
                    assert watts >= 2 * amps**2 * change.series_resistor
            after = calculate(replace(circuit, groups=groups))
            names = tuple(design.outputs[change.load].name for change in fix.changes)
            for other in after.findings:
                if other.message.startswith(names) or not other.message.startswith("group"):
                    assert other.kind not in (finding.kind, "headroom"), fix.text
