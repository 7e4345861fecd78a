"""However a program waits, simulated time passes; and however it runs on, it can be ended."""

import subprocess

import pytest
from running import COMMAND, ROOT, RUNTIMES, run, write

BLINK = "leds = TLC5916.from_board()\ndef flip(*_):\n    leds[0] = not leds[0]\nflip()\n"
WAYS = {
    "sleep": "while True:\n    time.sleep(0.25)\n    flip()",
    "sleep_ms": "while True:\n    time.sleep_ms(250)\n    flip()",
    "monotonic": """
due = 0.25
while True:
    if time.monotonic() >= due:
        due += 0.25
        flip()""",
    "ticks": """
import utime
due = 250
while True:
    if utime.ticks_diff(utime.ticks_ms(), due) >= 0:
        due += 250
        flip()""",
    "asyncio": """
import asyncio
async def main():
    while True:
        await asyncio.sleep(0.25)
        flip()
asyncio.run(main())""",
    "uasyncio": """
import uasyncio as asyncio
async def main():
    while True:
        await asyncio.sleep_ms(250)
        flip()
loop = asyncio.get_event_loop()
loop.create_task(main())
loop.run_forever()""",
    "timer, then the end": "import machine\nmachine.Timer(period=250, callback=flip)",
    "timer, then a spin": """
import machine
machine.Timer(period=250, callback=flip)
while True:
    pass""",
    "thread": """
import threading
def work():
    while True:
        time.sleep(0.25)
        flip()
threading.Thread(target=work).start()""",
}


@pytest.mark.parametrize("way", WAYS)
def test_a_blink_keeps_its_rhythm_until_the_seconds_are_up(tmp_path, way):
    result = run(tmp_path, BLINK + WAYS[way], "--seconds 0.9")
    assert result.leds == ["#.......", "........", "#.......", "........"]
    times = [seconds for seconds, _ in result.timed]
    assert [times[2] - times[1], times[3] - times[2]] == pytest.approx([0.25, 0.25], abs=0.003)
    assert result.status == 0


def test_simulated_time_waits_for_the_wall_clock(tmp_path):
    source = """
        from datetime import datetime
        TLC5916.from_board()
        time.sleep(0.3)
        start = datetime.now()
        time.sleep(1.5)
        print((datetime.now() - start).total_seconds() > 0.5)
    """
    assert run(tmp_path, source, "--speed 2").out.endswith("True\n")


def test_a_sleeping_thread_does_not_stretch_another_threads_pulses(tmp_path):
    source = """
        import board, digitalio, microcontroller, threading
        leds = TLC5916.from_board()
        button = digitalio.DigitalInOut(board.D1)
        widths = set()
        def work():
            for _ in range(3000):
                leds.enabled = False
                leds.enabled = True
                start = time.monotonic_ns()
                microcontroller.delay_us(40)
                widths.add(time.monotonic_ns() - start)
        thread = threading.Thread(target=work)
        thread.start()
        while thread.is_alive():
            time.sleep(0.0003)
            button.value
        print(widths)
    """
    assert run(tmp_path, source).out.endswith("{41000}\n")


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_what_a_program_does_on_its_way_out_is_not_shown(tmp_path, runtime):
    source = """
        with TLC5916.from_board() as leds:
            leds[0] = True
            try:
                time.sleep(100)
            finally:
                print("cleaning up")
    """
    result = run(tmp_path, source, f"--seconds 1 --runtime {runtime}")
    assert (result.leds, result.status, result.err) == (["#......."], 0, "")
    assert result.out.endswith("cleaning up\n")


def test_a_program_that_swallows_every_exception_is_ended_too(tmp_path):
    loop = "while True:\n    try:\n        time.sleep(1)\n    except:\n        pass"
    result = run(tmp_path, BLINK + loop, "--seconds 1")
    assert (result.leds, result.status, result.err) == (["#......."], 0, "")


def test_a_thread_that_waits_for_ever_does_not_outlast_the_seconds(tmp_path):
    source = BLINK + "import threading\nthreading.Thread(target=threading.Event().wait).start()"
    assert run(tmp_path, source, "--seconds 1").status == 0


@pytest.mark.parametrize(("ending", "status"), [("SystemExit(3)", 3), ("KeyboardInterrupt", 130)])
def test_the_exit_status_is_the_programs(tmp_path, ending, status):
    result = run(tmp_path, f"{BLINK}raise {ending}")
    assert (result.leds, result.status, result.err) == (["#......."], status, "")


@pytest.mark.parametrize("printing", [False, True])
def test_a_reader_that_has_had_enough_ends_the_run_quietly(tmp_path, printing):
    talker = write(tmp_path, BLINK + "while True:\n    print('x')\n    time.sleep(0.1)")
    program = talker if printing else ROOT / "examples/chase.py"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, program, "--seconds", "60"], **pipes) as process:
        assert b"#......." in process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_an_ordinary_micropython_program_runs(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/hardware.py").write_text("from machine import ADC, RTC, Pin\n")
    source = """
        from hardware import *
        from micropython import const
        leds = TLC5916.from_board()
        Pin("LED", Pin.OUT).toggle()
        button = Pin(const(2), Pin.IN, Pin.PULL_UP)
        button.irq(print, Pin.IRQ_FALLING)
        RTC().datetime((2030, 1, 2, 0, 23, 59, 30, 0))
        before = ADC(26).read_u16()
        time.sleep(1)
        rose = ADC(26).read_u16() > before
        time.sleep(60.5)
        print(time.localtime(), button(), rose)
    """
    assert run(tmp_path, source).out.endswith("(2030, 1, 3, 0, 0, 31, 3, 3) 1 True\n")


def test_an_ordinary_circuitpython_program_runs(tmp_path):
    source = """
        import analogio, board, digitalio, microcontroller, rtc, supervisor
        leds = TLC5916.from_pins(microcontroller.pin.GPIO2, board.GP3, board.GP4)
        digitalio.DigitalInOut(board.LED).switch_to_output(True)
        rtc.RTC().datetime = time.struct_time((2030, 1, 2, 23, 59, 59, 0, -1, -1))
        knob = analogio.AnalogIn(board.A0)
        before, start = knob.value, supervisor.ticks_ms()
        time.sleep(1.5)
        print(time.localtime().tm_mday, (supervisor.ticks_ms() - start) // 10, knob.value != before)
    """
    assert run(tmp_path, source).out.endswith("3 150 True\n")
