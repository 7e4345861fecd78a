"""What the driver makes the chips do, on every runtime and transport."""

import pytest

FULL_GAIN = 127 / 128


def test_construction_brings_a_chain_from_any_state_to_dark_normal_mode_at_full_gain(rig):
    chain = rig.wire()
    chain.leave(special=True, config=0x35, frame=0xBEEF)
    with chain.record() as seen:
        rig.run(f"leds = {rig.constructor()}")
    assert (chain.frame, chain.lit, chain.modes) == (0, 0, ["normal"] * 2)
    assert chain.gains == [FULL_GAIN] * 2
    assert max(seen.peak_currents) <= 26.25 / 12 + 1e-9  # the unavoidable flash is at lowest gain


def test_a_chain_just_powered_up_never_flashes_and_gets_its_current_first(rig):
    chain = rig.wire(seed=3)
    assert chain.frame
    with chain.record() as seen:
        rig.run(f"leds = {rig.constructor(current=5)}")
        assert seen.ever_lit == 0
        rig.run("leds.fill(True)")
    assert seen.peak_currents == pytest.approx([5, 5], rel=0.01)


@pytest.mark.parametrize(("part", "chips"), [("TLC5916", 4), ("TLC5926", 2)])
def test_channel_n_is_bit_n_and_each_change_is_one_latch(rig, part, chips):
    chain = rig.make(part, chips)
    with chain.record() as seen:
        rig.run(
            "leds[0] = True; leds[-1] = 1; leds[9] = True; leds[0] = False\n"
            "leds.value = 0x8001F00D; leds.write(b'\\x12\\x34\\x56\\x78')\n"
            "leds[4:12:2] = [0, 1, 1, 1]; leds.fill(True); leds.fill(False)"
        )
    assert seen.frames == [
        *(1, 0x80000001, 0x80000201, 0x80000200),
        *(0x8001F00D, 0x12345678, 0x12345768, 0xFFFFFFFF, 0),
    ]
    assert seen.switches == []


def test_gain_writes_and_fault_reads_put_back_the_frame_last_shown(rig):
    chain = rig.make(auto_write=False)
    with chain.record() as seen:
        rig.run("leds.value = 0x0105; leds.show(); leds.value = 0xF000")
        assert rig.eval("setattr(leds, 'gain', 0.5), leds.read_faults()") == (None, [])
        assert (chain.lit, seen.ever_lit) == (0x0105, 0x0105)
    rig.run("leds.show()")
    assert chain.lit == 0xF000


def test_a_dark_chain_stays_dark_through_a_gain_write(rig):
    chain = rig.make()
    rig.run("leds.fill(True); leds.enabled = False")
    with chain.record() as seen:
        rig.run("leds.gain = 0.5; leds.resync()")
    assert (seen.ever_lit, chain.frame, chain.gains) == (0, 0xFFFF, [0.5, 0.5])
    rig.run("leds.enabled = True")
    assert chain.lit == 0xFFFF


@pytest.mark.parametrize("part", ["TLC5916", "TLC5927"])
def test_each_chip_gets_its_own_current_and_never_more(rig, part):
    chain = rig.make(part, 3, [720, 360, 1000], current=12, sdo=None)
    rig.run("leds.fill(True)")
    with chain.record() as seen:
        rig.run("leds.chip(1).trim = 0.5; leds.chip(2).current = 4")
    assert chain.currents == pytest.approx([12, 6, 4], rel=0.008)
    assert max(seen.peak_currents) < 12.1
    assert rig.eval("[leds.chip(n).config for n in range(3)]") == chain.configs
    assert chain.modes == ["normal"] * 3


@pytest.mark.parametrize(("part", "found"), [("TLC5916", [0, 15]), ("TLC5927", [0, 6, 15])])
def test_read_faults_lists_the_lit_channels_that_the_part_can_tell_are_broken(rig, part, found):
    chain = rig.make(part, unused=[3])
    for channel, kind in {0: "open", 3: "open", 6: "short", 9: "open", 15: "ground"}.items():
        chain.fail(channel, kind)
    rig.run("leds.value = 0xFDFF")
    with chain.record() as seen:
        assert rig.eval("leds.read_faults()") == found
    assert seen.ever_lit & ~0xFDFF == 0
    assert (chain.frame, set(chain.modes), set(chain.gains)) == (0xFDFF, {"normal"}, {FULL_GAIN})


def test_read_status_is_raw_and_in_wire_order_and_self_test_tries_every_channel(rig):
    chain = rig.make()
    chain.fail(1)
    chain.fail(14)
    rig.run("leds.value = 0x810F; status = bytearray(2); leds.read_status(status)")
    assert rig.eval("bytes(status), leds.self_test()") == (b"\x81\x0d", [1, 14])
    assert chain.lit == 0x810D


def test_an_overtemperature_outlives_a_gain_write_and_is_reported_once(rig):
    chain = rig.make()
    rig.run("leds.fill(True)")
    chain.fail(10, "hot")
    chain.mend(10)
    chain.fail(2, "open")
    rig.run("leds.gain = 0.5")
    chain.mend(2)
    assert rig.eval("leds.read_faults(), leds.read_faults()") == ([10], [])


def test_an_unconnected_sdo_fails_only_the_calls_that_read(rig):
    chain = rig.wire(sdo=None)
    rig.run(f"leds = {rig.constructor()}; leds.value = 6; leds.gain = 0.25")
    rig.refuses("RuntimeError", "leds.read_faults()", "no answer on SDO")
    assert (chain.lit, chain.gains, chain.modes) == (6, [0.25] * 2, ["normal"] * 2)


def test_count_chips_and_a_fault_read_see_through_a_wrong_chips(rig):
    chain = rig.wire(chips=3)
    rig.run(f"leds = {rig.constructor(chips=2)}")
    assert rig.eval("leds.count_chips()") == 3
    rig.refuses("RuntimeError", "leds.read_faults()", "3 chips answer on SDO, but chips=2")
    assert chain.modes == ["normal"] * 3


def test_brightness_is_the_share_of_time_and_survives_frames_gain_and_reads(rig):
    rig.dimmable = True
    chain = rig.make()
    chain.fail(1)
    with chain.record() as seen:
        rig.run("leds.brightness = 0.25; leds.value = 3; leds.gain = 0.5; leds.value = 7")
        assert rig.eval("leds.read_faults()") == [1]
    assert (seen.ever_lit, chain.frame, chain.gains) == (5, 7, [0.5, 0.5])
    rig.wait(0.001)
    with chain.record() as seen:
        rig.wait(0.01)
    # Over whole periods, for a runtime gives only about the frequency that it is asked for.
    first, *_, last = (time for time, lit in seen.changes[1:] if lit & 4)
    light = sum(
        end - start for start, end, lit in seen.spans() if lit & 4 and first <= start < last
    )
    assert last - first > 0.008e9
    assert light / (last - first) == pytest.approx(0.25, abs=0.002)
    rig.run("leds.brightness = 0")
    with chain.record() as seen:
        rig.run("leds.gain = 0.25")
        rig.wait(0.002)
    assert seen.ever_lit == 0


def test_pwm_on_oe_never_swallows_a_latch_on_a_slow_clock(rig):
    # Each pulse is about one clock wide, so a running PWM would spell 1, 0, 1 in every frame.
    rig.dimmable = True
    chain = rig.make(baudrate=20_000, pwm_frequency=5000)
    rig.run("leds.brightness = 0.3")
    with chain.record() as seen:
        rig.run("for n in range(1, 7): leds.value = n")
    frames = [1, 2, 3, 4, 5, 6]
    if rig.setup.runtime in ("espressif", "espressif_9", "esp32_1.25"):
        frames = [each for n in frames for each in (0, n)]  # their PWM is stopped, behind zeros
    assert (seen.frames, seen.switches, seen.ever_lit) == (frames, [], 7)


@pytest.mark.parametrize(
    ("part", "baudrate"), [("TLC5916", 25_000_000), ("TLC5926", 19_000_000), ("TLC5916", 90_000)]
)
def test_the_clock_keeps_under_baudrate(rig, part, baudrate):
    chain = rig.make(part, baudrate=baudrate)
    rig.run("leds.value = 0xA55A")
    assert rig.eval("leds.read_faults()") == []
    assert chain.lit == 0xA55A
    assert chain.timing.shortest_period >= 1e9 / baudrate - 0.01


def test_resync_restores_a_chip_that_lost_power(rig):
    chain = rig.make(gain=0.25)
    rig.run("leds.value = 0x1234")
    chain.power_cycle(1)
    rig.run("leds.resync()")
    assert (chain.lit, chain.gains) == (0x1234, [0.25, 0.25])


def test_a_grounded_oe_still_shows_frames(rig):
    chain = rig.make(oe=None)
    assert chain.lit == 0
    rig.run("leds.value = 0x4002")
    assert rig.eval("leds.gain * 128") == 127
    assert chain.lit == 0x4002
    rig.refuses("RuntimeError", "leds.gain = 0.5", "oe=")


def test_deinit_goes_dark_and_frees_the_pins(rig):
    rig.dimmable = True
    chain = rig.make()
    rig.run("with leds:\n leds.fill(True); leds.brightness = 0.5")
    with chain.record() as seen:
        rig.wait(0.002)
        rig.refuses("RuntimeError", "leds[0] = True", "deinitialised")
        rig.run(f"clean_up(); leds = {rig.constructor()}; leds[4] = True")
    assert (seen.ever_lit, chain.lit) == (16, 16)
