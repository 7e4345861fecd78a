"""Finds an attached board, and runs code on its REPL through mpremote.

with Repl(args.port) as repl:  # None means the one board that is attached
    print(repl.model, repl.run("print(6 * 7)"))
"""

import argparse
import ast
import contextlib
import io
import os
import re
import struct
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mpremote.commands import CommandError, do_connect
from mpremote.main import State
from mpremote.transport import TransportError
from serial.tools import list_ports

from tlc5916_tools.errors import UserError

BOOT_OUT = "boot_out.txt"
NO_BOARD = "no board found: plug one in with a USB cable that carries data"

# Seconds of silence after which a board counts as hung. A pulled cable shows at once.
_PATIENCE = 120
_SHORTCUTS = {"a": "/dev/ttyACM", "u": "/dev/ttyUSB", "c": "COM"}  # mpremote's a0, u1, c3
_LINK_ERRORS = (OSError, TransportError, struct.error)  # the last is mpremote on a short read


class BoardError(UserError):
    """An exception on the board. The message is its last line, and `traceback` all of it."""

    def __init__(self, traceback: str) -> None:
        super().__init__(traceback.strip().splitlines()[-1])
        self.traceback = traceback


def volumes() -> list[Path]:
    """Where a USB drive may be mounted."""
    if sys.platform == "win32":
        import ctypes

        kernel = ctypes.windll.kernel32
        kernel.SetErrorMode(1)  # or an empty card reader opens a dialogue
        roots = [f"{letter}:\\" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
        return [Path(root) for root in roots if kernel.GetDriveTypeW(root) == 2]  # removable
    if sys.platform == "darwin":
        return sorted(Path("/Volumes").iterdir())
    try:
        return fat_mounts(Path("/proc/mounts").read_text(errors="surrogateescape"))
    except OSError:
        return []


def fat_mounts(table: str) -> list[Path]:
    """The FAT drives in Linux's table of mounts, and those that WSL and ChromeOS pass through."""
    found = []
    for _, place, kind, *_ in (line.split() for line in table.splitlines()):
        path = Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), place))
        if kind in ("vfat", "msdos", "fuseblk", "drvfs", "9p"):
            found += [path, path / "removable" / "CIRCUITPY"] if kind == "9p" else [path]
    return list(dict.fromkeys(found))


def boot_out(drive: Path) -> str:
    """What CircuitPython wrote about itself and its board."""
    try:
        return (drive / BOOT_OUT).read_text(errors="replace")
    except OSError as error:
        raise UserError(f"cannot read {drive} ({error.strerror}): plug it in again") from error


def usb_ports() -> list[Any]:
    """pyserial's records of the USB serial ports, less CircuitPython's second port for data."""
    ports = sorted(list_ports.comports())
    return [port for port in ports if port.vid is not None and "CDC2" not in (port.interface or "")]


def find_board() -> Path | str:
    """The one attached board: its CIRCUITPY drive if it has one, or else its port."""
    places = volumes()
    drives = [place for place in places if os.path.isfile(place / BOOT_OUT)]
    uids = _uids(drives)
    ports = [port.device for port in usb_ports() if (port.serial_number or "").upper() not in uids]
    found: list[Path | str] = [*drives, *ports]
    if len(found) > 1:
        choices = [f"--drive {drive}" for drive in drives] + [f"--port {port}" for port in ports]
        raise UserError(f"more than one board is attached: choose with {' or '.join(choices)}")
    if found:
        return found[0]
    for place in places:
        if os.path.isfile(place / "INFO_UF2.TXT"):
            raise UserError(
                f"the board at {place} is in its bootloader: reset it, or copy MicroPython's or"
                " CircuitPython's .uf2 file there"
            )
    raise UserError(f"{NO_BOARD}, or name it with --drive or --port")


def port_of(drive: Path) -> str:
    """The serial port of the board whose drive this is."""
    for port in usb_ports():
        if (port.serial_number or "").upper() in _uids([drive]):
            return port.device
    raise UserError(f"cannot find the serial port of {drive}: open it in a terminal instead")


def _uids(drives: list[Path]) -> list[str]:
    """A drive's own serial port has its UID for a serial number."""
    return re.findall(r"^UID:(\w+)", "\n".join(map(boot_out, drives)).upper(), re.MULTILINE)


def find_port() -> str:
    """The serial port of the one attached board."""
    ports = [port.device for port in usb_ports()]
    if len(ports) > 1:
        choices = " or ".join(f"--port {port}" for port in ports)
        raise UserError(f"more than one board is attached: choose with {choices}")
    if not ports:
        raise UserError(f"{NO_BOARD}, or name it with --port")
    return ports[0]


class Repl:
    """A board's interpreter, restarted and without its program. Names last between calls.

    `port` is whatever mpremote accepts. `runtime` is "micropython" or "circuitpython", and `model`
    is what boards.recognise takes. Every failure is a UserError.
    """

    def __init__(self, port: str | None = None) -> None:
        port = port or find_port()
        if shortcut := re.fullmatch(r"([auc])(\d+)", port):
            port = _SHORTCUTS[shortcut[1]] + shortcut[2]
        self.port = port
        self._transport = _open(port)
        try:
            self._interrupt()
            self.run("import os, sys")
            self.runtime: str = self.value("sys.implementation.name")
            self.model: str = self.value(
                "__import__('board').board_id"
                if self.runtime == "circuitpython"
                else "getattr(sys.implementation, '_machine', sys.platform)"
            )
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Repl":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, source: str, timeout: float = _PATIENCE) -> str:
        """Run `source` and return what it printed. It may be silent for `timeout` seconds."""
        with self._talking():
            output, error = self._transport.exec_raw(source, timeout=timeout)
        if error:
            raise BoardError(error.decode(errors="replace"))
        return output.decode(errors="replace").replace("\r\n", "\n")

    def value(self, expression: str) -> Any:
        """The value of an expression on the board, which must be made of literals."""
        return ast.literal_eval(self.run(f"print(repr({expression}))").strip())

    def restart(self) -> None:
        """Start the board's own program. Nothing more can be run."""
        with self._talking():
            self._transport.exit_raw_repl()
            self._transport.read_until(1, b">>> ")
            self._transport.serial.write(b"\x04")
            self._transport.read_until(1, b"soft reboot", timeout=10, timeout_overall=20)

    def read(self) -> bytes:
        """What the restarted program has printed since the last call, which may be nothing."""
        with self._talking():
            serial = self._transport.serial
            if waiting := serial.in_waiting:
                return serial.read(waiting)
        time.sleep(0.01)
        return b""

    def close(self) -> None:
        """Leave the board at its prompt, and free the port."""
        with contextlib.suppress(*_LINK_ERRORS):
            if self._transport.in_raw_repl:
                self._transport.exit_raw_repl()
        with contextlib.suppress(*_LINK_ERRORS):
            self._transport.close()
        self._transport.serial.close()  # which the above does not reach on a port that is gone

    def _interrupt(self) -> None:
        # The first try can be lost: opening the port resets some ESP32 boards, and CircuitPython
        # swallows a key before it starts its REPL.
        with self._talking():
            self._transport.serial.timeout = _PATIENCE  # mpremote would wait for ever
            for seconds in (5, 20):
                with contextlib.suppress(TransportError):
                    self._transport.enter_raw_repl(timeout_overall=seconds)
                    return
        raise UserError(
            f"no Python prompt on {self.port}: reset the board, close other programs that use it,"
            " and check that it runs MicroPython or CircuitPython"
        )

    @contextlib.contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it did not like
                yield
        except _LINK_ERRORS as error:
            raise UserError(
                f"lost the board on {self.port}: check its cable, and run the command again"
            ) from error


def _open(port: str) -> Any:
    state = State()
    try:
        # mpremote takes "list" for a command.
        do_connect(state, argparse.Namespace(device=["port:list" if port == "list" else port]))
    except (CommandError, ValueError) as error:
        raise UserError(_why_closed(port.removeprefix("port:"))) from error
    return state.transport


def _why_closed(port: str) -> str:
    """mpremote does not say why a port failed to open."""
    known = {f"id:{found.serial_number}": found.device for found in list_ports.comports()}
    device = known.get(port, port)
    if os.path.exists(device) and not os.access(device, os.R_OK | os.W_OK):
        return f"no permission to use {device}: join its group (often dialout), and log in again"
    if Path(device).is_char_device() or device.upper() in [f.device for f in list_ports.comports()]:
        return f"{device} is busy: close the program that uses it, such as Thonny, Mu or mpremote"
    if os.path.isdir(device):
        return f"{device} is a folder, not a port"
    return f"there is no board at {port}: check its cable; `mpremote devs` lists the ports"
