"""Deploying through the real mpremote, to MicroPython's unix build and to the emulated Pico."""

import os
import re
from types import SimpleNamespace

import pytest
import serial
from benches import (
    LIT,
    PINS,
    PROGRAM,
    WIRING,
    contents,
    firmware,
    micropython,
    micropython_port,
    under_micropython,
    write,
)
from bridge import through_port

from tlc5916_tools import attached, boards, cli, sim
from tlc5916_tools.deploy import command, payload
from tlc5916_tools.sim.pico import Pico


@pytest.fixture
def small_library(monkeypatch):
    """Each file takes the port some round trips, which a test of something else can do without."""
    monkeypatch.setattr(payload, "sources", lambda _: {"lib/tlc5916/__init__.py": b"x = 1\n"})


def kinds(flash):
    return {path.suffix for path in flash.glob("lib/**/*.*")} - {".json"}


PROJECT = {
    "lights.py": "import patterns\nfrom tlc5916 import TLC5916\nleds = TLC5916.from_board()\n"
    "leds.value = patterns.FIRST\nprint('lit at', round(leds.current))\npatterns.finish()\n",
    "patterns.py": "from helper import FIRST\ndef finish():\n    raise ValueError('on purpose')\n",
    "lib/helper.py": "FIRST = 0b100101\n",
    WIRING: PINS + "REXT = 470\nCURRENT = 10\n",
}


def deploy_the_project(runtime, files, folder):
    """To an emulated Pico that holds `files`: it must light as `run` shows, and report its end."""
    circuit = sim.Circuit(sim.Chain(rext=470))
    pico = Pico(circuit, runtime, files=files)
    program = write(folder, PROJECT) / "lights.py"
    with circuit.chain.record() as seen:
        result = through_port(
            pico, "tlc5916_tools", "deploy", program, "--follow", "--port", "PORT"
        )
    assert result.returncode == 1, result.stdout + result.stderr
    assert re.search(
        r"Ctrl-C.\nlit at 10\nTraceback.*\n(  File.*\n)+Val.*purpose\n+$", result.stdout
    )
    assert result.stderr == "tlc5916: the program failed on the board with ValueError: on purpose\n"
    assert "Warning" not in result.stdout
    assert seen.ever_lit == sum(1 << channel for channel in LIT)
    assert seen.peak_currents == pytest.approx([10], rel=0.01)
    return result.stdout


@pytest.mark.emulated
def test_a_project_runs_on_the_pico_under_micropython(tmp_path):
    # The emulated port is slow, so most of the library is on the board already.
    files, _ = payload.library(micropython(firmware(4)))
    del files["lib/tlc5916/gain.mpy"]
    files["lib/tlc5916/driver.py"] = b"raise ImportError('a stale .py hides the .mpy')"
    assert "\n5 copied and verified" in deploy_the_project("micropython", files, tmp_path)


@pytest.mark.emulated
def test_a_whole_deploy_to_circuitpython_without_a_drive(tmp_path):
    boot = b"import storage\nstorage.disable_usb_drive()\nstorage.remount('/', readonly=False)\n"
    files = {"boot.py": boot, "code.py": b'print("Hello World!")\n'}
    assert " 0 up to date" in deploy_the_project("circuitpython", files, tmp_path)


@pytest.mark.emulated
def test_circuitpython_whose_drive_is_on_usb_is_sent_to_that_drive():
    pico = Pico(sim.Circuit(sim.Chain()), "circuitpython", files={})
    result = through_port(pico, "tlc5916_tools", "deploy", "--port", "PORT")
    assert "raspberry_pi_pico: CircuitPython" in result.stdout
    assert "read-only" in result.stderr
    assert "--drive" in result.stderr


def test_mpy_replaces_source_and_loads(over_port, flash):
    write(flash, dict(list(payload.modules("micropython").items())[2:]))
    assert over_port("--source")[0] == 0
    assert contents(flash).items() >= payload.modules("micropython").items()
    assert over_port()[0] == 0
    assert kinds(flash) == {".mpy"}
    source = "import tlc5916.wiring as w; print(w.load()['clk'], w.__file__[-4:])"
    assert under_micropython(source, flash, flash / "lib") == "18 .mpy\n"
    assert "\n0 copied" in over_port()[1]


@pytest.mark.usefixtures("small_library")
def test_firmware_of_another_mpy_version_gets_source(over_port, flash):
    board = f"mpy={firmware(10, minor=1)}", "model=Generic ESP32S3 module with ESP32S3"
    status, output = over_port(board=board)
    assert status == 0
    assert "source, because" in output
    assert kinds(flash) == {".py"}
    assert (flash / "tlc5916_wiring.py").read_bytes() == boards.named("esp32_s3").source


@pytest.mark.usefixtures("small_library")
def test_a_project_is_started_and_heard(over_port, tmp_path):
    files = {
        "main.py": "def later():\n    import utime, asyncio.core, nowhere\n"
        "import words\nprint(words.HELLO)\nprint('no end', end='')\n",
        "lib/words.py": "HELLO = 'Grüße'\n",
    }
    status, output = over_port(write(tmp_path / "project", files))
    assert status == 0 and output.endswith("goes on.\nGrüße\nno end\n")
    assert re.findall(r"Warning: (.*?), which", output) == ["main.py, line 2 imports nowhere"]


@pytest.mark.usefixtures("small_library")
def test_a_program_that_fails_gives_its_traceback_and_status_1(over_port, tmp_path):
    status, output = over_port(write(tmp_path, {"bad.py": "print(1)\nimport nowhere\n"}) / "bad.py")
    assert status == 1
    assert re.search(r'(?s)\n1\nTraceback.*"main.py", line 2.*\nImportError: no module', output)


@pytest.mark.parametrize(("more", "status"), [([], 0), (["--follow"], 1)])
@pytest.mark.usefixtures("small_library")
def test_only_follow_listens_beyond_the_first_seconds(
    over_port, tmp_path, monkeypatch, more, status
):
    monkeypatch.setattr(command, "FIRST_SECONDS", 0)
    write(tmp_path, {"late.py": "import time\ntime.sleep(0.5)\nraise OSError('late')\n"})
    assert over_port(tmp_path / "late.py", *more)[0] == status


@pytest.mark.usefixtures("small_library")
def test_the_next_project_displaces_the_last_and_its_folders(over_port, flash, tmp_path):
    first = {"main.py": "import a.b.c\n", "a/b/c.py": "", "TLC5916.txt": ""}
    assert over_port(write(tmp_path / "first", first))[0] == 0
    (flash / "TLC5916.py").write_text("mine = 1\n")
    second = {"main.py": "import a\nprint(a.X)\n", "a.py": "X = 'the module'\n"}
    status, output = over_port(write(tmp_path / "second", second))
    assert status == 0 and output.endswith("\nthe module\n")
    assert "/TLC5916.py on the board hides /lib/tlc5916 wherever letter case is ignored" in output


def test_a_pulled_cable_leaves_no_half_file_and_the_next_deploy_finishes(over_port, flash):
    status, output = over_port(board=["cut=30000"])
    assert status == 2
    assert "check its cable" in output
    mpy = int(under_micropython("import sys; print(sys.implementation._mpy)"))
    wanted, _ = payload.library(micropython(mpy))
    partial = {path: data for path, data in contents(flash).items() if path.endswith(".mpy")}
    assert partial
    assert partial.items() < wanted.items()
    assert over_port()[0] == 0
    assert contents(flash).items() >= wanted.items()
    assert kinds(flash) == {".mpy"}


def test_a_users_main_py_is_not_overwritten(over_port, flash, tmp_path):
    flash.mkdir()
    (flash / "main.py").write_bytes(b"mine = 1")
    (tmp_path / "lights.py").write_bytes(PROGRAM)
    status, output = over_port(tmp_path / "lights.py", "--source")
    assert status == 2
    assert "main.py of your own: add --force" in output
    assert contents(flash) == {"main.py": b"mine = 1"}


def test_a_read_only_board_is_explained(over_port):
    status, output = over_port("--source", board=["readonly"])
    assert status == 2
    assert "is read-only" in output


def test_a_port_that_another_program_holds_is_called_busy(capsys):
    ours, theirs = os.openpty()
    with serial.Serial(os.ttyname(theirs), exclusive=True) as held:
        assert cli.main(["deploy", "--port", held.port]) == 2
    os.close(ours)
    os.close(theirs)
    assert "is busy: close the program" in capsys.readouterr().err


def test_a_port_that_does_not_exist_is_named(tmp_path, capsys):
    assert cli.main(["deploy", "--port", str(tmp_path / "tty")]) == 2
    assert "there is no board at" in capsys.readouterr().err


def test_follow_listens_to_a_drive_through_the_port_of_the_same_board(deploy, flash, monkeypatch):
    write(flash, {"main.py": "print('from the port')\n"})
    with micropython_port(flash) as device:
        ports = [
            SimpleNamespace(device="another", serial_number="1"),
            SimpleNamespace(device=device, serial_number="e6614c311b123456"),
        ]
        monkeypatch.setattr(attached, "usb_ports", lambda: ports)
        assert deploy("--follow").endswith("\nfrom the port\n")
