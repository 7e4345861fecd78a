"""What each port has too little of, or does not share."""

import pytest

from rig import Setup, on
from tlc5916_tools.sim import Chain, Circuit
from tlc5916_tools.sim.board import BoardError
from tlc5916_tools.sim.exposure import Exposure
from tlc5916_tools.sim.under_espressif import circuitpython_esp32
from tlc5916_tools.sim.unix import UnixMicroPython

ESP32S = [Setup("esp32", "spi"), Setup("esp32_1.25", "spi"), Setup("espressif", "spi")]
PORTS = [*ESP32S, Setup("pi", "python"), Setup("pi", "spi")]
USE_UP_PWM = {
    True: "from machine import PWM\npwms = [PWM(n) for n in range({})]",
    False: "import pwmio\npwms = [pwmio.PWMOut(getattr(board, f'IO{{n}}')) for n in range(8)]",
}


@on(ESP32S)
def test_with_no_pwm_channel_left_brightness_is_refused_and_the_chain_stays_lit(rig):
    chain = rig.make()
    rig.run(USE_UP_PWM[rig.setup.micro].format(16 if rig.setup.runtime == "esp32" else 6))
    rig.run("leds.value = 5")
    with pytest.raises(BoardError, match=r"out of PWM|in use"):
        rig.run("leds.brightness = 0.5")
    assert (rig.eval("leds.brightness"), chain.lit) == (1, 5)
    rig.run("pwms.pop().deinit(); leds.brightness = 0.5")
    rig.wait(0.001)
    with chain.record() as seen:
        rig.wait(0.01)
    assert seen.duty(0) == pytest.approx(0.5, abs=0.002)


@pytest.mark.parametrize(
    ("bench", "version"),
    [(UnixMicroPython, "1.28.0"), (circuitpython_esp32, "9.2.8"), (circuitpython_esp32, "10.2.1")],
)
@pytest.mark.parametrize("wire", ["clk", "sdi", "le", "oe"])
def test_a_pin_that_is_only_an_input_is_refused_by_name_and_claims_none(bench, version, wire):
    pins = {"clk": 18, "sdi": 23, "le": 25, "oe": 26}
    with bench(Circuit(chain := Chain(), **pins), "ESP32", version) as board:
        board.run("from tlc5916 import TLC5916")
        with pytest.raises(BoardError, match=rf"ValueError: .*\b{wire}: .*input"):
            board.run(f"TLC5916.from_pins(**{pins | {wire: 34}})")
        board.run(f"TLC5916.from_pins(**{pins}).value = 3")
        assert chain.lit == 3


@on([Setup("esp32", "spi"), Setup("espressif", "shared"), Setup("pi", "shared")])
def test_two_chains_share_clk_and_sdi(rig):
    first = rig.wire(chips=1)
    second = rig.circuit.add(Chain(), le=15, oe=14).chain
    if rig.setup.micro:
        make = "kept(TLC5916.from_pins(18, 19, {}))"
    else:  # a pin has one owner, so the program makes what is shared
        rig.run("bus, clock = own_bus(), own_pin(21)")
        make = "kept(TLC5916(bus, {}, clock=clock))"
    rig.run(f"leds, more = {make.format('17, 20')}, {make.format('15, 14')}")
    rig.run("leds.value = 0x12; more.value = 0x34; leds.gain = 0.5; more.gain = 0.25; leds[7] = 1")
    assert (first.lit, first.gains, second.lit, second.gains) == (0x92, [0.5], 0x34, [0.25])
    rig.run("leds.deinit(); more[0] = True")
    assert (first.lit, second.lit, second.violations) == (0, 0x35, [])


@on(PORTS)
def test_a_matrix_takes_a_dimmed_chain_and_gives_it_back(rig):
    chain = rig.make(chips=1)
    rig.run("leds.brightness = 0.5; leds.value = 0x80\nfrom tlc5916.matrix import Matrix")
    rig.run("matrix = kept(Matrix(leds, rows=[12, 13]))")
    rig.run("matrix.pixel(1, 0, 1); matrix.pixel(2, 1, 1); matrix.show(); matrix.sleep(0.02)")
    with Exposure(rig.circuit, [12, 13]) as seen:
        for _ in range(500):  # a refresh thread may be slow to start
            if len(seen.pulses) > 3:
                break
            rig.run("matrix.sleep(0.01)")
    lit = {(n, row) for n in range(8) for row in (0, 1) if seen.on_time(n, row)}
    assert lit == {(1, 0), (2, 1)}
    rig.run("matrix.deinit()")
    rig.wait(0.001)
    with chain.record() as seen:
        rig.wait(0.01)
    assert (seen.ever_lit, seen.duty(7)) == (0x80, pytest.approx(0.5, abs=0.002))
