"""The refresh by PIO on a Pico 2, whichever DMA channels and state machines are free."""

import pytest

from refreshing import steps
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.exposure import Exposure
from tlc5916_tools.sim.pico2 import Pico2

pytestmark = pytest.mark.emulated

DEPTH, LEVELS = 8, [255, 170, 85, 1]
# The chain is long enough for each of the picture's buffers to cross a multiple of 256 bytes.
DRIVER = """
from tlc5916 import TLC5916
from tlc5916.grayscale import Grayscale
leds = TLC5916.from_pins(18, 19, 17, 20, chips=16)
"""
# Another part of the program holds one more channel, ready to copy a word if it is triggered.
TAKE_A_CHANNEL = """
others.append(rp2.DMA())
ctrl = others[-1].pack_ctrl(ring_size=0, ring_sel=0, chain_to=others[-1].channel)
others[-1].config(read=b"word", write=copied, count=1, ctrl=ctrl)
"""
TAKE_TWO_BLOCKS = {
    "micropython": """
import rp2
@rp2.asm_pio()
def idle():
    pull()
for n in range(8): rp2.StateMachine(n, idle, freq=2500).active(1)
""",
    # CircuitPython starts with the last block, so take all, and free that one's machines.
    "circuitpython": """
import array, rp2pio
taken = [rp2pio.StateMachine(array.array("H", [0x80A0]), 2500) for _ in range(12)]
for machine in taken[:4]: machine.deinit()
""",
}
THIRD_BLOCK = 0x50400000


def shown(pico):
    """Start a picture, and give the levels that the chain shows."""
    pico.run(f"levels = Grayscale(leds, {DEPTH}, 1); levels[:4] = {LEVELS}")
    period = 1 / pico.eval("levels.refresh_rate")
    pico.wait(1.2 * period)
    with Exposure(pico.circuit) as seen:
        pico.wait(2.2 * period)
    return steps(seen.one_refresh(DEPTH), 255, 4)


@pytest.mark.parametrize("cores", ["arm", "riscv"])
def test_the_picture_is_whole_on_any_channels_and_no_other_channel_is_triggered(cores):
    chain = Chain(chips=16)
    pico = Pico2(Circuit(chain), cores=cores)
    pico.run(DRIVER + "import rp2; others, copied = [], bytearray(4)")
    for taken in range(5):
        assert shown(pico) == pytest.approx(LEVELS, abs=0.1), taken
        assert pico.eval("bytes(copied)") == bytes(4), taken
        pico.run("levels.deinit()" + TAKE_A_CHANNEL)
    assert chain.violations == []


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
def test_the_third_block_serves_when_the_others_are_taken(runtime):
    chain = Chain(chips=16)
    pico = Pico2(Circuit(chain), runtime)
    pico.run(DRIVER + TAKE_TWO_BLOCKS[runtime])
    assert shown(pico) == pytest.approx(LEVELS, abs=0.1)
    assert (pico.read(THIRD_BLOCK).bit_count(), chain.violations) == (1, [])
