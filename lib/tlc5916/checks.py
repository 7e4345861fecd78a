"""Checks of arguments, with messages that name the cause."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

INTEGERS = (int, bool)  # on the boards, bool is no subclass of int
BUFFERS = (bytes, bytearray, memoryview)


def plain(value: "Any") -> "Any":
    """A NumPy number or array as a Python number or list, and anything else as it is."""
    return value.tolist() if hasattr(value, "dtype") else value


def number(name: str, value: "Any", low: float, high: float, kinds: "Any" = (int, float)) -> "Any":
    """Return `value` if it is one of `kinds`, from `low` to `high`."""
    value = plain(value)
    if not isinstance(value, kinds) or value is True or value is False:
        text = "must be an integer" if kinds is int else "must be a number"
        raise TypeError(f"{name} {text}: {value!r}")
    if not low <= value <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return value


def index(name: str, value: "Any", count: int) -> int:
    """Return `value` as an index into `count` items, by a list's rules."""
    value = plain(value)
    if not isinstance(value, INTEGERS):
        raise TypeError(f"a {name} must be an integer: {value!r}")
    if not -count <= value < count:
        raise IndexError(f"no {name} {value}: there are {name}s 0 to {count - 1}")
    return value % count


def boolean(value: "Any") -> bool:
    """Return an on-or-off `value` as a bool. Text, a colour or a fraction is a mistake."""
    value = plain(value)
    if not isinstance(value, INTEGERS):
        raise TypeError(f"expected True or False: {value!r}")
    return bool(value)


def buffer(value: "Any", size: int, fill: bool = False) -> None:
    """Check that `value` is a buffer of `size` bytes."""
    if not isinstance(value, BUFFERS[1:] if fill else BUFFERS):
        raise TypeError(f"expected a {'bytearray' if fill else 'buffer of bytes'}: {value!r}")
    if len(value) != size:
        raise ValueError(f"the chain takes {size} bytes, not {len(value)}")


def frame(value: "Any", channels: int) -> bytes:
    """Return an integer `value` as a frame in wire order."""
    if not isinstance(value, INTEGERS):
        raise TypeError(f"value must be an integer: {value!r}")
    if value < 0 or value >> channels:
        raise ValueError(f"value {hex(value)} does not fit {channels} channels")
    return int(value).to_bytes(channels >> 3, "big")


def missing(name: str) -> None:
    """Raise the error for a call that needs this optional wire."""
    text = {
        "oe": "the OE wire: connect it to a GPIO",
        "sdo": "the SDO wire: connect the last chip's to a GPIO",
        "clock": "Special Mode, which this bus cannot enter: connect a spare GPIO to CLK",
    }
    raise RuntimeError(f"this needs {text[name]} and pass {name}=")
