"""The inputs in a terminal: a line for each, and the key that works it."""

from functools import partial
from string import ascii_lowercase

from rich.text import Text

from tlc5916_tools.run.board.inputs import Input, Inputs
from tlc5916_tools.run.clock.scheduler import Clock

_STEPS = 20  # of a knob, from end to end


class Controls:
    """The inputs get the letters from a on, in the order in which the program first reads them."""

    def __init__(self, clock: Clock, inputs: Inputs) -> None:
        self._clock, self._inputs = clock, inputs

    @property
    def wanted(self) -> bool:
        """Whether there is anything for a key to work."""
        return bool(self._inputs.read)

    def lines(self) -> list[Text]:
        """Each input's state, and what its key does."""
        lines = []
        for n, each in enumerate(list(self._inputs.read)):
            key = ascii_lowercase[n : n + 1]
            if each.analog:
                share = self._inputs.share(each)
                state = f"{'━' * round(share * 10):─<10} {share:4.0%}"
                keys = f"{key} turns it up, {key.upper()} down"
            else:
                pressed = each.level != each.resting
                state = f"{'● pressed' if pressed else '○ let go':10} {each.level:4}"
                keys = f"{key} presses it, {key.upper()} holds it or lets go"
            line = Text(f"  GPIO {each.gpio:<2}  {state}   ", no_wrap=True)
            lines.append(line.append(keys if key else "", "grey50"))
        return lines

    def type(self, keys: str) -> None:
        """Work the inputs that have these keys. Any thread may call this."""
        inputs = dict(zip(ascii_lowercase, self._inputs.read, strict=False))
        for key in keys:
            if each := inputs.get(key.lower()):
                self._clock.post(partial(self._work, each, key.isupper()))

    def _work(self, each: Input, shifted: bool) -> None:
        inputs = self._inputs
        if each.analog:
            step = round(inputs.share(each) * _STEPS) + (-1 if shifted else 1)
            inputs.set(each.gpio, max(0, min(step, _STEPS)) / _STEPS)
        elif shifted:
            inputs.set(each.gpio, 1 - (each.level ^ each.pressed))
        else:
            inputs.press(each.gpio)
