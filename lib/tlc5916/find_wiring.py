"""Finds out how a display is wired: it lights one output at a time, and you say what lit.

from tlc5916 import TLC5916
from tlc5916.find_wiring import find_wiring

find_wiring(TLC5916.from_board(chips=4))
"""

from .display.region import channel_count

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Answer = tuple[int, str] | None  # (digit from 1, segment), (0, extra), or nothing lit

_SEVEN = """
   --a--
  f     b
   --g--
  e     c
   --d--  dp
"""
_FOURTEEN = r"""
   ----a----
  | \  |  / |
  f  h j k  b
   -g1- -g2-
  e  l m n  c
  | /  |  \ |
   ----d----  dp
"""
_HELP = """One output lights at a time. Type what lit:
  2a      segment a of the second digit from the left
  b       segment b of the same digit as before
  +colon  another LED, by a name of your choice
  Enter if nothing lit, "back" to correct an answer, "done" to skip the rest"""


def find_wiring(leds: "Any", segments: int = 7) -> None:
    """Ask about each channel, and print the line that makes the display. `segments` is 7 or 14.

    It leaves every channel off.
    """
    count = channel_count(leds)
    if segments == 7:
        from .display.font7 import NAMES as SEVEN

        names: Sequence[str] = SEVEN
    elif segments == 14:
        from .display.font14 import NAMES as FOURTEEN

        names = FOURTEEN
    else:
        raise ValueError(f"segments must be 7 or 14, not {segments!r}")
    print(_SEVEN if segments == 7 else _FOURTEEN)
    print(_HELP)
    answers: list[Answer] = []
    try:
        while len(answers) < count:
            _light(leds, len(answers))
            reply = input(f"channel {len(answers)}: ").strip()
            if reply.lower() == "done":
                break
            if reply.lower() == "back":
                answers = answers[:-1]
                continue
            try:
                answers.append(_understand(reply, names, answers))
            except ValueError as mistake:
                print(mistake)
    finally:
        _light(leds, None)
    _report("SevenSegment" if segments == 7 else "FourteenSegment", names, answers)


def _light(leds: "Any", channel: int | None) -> None:
    count = len(leds)
    data = bytearray((count + 7) >> 3)
    mask = bytes((1 << min(8, count - 8 * at)) - 1 for at in range(len(data)))
    if channel is not None:
        data[channel >> 3] = 1 << (channel & 7)
    leds.merge(data, mask, 0)
    if not leds.auto_write:
        leds.show()


def _understand(reply: str, names: "Sequence[str]", answers: "list[Answer]") -> "Answer":
    if reply in ("", "-"):
        return None
    if reply[0] == "+" and len(reply) > 1:
        answer, hint = (0, reply[1:].strip()), "choose another name"
    else:
        name = reply.lstrip("0123456789")
        earlier = [1] + [answer[0] for answer in answers if answer and answer[0]]
        digit = int(reply[: len(reply) - len(name)] or earlier[-1])
        name = name.strip().lower().replace(".", "dp")
        if name not in names:
            raise ValueError(f"no segment {name!r}: use {' '.join(names)}, or +name for an extra")
        if not 1 <= digit <= 1024:
            raise ValueError(f"no digit {digit}: the leftmost is 1")
        answer, hint = (digit, name), f"for another digit give its number, as in {digit + 1}{name}"
    if answer in answers:
        raise ValueError(f"that was channel {answers.index(answer)}: {hint}")
    return answer


def _report(kind: str, names: "Sequence[str]", answers: "list[Answer]") -> None:
    found: dict[int, dict[str, int]] = {}
    for channel, answer in enumerate(answers):
        if answer:
            found.setdefault(answer[0], {})[answer[1]] = channel
    extras = found.pop(0, None)
    if not found:
        print("No segment lit: check the LED supply, R-EXT, OE and the way round the LEDs are.")
        return
    digits = [found.get(digit + 1, {}) for digit in range(max(found))]
    whole = True
    for place, digit in enumerate(digits):
        missing = [name for name in names[:-1] if name not in digit]
        if missing:
            whole = False
            print(f"Digit {place + 1} lacks {' '.join(missing)}: put a channel for each ? below.")
    arguments = (whole and _regular(digits)) or _irregular(names, digits)
    if extras:
        arguments += f", extras={extras!r}"
    print(f"\ndisplay = {kind}(leds, {arguments})")


def _regular(digits: "list[dict[str, int]]") -> str:
    """The arguments for digits that are all wired alike, or "" if they are not."""
    starts = [min(digit.values()) for digit in digits]
    patterns = [
        {channel - start: name for name, channel in digit.items()}
        for digit, start in zip(digits, starts)
    ]
    pattern = patterns[0]
    if any(other != pattern for other in patterns):
        return ""
    span, lowest = max(pattern) + 1, min(starts)
    step = starts[1] - starts[0] if len(starts) > 1 else span
    if abs(step) >= span and starts == [starts[0] + step * n for n in range(len(starts))]:
        width = abs(step)
        lead = lowest % width if lowest % width + span <= width else 0  # gaps before the segments
        rest = f"digits={len(digits)}"
        rest += f", first={lowest - lead}" if lowest > lead else ""
        rest += ", reverse=True" if step < 0 else ""
    else:
        width, lead, rest = span, 0, f"first={starts}"
    order = " ".join(pattern.get(output - lead, "-") for output in range(width))
    return f'segments="{order}", {rest}'


def _irregular(names: "Sequence[str]", digits: "list[dict[str, int]]") -> str:
    rows = [
        ", ".join(str(digit.get(name, None if name == "dp" else "?")) for name in names)
        for digit in digits
    ]
    lines = "".join(f"    [{row}],\n" for row in rows)
    order = " ".join(names)
    return f'segments="{order}", wiring=[\n{lines}]'
