"""Makes time pass in a `while` loop that neither sleeps nor touches a pin.

Such a loop waits for a timer or a thread, as in `while not done: pass`. Counting its turns, and
not the computer's seconds, ends it at the same simulated moment in every run.
"""

import ast
import builtins
from collections.abc import Callable
from types import CodeType

from tlc5916_tools.run.clock.scheduler import CALL, Clock
from tlc5916_tools.run.patching import Patches

_COUNTER = "__tlc5916_turn__"
_TURNS = 50  # in a millisecond
# A loop races if so many turns in a row each make a frame's calls, and are as short as this.
_RACING, _FRAME, _SHORT = 200, 3, 100 * CALL


def compile_counting(source: str, filename: str) -> CodeType:
    """Compile a module so that each turn of a `while` loop is counted."""
    tree = ast.parse(source, filename)
    for node in ast.walk(tree):
        if isinstance(node, ast.While):
            call = ast.Expr(ast.Call(ast.Name(_COUNTER, ast.Load()), [], []))
            node.body.insert(0, ast.copy_location(call, node.test))
    return compile(ast.fix_missing_locations(tree), filename, "exec", dont_inherit=True)


def install(patches: Patches, clock: Clock, on_racing: Callable[[], None]) -> None:
    """Give that code its counter. `on_racing` is called for a loop that does little but send."""
    turns = waits = racing = 0
    then = 0.0

    def turn() -> None:
        nonlocal turns, waits, racing, then
        calls, now = clock.waits - waits, clock.circuit.now
        racing = racing + 1 if calls >= _FRAME and now - then < _SHORT + calls * CALL else 0
        turns, waits, then = 1 if calls else turns + 1, clock.waits, now
        if racing == _RACING:
            on_racing()
        if turns >= _TURNS:
            clock.sleep(0.001)

    patches.set(builtins, **{_COUNTER: turn})
