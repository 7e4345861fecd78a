"""Buttons and knobs: worked by --input in a pipe, and by keys in a terminal."""

import os
import re
import select
import subprocess

import pytest
from running import COMMAND, run, write

PRESS = "--input 14=0@0.5 --input 14=1@0.7 --seconds 1"
PIN = "from machine import Pin\nbutton = Pin(14, Pin.IN, Pin.PULL_UP)\n"
KEYS = (
    "import board, keypad\nkeys = keypad.Keys([board.GP13, board.GP14], value_when_pressed=False)"
)
BUTTONS = {
    "Pin": PIN + "while True:\n    leds[0] = not button()\n    time.sleep_ms(10)",
    "Pin, in a busy loop": PIN
    + """
while button():
    pass
leds[0] = True
while not button():
    pass
leds[0] = False""",
    "Pin.irq": PIN + "def edge(pin):\n    leds[0] = not pin.value()\nbutton.irq(edge)",
    "DigitalInOut": """
import board, digitalio
button = digitalio.DigitalInOut(board.GP14)
button.switch_to_input(digitalio.Pull.UP)
while True:
    leds[0] = not button.value
    time.sleep(0.01)""",
    "keypad": KEYS
    + """
while True:
    if event := keys.events.get():
        leds[event.key_number - 1] = event.pressed""",
}


@pytest.mark.parametrize("way", BUTTONS)
def test_a_button_lights_an_led_while_it_is_pressed(tmp_path, way):
    result = run(tmp_path, "leds = TLC5916.from_board()\n" + BUTTONS[way], PRESS)
    assert result.leds == ["........", "#.......", "........"]
    assert [seconds for seconds, _ in result.timed[1:]] == pytest.approx([0.51, 0.71], abs=0.0111)
    assert re.findall(r"([\d.]+) s  input 14=(.)", result.out)[1:] == [
        ("0.500", "0"),
        ("0.700", "1"),
    ]
    assert result.status == 0


@pytest.mark.parametrize(("edge", "seconds"), [("IRQ_FALLING", 0.5), ("IRQ_RISING", 0.7)])
def test_an_interrupt_fires_on_its_own_edge_only(tmp_path, edge, seconds):
    source = f"""{PIN}leds = TLC5916.from_board()
def count(_):
    leds.value += 1
button.irq(trigger=Pin.{edge}, handler=count)
time.sleep(0.8)
button.irq(None)
time.sleep(1)"""
    result = run(tmp_path, source, PRESS + " --input 14=0@0.85 --input 14=1@0.9")
    assert result.timed[1:] == [(seconds, "#.......  26.0 mA")]


def test_keypad_keeps_events_until_they_are_taken_and_stops_at_deinit(tmp_path):
    source = f"""TLC5916.from_board()\n{KEYS}
with keys:
    time.sleep(0.8)
time.sleep(0.15)
event = keypad.Event()
while keys.events.get_into(event):
    print(event, round(event.timestamp, -2))"""
    assert run(tmp_path, source, PRESS + " --input 13=0@0.85").printed == [
        "<Event: key_number 1 pressed> 500",
        "<Event: key_number 1 released> 700",
    ]


@pytest.mark.parametrize(
    "read",
    [
        "import machine; read = machine.ADC(machine.Pin(26)).read_u16",
        "import machine; read = machine.ADC(0).read_u16",
        "import analogio, board; knob = analogio.AnalogIn(board.A0); read = lambda: knob.value",
    ],
)
def test_a_knob_sweeps_until_it_is_set(tmp_path, read):
    loop = "for _ in range(4):\n    time.sleep(0.4)\n    print(round(read() / 65535, 2))"
    result = run(tmp_path, f"TLC5916.from_board()\n{read}\n{loop}", "--input 26=0.25@1")
    assert result.printed == ["0.19", "0.38", "0.25", "0.25"]
    assert re.findall("input .*", result.out) == ["input 26 sweeps", "input 26=0.25"]


def test_outputs_and_the_chains_own_pins_are_no_inputs(tmp_path):
    source = """
        from machine import Pin
        TLC5916.from_board().read_faults()
        print(Pin(2, Pin.OUT, value=1).value())
    """
    result = run(tmp_path, source, "--input 2=0")
    assert (result.printed, "input" in result.out) == (["1"], False)
    assert "--input 2 did nothing" in result.err


def test_keys_work_the_inputs_and_leave_no_debris(tmp_path):
    termios = pytest.importorskip("termios")
    source = """
        import fcntl, signal, termios
        from machine import ADC, Pin
        fcntl.ioctl(0, termios.TIOCSCTTY)  # as a shell would have
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        leds, button, knob = TLC5916.from_board(), Pin(14, Pin.IN, Pin.PULL_UP), ADC(26)
        def count(_):
            leds.value += 1
        button.irq(count, Pin.IRQ_FALLING)
        while True:
            knob.read_u16()
            time.sleep(0.01)
    """
    ours, theirs = os.openpty()
    before, seen = termios.tcgetattr(ours), b""

    def type_until(keys, text):
        nonlocal seen
        os.write(ours, keys)
        start = len(seen)
        for _ in range(3000):
            if re.search(text, re.sub(r"\x1b\[.*?m", "", seen[start:].decode(errors="ignore"))):
                return
            assert select.select([ours], [], [], 60)[0]
            seen += os.read(ours, 65536)
        pytest.fail(f"{text} was never drawn")

    process = subprocess.Popen(
        [*COMMAND, write(tmp_path, source), "--input", "26=0.5"],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        start_new_session=True,
        env=os.environ | {"TERM": "xterm", "PYTHONUTF8": "1", "COLUMNS": "80"},
    )
    try:
        type_until(b"", r"(?s)GPIO 14 .*let go.*a presses.*GPIO 26 .*50%.*b turns")
        type_until(b"a", "chip 0  ● ○ ○")
        type_until(b"~~~\x1b[A", "let go")  # the last is an arrow key, not A
        type_until(b"A", "(?s)chip 0  ○ ● ○.*pressed")
        type_until(b"bbbB", "(?s)pressed.*60%")
        type_until(b"\x03", r"\x1b\[\?25h")
        assert process.wait(60) == 130
        assert b"~" not in seen
        assert termios.tcgetattr(ours) == before
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
