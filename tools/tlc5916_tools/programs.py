"""Reads a user's Python file, however their editor saved it."""

import codecs
import importlib.util
from pathlib import Path

from tlc5916_tools.errors import UserError


def read_program(path: Path) -> str:
    """The text of a file in UTF-8 or UTF-16, or in the coding that it declares."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}; name a .py file") from error
    try:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = data.decode("utf-16")
        else:
            try:
                text = data.decode("utf-8-sig")
            except UnicodeDecodeError:
                text = importlib.util.decode_source(data)  # which heeds a declared coding
    except (SyntaxError, UnicodeDecodeError) as error:
        raise UserError(f"{path} is not UTF-8 text: save it again as UTF-8") from error
    return text


def folders(program: Path) -> list[Path]:
    """Where a board would look for the program's own modules and its wiring file, in order."""
    return [program.resolve().parent, program.resolve().parent / "lib"]
