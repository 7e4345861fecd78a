"""The heap that the library holds, and what its frequent calls allocate."""

from collections.abc import Iterator

from tlc5916_tools.benchmark.bench import Bench
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.firmware import library_files
from tlc5916_tools.sim.pico import Pico

_HELD = """
import gc
gc.collect()
before = gc.mem_alloc()
from tlc5916 import TLC5916
leds = TLC5916.from_pins(clk=18, sdi=19, le=17, oe=20, chips=4, rext=720, {})
leds.fill(True)
leds[3] = False
gc.collect()
print(gc.mem_alloc() - before)
"""
_ALLOCATED = """
leds = TLC5916.from_pins(18, 19, 17, 20, sdo=16, chips=4, transport={!r})
def allocated(data=bytearray(4)):
    gc.disable()
    before = gc.mem_alloc()
    leds.fill(True); leds[3] = leds[4]; leds.write(data); leds.show()
    frames = gc.mem_alloc()
    leds.read_status(data)
    status = gc.mem_alloc()
    gc.enable()
    print(frames - before, status - frames, sep=", ", end=" B")
allocated()
leds.deinit()
"""


def measure(bench: Bench) -> Iterator[tuple[str, str]]:
    """Rows of (what, figure)."""
    micro = bench.runtime == "micropython"
    cases = [(False, ""), (False, "sdo=16")]
    if micro:
        cases += [(True, ""), (True, "sdo=16"), (True, "sdo=16, transport='asm'")]
    for compiled, options in cases:
        pico = Pico(Circuit(Chain(chips=4)), bench.runtime, files=library_files(compiled))
        form = ", ".join(filter(None, [".mpy" if compiled else "source", options]))
        yield f"heap held, 32 channels, {form}", f"{int(pico.run(_HELD.format(options)))} B"
    bench.wire(4)
    for transport in ("spi", "asm") if micro else ("spi", "pio"):
        yield (
            f"allocated by the frame calls, by `read_status`: {transport}",
            bench.run(_ALLOCATED.format(transport)),
        )
