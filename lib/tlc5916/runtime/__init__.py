"""The runtime adapters: the only files that import `machine`, `digitalio` and the like.

`micro` serves MicroPython, and `circuit` serves CircuitPython and Blinka. Both have the same
names. What not every program needs is in modules of its own, which `extra(name)` loads.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def adapter() -> "Any":
    """The adapter for this runtime. On a computer, a loaded `machine` stands for MicroPython."""
    micro = sys.implementation.name == "micropython" or "machine" in sys.modules
    return load("micro" if micro else "circuit")


def load(name: str) -> "Any":
    """A module of this package."""
    return __import__("tlc5916.runtime." + name, None, None, ("__name__",))
