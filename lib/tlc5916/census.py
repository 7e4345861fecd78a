"""The uses of SDO that allocate, and so need no memory until they are called for."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .faults import Reader

_MOST_BYTES = 2048  # 1024 chips of 16 channels


def failing(reader: "Reader", unused: "tuple[int, ...]") -> "list[int]":
    """The channels that the last read tested and did not find good."""
    channels = []
    for i, (lit, good) in enumerate(zip(reader.lit, reader.status)):
        if lit & ~good:
            first = 8 * (len(reader.lit) - 1 - i)
            channels += [first + bit for bit in range(8) if (lit & ~good) >> bit & 1]
    return sorted(channel for channel in channels if channel not in unused)


def count(reader: "Reader", step: int) -> int:
    """How many chips of `step` bytes lie between SDI and SDO."""
    link = reader.link
    if link.painter:
        link.dark()
    write = link.transport.write
    write(bytes(_MOST_BYTES))
    size = 0
    while not reader.get() and size <= _MOST_BYTES:
        write(b"\xff")
        size += 1
    if not (0 < size <= _MOST_BYTES and reader.echoes(size)):
        raise RuntimeError("no answer on SDO: connect the last chip's SDO to the sdo pin")
    if size % step:
        raise RuntimeError(f"{size * 8} channels answer on SDO: these are 8-channel chips")
    return size // step


def explain(reader: "Reader") -> str:
    """Why the marker did not come back, unless that is an error of `count`."""
    step = reader.link.currents.step
    found, chips = count(reader, step), len(reader.status) // step
    if found == chips:
        return "SDO answers only at times: check its wire, or lower the baudrate"
    return f"{found} chips answer on SDO, but chips={chips}"


def save_heat(reader: "Reader") -> None:
    """Keep the overtemperatures that a switch to Normal Mode is about to wipe.

    They are the faults that a second read no longer shows. SDO may be unconnected.
    """
    reader.sense()
    if reader.status != reader.lit and reader.echoes(len(reader.status)):
        first = bytes(reader.status)
        reader.sense()
        for i in range(len(first)):
            reader.saved[i] |= reader.status[i] & ~first[i]
