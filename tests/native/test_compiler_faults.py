"""The library's viper code keeps clear of what some MicroPython compiles wrongly.

A board compiles a .py with its own version, so choosing a good mpy-cross is not enough.
"""

import ast
import symtable

import pytest

from tlc5916_tools.sim.board import LIBRARY
from tlc5916_tools.sim.native.compiler import viper_functions

STORE = "1.25 for Xtensa stores the wrong register through a constant index other than 0"
INDEX = "1.26 and 1.27 for RISC-V scale an index in place, if it is one of the first three locals"
UNARY = "- and ~ change a local that is in a register, and on Xtensa ~ spoils another value too"


def constant(node, constants):
    """The value of an expression that the compiler works out, or None."""
    try:
        return eval(ast.unparse(node), {"__builtins__": {}, "const": int}, constants)
    except NameError:
        return None


def in_registers(scope, function):
    """The names that may be a function's first three locals. What it closes over comes first."""
    for child in scope.get_children():
        if (child.get_name(), child.get_lineno()) == (function.name, function.lineno):
            return [*child.get_frees(), *child.get_locals()][: max(3, len(child.get_frees()))]
        if names := in_registers(child, function):
            return names
    return []


def unpacked(function):
    """The names that come out of a tuple. They are objects, which viper indexes by a call."""
    return {
        ast.unparse(name)
        for node in ast.walk(function)
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Attribute | ast.Name)
        for name in getattr(node.targets[0], "elts", ())
    }


def hazards(source):
    """Each line of viper code that is at risk, and why."""
    tree, constants = ast.parse(source), {}
    for node in tree.body:
        if isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("const("):
            constants[node.targets[0].id] = constant(node.value, constants)
    for function in viper_functions(tree):
        registers = in_registers(symtable.symtable(source, "", "exec"), function)
        for node in ast.walk(function):
            if isinstance(node, ast.Subscript) and ast.unparse(node.value) not in unpacked(
                function
            ):
                if isinstance(node.ctx, ast.Store) and constant(node.slice, constants):
                    yield node.lineno, STORE
                if ast.unparse(node.slice) in registers:
                    yield node.lineno, INDEX
            elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.Invert):
                if constant(node, constants) is None:
                    yield node.lineno, UNARY


def test_no_viper_function_is_at_risk():
    found = [
        (path.name, *each) for path in LIBRARY.rglob("*.py") for each in hazards(path.read_text())
    ]
    assert found == []


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("p[_ONE + 1] = d", [STORE]),
        ("p[1] += 1", [STORE]),
        ("d = p[b]", [INDEX]),
        ("d = ~d", [UNARY]),
        ("p[_ONE - 1] = p[d] + p[b + 1] + p[2] & -4", []),
    ],
)
def test_each_risk_is_seen(line, why):
    source = f"_ONE = const(1)\n@micropython.viper\ndef f(p: ptr32, b: int, c, d: int):\n    {line}"
    assert [reason for _, reason in hazards(source)] == why
