"""Decides what a deploy changes, from what is on the board and who put it there."""

import json
from dataclasses import dataclass, field

from tlc5916_tools import boards
from tlc5916_tools.boards import WIRING_FILE
from tlc5916_tools.deploy import payload
from tlc5916_tools.deploy.target import PACKAGE, Digest, Target
from tlc5916_tools.errors import UserError

# What deploy wrote: for each path, the digests that mark the file there as its own.
RECORD = f"{PACKAGE}/deployed.json"
Record = dict[str, list[Digest]]

_BUS_DEVICE = "adafruit_bus_device"
_WIRING_FILES = [f"{top}tlc5916_wiring.{kind}" for top in ("", "lib/") for kind in ("py", "mpy")]
_PROGRAMS = ["code.txt", "code.py", "main.py", "main.txt"]  # CircuitPython runs the first
_SHADOWS = ["tlc5916/__init__.py", "tlc5916/__init__.mpy", "tlc5916.py", "tlc5916.mpy"]
# An empty file, and the code.py of a new CIRCUITPY drive, are nobody's work.
_BLANKS = [Digest.of(text) for text in (b"", b'print("Hello World!")\n')]


@dataclass
class Plan:
    """The changes to one board. Making a plan changes nothing."""

    target: Target
    wanted: dict[str, bytes] = field(default_factory=dict)  # in the order of writing
    stale: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        places = [PACKAGE, f"lib/{_BUS_DEVICE}", *_WIRING_FILES, *_PROGRAMS, *_SHADOWS]
        self.found = self.target.digests(places)
        self.record = _parse(self.target.read(RECORD)) if RECORD in self.found else {}

    def changed(self) -> dict[str, bytes]:
        """The wanted files that are missing or different."""
        return {p: data for p, data in self.wanted.items() if self.found.get(p) != Digest.of(data)}

    def add_library(self, files: dict[str, bytes]) -> None:
        """Install these files, and drop what an earlier install left."""
        self.wanted |= files
        modules = {path.rpartition(".")[0] for path in files}
        for path in self.found:
            stem, _, kind = path.rpartition(".")
            # A .py hides the .mpy of its name, whoever installed it.
            twin = stem in modules and kind in ("py", "mpy")
            old = path.startswith(PACKAGE + "/") and self._ours(path)
            if path not in files and (twin or old):
                self.stale.append(path)
        shadow = next((path for path in _SHADOWS if path in self.found), None)
        if shadow:
            name = shadow.partition("/")[0]
            self.notes.append(f"Warning: /{name} on the board hides /{PACKAGE}: delete it.")
        elif "tlc5916" in self.target.built_in:
            self.notes.append(f"Warning: the tlc5916 frozen in this firmware hides /{PACKAGE}.")

    def add_bus_device(self) -> None:
        """Install adafruit_bus_device, unless the firmware or the user has supplied it."""
        if self.target.runtime != "circuitpython" or _BUS_DEVICE in self.target.built_in:
            return
        folder = f"lib/{_BUS_DEVICE}/"
        there = [path for path in self.found if path.startswith(folder)]
        theirs = [path for path in there if self.found[path].size and not self._ours(path)]
        if not any(path.startswith(folder + "spi_device.") for path in theirs):
            modules = {path.rpartition(".")[0] for path in theirs}
            files = payload.sources(_BUS_DEVICE).items()
            self.wanted |= {path: data for path, data in files if path[:-3] not in modules}

    def add_wiring(self, asked: bytes | None) -> None:
        """Install the wiring file asked for, or else this board's. An edited one always stays."""
        path = next((path for path in _WIRING_FILES if path in self.found), WIRING_FILE)
        present = self.found.get(path, _BLANKS[0]) != _BLANKS[0]
        if asked is None and (present or "tlc5916_wiring" in self.target.built_in):
            # Even an unedited file stays as it is: the wires were laid by it.
            self.notes.append(f"Kept the board's {path}.")
        elif asked is None:
            board = boards.recognise(self.target.model)
            if board is None:
                raise UserError(
                    f"cannot tell how this {self.target.model} is wired: give --board with one of"
                    f" {boards.names()}, with a wiring file of your own, or with none"
                )
            self.wanted[WIRING_FILE] = board.source
            self.notes.append(f"`tlc5916 wiring {board.name}` says what to connect.")
        else:
            stock = [Digest.of(data) for data in (asked, *(b.source for b in boards.every()))]
            if present and not (self._ours(path) or self.found[path] in stock):
                self.notes.append(f"Kept your edited {path}: delete it for --board to apply.")
            else:
                self.wanted[path if path.endswith(".py") else WIRING_FILE] = asked

    def add_program(self, content: bytes, force: bool) -> str:
        """Install the program that runs at power-up, and return its name on the board."""
        circuit = self.target.runtime == "circuitpython"
        name, candidates = ("code.py", _PROGRAMS) if circuit else ("main.py", ["main.py"])
        running = next((path for path in candidates if path in self.found), None)
        if running == "code.txt":
            raise UserError("the board would run its code.txt instead of code.py: rename that file")
        spare = [*_BLANKS, Digest.of(content)]
        if running and not (force or self._ours(running) or self.found[running] in spare):
            harm = "replace it" if running == name else f"run {name} in its place"
            raise UserError(f"the board has a {running} of your own: add --force to {harm}")
        self.wanted[name] = content
        return name

    def record_text(self, finished: bool) -> bytes:
        """The record once the deploy has finished, or one that holds at any point on the way."""
        keep = [p for p in self.found if self._ours(p) and not (finished and p in self.stale)]
        record = {path: {self.found[path]} for path in keep}
        for path, content in self.wanted.items():
            earlier = set() if finished else record.get(path, set())
            record[path] = earlier | {Digest.of(content)}
        return json.dumps({path: sorted(record[path]) for path in sorted(record)}).encode()

    def _ours(self, path: str) -> bool:
        return self.found[path] in self.record.get(path, ())


def _parse(text: bytes) -> Record:
    try:
        return {path: [Digest(*row) for row in rows] for path, rows in json.loads(text).items()}
    except (ValueError, TypeError, AttributeError):
        return {}  # then nothing counts as deploy's own, which is the safe side
