"""What a Python file imports, read from its text."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

_CATCH_A_MISSING_MODULE = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}
_TELL_RUNTIMES_APART = {"TYPE_CHECKING", "implementation", "platform", "uname"}


class Import(NamedTuple):
    """A module by its full name. An `optional` one need not exist for the file to run."""

    module: str
    line: int
    optional: bool


def imports(node: ast.AST, package: str = "", optional: bool = False) -> Iterator[Import]:
    """Every import under `node`, in a file of `package`, including those inside functions."""
    match node:
        case ast.Import(names=names):
            yield from (Import(alias.name, node.lineno, optional) for alias in names)
        case ast.ImportFrom(module=module, names=names, level=level):
            parts = package.split(".")
            above = parts[: max(0, len(parts) + 1 - level)] if level else []
            if name := ".".join(filter(None, [*above, module])):
                yield Import(name, node.lineno, optional)
                # Each name may be a module too.
                yield from (Import(f"{name}.{alias.name}", node.lineno, True) for alias in names)
        case ast.Call(func=ast.Name(id="__import__"), args=[ast.Constant(value=str(name)), *_]):
            yield Import(name, node.lineno, optional)
        case ast.Try(handlers=handlers):
            optional |= any(
                not h.type or _words(h.type) & _CATCH_A_MISSING_MODULE for h in handlers
            )
        case ast.If(test=test):
            optional |= bool(_words(test) & _TELL_RUNTIMES_APART)
    for child in ast.iter_child_nodes(node):
        yield from imports(child, package, optional)


def _words(expression: ast.AST) -> set[str]:
    return {getattr(node, "id", getattr(node, "attr", "")) for node in ast.walk(expression)}
