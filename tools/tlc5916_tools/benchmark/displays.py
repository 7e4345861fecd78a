"""What it costs to update a four-digit counter and a bar."""

from collections.abc import Iterator

from tlc5916_tools.benchmark.bench import Bench

_SETUP = """
from tlc5916.bargraph import BarGraph
from tlc5916.segments import FourteenSegment, SevenSegment
leds = TLC5916.from_pins(18, 19, 17, 20, chips={})
shown = {}
count = [1000]
"""
_COUNT = "count[0] += 1; shown.print(count[0])"
# What, chips, the display, and one update.
_CASES = [
    ("four-digit counter", 4, "SevenSegment(leds)", _COUNT),
    ("the same, digits straddling chips", 4, "SevenSegment(leds, 'g f e d c b a')", _COUNT),
    ("the same, 14 segments", 8, "FourteenSegment(leds)", _COUNT),
    ("four digits, a float", 4, "SevenSegment(leds)", "shown.print(-12.34)"),
    ("four digits, text", 4, "SevenSegment(leds)", "shown.print('HELP')"),
    ("bar of 16, an integer", 2, "BarGraph(leds, high=65535)", "shown.value = 40000"),
    ("the same, peak hold", 2, "BarGraph(leds, high=65535, peak_hold=1)", "shown.value = 40000"),
]


def measure(bench: Bench) -> Iterator[tuple[str, str]]:
    """Rows of (what, figure)."""
    for what, chips, display, update in _CASES:
        chain = bench.wire(chips)
        bench.run(_SETUP.format(chips, display))
        took = bench.time(update)
        assert chain.lit and not chain.violations
        bench.run("leds.deinit()")
        yield what, f"{took:.0f} us, {1e6 / took:.0f} updates a second"
