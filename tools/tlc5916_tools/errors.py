"""The error that the command line shows as one line, without a traceback."""

from collections.abc import Sequence


class UserError(Exception):
    """Something that the user can put right. The message says what to do."""


def listed(names: Sequence[str], most: int = 6) -> str:
    """Names for a one-line message: "a, b and c", or "a, b and 70 more"."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
