"""The file on a board that says which files deploy wrote there."""

import json
import re
from collections.abc import Iterable, Mapping

from tlc5916_tools.deploy.target import PACKAGE, Digest

RECORD = f"{PACKAGE}/deployed.json"

_LEAVES_THE_BOARD = re.compile(r"(^|[/\\])\.\.([/\\]|$)|^([/\\]|\w:|\.?$)")


class Record:
    """For each path, the digests that mark the file there as deploy's own."""

    def __init__(self, text: bytes = b"{}") -> None:
        try:
            self._digests = {
                path: [Digest(*row) for row in rows]
                for path, rows in json.loads(text).items()
                if not _LEAVES_THE_BOARD.search(path)
            }
        except (ValueError, TypeError, AttributeError):
            self._digests = {}  # then nothing counts as deploy's own, which is the safe side

    def paths(self) -> list[str]:
        """Where deploy has written."""
        return list(self._digests)

    def claims(self, path: str, digest: Digest) -> bool:
        """Whether deploy wrote this content there. FAT shows one file under any letter case."""
        return any(digest in self._digests[p] for p in self._digests if p.lower() == path.lower())


def text(digests: Mapping[str, Iterable[Digest]]) -> bytes:
    """The record of these files."""
    return json.dumps({path: sorted(digests[path]) for path in sorted(digests)}).encode()
