"""A board program: which runtime it was written for, and running it as `__main__`."""

import ast
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType

from tlc5916_tools import boards
from tlc5916_tools.deploy.imports import imports
from tlc5916_tools.errors import UserError
from tlc5916_tools.programs import folders, read_program
from tlc5916_tools.run.board import drivers
from tlc5916_tools.run.clock.busy_loops import compile_counting
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.run.tracebacks import describe, is_users

_BLINKA = {"board", "busio", "digitalio", "analogio", "pwmio", "microcontroller", "keypad"}
_BLINKA |= {"supervisor", "rtc"}
_MICROPYTHON = {"machine", "utime", "uasyncio", "rp2", "esp32", "ujson", "uos", "urandom"}
_MICROPYTHON_TIME = {"sleep_ms", "sleep_us", "ticks_ms", "ticks_us"}
_PINS = {"clk", "sdi", "le", "oe", "sdo", "clock"}
_WIRING = boards.WIRING_FILE.removesuffix(".py")
_KEPT = {"asyncio", "queue", "threading", "time"}  # the simulated ones, whatever the project has


def runtime_of(program: Path) -> str:
    """The runtime that the program, its modules and its wiring file need; Blinka if either does."""
    read_program(program)  # for its error
    search, names = folders(program), set()
    files = [(program, ""), *_files(_WIRING, search)]
    for path, package in files:  # which grows
        with suppress(SyntaxError, ValueError, UserError):  # running it reports that
            tree = ast.parse(read_program(path))
            if any(map(_is_micropythons, ast.walk(tree))):
                names.add("machine")
            for each in imports(tree, package):
                names.add(top := each.module.partition(".")[0])
                if top not in ("tlc5916", *_KEPT):  # which serve both runtimes
                    files += [file for file in _files(each.module, search) if file not in files]
    return "micropython" if names & _MICROPYTHON and not names & _BLINKA else "blinka"


def _files(module: str, search: list[Path]) -> Iterator[tuple[Path, str]]:
    """The user's files that an import of this name runs, each with its package."""
    parts = module.split(".")
    for end in range(1, len(parts) + 1):
        for stem in (folder.joinpath(*parts[:end]) for folder in search):
            if (stem / "__init__.py").is_file():
                yield stem / "__init__.py", ".".join(parts[:end])
                break
            if Path(f"{stem}.py").is_file():
                yield Path(f"{stem}.py"), ".".join(parts[: end - 1])
                break


def _is_micropythons(node: ast.AST) -> bool:
    """Whether this is the likes of `time.sleep_ms`, or of `clk="GP18"`."""
    if isinstance(node, ast.ImportFrom):
        return node.module == "time" and any(a.name in _MICROPYTHON_TIME for a in node.names)
    if isinstance(node, ast.Attribute):
        owner = getattr(node.value, "id", "")
        return node.attr in _MICROPYTHON_TIME and owner in ("time", "asyncio")
    pins: Sequence[ast.AST] = []
    if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("from_pins", "from_board"):
        pins = [*node.args, *(keyword.value for keyword in node.keywords)]
    elif isinstance(node, ast.Assign):
        names = (getattr(each, "id", "") for each in ast.walk(node.targets[0]))
        pins = [node.value] if any(name.lower() in _PINS for name in names) else []
    texts = (getattr(each, "value", None) for pin in pins for each in ast.walk(pin))
    return any(isinstance(text, str) and re.fullmatch(r"GP(IO)?\d+", text) for text in texts)


class _Loader(SourceFileLoader):
    """Loads the user's own modules as the program itself is loaded."""

    def get_code(self, fullname: str) -> CodeType:
        return _compile(Path(self.path))

    @classmethod
    def find_spec(
        cls, name: str, path: Sequence[str] | None, _: object = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin and spec.origin.endswith(".py") and is_users(spec.origin):
            spec.loader = cls(name, spec.origin)
        return spec


def _compile(path: Path) -> CodeType:
    return compile_counting(read_program(path), str(path))


def _use_modules_of(patches: Patches, program: Path) -> None:
    search, finders = folders(program), list(sys.meta_path)
    finders.insert(finders.index(PathFinder), _Loader)
    path = [*map(str, search), *sys.path]
    patches.set(sys, argv=[str(program)], path=path, meta_path=finders, dont_write_bytecode=True)
    # A board has no `secrets` or `signal` of Python's to come before the user's.
    own = {file.stem for folder in search for file in folder.glob("*.py")} - {program.stem}
    for name in own & sys.stdlib_module_names - _KEPT - set(sys.builtin_module_names):
        patches.hide(name)
    if not any((folder / boards.WIRING_FILE).exists() for folder in search):
        drivers.wire_as_pico(patches)
    patches.callback(_forget_users_modules)


def _forget_users_modules() -> None:
    for name, module in list(sys.modules.items()):
        if isinstance(vars(module).get("__loader__") if module else None, _Loader):
            del sys.modules[name]


def execute(patches: Patches, program: Path) -> tuple[int, str]:
    """Run the program. Returns its exit status, and the traceback or message that it ended with."""
    _use_modules_of(patches, program)
    try:
        exec(_compile(program), {"__name__": "__main__", "__file__": str(program)})
    except SystemExit as leaving:
        if leaving.code is None or isinstance(leaving.code, int):
            return leaving.code or 0, ""
        return 1, f"{leaving.code}\n"
    except BrokenPipeError:
        raise
    except Exception as error:
        return 1, describe(error)
    return 0, ""
