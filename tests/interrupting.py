"""Interrupts the library at a chosen line, as Ctrl-C or a callback would."""

import sys
from pathlib import Path

import tlc5916

LIBRARY = str(Path(tlc5916.__file__).parent)


def interrupted(names, call, point, interruption):
    """Run `call`, with `interruption` before the library's `point`th line. A line counts once for
    each place that it is called from. Returns whether that point was reached."""
    visited, left = set(), [point]

    def trace(frame, event, _):
        if not frame.f_code.co_filename.startswith(LIBRARY):
            return None
        if event == "line" and left[0] >= 0:
            here = frame.f_code, frame.f_lineno, frame.f_back.f_lineno, frame.f_back.f_back.f_lineno
            if here not in visited:
                visited.add(here)
                left[0] -= 1
                if left[0] < 0:
                    interruption()
        return trace

    sys.settrace(trace)
    try:
        exec(call, names)
    except KeyboardInterrupt:
        assert left[0] < 0
    finally:
        sys.settrace(None)
    return left[0] < 0
