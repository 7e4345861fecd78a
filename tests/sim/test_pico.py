"""The emulated Pico and Pico 2 as instruments: their pins, their SPI, their PIO and their time."""

from itertools import pairwise

import pytest

from emulators import BOARDS, booted
from tlc5916_tools.sim import Chain, Circuit

pytestmark = pytest.mark.emulated

CLK, SDO = 18, 16
PRELUDE = """
import gc, machine, rp2, sys, time, _thread
from machine import Pin, SPI, mem32
RP2040 = "RP2040" in sys.implementation._machine
CLK_CTRL = (0x40014004 if RP2040 else 0x40028004) + 8 * 18
OUTOVER = 8 if RP2040 else 12
SPI0 = 0x4003C000 if RP2040 else 0x40080000
SET, CLEAR = (0xD0000014, 0xD0000018) if RP2040 else (0xD0000018, 0xD0000020)
def bus(baudrate=1_000_000, **more):
    return SPI(0, baudrate, sck=Pin(18), mosi=Pin(19), miso=Pin(16), **more)
"""
PULSES = """
import gc, machine, rp2, time
@rp2.asm_pio(set_init=rp2.PIO.OUT_HIGH)
def pulses():
    set(pins, 0) [20]
    set(x, 30)
    label("low")
    jmp(x_dec, "low")
    set(pins, 1) [31]
rp2.StateMachine(0, pulses, freq=machine.freq() // 2, set_base=machine.Pin(20)).active(1)
"""
COUNTDOWN = """
@rp2.asm_pio()
def countdown():
    pull()
    mov(x, osr)
    label("down")
    jmp(x_dec, "down")
sm = rp2.StateMachine(0, countdown, freq=1_000_000)
sm.active(1); sm.put(1_000_000); began = time.ticks_us(); time.sleep_ms(5)
sm.active(0); took = time.ticks_diff(time.ticks_us(), began)
sm.exec(0xA0C1); sm.exec(0x8000)  # mov isr, x; push
"""
# Both cores add to one word by a read and a later write, each under the lock.
TWO_CORES = """
lock, total, done = _thread.allocate_lock(), [0], []
def add():
    for _ in range(300):
        with lock:
            before = total[0]
            total[0] = before + 1
    done.append(mem32[0xD0000000])  # the core's number
_thread.start_new_thread(add, ()); add()
while len(done) < 2: pass
"""


def on_boards(*boards):
    marked = [pytest.param(name, marks=pytest.mark.xdist_group("benches")) for name in boards]
    return pytest.mark.parametrize("board", marked, indirect=True)


every_board, each_pico2 = on_boards(*BOARDS), on_boards("pico2", "pico2-riscv")


@pytest.fixture
def board(request):
    with booted(request.param, "micropython", prelude=PRELUDE) as board:
        board.run("for n in range(16, 21): Pin(n, Pin.IN)")
        board.circuit.connect(Chain())
        yield board


def edges(board, program, gpio=CLK):
    """The (time, level) of each change of a GPIO while the program runs."""
    seen, circuit = [], board.circuit
    circuit.watchers.append(lambda pin, level: pin == gpio and seen.append((circuit.now, level)))
    board.run(program)
    circuit.watchers.pop()
    return seen


def levels(board, program, gpio=CLK):
    return [level for _, level in edges(board, program, gpio)]


def recorded_pulses(name):
    chain = Chain()
    pico = BOARDS[name](Circuit(chain), files={})
    pico.run(PULSES)
    with chain.record() as recorded:
        pico.run("gc.collect(); time.sleep_ms(2)")
    pico.close()
    return recorded.pulses


@pytest.mark.parametrize(("name", "megahertz"), [("pico", 125), ("pico2", 150)])
def test_pio_keeps_its_cycle_counts_while_the_cpu_works_and_sleeps_and_runs_repeat(name, megahertz):
    pulses, cycle = recorded_pulses(name), 2000 / megahertz
    assert len(pulses) > 1000
    assert {round((end - start) / cycle, 3) for start, end in pulses} == {53}
    assert {round((b[0] - a[0]) / cycle, 3) for a, b in pairwise(pulses)} == {85}
    assert recorded_pulses(name) == pulses


@every_board
def test_a_state_machine_that_is_stopped_in_a_loop_has_counted_only_so_far(board):
    board.run(COUNTDOWN)
    counted, took = board.eval("1_000_000 - sm.get(), took")
    assert counted == pytest.approx(took, abs=60)


@every_board
def test_spi_sends_at_its_rate_and_reads_sdo(board):
    board.run("spi = bus(3_000_000); heard = bytearray(3)")
    rises = edges(board, "spi.write_readinto(b'\\xa3\\x5c\\x81', heard)")[::2]
    assert (board.circuit.chain.register, board.eval("bytes(heard)")[1:]) == (0x81, b"\xa3\x5c")
    assert [b[0] - a[0] for a, b in pairwise(rises[:8])] == pytest.approx([1000 / 3] * 7)


@every_board
def test_spi_keeps_its_polarity_and_its_word_size(board):
    board.run("spi = bus(polarity=1, phase=1, bits=5); spi.write(b'\\0')")
    assert levels(board, "spi.write(b'\\x16')") == [0, 1] * 5
    assert board.circuit.chain.register & 31 == 0x16
    board.run("bus().write(b'\\0')")


@every_board
def test_a_pad_follows_its_function_and_its_override(board):
    board.run("spi = bus(); mem32[SET] = mem32[0xD0000024 if RP2040 else 0xD0000038] = 1 << 18")
    assert levels(board, "mem32[CLK_CTRL] = 5; spi.write(b'1'); mem32[CLK_CTRL] = 1") == [1, 0]
    assert levels(board, "mem32[CLK_CTRL] = 31; mem32[CLK_CTRL] = 1") == [None, 0]
    assert levels(board, "mem32[CLK_CTRL] = 1 | 3 << OUTOVER; mem32[CLK_CTRL] = 1") == [1, 0]


@every_board
def test_a_pad_that_is_taken_in_the_middle_of_a_word_gets_none_of_the_rest(board):
    board.run("spi = bus(3000); mem32[CLEAR] = 1 << 18")
    program = "mem32[SPI0 + 8] = 255; time.sleep_us(960); mem32[CLK_CTRL] = 5; time.sleep_ms(4)"
    assert levels(board, program).count(1) == 3
    board.run("mem32[SPI0 + 8]")


@on_boards("pico", "pico2")
def test_sdo_follows_a_clock_only_after_the_chips_delay(board):
    board.circuit.chain.register = 0x40
    board.run(
        "Pin(18, Pin.OUT, value=0); Pin(16, Pin.IN)\n@micropython.asm_thumb\n"
        "def clock_and_read(r0, r1, r2):\n str(r1, [r0, 0])\n ldr(r0, [r2, 0])"
    )
    at_once, later = board.eval("clock_and_read(SET, 1 << 18, 0xD0000004), mem32[0xD0000004]")
    assert (at_once >> SDO & 1, later >> SDO & 1, later >> CLK & 1) == (0, 1, 1)


@pytest.mark.parametrize("name", ["pico", "pico2"])
def test_a_word_for_an_spi_block_that_is_off_ends_the_run(name):
    pico = BOARDS[name](Circuit(Chain()), files={})
    with pytest.raises(RuntimeError, match="SPI0 is off"):
        pico.run(PRELUDE + "bus(); mem32[SPI0 + 4] = 0; mem32[SPI0 + 8] = 1")


@every_board
def test_a_lock_is_taken_once_from_viper(board):
    board.run(
        "take = _thread.allocate_lock().acquire\n@micropython.viper\n"
        "def twice(): return take(0), take(0)"
    )
    assert board.eval("twice()") == (True, False)


@each_pico2
def test_a_lock_keeps_the_two_cores_apart(board):
    board.run(TWO_CORES)
    assert board.eval("total[0], sorted(done)") == (600, [0, 1])


@each_pico2
def test_the_cpu_and_pwm_run_at_the_clock_that_is_set(board):
    board.run("machine.freq(250_000_000)")
    seen = edges(board, "machine.PWM(20, freq=10_000, duty_u16=16384); time.sleep_ms(1)", 20)
    board.run("machine.PWM(20).deinit(); machine.freq(150_000_000)")
    times = [time for time, level in seen if level == 1][-3:]
    assert [b - a for a, b in pairwise(times)] == pytest.approx([100_000] * 2, rel=1e-3)


@on_boards("pico2")
def test_a_pad_that_was_high_stays_high_against_its_pull_down(board):
    """Erratum E9 of the RP2350."""
    assert board.eval("Pin(5, Pin.OUT, value=1)(), Pin(5, Pin.IN, Pin.PULL_DOWN)()") == (1, 1)
    assert board.eval("Pin(5, Pin.OUT, value=0)(), Pin(5, Pin.IN, Pin.PULL_DOWN)()") == (0, 0)
