"""Compiles a module with mpy-cross, and finds each viper function's machine code in the .mpy.

The format is that of MicroPython's py/persistentcode.c, version 6.
"""

import ast
import functools
import io
import keyword
import re
import subprocess
import symtable
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpy_cross

from tlc5916_tools.sim.native.core import Crash

FUNCTION_TABLE = object()  # the constant that the loader replaces with the runtime's table
_SINGLETONS = (FUNCTION_TABLE, None, False, True, ...)
_STR, _BYTES, _INT, _FLOAT, _COMPLEX, _TUPLE = range(5, 11)
_BYTECODE, _NATIVE, _VIPER = range(3)
_HAS_ARCHITECTURE_FLAGS = 0x40
_IMPLIED_NAMES = {"AssertionError", "__enter__", "__exit__"}  # by `assert` and `with`


@dataclass(frozen=True)
class Function:
    """A viper function. `cells` are the names that it closes over, in the order it takes them."""

    code: bytes
    cells: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Module:
    """What machine code refers to by index, and the viper functions by their first line."""

    names: list[str]
    constants: list[Any]
    functions: dict[int, Function]


class _Mpy:
    """The parts of the .mpy for `source`. A name that all firmware has is there as a number."""

    def __init__(self, source: str, architecture: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "module.py").write_text(source, encoding="utf-8")
            arguments = f"-march={architecture}", "module.py"
            compiler = mpy_cross.run(*arguments, cwd=folder, stderr=subprocess.PIPE, text=True)
            complaint = compiler.communicate()[1]
            if compiler.returncode:
                raise Crash(f"mpy-cross refuses it: {complaint}")
            self._read = io.BytesIO(Path(folder, "module.mpy").read_bytes()).read
        if self._read(4)[2] & _HAS_ARCHITECTURE_FLAGS:
            self._number()
        names, constants = self._number(), self._number()
        self.names = [self._name() for _ in range(names)]
        self.constants = [self._constant() for _ in range(constants)]
        self.viper = self._viper()

    def _number(self) -> int:
        number = 0
        while (byte := self._read(1)[0]) & 0x80:
            number = (number | byte & 0x7F) << 7
        return number | byte

    def _name(self) -> str | int:
        number, is_static = divmod(self._number(), 2)
        return number if is_static else self._read(number + 1)[:-1].decode()

    def _constant(self) -> Any:
        kind = self._read(1)[0]
        if kind < len(_SINGLETONS):
            return _SINGLETONS[kind]
        length = self._number()
        if kind == _TUPLE:
            return tuple(self._constant() for _ in range(length))
        if kind in (_STR, _BYTES):
            data = self._read(length + 1)[:-1]
            return data.decode() if kind == _STR else data
        return {_INT: int, _FLOAT: float, _COMPLEX: complex}[kind](self._read(length).decode())

    def _viper(self) -> list[bytes]:
        """The code of the outermost viper functions in the next scope."""
        header = self._number()
        kind, has_children, code = header & 3, header & 4, self._read(header >> 3)
        if kind != _BYTECODE:
            self._number()  # where the prelude is, or the scope's flags
        inner = [self._viper() for _ in range(self._number())] if has_children else []
        return [code] if kind == _VIPER else [code for scope in inner for code in scope]


def viper_functions(node: ast.AST) -> Iterator[ast.FunctionDef]:
    """The outermost viper functions under `node`, in the order of the source."""
    for child in ast.iter_child_nodes(node):
        decorators = child.decorator_list if isinstance(child, ast.FunctionDef) else []
        if "micropython.viper" in map(ast.unparse, decorators):
            yield child  # type: ignore[misc]
        else:
            yield from viper_functions(child)


def _cells(scope: symtable.SymbolTable) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each function's line, and its free variables in the order that its parent met them."""
    for child in scope.get_children():
        if isinstance(child, symtable.Function):
            free = child.get_frees()
            yield child.get_lineno(), tuple(n for n in scope.get_identifiers() if n in free)
        yield from _cells(child)


def _static_names(source: str, architecture: str) -> dict[str | int, str]:
    """Which word of `source` each number stands for, found by compiling the words in a row."""
    words = sorted(set(re.findall(r"\b[A-Za-z_]\w*", source)) - {*keyword.kwlist} | _IMPLIED_NAMES)
    names = _Mpy("".join(f"().{word}\n" for word in words), architecture).names
    return dict(zip(names[-len(words) :], words, strict=True))


@functools.cache
def compiled(source: str, architecture: str) -> Module:
    """`source` as mpy-cross compiles it. Raises Crash if it does not."""
    mpy = _Mpy(source, architecture)
    words = _static_names(source, architecture)
    cells = dict(_cells(symtable.symtable(source, "module.py", "exec")))
    functions = {
        node.decorator_list[0].lineno: Function(code, cells[node.lineno])
        for node, code in zip(viper_functions(ast.parse(source)), mpy.viper, strict=True)
    }
    return Module([words.get(name, str(name)) for name in mpy.names], mpy.constants, functions)
