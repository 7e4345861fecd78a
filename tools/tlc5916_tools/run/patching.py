"""Changes to this process's modules that last as long as a run."""

import sys
from contextlib import ExitStack
from types import ModuleType
from typing import Any
from unittest import mock


class Patches(ExitStack):
    """All is undone at the end of the `with`."""

    def set(self, target: object, **attributes: Any) -> None:
        """Add or replace attributes."""
        self.enter_context(mock.patch.multiple(target, create=True, **attributes))

    def module(self, name: str, /, **attributes: Any) -> None:
        """Let `import name` give a module with these attributes."""
        sys.modules[name] = module = ModuleType(name)
        vars(module).update(attributes)
        self.callback(sys.modules.pop, name, None)
