"""Goes dark and frees the pins."""

from .link import CLOSED, Link


def disconnect(link: Link) -> None:
    """Clear the chain, if it is still connected, and let it go."""
    link.refusal = CLOSED
    if link.transport.le:
        try:
            link.steady()
            link.transport.send(link.zeros)
        except Exception:  # the bus is dead; after Ctrl-C, though, the link calls this again
            release(link)
            raise
        release(link)


def release(link: Link) -> None:
    """Free every pin."""
    if link.painter:
        link.painter.close()
    link.transport.close()
    link.transport.le = link.painter = None
    for line in (link.oe, link.sdo):
        if line:
            line.free()
