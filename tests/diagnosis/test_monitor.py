"""The monitor calls back once for each change, and leaves the light alone in between."""

import itertools

import pytest

import rig as rigs

UNIX = rigs.Setup("unix", "spi")
QUICK = rigs.on([rigs.Setup("machine", "spi"), UNIX])

WATCH = """
from tlc5916.monitor import Monitor
events = []
def note(kind):
    return lambda channels: events.append((kind, channels))
def taken():
    past = events[:]
    events.clear()
    return past
leds.value = 0x0F0F
monitor = Monitor(leds, note("fault"), note("clear"), {})
"""


def watch(rig, keywords="", **options):
    chain = rig.make(**options)
    rig.run(WATCH.format(keywords))
    return chain


def check(rig):
    rig.run("monitor.check()")
    return rig.eval("taken()")


@rigs.on(rigs.EACH_RUNTIME)
def test_a_fault_is_reported_once_when_it_appears_and_once_when_it_clears(rig):
    chain = watch(rig)
    assert check(rig) == []
    chain.fail(1), chain.fail(10)
    assert check(rig) == [("fault", [1, 10])]
    assert check(rig) == []
    chain.mend(1), chain.fail(2)
    assert check(rig) == [("fault", [2]), ("clear", [1])]
    assert rig.eval("monitor.faults") == [2, 10]
    assert chain.lit_channels == [0, 1, 3, 8, 9, 11]


@QUICK
def test_a_broken_led_that_is_switched_off_has_not_cleared(rig):
    chain = watch(rig)
    chain.fail(1)
    check(rig)
    rig.run("leds[1] = False")
    chain.mend(1)
    assert check(rig) == [] and rig.eval("monitor.faults") == [1]
    rig.run("leds[1] = True")
    assert check(rig) == [("clear", [1])]


@QUICK
def test_an_overtemperature_between_two_checks_is_reported_despite_a_gain_write(rig):
    chain = watch(rig)
    chain.fail(3, "hot"), chain.mend(3)
    rig.run("leds.gain = 0.5")
    assert check(rig) == [("fault", [3])]
    assert check(rig) == [("clear", [3])]


@QUICK
@pytest.mark.parametrize("unlit", [False, True])
def test_channels_that_are_off_light_only_on_request_and_unused_ones_never_fail(rig, unlit):
    chain = watch(rig, f"unlit={unlit}", unused=(0,))
    chain.fail(0), chain.fail(7)
    with chain.record() as seen:
        assert check(rig) == [("fault", [7])] * unlit
    assert seen.ever_lit == (0xFF7E if unlit else 0x0F0E)


@QUICK
def test_a_main_loop_checks_once_an_interval_until_it_is_stopped(rig):
    chain = watch(rig, "interval=0.1")
    loop = "for _ in range(35):\n time.sleep(0.01)\n monitor.update()"
    with chain.record() as seen:
        rig.run(loop)
        rig.run("monitor.stop()\n" + loop)
    assert seen.switches.count("special") == 3
    assert seen.duty(0) > 0.99


@QUICK
@pytest.mark.parametrize("dark", ["leds.enabled = False", "leds.brightness = 0"])
def test_a_blanked_chain_is_not_flashed(rig, dark):
    chain = watch(rig)
    chain.fail(1)
    rig.run(dark)
    with chain.record() as seen:
        rig.run("time.sleep(1.1); monitor.update()")
    assert seen.ever_lit == 0
    rig.run("leds.enabled = True; leds.brightness = 0.5; time.sleep(1.1); monitor.update()")
    assert rig.eval("taken()") == [("fault", [1])]


@rigs.on([rigs.Setup("blinka", "python"), rigs.Setup("micropython", "spi", "1.28.0")])
def test_it_runs_as_an_asyncio_task_beside_others(rig):
    watch(rig, "interval=0.01").fail(2)
    rig.run("""
import asyncio
async def main():
    task = asyncio.create_task(monitor.run())
    while not events:
        await asyncio.sleep(0.002)
    monitor.stop()
    await task
asyncio.run(main())
""")
    assert rig.eval("taken()") == [("fault", [2])]


@QUICK
def test_a_callback_may_read_again_or_raise_and_no_change_is_lost(rig):
    chain = watch(rig)
    rig.run("""
def failed(channels):
    events.append(("fault", channels))
    leds.self_test()
    if 2 in channels:
        raise OSError("no network")
monitor = Monitor(leds, failed, note("clear"))
""")
    chain.fail(1), chain.fail(7)
    assert check(rig) == [("fault", [1])]
    chain.mend(1), chain.fail(2)
    rig.refuses("OSError", "monitor.check()")
    assert check(rig) == [("fault", [2]), ("clear", [1])]


@rigs.on([UNIX])
def test_a_check_that_finds_no_change_allocates_no_more_than_the_read_itself(rig):
    chain = watch(rig)
    chain.fail(1)
    check(rig)
    rig.run("""
import gc
def allocated(call, *arguments):
    gc.disable()
    before = gc.mem_alloc()
    call(*arguments)
    after = gc.mem_alloc()
    gc.enable()
    return after - before
""")
    with chain.record() as seen:
        checking = rig.eval("allocated(Monitor.check, monitor)")
    assert seen.switches == ["special", "normal"]
    assert checking <= rig.eval("allocated(TLC5916.read_status, leds, bytearray(2))")


@QUICK
def test_bad_arguments_and_missing_wires_are_refused_at_once(rig):
    watch(rig)
    rig.refuses("TypeError", "Monitor(leds, 0.5)", "on_fault")
    rig.refuses("ValueError", "Monitor(leds, interval=0)", "interval")
    rig.circuit.sdo_stuck = 0
    rig.refuses("RuntimeError", "monitor.check()", "SDO")
    assert rig.eval("taken()") == []
    for missing in ("sdo", "oe"):
        rig.run("clean_up()")
        rig.make(**{missing: None})
        rig.refuses("RuntimeError", "Monitor(leds)", f"{missing}=")


@rigs.on([*rigs.EACH_RUNTIME, rigs.Setup("machine", "shared")])
@pytest.mark.parametrize(
    "read", ["monitor.check()", "leds.self_test()", "leds.brightness = 0.5; monitor.check()"]
)
def test_a_check_heals_a_chip_that_lost_power_and_only_its_mode_switch_is_at_full_gain(rig, read):
    rig.dimmable = True
    chain = watch(rig, gain=1 / 12)
    before, _, read = read.rpartition("; ")
    rig.run(before or "pass")
    chain.power_cycle(1)
    chain.frame, chain.lit = chain.frame & 0xFF, chain.lit & 0xFF  # it came back dark
    bright = []
    chain.watchers.append(lambda *_: bright.append((chain.now, chain.lit >> 8 and chain.gains[1])))
    rig.run(read)
    pulses = [b[0] - a[0] for a, b in itertools.pairwise(bright) if a[1] > 0.1 and b[0] > a[0]]
    assert len(pulses) == 1 and pulses[0] < 150_000
    assert (chain.frame, chain.gains) == (0x0F0F, [pytest.approx(1 / 12)] * 2)
    rig.run("monitor.check()")
    assert rig.eval("monitor.faults") == []
