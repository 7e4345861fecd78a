"""The heap that a whole program holds, how soon it lights, and what its frequent calls allocate."""

from collections.abc import Iterator

from tlc5916_tools.benchmark.bench import Bench
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.firmware import library_files
from tlc5916_tools.sim.pico import Pico

# Its functions are compiled before the first measurement, so they are not counted.
_PROGRAM = """
import gc
def light():
    from tlc5916 import TLC5916
    leds = TLC5916.from_pins(clk=18, sdi=19, le=17, {wires}chips=4, rext=720)
    leds.fill(True)
    return leds
def use_every_member(leds):
    data = bytearray(4)
    leds[3] = leds[4]; leds[:2] = leds[2:4]; list(leds); leds.value = leds.value; leds.write(data)
    leds.merge(data, data); leds.show(); leds.get_pin(1); leds.resync(); leds.transport
    leds.gain, leds.current, leds.enabled, leds.brightness, leds.chip(1).current
    if {wires!r}:
        leds.fill(True); leds.gain = 0.5; leds.current = 10; leds.chip(1).trim = 0.9
        leds.enabled = False; leds.enabled = True; leds.brightness = 0.5
        leds.read_faults(); leds.read_status(data); leds.self_test(); leds.count_chips()
def held():
    gc.collect()
    return gc.mem_alloc() - before
before = 0
before = held()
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


def _whole_program(runtime: str, compiled: bool, wires: str) -> str:
    chain = Chain(chips=4)
    circuit = Circuit(chain) if wires else Circuit(chain, oe=None, sdo=None)
    pico = Pico(circuit, runtime, files=library_files(compiled))
    pico.run(_PROGRAM.format(wires=wires))
    with chain.record() as seen:
        pico.run("leds = light()")
    lit = next(time for time, lit in seen.changes if lit == (1 << 32) - 1)
    pico.run("use_every_member(leds)")
    figures = f"{pico.eval('held()')} B, {(lit - seen.start) / 1e6:.0f} ms"
    if wires:
        pico.run("from tlc5916.grayscale import Grayscale\nlevels = Grayscale(leds)")
        figures += f"; with a Grayscale as well, {pico.eval('held()')} B"
    return figures


def measure(bench: Bench) -> Iterator[tuple[str, str]]:
    """Rows of (what, figure)."""
    micro = bench.runtime == "micropython"
    for compiled in (True, False) if micro else (False,):
        for wires in ("oe=20, sdo=16, ", ""):
            form = f"{'.mpy' if compiled else 'source'}, {'five' if wires else 'three'} wires"
            yield (
                f"heap after using every member, and import to first light: {form}",
                _whole_program(bench.runtime, compiled, wires),
            )
    bench.wire(4)
    for transport in ("spi", "asm") if micro else ("spi", "pio"):
        yield (
            f"allocated by the frame calls, by `read_status`: {transport}",
            bench.run(_ALLOCATED.format(transport)),
        )
