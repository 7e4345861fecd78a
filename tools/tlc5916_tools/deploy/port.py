"""A board reached through its REPL: any MicroPython, or CircuitPython without a drive."""

import ast
import base64
import re
from collections.abc import Sequence
from typing import Any

from tlc5916_tools.attached import BoardError, Repl
from tlc5916_tools.deploy.target import SCRATCH, Digest, Target, folders_above

_CHUNK = 1536  # bytes a command: few round trips, and little of the board's RAM
_PATHS = 40  # a command, likewise

# Runs on the board. mpremote's own file commands need os.ilistdir, which CircuitPython lacks, and
# take a round trip for every 256 bytes. Paths start at the root, or at /flash where a port has it.
_HELPERS = """
from binascii import a2b_base64, b2a_base64
try:
    from binascii import crc32
except ImportError:
    def crc32(data, crc):
        crc ^= 0xFFFFFFFF
        for byte in data:
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ (crc & 1) * 0xEDB88320
        return crc ^ 0xFFFFFFFF
os.chdir('/flash' if '/flash/lib' in sys.path else '/')
def blocks(path):
    with open(path, 'rb') as file:
        while block := file.read(768):
            yield block
def digest(path):
    size = crc = 0
    try:
        for block in blocks(path):
            size += len(block)
            crc = crc32(block, crc)
        print(repr((path, size, crc)))
    except OSError:
        for name in attempt(os.listdir, path) or ():
            digest(path + '/' + name)
def attempt(action, path):
    try:
        return action(path)
    except OSError:
        pass
def put(text):
    data = a2b_base64(text)
    if file.write(data) != len(data):
        raise OSError(28)
"""


class Port(Target):
    """The board behind `repl`."""

    read_only_advice = "if it shows a CIRCUITPY drive, mount that and use --drive"

    def __init__(self, repl: Repl) -> None:
        self._repl = repl
        self.place, self.runtime, self.model = repl.port, repl.runtime, repl.model
        self.release, self.mpy = repl.value(
            "(sys.implementation.version[0], getattr(sys.implementation, '_mpy', 0))"
        )
        listing = repl.run("try:\n help('modules')\nexcept NameError:\n pass")
        self.built_in = {name.partition("/")[0] for name in listing.partition("Plus ")[0].split()}
        repl.run(_HELPERS)
        self._folders: set[str] = set()

    def digests(self, paths: Sequence[str]) -> dict[str, Digest]:
        lines = []
        for start in range(0, len(paths), _PATHS):
            some = list(paths[start : start + _PATHS])
            lines += self._run(f"for path in {some!r}: digest(path)").splitlines()
        rows: list[Any] = [ast.literal_eval(line) for line in lines]
        return {path: Digest(size, crc) for path, size, crc in rows}

    def names(self, folder: str) -> list[str]:
        return ast.literal_eval(self._run(f"print(os.listdir({folder.rstrip('/')!r}))").strip())

    def free_bytes(self) -> int:
        block, _, _, free = self._repl.value("tuple(os.statvfs(os.getcwd()))")[:4]
        return block * free

    def read(self, path: str) -> bytes:
        text = self._run(f"for block in blocks({path!r}): print(b2a_base64(block).decode())")
        return base64.b64decode(text)

    def write(self, path: str, content: bytes) -> None:
        folders = {*folders_above(SCRATCH), *folders_above(path)}
        script = "".join(f"attempt(os.mkdir, {f!r})\n" for f in sorted(folders - self._folders))
        script += f"file = open({SCRATCH!r}, 'wb')\n"
        try:
            for start in range(0, len(content), _CHUNK):
                self._run(f"{script}put({base64.b64encode(content[start : start + _CHUNK])!r})")
                script = ""
            script += "file.close()\n"
            if self.runtime == "circuitpython":  # whose rename does not replace a file
                script += f"attempt(os.remove, {path!r})\n"
            self._run(f"{script}os.rename({SCRATCH!r}, {path!r})")
        except OSError as error:
            error.filename = path
            self._run(f"attempt(os.remove, {SCRATCH!r})")
            raise
        self._folders |= folders

    def remove(self, path: str) -> None:
        emptied = "".join(f"\nattempt(os.rmdir, {folder!r})" for folder in folders_above(path))
        self._run(f"os.remove({path!r}){emptied}")
        self._folders.clear()

    def _run(self, source: str) -> str:
        try:
            return self._repl.run(source)
        except BoardError as error:
            if number := re.match(r"OSError: (?:\[Errno )?(\d+)", str(error)):
                raise OSError(int(number[1]), str(error)) from error
            raise BoardError(f"the board failed with {error}: reset it, and try again") from error
