"""A CircuitPython board, reached through its CIRCUITPY drive."""

import contextlib
import errno
import os
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from tlc5916_tools import firmware_modules
from tlc5916_tools.attached import BOOT_OUT, boot_out
from tlc5916_tools.deploy.target import SCRATCH, Digest, Target, folders_above
from tlc5916_tools.errors import UserError

_MPY_VERSIONS = {9: 6, 10: 6}  # by CircuitPython's release


class Drive(Target):
    """The drive mounted at `root`."""

    runtime = "circuitpython"
    read_only_advice = (
        "reset the board; if that does not help, take storage.remount() out of its boot.py,"
        " or repair the drive"
    )

    def __init__(self, root: Path) -> None:
        if root.drive and str(root) == root.drive:  # "D:" alone means its current folder
            root = Path(root.drive + os.sep)
        self._root = root
        self.place = str(root)
        if not os.path.isdir(root):
            raise UserError(f"there is no drive at {root}: plug the board in, and mount it")
        if not os.path.isfile(root / BOOT_OUT):
            raise UserError(
                f"{root} has no {BOOT_OUT}, so it is not a CIRCUITPY drive: give the drive's top"
                " folder, or use --port for MicroPython"
            )
        banner = boot_out(root)
        board_id = re.search(r"^Board ID: *(\S+)", banner, re.MULTILINE)
        name = re.search(r"; (.+)", banner)
        self.model = board_id[1] if board_id else name[1] if name else "board"
        release = re.search(r"CircuitPython (\d+)\.", banner)
        self.release = int(release[1]) if release else 0
        self.mpy = _MPY_VERSIONS.get(self.release, 0)
        self.built_in = set(firmware_modules.CIRCUITPYTHON)  # a drive does not list its own
        if re.search(r" with (rp2|esp32)", banner, re.IGNORECASE):  # every such build has it
            self.built_in.add("adafruit_bus_device")

    def digests(self, paths: Sequence[str]) -> dict[str, Digest]:
        self._check_present()
        files = [self._root / path for path in paths]
        files += [file for path in files if path.is_dir() for file in path.rglob("*")]
        return {
            file.relative_to(self._root).as_posix(): Digest.of(file.read_bytes())
            for file in files
            if file.is_file()
        }

    def names(self, folder: str) -> list[str]:
        return os.listdir(self._root / folder)

    def free_bytes(self) -> int:
        return shutil.disk_usage(self._root).free

    def read(self, path: str) -> bytes:
        return (self._root / path).read_bytes()

    def write(self, path: str, content: bytes) -> None:
        self._check_present()
        scratch, file = self._root / SCRATCH, self._root / path
        for folder in (scratch.parent, file.parent):
            folder.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
                if hasattr(os, "posix_fadvise"):  # so that verifying reads the board, not a cache
                    os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            scratch.replace(file)
        finally:
            with contextlib.suppress(OSError):
                scratch.unlink()
        self._flush(file.parent)

    def remove(self, path: str) -> None:
        self._check_present()
        (self._root / path).unlink()
        with contextlib.suppress(OSError):  # at the first that is not empty
            for folder in folders_above(path):
                (self._root / folder).rmdir()

    def _check_present(self) -> None:
        # Without this, files would go into the empty folder that the drive was mounted on.
        if not os.path.isfile(self._root / BOOT_OUT):
            raise OSError(errno.ENODEV, "the drive is gone")

    @staticmethod
    def _flush(folder: Path) -> None:
        """Send a rename to the board now. Windows cannot open a folder, and does not delay it."""
        if os.name == "posix":
            handle = os.open(folder, os.O_RDONLY)
            with contextlib.suppress(OSError):  # not every file system can
                os.fsync(handle)
            os.close(handle)
