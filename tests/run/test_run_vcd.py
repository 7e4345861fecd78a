"""sigrok's SPI decoder reads the frames back from the waveform."""

import os
import shutil
import subprocess

import pytest
import sigrokdecode
from decoders.spi.pd import Decoder
from running import RUNTIMES, run
from vcd.reader import TokenKind, tokenize

SIGNALS = {"clk": "CLK", "mosi": "SDI", "miso": "SDO", "cs": "CS"}
FRAMES = ["A5C3", "0180", "7E01", "1234", "FFFE"]
PROGRAM = """
    leds = TLC5916.from_board(chips=2, rext=720{})
    leds.value = 0xA5C3
    leds.value = 0x0180
    leds.current = 10
    leds.value = 0x7E01
    leds.read_faults()
    leds.value = 0x1234
    leds.brightness = 0.5
    time.sleep(0.01)
    leds.value = 0xFFFE
"""


class Capture:
    """A VCD file as the input of sigrok's decoder, one sample for each change."""

    def __init__(self, path):
        self.samplenum, bits, level, samples = -1, {}, 0, {}
        with path.open("rb") as file:
            for token in tokenize(file):
                if token.kind is TokenKind.VAR and token.var.reference in SIGNALS.values():
                    bits[token.var.id_code] = list(SIGNALS.values()).index(token.var.reference)
                elif token.kind is TokenKind.CHANGE_TIME:
                    now = token.time_change
                elif token.kind is TokenKind.CHANGE_SCALAR and token.scalar_change.id_code in bits:
                    bit = bits[token.scalar_change.id_code]
                    samples[now] = level = level & ~(1 << bit) | int(token.data.value) << bit
        self._samples, self._last = iter(samples.items()), 0

    def wait(self, conditions):
        for now, sample in self._samples:
            self.samplenum, last, self._last = now, self._last, sample
            self.matched = [sigrokdecode.cond_matches(c, last, sample) for c in conditions]
            if any(self.matched):
                return [sample >> bit & 1 for bit in range(len(SIGNALS))]
        raise EOFError


def decode(path, line):
    """The transfers on "mosi" or "miso", by the decoder from PyPI and, if there, by sigrok-cli."""
    decoder, transfers = Decoder(), []
    decoder.options = {option["id"]: option["default"] for option in decoder.options}
    for number, name in enumerate(SIGNALS):
        decoder.set_channelnum(name, number)

    def note(start, end, data):
        if data[0] == "TRANSFER":
            transfers.append(bytes(word.val for word in data[1 + (line == "miso")]).hex().upper())

    decoder.add_callback(sigrokdecode.OUTPUT_PYTHON, None, note)
    decoder.start()
    decoder.run(Capture(path))
    transfers = [each for each in transfers if each]

    if shutil.which("sigrok-cli") or os.environ.get("CI") == "true":
        channels = ":".join(f"{name}={signal}" for name, signal in SIGNALS.items())
        command = ["sigrok-cli", "-i", path, "-P", f"spi:{channels}", "-A", f"spi={line}-transfer"]
        rows = subprocess.check_output(command, text=True).splitlines()
        words = ["".join(row.split()[1:]) for row in rows]
        assert [each for each in words if each] == transfers
    return transfers


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize("baudrate", ["", ", baudrate=25_000_000"])
def test_the_frames_come_back_even_after_special_mode(tmp_path, runtime, baudrate):
    result = run(
        tmp_path, PROGRAM.format(baudrate), f"--vcd {tmp_path}/out.vcd --runtime {runtime}"
    )
    assert (result.status, result.err) == (0, "")
    # A gain write latches zeros, and it and a fault read send the frame again.
    sent = [frame for frame in decode(tmp_path / "out.vcd", "mosi") if frame != "0000"]
    assert [frame for n, frame in enumerate(sent) if frame not in sent[n - 1 : n]] == FRAMES


def test_sdo_gives_back_the_frame_before(tmp_path):
    source = "leds = TLC5916.from_board()\nfor leds.value in (0x81, 0x5A, 0x03):\n    pass"
    run(tmp_path, source, f"--vcd {tmp_path}/out.vcd")
    assert decode(tmp_path / "out.vcd", "miso")[-2:] == ["81", "5A"]


def test_an_endless_program_leaves_a_whole_file(tmp_path):
    source = """
        leds = TLC5916.from_board(oe=None)
        while True:
            leds.value += 1
            time.sleep(0.01)
    """
    run(tmp_path, source, f"--vcd {tmp_path}/out.vcd --seconds 0.035")
    assert decode(tmp_path / "out.vcd", "mosi")[-4:] == ["01", "02", "03", "04"]
