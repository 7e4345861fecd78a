"""Broken SDO wiring raises: it is never reported as healthy, or as broken LEDs."""

import pytest

from rig import IN_PROCESS, Setup, on

ONE = [Setup("machine", "spi")]
READS = ("read_faults()", "read_status(status)", "self_test()", "count_chips()")


@on(IN_PROCESS)
@pytest.mark.parametrize("level", [0, 1])
def test_a_stuck_sdo_fails_every_read_and_spoils_nothing(rig, level):
    chain = rig.make(gain=0.5)
    rig.circuit.sdo_stuck = level
    rig.run("leds.value = 0x0FF0; status = bytearray(b'ab')")
    for read in READS[:: 1 if rig.setup in ONE else 4]:
        rig.refuses("RuntimeError", "leds." + read, "SDO")
    rig.run("leds.gain = 0.25")
    rig.circuit.sdo_stuck = None
    assert rig.eval("bytes(status), leds.read_faults()") == (b"ab", [])
    assert (chain.lit, chain.gains) == (0x0FF0, [0.25, 0.25])


@on(ONE)
@pytest.mark.parametrize(
    ("real", "said"), [(1, 2), (2, 1), (4, 5), (6, 1), (8, 2), (30, 1), (1, 30)]
)
@pytest.mark.parametrize("part", ["TLC5916", "TLC5926"])
def test_a_wrong_chips_is_caught_again_and_again(rig, part, real, said):
    rig.wire(part, real)
    rig.run(f"leds = {rig.constructor(chips=said)}")
    for value in (0, 0xFF):
        rig.run(f"leds.value = {value}")
        rig.refuses("RuntimeError", "leds.read_faults()", f"{real} chips answer")


@on(ONE)
def test_count_chips_tells_the_wrong_width(rig):
    rig.wire("TLC5916", 3)
    rig.run(f"leds = {rig.constructor().replace('5916', '5926')}")
    rig.refuses("RuntimeError", "leds.count_chips()", "8-channel")


@on(ONE)
def test_the_longest_chain_is_counted_and_read(rig):
    chain = rig.make("TLC5926", 1024, sdo=16)
    chain.fail(16383)
    rig.run("leds[-1] = leds[0] = True")
    assert rig.eval("leds.count_chips(), leds.read_faults()") == (1024, [16383])


@on(ONE)
def test_the_stale_status_of_power_up_is_never_reported(rig):
    rig.make()
    assert rig.eval("leds.self_test()") == []


@on(ONE)
def test_a_global_shutdown_is_reported_after_cooling_and_after_two_gain_writes(rig):
    chain = rig.make()
    rig.run("leds.value = 0x0303")
    chain.overheat(1)
    chain.overheat(1, False)
    rig.run("leds.gain = 0.5; leds.gain = 0.6; status = bytearray(2); leds.read_status(status)")
    assert rig.eval("bytes(status), leds.read_faults()") == (b"\x00\x03", [])


@on(ONE)
def test_a_blanked_chain_is_read_by_lighting_only_its_frame(rig):
    chain = rig.make()
    chain.fail(0)
    rig.run("leds.enabled = False; leds.value = 3")
    with chain.record() as seen:
        assert rig.eval("leds.read_faults()") == [0]
    assert (seen.ever_lit, chain.lit) == (2, 0)


@on(ONE)
def test_a_tlc5917_calls_healthy_leds_shorted_on_too_high_a_supply(rig):
    chain = rig.make("TLC5917", 1)
    chain.set_supply(5)
    assert rig.eval("leds.self_test()") == list(range(8))


@on(IN_PROCESS)
@pytest.mark.parametrize("wire", ["le", "oe"])
@pytest.mark.parametrize("value", [0x000E, 0xFFFF])
def test_a_cut_le_or_oe_wire_raises_too(rig, wire, value):
    chain = rig.make()
    rig.run(f"leds.value = {value}; leds.enabled = False")
    rig.circuit.connect(chain, clock=rig.clock, **{wire: 30})
    rig.refuses("RuntimeError", "leds.read_faults()", "LE and OE")


@on(ONE)
@pytest.mark.parametrize("call", ["leds.gain = 0.125", "leds.read_faults()"])
def test_a_chip_beyond_the_stated_number_never_keeps_a_frame_as_its_gain(rig, call):
    chain = rig.wire(chips=2)
    rig.run(f"leds = {rig.constructor(chips=1, gain=0.125)}; leds.fill(1); leds.fill(1)")
    rig.run(f"try: {call}\nexcept RuntimeError: pass")
    assert chain.gains == [0.125, pytest.approx(1 / 12)]


@on([Setup("esp32", "spi"), Setup("espressif", "spi")])
def test_the_stray_clock_of_a_freed_bus_wipes_no_overtemperature(rig):
    chain = rig.make()
    rig.run("leds.fill(1); leds.self_test()")
    chain.fail(2, "hot")
    chain.mend(2)
    assert rig.eval("leds.read_faults()") == [2]
