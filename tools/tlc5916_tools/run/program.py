"""A board program: which runtime it was written for, and running it as `__main__`."""

import ast
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path

from tlc5916_tools import boards
from tlc5916_tools.programs import read_program
from tlc5916_tools.run.board import drivers
from tlc5916_tools.run.patching import Patches

_BLINKA = {"board", "busio", "digitalio", "analogio", "pwmio", "microcontroller"}
_MICROPYTHON = {"machine", "utime", "uasyncio", "rp2", "esp32"}
_MICROPYTHON_TIME = {"sleep_ms", "sleep_us", "ticks_ms", "ticks_us"}


def folders(program: Path) -> list[Path]:
    """Where a board would look for the program's own modules."""
    return [program.resolve().parent, program.resolve().parent / "lib"]


def runtime_of(program: Path) -> str:
    """The runtime that the program and the modules beside it need; Blinka if either would do."""
    names = set(_names(program, folders(program), set()))
    return "micropython" if names & _MICROPYTHON and not names & _BLINKA else "blinka"


def _names(path: Path, search: list[Path], seen: set[Path]) -> Iterator[str]:
    """The modules that a file imports, directly or through the user's own."""
    seen.add(path)
    try:
        tree = ast.parse(read_program(path))
    except (SyntaxError, ValueError):
        return  # running it reports that
    for node in ast.walk(tree):
        modules = []
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            modules = [node.module]
            if node.module == "time" and {alias.name for alias in node.names} & _MICROPYTHON_TIME:
                yield "utime"
        elif isinstance(node, ast.Attribute) and node.attr in _MICROPYTHON_TIME:
            if getattr(node.value, "id", "") in ("time", "asyncio"):
                yield "utime"
        for module in modules:
            yield module.partition(".")[0]
            for folder in search:
                beside = folder / f"{module.replace('.', '/')}.py"
                if beside.is_file() and beside not in seen:
                    yield from _names(beside, search, seen)


def execute(patches: Patches, program: Path) -> tuple[int, str]:
    """Run the program. Returns its exit status, and the traceback or message that it ended with."""
    search = folders(program)
    path = [*map(str, search), *sys.path]
    patches.set(sys, argv=[str(program)], path=path, dont_write_bytecode=True)
    if not any((folder / boards.WIRING_FILE).exists() for folder in search):
        drivers.wire_as_pico(patches)
    try:
        code = compile(read_program(program), str(program), "exec")
        exec(code, {"__name__": "__main__", "__file__": str(program)})
    except SystemExit as leaving:
        if leaving.code is None or isinstance(leaving.code, int):
            return leaving.code or 0, ""
        return 1, f"{leaving.code}\n"
    except Exception as error:
        return 1, describe(error)
    return 0, ""


def describe(error: Exception) -> str:
    """A traceback, without the frames that a board would not have."""
    report = traceback.TracebackException.from_exception(error)
    ours = str(Path(__file__).parent.parent)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(ours)]
    text = "".join(report.format())
    if isinstance(error, ModuleNotFoundError):
        text += (
            f"tlc5916: there is no {error.name} here: put a library beside the program; "
            "docs/run.md lists the board's modules that each --runtime has\n"
        )
    return text
