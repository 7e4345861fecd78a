"""What the simulated boards have in common: they run source text and hand back its output."""

import ast
import contextlib
import io
import traceback
from pathlib import Path
from typing import Any

import tlc5916
from tlc5916_tools.sim.circuit import Circuit

LIBRARY = Path(tlc5916.__file__).parent


class BoardError(Exception):
    """An exception that a program raised on a board. `name` is its class there."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.name, _, self.message = text.strip().splitlines()[-1].partition(": ")
        self.name = self.name.rstrip(":")


class Board:
    """An interpreter wired to `circuit`. Names last from one `run` to the next."""

    circuit: Circuit

    def run(self, source: str) -> str:
        """Run a program and return what it printed. Raises BoardError if it fails."""
        output, error = self._execute(source)
        if error:
            raise BoardError(error)
        return output.replace("\r\n", "\n")

    def eval(self, expression: str) -> Any:
        """The value of an expression, which must be one that has a literal."""
        return ast.literal_eval(self.run(f"print(repr(({expression})))").strip())

    def _execute(self, source: str) -> tuple[str, str]:
        raise NotImplementedError


class Desktop(Board):
    """This interpreter. Use it inside `with blinka(circuit)` or `with machine(circuit)`."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.names: dict[str, Any] = {"__name__": "__main__"}

    def _execute(self, source: str) -> tuple[str, str]:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            try:
                exec(source, self.names)
            except Exception:
                return output.getvalue(), traceback.format_exc()
        return output.getvalue(), ""
