"""`Link.show` without its calls and look-ups, each of which costs as much as a short frame.

This is CircuitPython's. It has neither callbacks nor threads, so it need not take the gate.
"""

from .link import ALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .link import Link


def short_cut(link: "Link") -> "Callable[[], None]":
    """A `show` for this link."""
    gate, shown, frame, send = link.gate, link.shown, link.frame, link.transport.send

    def show() -> None:  # a sixth free variable would make each call allocate
        if gate[0]:
            return link.show()
        try:
            shown[ALL] = frame
            send(shown)
        except BaseException:
            link.recover()
            raise

    return show
