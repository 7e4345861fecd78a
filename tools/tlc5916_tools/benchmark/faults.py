"""How long a monitor's check, and a diagnosis, interrupt the light."""

from collections.abc import Iterator

from tlc5916_tools.benchmark.bench import Bench
from tlc5916_tools.sim import Chain

_SET_UP = """
import time
from tlc5916.diagnosis import diagnose
from tlc5916.grayscale import Grayscale
from tlc5916.monitor import Monitor
leds = TLC5916.from_pins(18, 19, 17, 20, sdo=16, chips={}, rext=720)
leds.fill(True)
monitor = Monitor(leds)
"""


def measure(bench: Bench) -> Iterator[tuple[str, str]]:
    """Rows of (what, figure)."""
    for chips in (4, 64):
        chain = bench.wire(chips)
        bench.run(_SET_UP.format(chips))
        for brightness in (1, 0.1):
            bench.run(f"leds.brightness = {brightness}")
            yield (
                f"a monitor's check, {chain.channels} channels, brightness {brightness}",
                _interruption(bench, chain, "monitor.check()"),
            )
        if chips == 4:
            bench.run("leds.brightness = 1")
            chain.fail(9)
            yield "`diagnose`, 32 channels, one open", _interruption(bench, chain, "diagnose(leds)")
            chain.mend(9)
            bench.run("Grayscale(leds, bits=1).fill(1)")
            yield (
                "a monitor's check, 32 channels under a Grayscale",
                _interruption(bench, chain, "monitor.check()"),
            )
        bench.run("leds.deinit()")


def _interruption(bench: Bench, chain: Chain, statement: str) -> str:
    """From the start of the first gap in channel 0's light to the end of the last."""
    call = bench.time(statement, repeats=1)
    with chain.record() as seen:
        bench.run(f"time.sleep(0.002); {statement}; time.sleep(0.002)")
    gaps = [(start, end) for start, end, lit in seen.spans() if not lit & 1]
    if gaps[0][0] < seen.start + 1e6:  # dimmed or refreshed: those gaps do not count
        usual = gaps[1][1] - gaps[1][0]
        gaps = [(start, end) for start, end in gaps[1:-1] if abs(end - start - usual) > 0.1 * usual]
    first, last = gaps[0][0], gaps[-1][1]
    lit = sum(end - start for start, end, on in seen.spans() if on & 1 and first <= start < last)
    return (
        f"light interrupted for {(last - first) / 1e6:.2f} ms ({lit / 1e3:.0f} us of it lit);"
        f" the call takes {call / 1e3:.1f} ms"
    )
