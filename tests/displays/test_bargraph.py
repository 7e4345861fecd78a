"""What a bar lights for a reading."""

from reading import make, on_both, on_clocked, refuses

# The constructor's arguments, and channels 0 to 7 for some readings.
BARS = {
    "": {0: "........", 0.6: "#####...", 1: "########", 0.06: "........", 0.07: "#......."},
    "low=-40, high=40": {-41: "........", -35: "#.......", 0: "####....", 10**30: "########"},
    "high=3.3": {1: "##......", 3: "#######.", -0.5: "........", 9e9: "########"},
    "low=10**9, high=10**9 + 8": {10**9 + 3: "###....."},
    "range(2, 6), high=4": {3: "..###...", 5: "..####.."},
    "[7, 0, 3], high=3": {1: ".......#", 2: "#......#"},
    "high=8, origin='end'": {3: ".....###"},
    "high=8, dot=True": {0: "........", 3: "..#.....", 99: ".......#"},
    "high=4, origin='center'": {0: "........", 1: "...##...", 3: ".######."},
    "range(7), high=4, origin='centre', dot=True": {1: "...#....", 4: "#.....#."},
    "low=-8, high=8, origin='balance'": {
        0: "........",
        1: "....#...",
        -1: "...#....",
        -6: ".###....",
        -99: "####....",
    },
    "range(5), high=4, origin='balance'": {2: "..#.....", 0: "###.....", 3: "..##...."},
}
MISTAKES = {
    "8": ("TypeError", "range(8)"),
    "[]": ("ValueError", "at least one"),
    "range(9)": ("IndexError", "channel 8"),
    "[1, 2, 1]": ("ValueError", "both on channel 1"),
    "low=5, high=5": ("ValueError", "below high"),
    "high='9'": ("TypeError", "high"),
    "origin='left'": ("ValueError", "'left'"),
    "[0], origin='balance'": ("ValueError", "two channels"),
    "peak_hold=-1": ("ValueError", "peak_hold"),
    "peak_hold=True": ("TypeError", "peak_hold"),
}


def picture(mask):
    return "".join(".#"[mask >> channel & 1] for channel in range(8))


def after(rig, source):
    rig.run(source)
    return picture(rig.chain.lit)


@on_both
def test_integers_and_floats_show_to_the_nearest_led_in_one_latch(rig):
    chain = make(rig, None, chips=1)
    for arguments, readings in BARS.items():
        rig.run(f"leds.fill(False); d = BarGraph(leds, {arguments})")
        for value, shown in readings.items():
            with chain.record() as seen:
                rig.run(f"d.value = {value}; d.value = float({value})")
            assert [picture(frame) for frame in seen.frames] == [shown] * 2, (arguments, value)
            assert rig.eval("d.value") == float(value)


@on_both
def test_a_mistake_is_named_and_changes_nothing(rig):
    make(rig, "BarGraph(leds)", chips=1)
    assert after(rig, "d.value = float('inf')") == "########"
    for arguments, (error, saying) in MISTAKES.items():
        refuses(rig, error, f"BarGraph(leds, {arguments})", saying)
    refuses(rig, "ValueError", "d.value = float('nan')", "nan")
    refuses(rig, "TypeError", "d.value = '1'", "'1'")
    assert rig.eval("d.value > 1, d.channels") == (True, tuple(range(8)))


@on_clocked
def test_the_peak_holds_from_the_last_time_it_was_reached(rig):
    make(rig, "BarGraph(leds, high=8, peak_hold=1)", chips=1)
    assert after(rig, "d.value = 6; d.value = 2") == "##...#.."
    rig.wait(0.9)
    assert after(rig, "d.value = 6; d.value = 3") == "###..#.."
    rig.wait(0.9)
    assert after(rig, "d.update()") == "###..#.."
    rig.wait(0.2)
    assert after(rig, "d.update()") == "###....."
    rig.wait(1.1)
    assert after(rig, "d.value = 1") == "#......."


@on_clocked
def test_an_endless_peak_holds_until_it_is_reset(rig):
    make(rig, "BarGraph(leds, low=-4, high=4, origin='balance', peak_hold=float('inf'))", chips=1)
    rig.run("d.value = -3")
    rig.wait(1000)
    assert after(rig, "d.value = 1") == ".#..#..."
    assert after(rig, "d.reset_peak()") == "....#..."
