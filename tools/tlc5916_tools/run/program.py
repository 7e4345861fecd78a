"""Runs a board program as `__main__`, with the modules and files that a board would find for it."""

import builtins
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

from tlc5916_tools import boards
from tlc5916_tools.programs import folders, read_program
from tlc5916_tools.run.board import drivers
from tlc5916_tools.run.clock.busy_loops import compile_counting
from tlc5916_tools.run.patching import Patches
from tlc5916_tools.run.tracebacks import describe, is_users

_KEPT = {"asyncio", "queue", "threading", "time"}  # the simulated ones, whatever the project has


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


def _use_files_of(patches: Patches, root: Path) -> None:
    """Let the program's own `open` find its files, as if its folder were the top of a board.

    A name that leads to a file of the computer's as it stands still does.
    """
    computers = builtins.open

    def boards_open(file: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(file, str) and is_users(sys._getframe(1).f_code.co_filename):
            own = root / file.lstrip("/")
            found = os.path.isfile(own) or (file[:1] == "/" and os.path.isdir(own.parent))
            if found and not os.path.exists(file):
                file = own
        return computers(file, *args, **kwargs)

    patches.set(builtins, open=boards_open)


def _forget_users_modules() -> None:
    for name, module in list(sys.modules.items()):
        if isinstance(vars(module).get("__loader__") if module else None, _Loader):
            del sys.modules[name]


def execute(patches: Patches, program: Path) -> tuple[int, str]:
    """Run the program. Returns its exit status, and the traceback or message that it ended with."""
    _use_modules_of(patches, program)
    _use_files_of(patches, folders(program)[0])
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
