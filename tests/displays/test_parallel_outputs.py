"""A tuple of channels is one LED."""

from reading import channels, make, on_both, on_clocked, refuses

from rig import EACH_RUNTIME, on

# Two digits. Each segment has two outputs on different chips, and the colon has three.
LOW, HIGH = [range(7), range(7, 14)], [range(16, 23), range(23, 30)]
WIRING = [
    dict(zip("abcdefg", zip(low, high, strict=True), strict=True))
    for low, high in zip(LOW, HIGH, strict=True)
]
BIG = f"SevenSegment(leds, wiring={WIRING}, extras={{'colon': (14, 15, 30), 'alarm': [31]}})"


def both(text, *extras):
    return sorted(channels(text, LOW) + channels(text, HIGH) + list(extras))


@on(EACH_RUNTIME)
def test_every_output_of_a_segment_or_a_colon_changes_in_the_same_latch(rig):
    chain = make(rig, BIG)
    for call, lit in [
        ("d.print(47)", both("47")),
        ("d.print(-5, align='left')", both("-5")),
        ("d.print('H:1')", both("H1", 14, 15, 30)),
        ("d[0] = 'g'", both("-1", 14, 15, 30)),
        ("d['colon'] = False", both("-1")),
        ("d.clear()", []),
    ]:
        with chain.record() as seen:
            rig.run(call)
        assert (chain.lit_channels, len(seen.frames)) == (lit, 1), call
    assert rig.eval("d.wiring, d.extras") == (WIRING, {"colon": (14, 15, 30), "alarm": 31})


@on_clocked
def test_parallel_outputs_read_back_blink_and_scroll_as_one(rig):
    chain = make(rig, BIG)
    rig.run("d.print('1:2'); d.blink(only=[0, 'colon'])")
    assert chain.lit_channels == both(" 2")
    assert rig.eval("d[0], d['colon']") == (0x06, True)
    rig.run("d.blink(None); d.scroll('3')")
    assert chain.lit_channels == both(" 3")


@on_both
def test_a_list_of_channels_may_mix_one_output_and_several(rig):
    chain = make(rig, "SevenSegment(leds, wiring=[[0, (1, 9), 2, 3, 4, 5, 6, range(10, 13)]])")
    rig.run("d.print('1.')")
    assert chain.lit_channels == [1, 2, 9, 10, 11, 12]


@on(EACH_RUNTIME)
def test_a_step_of_a_bar_may_be_several_outputs(rig):
    chain = make(rig, "BarGraph(leds, [(0, 9), 2, (4, 5, 31)], high=3, peak_hold=99)")
    for value, lit in [(1, [0, 9]), (2.0, [0, 2, 9]), (3, [0, 2, 4, 5, 9, 31]), (0, [4, 5, 31])]:
        rig.run(f"d.value = {value}")
        assert chain.lit_channels == lit
    assert rig.eval("d.channels") == ((0, 9), 2, (4, 5, 31))


@on_both
def test_a_bad_tuple_is_named(rig):
    make(rig, None, chips=2)
    for led, error, saying in [
        ("()", "ValueError", "needs at least one channel"),
        ("(8, 8)", "ValueError", "has channel 8 twice"),
        ("(8, 1)", "ValueError", "both on channel 1"),
        ("(8, 16)", "IndexError", "channel 16"),
        ("(8, (9, 10))", "TypeError", "or a tuple of them"),
        ("(8, None)", "TypeError", "(8, None)"),
    ]:
        for call in (
            f"BarGraph(leds, [1, {led}])",
            f"SevenSegment(leds, wiring=[[0, 1, 2, 3, 4, 5, 6, {led}]])",
            f"SevenSegment(leds, digits=1, extras={{'colon': {led}}})",
        ):
            refuses(rig, error, call, saying)
