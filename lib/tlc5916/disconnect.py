"""Goes dark and frees the pins."""

from .link import CLOSED, Link


def disconnect(link: Link) -> None:
    """Clear the chain, if it is still connected, and let it go."""
    link.open, link.refusal = False, CLOSED
    if link.transport.le:
        try:
            link.dark()
            link.transport.send(link.zeros)
        finally:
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
