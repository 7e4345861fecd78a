"""CircuitPython: it has neither threads nor callbacks, so every caller is alone."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Alone:
    """See `interfaces.Lock`."""

    def run(self, job: "Callable[[Any, Any], object]", first: object, second: object) -> bool:
        """Call `job(first, second)`."""
        job(first, second)
        return True

    attempt = run

    def block(self, _token: object = None) -> None:
        """There is nothing to keep out."""

    unblock = block
