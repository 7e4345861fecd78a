"""A simulated chain of TLC5916s, and the boards that it can be wired to (docs/simulator.md).

    from tlc5916_tools.sim import Chain, Circuit, blinka

    chain = Chain("TLC5916", chips=2, rext=720)
    with blinka(Circuit(chain)):
        from tlc5916 import TLC5916

        TLC5916.from_pins(clk=18, sdi=19, le=17, oe=20, chips=2)[3] = True
    assert chain.lit_channels == [3]

It shares no code with the driver, so that the two can disagree.
"""

from tlc5916_tools.sim.chain import Chain
from tlc5916_tools.sim.circuit import Circuit
from tlc5916_tools.sim.recording import Recording
from tlc5916_tools.sim.under_blinka import blinka
from tlc5916_tools.sim.under_machine import machine

__all__ = ["Chain", "Circuit", "Recording", "blinka", "machine"]
