"""What deploy shows of a board's output, and what it takes for a failure."""

import pytest

from tlc5916_tools.deploy import listening

TRACEBACK = 'Traceback (most recent call last):\n  File "main.py", line 1\nOSError: 5\n'
MICROPYTHON = "\n{}MicroPython v1.28.0 on 2026-04-06; A Board with RP2040\nType \n>>> "
CIRCUITPYTHON = (
    "\n\n\x1b[2K\x1b[0GAuto-reload is off.\ncode.py output:\n"
    "\x1b]0;\U0001f40dcode.py | 10.2.1\x1b\\"
    "{}\x1b]0;\U0001f40dDone | 10.2.1\x1b\\\nCode done running.\n\nPress any key"
)


def hear(text, seconds, piece=1):
    data = text.replace("\n", "\r\n").encode()
    pieces = (data[n : n + piece] for n in range(0, len(data), piece))
    return listening.listen(lambda: next(pieces, b""), seconds)


@pytest.mark.parametrize("piece", [1, 4096])
@pytest.mark.parametrize("runtime", [MICROPYTHON, CIRCUITPYTHON], ids=["micro", "circuit"])
@pytest.mark.parametrize(
    ("printed", "exception"),
    [
        ("20 °C\n\n>>> not a prompt\n", None),
        ("Error: only a word\n", None),
        ("half a line" + TRACEBACK, "OSError: 5"),
        ("MemoryError: memory allocation failed\n", "MemoryError: memory allocation failed"),
    ],
)
def test_only_the_programs_own_output_is_shown(capsys, runtime, piece, printed, exception):
    assert hear(runtime.format(printed), 60, piece) == exception
    assert capsys.readouterr().out.rstrip("\n") == printed.rstrip("\n")


def test_a_traceback_that_the_program_survives_is_no_failure(capsys, monkeypatch):
    monkeypatch.setattr(listening, "_LULL", 0.01)
    assert hear(TRACEBACK + "trying again", 0.05, 4096) is None
    assert capsys.readouterr().out == TRACEBACK + "trying again\n"
