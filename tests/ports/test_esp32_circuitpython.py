"""The driver under the rules of CircuitPython's Espressif port. A hang raises Hang."""

import pytest

from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.under_espressif import circuitpython_esp32

PINS = {"clk": 12, "sdi": 11, "le": 10, "oe": 14, "sdo": 13}
IMPORTS = "import board, busio, digitalio\nfrom tlc5916 import TLC5916\n"
SHARED = "TLC5916(bus := busio.SPI(board.IO12, board.IO11), board.IO10)"


@pytest.fixture
def board():
    with circuitpython_esp32(Circuit(Chain(), **PINS)) as board:
        board.run(IMPORTS)
        yield board


def test_from_pins_returns_with_hardware_spi(board):
    board.run("leds = TLC5916.from_pins(12, 11, 10, 14); leds.gain = 0.5; leds[3] = True")
    chain = board.circuit.chain
    assert (board.eval("leds.transport"), chain.lit, chain.gains) == ("spi", 8, [0.5])


def test_without_oe_deinit_returns_and_leaves_the_chain_dark(board):
    board.circuit.connect(Chain(), **PINS | {"oe": None})
    board.run("leds = TLC5916.from_pins(12, 11, 10); leds.fill(True); leds.deinit()")
    assert board.circuit.chain.lit == 0


@pytest.mark.parametrize("make", ["TLC5916.from_pins(12, 11, 10)", SHARED])
@pytest.mark.parametrize("interrupted", [False, True])
def test_a_reload_returns_and_the_next_program_runs(board, make, interrupted):
    circuit = board.circuit
    circuit.connect(Chain(), **PINS | {"oe": None})
    board.run(f"leds = {make}; leds[1] = True")
    if interrupted:

        def interrupt(*_):
            circuit.watchers.remove(interrupt)
            raise KeyboardInterrupt

        circuit.watchers.append(interrupt)
        with pytest.raises(KeyboardInterrupt):
            board.run("leds.value = 0x55")
    board.restart()
    board.run(IMPORTS + f"leds = {make}; leds[2] = True")
    assert circuit.chain.lit == 4


@pytest.mark.parametrize("transport", ["python", "spi"])
def test_pins_that_are_pulled_up_while_free_light_nothing_by_chance(board, transport):
    board.circuit.connect(chain := Chain(), **PINS | {"oe": None})
    chain.leave(special=False, config=0xFF, frame=0)
    chain.register = 0xA5
    with chain.record() as seen:
        board.run(f"leds = TLC5916.from_pins(12, 11, 10, transport={transport!r})")
        board.run("leds.value = 0x80; leds.deinit()")
    assert (seen.ever_lit, chain.lit) == (0x80, 0)


def test_a_gain_write_or_a_read_gives_a_dimmed_chain_no_runt_pulse(board):
    board.run("leds = TLC5916.from_pins(12, 11, 10, 14, sdo=13, transport='python')")
    board.run("leds.brightness = 0.05; leds.fill(True)")
    for phase in range(10):
        board.circuit.wait(0.001 + phase * 50e-6)
        board.run("leds.gain = 0.5; leds.read_faults()")
    assert board.circuit.chain.violations == []


def test_auto_leaves_the_spi_blocks_to_those_who_have_them(board):
    board.run("buses = busio.SPI(board.IO1, board.IO2), busio.SPI(board.IO4, board.IO5)")
    board.run("leds = TLC5916.from_pins(12, 11, 10, 14, gain=0.5); leds[3] = True")
    chain = board.circuit.chain
    assert (board.eval("leds.transport"), chain.lit, chain.gains) == ("python", 8, [0.5])
