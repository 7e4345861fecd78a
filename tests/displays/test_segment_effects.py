"""Scrolling and blinking, from a main loop and under asyncio."""

from reading import BLINKA, make, on_clocked, read, refuses

from rig import on


def watch(rig, steps, seconds=0.1):
    """What is shown now, and after each of so many turns of a main loop."""
    shown = [read(rig.chain.lit)]
    for _ in range(steps):
        rig.wait(seconds)
        rig.run("d.update()")
        shown.append(read(rig.chain.lit))
    return shown


@on_clocked
def test_text_scrolls_through_once_and_only_when_due(rig):
    chain = make(rig, "SevenSegment(leds)")
    rig.run("d.scroll('1.23', 0.1)")
    with chain.record() as seen:
        assert rig.eval("d.update()") is True
    assert seen.frames == []
    assert watch(rig, 7) == ["   1.", "  1.2", " 1.23", "1.23 ", "23  ", "3   ", "    ", "    "]
    assert rig.eval("d.update()") is False


@on_clocked
def test_a_loop_goes_on_until_a_print_that_succeeds(rig):
    make(rig, "SevenSegment(leds)")
    rig.run("d.scroll('8', 0.1, loop=True)")
    refuses(rig, "ValueError", "d.print(12345)", "does not fit")
    refuses(rig, "ValueError", "d.scroll('a long W')", "no glyph for 'W'")
    refuses(rig, "ValueError", "d.scroll('1', 0)", "interval")
    refuses(rig, "TypeError", "d.scroll(12)", "text")
    assert watch(rig, 6) == ["   8", "  8 ", " 8  ", "8   ", "    ", "   8", "  8 "]
    rig.run("d.print(5)")
    assert watch(rig, 2) == ["   5"] * 3


@on_clocked
def test_blinking_so_many_times_ends_lit(rig):
    make(rig, "SevenSegment(leds)")
    rig.run("d.print(12); d.blink(0.1, times=2)")
    assert watch(rig, 4) == ["    ", "  12", "    ", "  12", "  12"]
    assert rig.eval("d.update()") is False


@on_clocked
def test_chosen_parts_blink_through_prints_and_leave_other_channels_alone(rig):
    make(rig, "SevenSegment(leds, 'a b c d e f g -', extras={'colon': 15})")
    rig.run("leds[7] = True; d.blink(0.1, only=[-1, 'colon']); d.print((12, 34))")
    assert watch(rig, 2) == ["1.23 ", "1.2.34", "1.23 "]
    refuses(rig, "IndexError", "d.blink(only=4)", "no digit 4")
    refuses(rig, "ValueError", "d.blink(only='bell')", "'bell'")
    refuses(rig, "ValueError", "d.blink(times=0)", "times")
    rig.run("d.blink(None)")
    assert watch(rig, 1) == ["1.2.34"] * 2
    rig.run("d.blink(0.1); d.clear(); d.print(6)")
    assert watch(rig, 1) == [" .  6"] * 2


@on([BLINKA])
def test_under_asyncio_other_tasks_run_while_the_text_scrolls(rig):
    chain = make(rig, "SevenSegment(leds, digits=2)")
    with chain.record() as seen:
        rig.run("""
import asyncio
async def other():
    leds[31] = True
async def main():
    d.scroll('12', 0.05)
    await asyncio.gather(d.run(), other())
asyncio.run(main())""")
    assert [read(frame) for frame in seen.frames] == [" 1  ", " 1  .", "12  .", "2   .", "    ."]
