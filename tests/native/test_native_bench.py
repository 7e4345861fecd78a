"""The bench for machine code: it runs viper as MicroPython does, and catches what is wrong."""

import runpy
import subprocess
import sys
import threading

import pytest

from native_setups import EACH_PROCESSOR, bench, each
from tlc5916_tools import sim
from tlc5916_tools.sim import native

HEADER = "import micropython, uctypes\nfrom array import array\nfrom micropython import const\n"

# Each program prints what it finds, and MicroPython's unix build says what that should be.
PROGRAMS = {
    "arithmetic": """
@micropython.viper
def mix(a: int, b: int, flag: bool):
    return a + b, a - b, a * b, a // b, a % b, a >> 2, b << 3, a ^ b, a < b, flag
print(mix(-77, 5, []), mix(1 << 28, 7, "yes"), mix(True, -3, 2))
""",
    "views": """
@micropython.viper
def copy(to: ptr8, source, count: int) -> int:
    halves, words = ptr16(source), ptr32(source)
    for i in range(count):
        to[i] = halves[i] + 257
    halves[1] = 0x1234
    return words[0]
block = bytearray(range(16))
print(copy(memoryview(block)[9:], memoryview(block)[4:], 3), block)
print(copy(block, memoryview(array("H", [1, 2, 3, 4, 5]))[2:], 2), block)
""",
    "names": """
_STEP = const(3)
total, table = 0, {"key": b"\\x07"}
class Counter:
    @micropython.viper
    def __setitem__(self, index: int, value):
        global total
        total = int(total) + index * _STEP + ptr8(table["key"])[0]
        self.count = len(value)
        self.last = value[index], not value, value is self.mark, 2.5, 1 << 70, ("a", b"b")
        table["seen"] = index
counter = Counter()
counter.mark = [5, 6]
for value in counter.mark, [5, 6]:
    counter[1] = value
    print(total, counter.count, counter.last, table["seen"])
""",
    "closures": """
def outer(zebra, apple):
    mango, calls = "m", 0
    @micropython.viper
    def inner(last):
        nonlocal calls
        calls += apple
        return mango, calls, zebra, last
    print(inner(1))
    mango = "n"
    print(inner(2), calls)
outer("z", 10)
""",
    "calls": """
@micropython.viper
def factorial(n: int) -> int:
    return n * int(factorial(n - 1)) if n else 1
@micropython.viper
def gather(pairs, into, block):
    marks = ptr8(block)
    for key, value in pairs:
        marks[0] = int(value)
        into.append([key, factorial(value), block[0]])
    into.sort(reverse=True)
    return into
print(gather((("a", 3), ("b", 5)), [], bytearray(1)))
""",
    "exceptions": """
import _thread
lock = _thread.allocate_lock()
@micropython.viper
def refuse(n: int):
    if n == 1:
        raise ValueError("one")
    if n == 2:
        raise KeyboardInterrupt
@micropython.viper
def guarded(n: int, log) -> int:
    step = 1
    try:
        try:
            step = 2
            with lock:
                refuse(n)
            return 7
        except (KeyError, ValueError):
            log.append("caught")
    finally:
        log.append((step, lock.locked()))
    return 8
for n in range(3):
    log = []
    try:
        print(guarded(n, log), log)
    except KeyboardInterrupt:
        print("interrupted", log)
""",
    "refusals": """
@micropython.viper
def one(n: int, data: ptr8):
    missing(n)
for call in "one()", "one(1, data=2)", "one(1.5, b'')", "one(1, [])", "one(1, 1)":
    try:
        eval(call)
    except Exception as error:
        print(type(error).__name__)
""",
}


@pytest.fixture
def run(tmp_path):
    """Runs a program from a file, and returns its names."""

    def run(source):
        path = tmp_path / f"program{len(list(tmp_path.iterdir()))}.py"
        path.write_text(HEADER + source)
        return runpy.run_path(str(path))

    return run


def viper(body, parameters=""):
    return f"@micropython.viper\ndef f({parameters}):\n    {body}\n"


@each(EACH_PROCESSOR)
@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints_what_it_does_on_micropython(chip, name, run, capsys):
    command = [sys.executable, "-m", "micropython_unix", "-c", HEADER + PROGRAMS[name]]
    expected = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    with bench(sim.Circuit(sim.Chain()), chip):
        run(PROGRAMS[name])
    assert capsys.readouterr().out == expected != ""


@each(EACH_PROCESSOR)
def test_words_have_32_bits_and_an_address_in_a_table_stays_good(chip, run):
    with bench(sim.Circuit(sim.Chain()), chip):
        names = run(
            viper(
                "ptr32(table[0])[1] += 1; return table[1] + 1, uint(table[1] << 1)", "table: ptr32"
            )
            + "block = array('I', [5, 0xFFFFFFFF])\n"
            "found = f(array('I', [uctypes.addressof(block), 0x7FFFFFFF]))"
        )
    assert (names["found"], list(names["block"])) == ((-(2**31), 2**32 - 2), [5, 0])


@each(EACH_PROCESSOR)
def test_a_thread_may_run_a_function_that_another_is_still_in(chip, run):
    inside, go_on, found = threading.Event(), threading.Event(), []
    with bench(sim.Circuit(sim.Chain()), chip):
        f = run(viper("n *= 2; call(); return [n + 1]", "n: int, call"))["f"]
        thread = threading.Thread(target=lambda: found.append(f(1, pause)))

        def pause():
            inside.set()
            go_on.wait()

        found.append(f(10, lambda: (thread.start(), inside.wait())))
        go_on.set()
        thread.join()
    assert found == [[21], [3]]


@each(EACH_PROCESSOR)
@pytest.mark.parametrize(
    ("body", "saying"),
    [
        ("ptr8(block)[6] = 1", "outside every buffer"),
        ("n = ptr32(block)[1]", "outside every buffer"),
        ("n = -1; n = ptr8(block)[n]", "outside every buffer"),
        ("ptr8(b'constant')[0] = 1", "read-only"),
        ("n = ptr8(array('L', [1]))[0]", "array of longs"),
        ("ptr32(0)[0] = 1", "0x0"),
        ("ptr32(0x3FF44008)[0] = 1", "3ff44008"),  # the first ESP32's set register
        ("ptr8(0x60004008)[0] = 1", "1 bytes at a time"),
        ("n = 0; n = 1 // n", "division by zero"),
        ("return {}", "this bench lacks"),
    ],
)
def test_what_would_crash_a_chip_or_its_memory_cannot_be_caught(chip, body, saying, run):
    source = viper(f"try:\n        {body}\n    except BaseException:\n        pass", "block")
    with bench(sim.Circuit(sim.Chain()), chip), pytest.raises(native.Crash, match=saying):
        run(source + "f(bytearray(6))")


@each(["ESP32"])
def test_a_word_must_be_aligned(chip, run):
    with bench(sim.Circuit(sim.Chain()), chip), pytest.raises(native.Crash, match="4 bytes at a"):
        run(viper("n = words[0]", "words: ptr32") + "f(memoryview(bytearray(16))[2:])")


@each(EACH_PROCESSOR)
@pytest.mark.parametrize("body", ["pass", "block[0] = 1"])
def test_code_that_never_ends_is_stopped(chip, body, run, monkeypatch):
    monkeypatch.setattr(native.CHIPS[chip][0], "patience", 1000)
    with bench(sim.Circuit(sim.Chain()), chip), pytest.raises(native.Crash, match="never ends"):
        run(viper(f"while True: {body}", "block: ptr8") + "f(bytearray(1))")


def test_what_the_compiler_refuses_fails_on_import(run):
    with bench(sim.Circuit(sim.Chain()), "ESP32C3"), pytest.raises(native.Crash, match="ViperType"):
        run(viper("return n + thing", "n: int, thing"))


# Both processors store to the same registers here: CLK is GPIO 18, SDI 19 and SDO 16.
CLOCKING = """
from machine import Pin
Pin(18, Pin.OUT, value=0), Pin(19, Pin.OUT, value=1), Pin(16, Pin.IN)
@micropython.viper
def pulse(gpio: ptr32, turns: int) -> int:
    gpio[2] = 1 << 18
    while turns:
        turns -= 1
    gpio[3] = 1 << 18
    return gpio[15] >> 16 & 1
def pulses(turns):
    return [pulse(0x60004000, turns) for _ in range(8)]
"""


@each(EACH_PROCESSOR)
def test_the_chain_answers_while_the_code_runs(chip, run):
    circuit = sim.Circuit(sim.Chain())
    with bench(circuit, chip):
        names = run(CLOCKING)
        names["pulses"](3)
        names["Pin"](19).off()
        assert names["pulses"](3) == [1] * 7 + [0]
    assert circuit.chain.violations == []


@each(EACH_PROCESSOR)
def test_an_instruction_takes_one_cycle_of_the_highest_clock(chip, run):
    circuit, edges = sim.Circuit(sim.Chain()), []
    with bench(circuit, chip):
        run(CLOCKING)
        circuit.watchers.append(lambda *_: edges.append(circuit.now))
        # With both operands in registers, nothing stands between the two stores.
        run(
            viper("gpio[2] = mask; gpio[3] = mask", "gpio: ptr32, mask: int")
            + "f(0x60004000, 1 << 18)"
        )
    assert edges[1] - edges[0] == pytest.approx(1000 / {"ESP32S3": 240, "ESP32C3": 160}[chip])
    assert circuit.chain.violations[0].startswith("CLK high was")


def test_only_a_call_from_bytecode_takes_a_microsecond_and_a_sleep_is_5_short(run):
    circuit = sim.Circuit(sim.Chain())
    with bench(circuit, "ESP32C3"):
        run(
            viper("pass")
            + "import time\ninner = f\n"
            + viper("inner(); time.sleep_us(3); time.sleep_us(7)")
            + "f()"
        )
    assert 3000 < circuit.now < 4000


def test_the_bench_leaves_cpython_as_it_was():
    import tlc5916

    with bench(sim.Circuit(sim.Chain()), "ESP32C3"):
        assert __import__("tlc5916") is not tlc5916
    assert (__import__("tlc5916"), sys.implementation.name) == (tlc5916, "cpython")
    assert "uctypes" not in sys.modules


def test_a_missing_qemu_and_an_unknown_chip_are_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    circuit = sim.Circuit(sim.Chain())
    with pytest.raises(native.NoQemu, match="qemu-user"), native.esp32(circuit, "ESP32"):
        pass
    with pytest.raises(ValueError, match="ESP32C6: 'RP2040'"), native.esp32(circuit, "RP2040"):
        pass
