"""Tells the user's own code from the rest, and reports an error in its terms."""

import sys
import sysconfig
import traceback
from functools import cache
from pathlib import Path

import tlc5916
import tlc5916_tools
from tlc5916_tools.firmware_modules import CIRCUITPYTHON, MICROPYTHON
from tlc5916_tools.programs import hint_for_library_module

_LIBRARIES = [
    Path(folder).resolve()
    for folder in (sysconfig.get_path("stdlib"), *tlc5916.__path__, *tlc5916_tools.__path__)
]
_LIBRARIES_ELSEWHERE = ("neopixel", "requests")  # which are firmware under MicroPython alone
_OTHER_RUNTIME = dict.fromkeys(("machine", "utime", "uasyncio"), "micropython")
_OTHER_RUNTIME |= dict.fromkeys(("rtc", "supervisor", "watchdog"), "blinka")


@cache
def is_users(filename: str) -> bool:
    """Whether a file is the user's, and not Python's, this project's or an installed library's."""
    path = Path(filename).resolve()
    installed = {"site-packages", "dist-packages"} & set(path.parts)
    return not (filename[:1] == "<" or installed or any(map(path.is_relative_to, _LIBRARIES)))


def describe(error: BaseException) -> str:
    """A traceback that has the user's own lines only, and advice on a module that is missing."""
    report = traceback.TracebackException.from_exception(error)
    if isinstance(error, SyntaxError) or _has_users(report):
        _trim(report)
    text = "".join(report.format())
    if isinstance(error, ModuleNotFoundError) and error.name:
        text += f"tlc5916: {_advice(error.name)}\n"
    return text


def _has_users(report: traceback.TracebackException) -> bool:
    return any(is_users(frame.filename) for frame in report.stack)


def _trim(report: traceback.TracebackException) -> None:
    report.stack[:] = [frame for frame in report.stack if is_users(frame.filename)]
    for link in ("__cause__", "__context__"):
        earlier = getattr(report, link)
        if earlier and _has_users(earlier):
            _trim(earlier)
        else:  # one that a library caught, and put into its own words
            setattr(report, link, None)


def _advice(module: str) -> str:
    if hint := hint_for_library_module(module):
        return f"there is no {module}: {hint}"
    if module in _OTHER_RUNTIME:
        return f"{module} is simulated with --runtime {_OTHER_RUNTIME[module]} only"
    library = module in _LIBRARIES_ELSEWHERE and "machine" not in sys.modules
    if module in CIRCUITPYTHON + MICROPYTHON and not library:
        return f"{module} is part of a board's firmware, and is not simulated"
    if any(Path(folder, f"{module}.mpy").exists() for folder in sys.path):
        return f"{module}.mpy is compiled for a board: put {module}.py beside it"
    return f"there is no {module} here: put the library beside the program, or in lib/ there"
