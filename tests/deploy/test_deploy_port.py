"""Deploying through the real mpremote, to MicroPython's unix build and to the emulated Pico."""

import os

import pytest
import serial
from benches import LIT, PROGRAM, contents, micropython_port, under_micropython
from bridge import through_port

from tlc5916_tools import boards, cli, sim
from tlc5916_tools.deploy import payload
from tlc5916_tools.sim.pico import Pico


def firmware(architecture, version=6, minor=3):
    """sys.implementation._mpy."""
    return architecture << 10 | minor << 8 | version


@pytest.fixture
def flash(tmp_path):
    return tmp_path / "flash"


@pytest.fixture
def deploy(flash, capsys):
    def deploy(*arguments, board=()):
        with micropython_port(flash, *board) as port:
            status = cli.main(["deploy", "--port", port, *map(str, arguments)])
        return status, "".join(capsys.readouterr())

    return deploy


def kinds(flash):
    return {path.suffix for path in flash.glob("lib/**/*.*")} - {".json"}


@pytest.mark.emulated
def test_a_deploy_to_the_pico_lights_the_leds(tmp_path):
    # The emulated port is slow, so most of the library is on the board already.
    files, _ = payload.library(firmware(4))
    for module in ("wiring", "transport/asm"):
        del files[f"lib/tlc5916/{module}.mpy"]
    files["lib/tlc5916/driver.py"] = b"raise ImportError('a stale .py hides the .mpy')"
    (tmp_path / "lights.py").write_bytes(PROGRAM.replace(b"()", b"(transport='asm')"))
    circuit = sim.Circuit(sim.Chain())
    pico = Pico(circuit, files=files)
    result = through_port(pico, "tlc5916_tools", "deploy", tmp_path / "lights.py", "--port", "PORT")
    assert result.returncode == 0, result.stderr
    assert "\n4 copied and verified" in result.stdout
    pico.run_until(lambda: circuit.chain.lit_channels == LIT or b">>>" in pico.take_output())
    assert circuit.chain.lit_channels == LIT


@pytest.mark.emulated
def test_circuitpython_whose_drive_is_on_usb_is_sent_to_that_drive():
    pico = Pico(sim.Circuit(sim.Chain()), "circuitpython", files={})
    result = through_port(pico, "tlc5916_tools", "deploy", "--port", "PORT")
    assert "raspberry_pi_pico: CircuitPython" in result.stdout
    assert "read-only" in result.stderr
    assert "--drive" in result.stderr


def test_mpy_replaces_source_and_loads(deploy, flash):
    assert deploy("--source")[0] == 0
    assert contents(flash).items() >= payload.sources("tlc5916").items()
    assert deploy()[0] == 0
    assert kinds(flash) == {".mpy"}
    source = "import tlc5916.wiring as w; print(w.load()['clk'], w.__file__[-4:])"
    assert under_micropython(source, flash, flash / "lib") == "18 .mpy\n"
    assert "\n0 copied" in deploy()[1]


def test_firmware_of_another_mpy_version_gets_source(deploy, flash):
    board = f"mpy={firmware(10, minor=1)}", "model=Generic ESP32S3 module with ESP32S3"
    status, output = deploy(board=board)
    assert status == 0
    assert "source, because" in output
    assert kinds(flash) == {".py"}
    assert (flash / "tlc5916_wiring.py").read_bytes() == boards.named("esp32_s3").source


@pytest.mark.parametrize(
    ("number", "form"),
    [(4, "armv6m"), (7, "armv7emsp"), (10, "xtensawin"), (11, "rv32imc"), (0, "any processor")],
)
def test_each_processor_gets_the_machine_code_that_it_can_run(number, form):
    files, words = payload.library(firmware(number))
    assert words == f".mpy for {form}"
    assert {data[2] >> 2 for data in files.values()} == {0, number}  # the header's architecture
    assert ("lib/tlc5916/transport/viper.mpy" in files) == bool(number)


def test_a_pulled_cable_leaves_no_half_file_and_the_next_deploy_finishes(deploy, flash):
    status, output = deploy(board=["cut=30000"])
    assert status == 2
    assert "check its cable" in output
    wanted = payload.library(int(under_micropython("import sys; print(sys.implementation._mpy)")))[
        0
    ]
    partial = {path: data for path, data in contents(flash).items() if path.endswith(".mpy")}
    assert partial
    assert partial.items() < wanted.items()
    assert deploy()[0] == 0
    assert contents(flash).items() >= wanted.items()
    assert kinds(flash) == {".mpy"}


def test_a_users_main_py_is_not_overwritten(deploy, flash, tmp_path):
    flash.mkdir()
    (flash / "main.py").write_bytes(b"mine = 1")
    (tmp_path / "lights.py").write_bytes(PROGRAM)
    status, output = deploy(tmp_path / "lights.py", "--source")
    assert status == 2
    assert "main.py of your own: add --force" in output
    assert contents(flash) == {"main.py": b"mine = 1"}


def test_a_read_only_board_is_explained(deploy):
    status, output = deploy("--source", board=["readonly"])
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
