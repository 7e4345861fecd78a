"""Lets this process pass for another interpreter for a while."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType, SimpleNamespace
from typing import Any
from unittest import mock

# The library finds out what it runs on when it is imported, and so do these.
PROGRAM_MODULES = ("tlc5916", "tlc5916_wiring", "adafruit_bus_device")


def forget(*packages: str) -> dict[str, ModuleType]:
    """Take these packages out of `sys.modules`, and return them."""
    names = [name for name in sys.modules if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}


@contextmanager
def own_imports(*packages: str) -> Iterator[None]:
    """Inside the `with`, these packages are imported anew. Afterwards the old ones are back."""
    before = forget(*packages)
    try:
        yield
    finally:
        forget(*packages)
        sys.modules.update(before)


def module(name: str, **names: Any) -> ModuleType:
    """Make `import name` give a module of these names."""
    made = sys.modules[name] = ModuleType(name)
    vars(made).update(names)
    return made


@contextmanager
def passing_for(platform: str, implementation: dict[str, Any]) -> Iterator[None]:
    """Inside the `with`, `sys` tells of another interpreter."""
    fields = SimpleNamespace(**vars(sys.implementation) | implementation)
    with mock.patch.multiple(sys, platform=platform, implementation=fields):
        yield
