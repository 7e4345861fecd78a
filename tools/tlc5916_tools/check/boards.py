"""Calls the steps of on_board.py: over a board's REPL, or on this computer."""

import ast
import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from tlc5916_tools.check import on_board
from tlc5916_tools.errors import UserError

Call = Callable[..., Any]  # takes a step's name and its arguments

_PATIENCE = 300  # seconds: a board compiles the library first, and the chain may be long


@contextlib.contextmanager
def attached(port: str | None) -> Iterator[Call]:
    """A MicroPython or CircuitPython board. Its own program starts again afterwards."""
    from tlc5916_tools.attached import BoardError, Repl  # --local needs no mpremote

    def call(step: str, *arguments: object) -> Any:
        return ast.literal_eval(repl.run(f"print(repr({step}(*{arguments!r})))", _PATIENCE).strip())

    with Repl(port) as repl:
        try:
            repl.run(Path(on_board.__file__).read_text(encoding="utf-8"), _PATIENCE)
            yield call
        except BoardError as error:
            kind, _, message = str(error).partition(": ")
            if kind == "ImportError":
                raise UserError(f"the board has {message}: run `tlc5916 deploy` first") from error
            plain = kind in ("ValueError", "IndexError", "RuntimeError")
            raise UserError(message if plain else f"on the board, {error}") from error
        repl.restart()


@contextlib.contextmanager
def local() -> Iterator[Call]:
    """This computer's own pins, with the wiring file in the current folder."""

    def call(step: str, *arguments: object) -> Any:
        try:
            return getattr(on_board, step)(*arguments)
        except (NotImplementedError, ImportError) as error:
            first = str(error).strip().partition("\n")[0]
            raise UserError(
                f"Blinka cannot use this computer's pins ({first}): for a board, leave out --local"
            ) from error
        except (ValueError, IndexError, RuntimeError, OSError) as error:
            raise UserError(str(error)) from error
        except (TypeError, NameError, SyntaxError, AttributeError) as error:
            raise UserError(f"{error}: check the wiring file") from error

    folder = str(Path.cwd())
    sys.path.insert(0, folder)
    try:
        yield call
    finally:
        sys.path.remove(folder)
