"""Makes time pass in a `while` loop that neither sleeps nor touches a pin.

Such a loop waits for a timer or a thread, as in `while not done: pass`. Counting its turns, and
not the computer's seconds, ends it at the same simulated moment in every run.
"""

import ast
import builtins
from types import CodeType

from tlc5916_tools.run.clock.scheduler import Clock
from tlc5916_tools.run.patching import Patches

_COUNTER = "__tlc5916_turn__"
_TURNS = 50  # in a millisecond


def compile_counting(source: str, filename: str) -> CodeType:
    """Compile a module so that each turn of a `while` loop is counted."""
    tree = ast.parse(source, filename)
    for node in ast.walk(tree):
        if isinstance(node, ast.While):
            call = ast.Expr(ast.Call(ast.Name(_COUNTER, ast.Load()), [], []))
            node.body.insert(0, ast.copy_location(call, node.test))
    return compile(ast.fix_missing_locations(tree), filename, "exec", dont_inherit=True)


def install(patches: Patches, clock: Clock) -> None:
    """Give that code its counter."""
    turns = waits = 0

    def turn() -> None:
        nonlocal turns, waits
        turns, waits = turns + 1 if waits == clock.waits else 1, clock.waits
        if turns >= _TURNS:
            clock.sleep(0.001)

    patches.set(builtins, **{_COUNTER: turn})
