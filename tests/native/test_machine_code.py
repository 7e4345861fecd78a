"""The library's viper code, run as the machine code of each ESP32."""

import ast

import pytest

from native_setups import EACH_PROCESSOR, bench, each
from tlc5916_tools import sim
from tlc5916_tools.sim.board import LIBRARY, BoardError, Desktop
from tlc5916_tools.sim.esp32_registers import Registers
from tlc5916_tools.sim.native.compiler import viper_functions

# GPIO_OUT_W1TS_REG, GPIO_OUT_W1TC_REG and GPIO_IN_REG, then the same for OUT1 and IN1, as ESP-IDF's
# components/soc/<chip>/register/soc/gpio_reg.h and reg_base.h define them. Each has five GPIOs of
# that bank, for CLK, SDI, LE, OE and SDO.
BANKS = {
    "ESP32": [
        ((0x3FF44008, 0x3FF4400C, 0x3FF4403C), (18, 23, 4, 27, 0)),
        ((0x3FF44014, 0x3FF44018, 0x3FF44040), (32, 33, 4, 27, 39)),  # only two can be outputs
    ],
    "ESP32S2": [
        ((0x3F404008, 0x3F40400C, 0x3F40403C), (12, 11, 0, 31, 30)),
        ((0x3F404014, 0x3F404018, 0x3F404040), (32, 33, 40, 45, 46)),
    ],
    "ESP32S3": [
        ((0x60004008, 0x6000400C, 0x6000403C), (31, 30, 0, 14, 13)),
        ((0x60004014, 0x60004018, 0x60004040), (48, 47, 32, 38, 33)),
    ],
    "ESP32C3": [((0x60004008, 0x6000400C, 0x6000403C), (6, 7, 0, 21, 10))],
    "ESP32C6": [((0x60091008, 0x6009100C, 0x6009103C), (6, 30, 0, 23, 18))],
}
LINES = "clk", "sdi", "le", "oe", "sdo"


def construct(circuit, **options):
    """A board on which `leds` drives the circuit's chain."""
    chain, board = circuit.chain, Desktop(circuit)
    options |= {line: circuit.wiring[line] for line in LINES}
    board.run(
        f"import time\nfrom tlc5916 import {chain.name}\n"
        f"leds = {chain.name}.from_pins(chips={chain.chips}, rext=720, **{options})"
    )
    return board


def light_set_and_read(board):
    chain = board.circuit.chain
    chain.fail(10)
    board.run("leds.value = 0xC534; leds.merge(b'\\1', b'\\1'); leds[2] = 0; leds[2] = 1")
    board.run("leds.current = 10")
    assert board.eval("leds.read_faults(), leds[2], leds[3]") == ([10], True, False)
    assert (chain.lit, chain.currents) == (0xC135, pytest.approx([10, 10], rel=0.01))
    assert chain.violations == []
    chain.mend(10)


def show_gray(board):
    chain = board.circuit.chain
    board.run(
        "from tlc5916.grayscale import Grayscale\n"
        "gray = Grayscale(leds, gamma=1); gray[1] = 255; gray[9] = 85; gray.show()\n"
        "time.sleep(0.02)"
    )
    with chain.record() as seen:
        board.run("time.sleep(0.1)")
    board.run("gray.deinit()")
    assert seen.ever_lit == 1 << 1 | 1 << 9
    assert seen.duty(9) / seen.duty(1) == pytest.approx(1 / 3, abs=0.05)


@each(EACH_PROCESSOR)
def test_every_viper_function_runs_and_does_its_job(chip):
    circuit = sim.Circuit(sim.Chain(chips=2))
    with bench(circuit, chip) as executor:
        for transport in ("spi", "viper"):
            board = construct(circuit, transport=transport)
            light_set_and_read(board)
            show_gray(board)
            board.run("leds.deinit()")
    written = {
        (str(path), function.decorator_list[0].lineno)
        for path in LIBRARY.rglob("*.py")
        for function in viper_functions(ast.parse(path.read_text()))
    }
    assert executor.executed == written != set()
    assert circuit.chain.violations == []


@each(BANKS)
def test_the_registers_are_those_of_espressifs_headers(chip, monkeypatch):
    used = set()
    for name in ("__getitem__", "__setitem__"):

        def spy(registers, address, *mask, access=getattr(Registers, name)):  # noqa: B008
            used.add(address)
            return access(registers, address, *mask)

        monkeypatch.setattr(Registers, name, spy)
    for _, gpios in BANKS[chip]:
        circuit = sim.Circuit(sim.Chain(chips=2), **dict(zip(LINES, gpios, strict=True)))
        with bench(circuit, chip):
            light_set_and_read(construct(circuit, transport="viper"))
    assert used == {address for addresses, _ in BANKS[chip] for address in addresses}


@each(EACH_PROCESSOR)
@pytest.mark.parametrize(
    ("part", "baudrate"),
    [("TLC5916", 25_000_000), ("TLC5926", 19_000_000), ("TLC5916", 5_000_000), ("TLC5916", 10**6)],
)
def test_at_one_instruction_a_cycle_the_timing_holds_and_the_clock_keeps_under_baudrate(
    chip, part, baudrate
):
    circuit = sim.Circuit(sim.Chain(part, chips=2))
    with bench(circuit, chip):
        light_set_and_read(construct(circuit, transport="viper", baudrate=baudrate))
    assert circuit.chain.timing.shortest_period >= 1e9 / baudrate


@each(EACH_PROCESSOR)
def test_a_bus_error_unwinds_through_machine_code_and_the_next_frame_is_right(chip):
    circuit = sim.Circuit(sim.Chain(chips=2))
    errors = [OSError("bus error")]

    def fail_once(gpio, _):
        if gpio == circuit.wiring["sdi"] and errors:
            raise errors.pop()

    with bench(circuit, chip):
        board = construct(circuit, transport="spi")
        circuit.watchers.append(fail_once)
        with circuit.chain.record() as seen:
            with pytest.raises(BoardError, match="OSError: bus error"):
                board.run("leds.value = 0x0FF0")
            board.run("leds[0] = True")
    assert set(seen.frames) <= {0x0FF0, 0x0FF1}
    assert (circuit.chain.lit, circuit.chain.violations) == (0x0FF1, [])
