"""Getting started, on stock MicroPython."""

import pytest
from pages import STARTED, programs

from tlc5916_tools import sim
from tlc5916_tools.sim.firmware import library_files
from tlc5916_tools.sim.pico import Pico

# Stands for `time`, so that an endless program ends at its third sleep.
HURRY = """
class Hurry:
    left = 3
    def sleep(self, _):
        self.left -= 1
        if not self.left:
            raise StopIteration
def start(source):
    try:
        exec(source.replace("import time\\n", ""), {"time": Hurry()})
    except StopIteration:
        pass
"""


@pytest.mark.emulated
def test_each_step_lights_what_it_says():
    chain = sim.Chain(rext=1000, supply=3.3)
    files = library_files(compiled=True) | {"tlc5916_wiring.py": STARTED.encode()}
    pico = Pico(sim.Circuit(chain), files=files)
    pico.run(HURRY)
    steps = [(0, 18.75), (1, 18.75), (0xFF, 3), (0b101_1011, 10)]  # the last is a 2
    for program, (lit, milliamps) in zip(programs("getting-started"), steps, strict=True):
        assert pico.run(f"start({program.source!r})") == (program.output or "")
        assert (chain.lit, chain.currents) == (lit, [pytest.approx(milliamps, rel=0.008)])
    assert chain.violations == []
