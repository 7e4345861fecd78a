"""The Python that ends the report makes the simulated chip sink the reported current."""

import pytest

from rig import Setup, on
from tlc5916_tools.design import Circuit, calculate

WIRING = """
import sys
class Wiring:
    pass
wiring = Wiring()
wiring.CLK, wiring.SDI, wiring.LE, wiring.OE = 18, 19, 17, 20
sys.modules["tlc5916_wiring"] = wiring
"""


@on([Setup("blinka", "python"), Setup("machine", "spi"), Setup("unix", "spi")])
@pytest.mark.parametrize(
    "values",
    [
        {"current": 20},
        {"current": 3},
        {"current": 120},
        {"current": 16, "e_series": "E24", "duty": 0.25},
        {"current": 5, "rext": 720, "part": "TLC5917"},
        {"current": 200, "parallel": 3, "part": "TLC5926"},
        {"rext": 157, "part": "TLC5927"},
        {"rext": 4700},
    ],
    ids=str,
)
def test_the_reports_python_sets_the_reported_current(rig, values):
    circuit = Circuit(**values)
    design = calculate(circuit)
    chain = rig.wire(circuit.part, 1, design.setting.rext)
    rig.run(WIRING)
    try:
        rig.run(design.python + "\nkept(leds)")
    finally:
        rig.run("del sys.modules['tlc5916_wiring']")
    with chain.record() as seen:
        rig.run("leds.fill(True)")
        rig.wait(0.002)
    assert seen.peak_currents == pytest.approx([design.setting.current])
    assert rig.eval("leds.chip(0).config") == design.setting.code
    assert rig.eval("leds.brightness") == pytest.approx(circuit.duty, abs=0.001)


@on([Setup("machine", "spi")])
@pytest.mark.parametrize(("written", "chips", "rext"), [("", 3, 931), ("2, 470", 2, 470)])
def test_the_python_leaves_chips_and_rext_to_a_wiring_file_that_has_them(rig, written, chips, rext):
    chain = rig.wire(chips=chips, rext=rext)
    rig.run(WIRING + (f"wiring.CHIPS, wiring.REXT = {written}" if written else ""))
    try:
        rig.run(calculate(Circuit(current=20, chips=3)).python + "\nkept(leds).fill(True)")
    finally:
        rig.run("del sys.modules['tlc5916_wiring']")
    assert chain.lit == (1 << 8 * chips) - 1
    assert chain.currents == pytest.approx([20] * chips, rel=0.01)
