"""Changes to this process's modules that last as long as a run."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from types import ModuleType
from typing import Any
from unittest import mock


class Patches(ExitStack):
    """All is undone at the end of the `with`."""

    def set(self, target: object, **attributes: Any) -> None:
        """Add or replace attributes."""
        self.enter_context(mock.patch.multiple(target, create=True, **attributes))

    def after(self, kind: type, method: str, note: Callable[[Any], None]) -> None:
        """Call `note` with the object whenever that method has returned."""
        original = getattr(kind, method)

        def spy(instance: Any, /, *args: Any, **kwargs: Any) -> Any:
            result = original(instance, *args, **kwargs)
            note(instance)
            return result

        self.set(kind, **{method: spy})

    def module(self, name: str, /, **attributes: Any) -> None:
        """Let `import name` give a module with these attributes."""
        sys.modules[name] = module = ModuleType(name)
        vars(module).update(attributes)
        self.callback(sys.modules.pop, name, None)
