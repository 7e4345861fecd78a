"""Several chains on one controller, and the stand-ins that all boards share."""

import pytest

from rig import Setup, on
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.unix import UnixMicroPython


def send(circuit, data, le, clk=18, sdi=19):
    circuit.spi(clk, sdi, 1e6, data)
    for level in (1, 0):
        circuit.wait(1e-6)
        circuit.drive(le, level)


def test_chains_that_share_clk_sdi_and_oe_latch_on_their_own_le():
    first, second = Chain(), Chain(chips=2)
    circuit = Circuit(first)
    circuit.add(second, le=15, sdo=14)
    send(circuit, b"\x81", 17)
    send(circuit, b"\x80\x03", 15)
    circuit.drive(20, 0)
    with second.record() as seen:
        circuit.wait(0.001)
    assert (first.lit, second.lit, seen.duty(0)) == (0x81, 0x8003, 1)
    assert (circuit.read(16, False), circuit.read(14, False)) == (0, 1)
    assert first.violations == second.violations == []


def test_two_chains_on_one_le_latch_together():
    first, second = Chain(), Chain()
    circuit = Circuit(first, oe=None)
    circuit.add(second, clk=2, sdi=3)
    circuit.spi(2, 3, 1e6, b"\x0f")
    send(circuit, b"\xf0", 17)
    assert (first.lit, second.lit) == (0xF0, 0x0F)


def test_a_chain_that_cannot_be_wired_is_refused_and_connect_starts_afresh():
    circuit = Circuit(Chain())
    with pytest.raises(ValueError, match="another chain's SDO"):
        circuit.add(Chain(), sdo=16)
    with pytest.raises(ValueError, match="already"):
        circuit.add(circuit.chain, le=15)
    with pytest.raises(TypeError, match="no wire 'latch'"):
        circuit.add(Chain(), latch=15)
    assert len(circuit.branches) == 1
    old = circuit.add(Chain(), le=15).chain
    circuit.connect(Chain())
    circuit.drive(15, 1)
    assert old.pins["le"] == 0


def test_a_pull_up_raises_a_wire_that_nothing_drives():
    circuit = Circuit(Chain(), clock=21)
    circuit.drive(18, 0)
    for gpio in (17, 21):
        circuit.pull_up(gpio, True)
    assert (circuit.chain.pins["le"], circuit.chain.pins["clk"]) == (1, 0)
    circuit.drive(18, None)
    circuit.pull_up(17, False)
    assert (circuit.chain.pins["le"], circuit.chain.pins["clk"]) == (0, 1)


@on([Setup("machine", "spi"), Setup("unix", "spi")])
def test_two_drivers_share_one_spi_block(rig):
    first = rig.make(chips=1)
    second = rig.circuit.add(Chain(), le=15, oe=14, sdo=None).chain
    rig.run("more = kept(TLC5916.from_pins(18, 19, 15, 14, transport='spi'))")
    rig.run("leds.value = 0x12; more.value = 0x34; leds.gain = 0.5; more[0] = True; leds[7] = True")
    assert rig.eval("SPI(1) is SPI(1)")
    assert (first.lit, first.gains, second.lit, second.gains) == (0x92, [0.5], 0x35, [127 / 128])


THREADS = """
import _thread
from machine import Pin
def toggle(pin, done, wrong):
    for n in range(300):
        pin(n & 1)
        if pin() != n & 1:
            wrong.append(n)
    done.release()
locks, wrong = [_thread.allocate_lock() for _ in range(3)], []
for gpio, lock in enumerate(locks):
    lock.acquire()
    _thread.start_new_thread(toggle, (Pin(gpio, Pin.OUT), lock, wrong))
for lock in locks:
    lock.acquire()
print(wrong)
"""


def test_each_thread_of_the_unix_build_has_its_own_messages_and_answers():
    circuit, edges = Circuit(Chain()), []
    circuit.watchers.append(lambda gpio, _: edges.append(gpio))
    with UnixMicroPython(circuit) as board:
        assert board.run(THREADS) == "[]\n"
    assert sorted(edges) == [0] * 300 + [1] * 300 + [2] * 300


def test_a_hang_of_the_unix_build_is_an_error():
    with UnixMicroPython(Circuit(Chain())) as board, pytest.raises(RuntimeError, match="hung"):
        board.patience = 0.1
        board.run("import _thread; lock = _thread.allocate_lock(); lock.acquire(); lock.acquire()")
