"""Deploying to a CIRCUITPY drive, and the rules that hold for every board."""

import errno
import os
import shutil
from types import SimpleNamespace

import pytest
from benches import LIT, PROGRAM, WIRING, circuitpy, contents

from tlc5916_tools import boards, cli, sim
from tlc5916_tools.deploy import payload
from tlc5916_tools.sim.firmware import fat_image
from tlc5916_tools.sim.pico import Pico


def fail_at(monkeypatch, call, action):
    """Do `action` in place of flushing the `call`-th time."""
    calls = iter(range(10_000))
    monkeypatch.setattr(os, "fsync", lambda handle: next(calls) == call and action(handle))


def raising(number):
    def action(_):
        raise OSError(number, os.strerror(number))

    return action


@pytest.mark.emulated
def test_circuitpython_boots_from_the_deployed_fat_image_and_lights_the_leds(
    deploy, drive, program
):
    deploy(program)
    circuit = sim.Circuit(sim.Chain())
    pico = Pico(circuit, "circuitpython", disk=fat_image(contents(drive)))
    assert "Traceback" not in pico.banner
    assert circuit.chain.frame == sum(1 << channel for channel in LIT)


def test_a_new_drive_gets_the_source_the_wiring_file_and_the_program(deploy, drive, program):
    deploy(program)
    expected = payload.modules("circuitpython") | {
        WIRING: boards.named("pico").source,
        "code.py": PROGRAM,
    }
    files = contents(drive)
    assert files.items() >= expected.items()
    assert files.keys() - expected.keys() == {"boot_out.txt", "lib/tlc5916/deployed.json"}


def test_only_what_changed_is_copied(deploy, drive, program):
    deploy(program)
    good = contents(drive)
    for path in good:
        os.utime(drive / path, (0, 0))
    assert "\n0 copied" in deploy(program)
    (drive / "lib/tlc5916/gain.py").write_bytes(good["lib/tlc5916/gain.py"].swapcase())
    deploy(program)
    assert [path for path in good if (drive / path).stat().st_mtime] == ["lib/tlc5916/gain.py"]
    assert contents(drive) == good


def test_its_own_stale_files_go_and_nobody_elses(deploy, drive, program, monkeypatch):
    older = payload.modules("circuitpython") | {"lib/tlc5916/old/gone.py": b"x = 1\n"}
    with monkeypatch.context() as patch:
        patch.setattr(payload, "sources", lambda _: older)
        deploy(program)
    theirs = {"lib/tlc5916/mine.py": b"1", "lib/neopixel.mpy": b"2", "notes.txt": b"3"}
    for path, content in theirs.items():
        (drive / path).write_bytes(content)
    deploy()
    assert not (drive / "lib/tlc5916/old").exists()
    assert contents(drive).items() >= (theirs | {"code.py": PROGRAM}).items()


@pytest.mark.parametrize("text", ["{", "[]", '{"code.py": 3}', '{"../lights.py": [[1, 2]]}'])
def test_a_damaged_record_is_written_again(deploy, drive, program, text):
    deploy(program)
    good = contents(drive)
    (drive / "lib/tlc5916/deployed.json").write_text(text)
    deploy(program, "--board", "pico")
    assert contents(drive) == good
    assert program.exists()


@pytest.mark.parametrize("name", ["code.py", "main.py"])
def test_a_users_program_is_displaced_only_by_force(deploy, drive, program, name):
    (drive / "code.py").unlink()
    (drive / name).write_text("mine = 1\n")
    before = contents(drive)
    deploy(program, fails="--force")
    assert contents(drive) == before
    deploy()
    assert (drive / name).read_text() == "mine = 1\n"
    deploy(program, "--force")
    assert (drive / "code.py").read_bytes() == PROGRAM


def test_a_deployed_program_is_replaced_until_the_user_edits_it(deploy, drive, program):
    deploy(program)
    deploy()
    program.write_text("second = 2\n")
    deploy(program)
    assert (drive / "code.py").read_text() == "second = 2\n"
    (drive / "code.py").write_text("second = 3\n")
    deploy(program, fails="--force")


@pytest.mark.parametrize("path", [WIRING, f"lib/{WIRING}"])
@pytest.mark.parametrize("more", [[], ["--force"], ["--board", "pico"], ["--board", "esp32"]])
def test_an_edited_wiring_file_is_kept(deploy, drive, path, more):
    deploy()
    (drive / WIRING).unlink()
    (drive / path).write_bytes(b"CLK, SDI, LE = 2, 3, 4\n")
    assert "Kept" in deploy(*more)
    wiring = {name: data for name, data in contents(drive).items() if name.endswith(WIRING)}
    assert wiring == {path: b"CLK, SDI, LE = 2, 3, 4\n"}


def test_an_unedited_wiring_file_changes_only_when_another_is_asked_for(deploy, drive, tmp_path):
    deploy("--board", "feather_rp2040")
    deploy()
    assert (drive / WIRING).read_bytes() == boards.named("feather_rp2040").source
    (tmp_path / "own.py").write_bytes(b"CLK, SDI, LE = 2, 3, 4\n")
    deploy("--board", tmp_path / "own.py")
    assert (drive / WIRING).read_bytes() == b"CLK, SDI, LE = 2, 3, 4\n"


def test_an_unknown_board_needs_the_board_flag(deploy, tmp_path):
    drive = circuitpy(tmp_path / "other", "adafruit_qtpy_esp32s3_nopsram", "ESP32S3")
    before = contents(drive)
    deploy(to=drive, fails="--board")
    deploy("--board", "pico3", to=drive, fails="choose from")
    assert contents(drive) == before
    deploy("--board", "none", to=drive)
    assert contents(drive).keys() >= payload.modules("circuitpython").keys()
    assert not (drive / WIRING).exists()


def test_bus_device_is_copied_to_a_board_that_lacks_it(deploy, tmp_path):
    drive = circuitpy(tmp_path / "m0", "feather_m0_basic", "samd21g18")
    deploy("--board", "none", to=drive)
    (drive / "lib/adafruit_bus_device/spi_device.py").unlink()
    deploy("--board", "none", to=drive)
    assert contents(drive).items() >= payload.sources("adafruit_bus_device").items()


def test_the_users_own_bus_device_is_not_hidden(deploy, tmp_path):
    drive = circuitpy(tmp_path / "m0", "feather_m0_basic", "samd21g18")
    (drive / "lib/adafruit_bus_device").mkdir()
    (drive / "lib/adafruit_bus_device/spi_device.mpy").write_bytes(b"C")
    deploy("--board", "none", to=drive)
    assert contents(drive / "lib/adafruit_bus_device") == {"spi_device.mpy": b"C"}


@pytest.mark.parametrize(
    "path", ["tlc5916/old.py", "TLC5916.py", "tlc5916.py", "Tlc5916.MPY", "TLC5916/__init__.py"]
)
def test_what_hides_the_library_is_named_and_left(deploy, drive, path):
    (drive / path).parent.mkdir(exist_ok=True)
    (drive / path).write_text("old = 1\n")
    assert f"/{path.partition('/')[0]} on the board hides /lib/tlc5916:" in deploy("--force")
    assert (drive / path).read_text() == "old = 1\n"


def test_a_namesake_in_lib_is_named_and_other_files_are_not(deploy, drive):
    for path in ("tlc5916.txt", "tlc5916_demo.py", "lib/TLC5916.py"):
        (drive / path).write_text("old = 1\n")
    warnings = [line for line in deploy().splitlines() if "Warning" in line]
    assert len(warnings) == 1 and "/lib/TLC5916.py" in warnings[0]


def test_the_output_is_a_summary(deploy, program):
    lines = deploy(program).splitlines()
    files = len(payload.modules("circuitpython")) + 2
    assert f"{files} copied and verified, 0 up to date, 0 removed." in lines
    assert len(lines) == 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_program_arrives_as_plain_utf8(deploy, drive, program, encoding):
    program.write_bytes("print('20 °C')\r\n".encode(encoding))
    deploy(program)
    assert (drive / "code.py").read_bytes() == "print('20 °C')\r\n".encode()


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"x = 1\nif x\n", "line 2"), (b"x = 1\n\n# 20 \xb0C\n", "UTF-8"), (None, "cannot read")],
)
def test_a_bad_program_changes_nothing(deploy, drive, tmp_path, content, message):
    if content:
        (tmp_path / "bad.py").write_bytes(content)
    before = contents(drive)
    deploy(tmp_path / "bad.py", fails=message)
    assert contents(drive) == before


def test_a_folder_that_is_no_circuitpy_drive_is_refused(deploy, tmp_path):
    deploy(to=tmp_path, fails="boot_out.txt")
    deploy(to=tmp_path / "absent", fails="no drive")


def test_a_drive_without_room_is_refused_before_anything_is_written(deploy, drive, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=2000))
    before = contents(drive)
    deploy(fails="is full: free at least")
    assert contents(drive) == before


@pytest.mark.parametrize(
    ("number", "message"),
    [(errno.ENOSPC, "is full"), (errno.EROFS, "is read-only"), (errno.EIO, "check its cable")],
)
def test_a_failed_write_is_explained_and_repaired_by_the_next_deploy(
    deploy, drive, program, tmp_path, monkeypatch, number, message
):
    fail_at(monkeypatch, 6, raising(number))
    deploy(program, fails=message)
    deploy(program)
    deploy(program, to=circuitpy(tmp_path / "clean"))
    assert contents(drive) == contents(tmp_path / "clean")


@pytest.mark.parametrize("call", range(8))
def test_an_update_cut_at_any_point_can_be_followed_by_another(
    deploy, drive, program, monkeypatch, call
):
    deploy(program)
    program.write_text("second = 2\n")
    with monkeypatch.context() as patch:
        fail_at(patch, call, raising(errno.EIO))
        cli.main(["deploy", "--drive", str(drive), "--board", "esp32", str(program)])
    program.write_text("third = 3\n")
    assert cli.main(["deploy", "--drive", str(drive), "--board", "pico2", str(program)]) == 0
    assert (drive / "code.py").read_text() == "third = 3\n"
    assert (drive / WIRING).read_bytes() == boards.named("pico2").source


def test_nothing_is_written_where_a_pulled_drive_was_mounted(deploy, drive, monkeypatch):
    fail_at(monkeypatch, 5, lambda _: shutil.rmtree(drive))
    deploy(fails="check its cable")
    assert not drive.exists()


def test_a_file_that_arrives_damaged_is_caught(deploy, drive, monkeypatch):
    fail_at(monkeypatch, 4, lambda handle: os.write(handle, b"noise"))
    deploy(fails="arrived damaged")
    deploy()
    assert contents(drive).items() >= payload.modules("circuitpython").items()
