"""The emulated Pico as an instrument: its PIO keeps time, and its runs repeat."""

from itertools import pairwise

import pytest

from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.pico import Pico

pytestmark = pytest.mark.emulated

PULSES = """
import gc, machine, rp2, time
@rp2.asm_pio(set_init=rp2.PIO.OUT_HIGH)
def pulses():
    set(pins, 0) [20]
    set(x, 30)
    label("low")
    jmp(x_dec, "low")
    set(pins, 1) [31]
rp2.StateMachine(0, pulses, freq=62_500_000, set_base=machine.Pin(20)).active(1)
"""


def recorded_pulses():
    chain = Chain()
    pico = Pico(Circuit(chain), files={})
    pico.run(PULSES)
    with chain.record() as recorded:
        pico.run("gc.collect(); time.sleep_ms(2)")
    return recorded.pulses


def test_pio_keeps_its_cycle_counts_while_the_cpu_works_and_sleeps():
    pulses = recorded_pulses()
    assert len(pulses) > 1000
    assert {round(end - start) for start, end in pulses} == {53 * 16}
    assert {round(later[0] - earlier[0]) for earlier, later in pairwise(pulses)} == {85 * 16}


def test_the_same_calls_give_the_same_run():
    assert recorded_pulses() == recorded_pulses()
