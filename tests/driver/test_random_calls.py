"""Random call sequences: the simulated chain always matches a plain model of the API."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rig import IN_PROCESS, Rig
from tlc5916_tools import sim
from tlc5916_tools.sim.board import Desktop

CHANNELS = 32
channels = st.integers(0, CHANNELS - 1)
calls = st.one_of(
    st.tuples(st.just("set"), channels, st.booleans()),
    st.tuples(st.just("value"), st.integers(0, 2**CHANNELS - 1)),
    st.tuples(st.just("fill"), st.booleans()),
    st.tuples(st.just("auto_write"), st.booleans()),
    st.tuples(st.just("enabled"), st.booleans()),
    st.tuples(st.just("brightness"), st.sampled_from([0, 0.001, 0.5, 1])),
    st.tuples(st.just("gain"), st.floats(1 / 12, 1)),
    st.tuples(st.just("break"), channels),
    st.tuples(st.sampled_from(["show", "read_faults", "resync"])),
)


@pytest.mark.parametrize(
    "setup", IN_PROCESS, ids=lambda setup: f"{setup.runtime}-{setup.transport}"
)
@settings(max_examples=40)
@given(st.sampled_from(["TLC5916", "TLC5927"]), st.integers(0, 99), st.lists(calls, max_size=25))
def test_the_chain_follows_the_model(setup, part, seed, sequence):
    circuit = sim.Circuit(sim.Chain())
    with getattr(sim, setup.runtime)(circuit):
        rig = Rig(setup, Desktop(circuit))
        rig.dimmable = True
        chain = rig.wire(part, 4 if part == "TLC5916" else 2, seed=seed)
        rig.run(f"{setup.prelude}\nleds = {rig.constructor()}")
        leds = rig.board.names["leds"]
        frame = shown = 0
        gain, broken = 127 / 128, set()
        for name, *arguments in sequence:
            before, old_gain = shown, chain.gains[0]
            was_dark = not (leds.enabled and leds.brightness)
            with chain.record() as seen:
                if name == "set":
                    leds[arguments[0]] = arguments[1]
                    frame = frame & ~(1 << arguments[0]) | arguments[1] << arguments[0]
                elif name == "fill":
                    leds.fill(*arguments)
                    frame = (2**CHANNELS - 1) * arguments[0]
                elif name == "break":
                    chain.fail(*arguments)
                    broken.add(*arguments)
                elif name == "read_faults":
                    assert leds.read_faults() == sorted(n for n in broken if shown >> n & 1)
                elif arguments:
                    setattr(leds, name, *arguments)
                else:
                    getattr(leds, name)()
            frame = arguments[0] if name == "value" else frame
            gain = arguments[0] if name == "gain" else gain
            if name == "show" or (name in ("set", "value", "fill") and leds.auto_write):
                shown = frame
            assert (leds.value, chain.frame) == (frame, shown)
            assert seen.ever_lit & ~(before | shown) == 0
            if was_dark and name not in ("read_faults", "enabled", "brightness"):
                assert seen.ever_lit == 0
            assert chain.gains == pytest.approx([gain] * chain.chips, rel=0.008)
            assert max(seen.peak_currents) <= 26.25 * max(old_gain, chain.gains[0]) + 1e-9
            assert set(chain.modes) == {"normal"}
        rig.run("clean_up()")
        assert (chain.lit, chain.violations) == (0, [])
