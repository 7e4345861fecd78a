"""Checks of arguments, with messages that name the cause."""

from builtins import float as _float  # a built-in is slow to look up
from builtins import int as _int
from builtins import len as _len
from builtins import type as _type

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    T = TypeVar("T")
    Number = TypeVar("Number", bound=float)

INTEGERS = (int, bool)  # on the boards, bool is no subclass of int
BUFFERS = (bytes, bytearray, memoryview)


def plain(value: "T") -> "T":
    """A NumPy number or array as a Python number or list, and anything else as it is."""
    return value.tolist() if hasattr(value, "dtype") else value  # type: ignore[attr-defined]


def number(
    name: str, value: object, low: "Number", high: "Number", kind: "type | None" = None
) -> "Number":
    """Return `value` if it is a number from `low` to `high`; with `int` for `kind`, an integer."""
    if (_type(value) is _int or (_type(value) is _float and not kind)) and low <= value <= high:
        return value  # type: ignore[return-value]
    return _unusual(name, plain(value), low, high, kind)  # type: ignore[type-var, return-value]


def _unusual(name: str, value: "Number", low: float, high: float, kind: "type | None") -> "Number":
    if value is True or value is False or not isinstance(value, int if kind else (int, float)):
        raise TypeError(f"{name} must be {'an integer' if kind else 'a number'}: {value!r}")
    if not low <= value <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return value


def milliamps(value: object) -> float:
    """Return a current if it is a number. Whether it is in range depends on R-EXT."""
    if value != value:
        raise ValueError("current must be a number of milliamps, not nan")
    return number("current", value, -1e30, 1e30)


def index(name: str, value: object, count: int) -> int:
    """Return `value` as an index into `count` items, by a list's rules."""
    value = plain(value)
    if not isinstance(value, INTEGERS):
        raise TypeError(f"a {name} must be an integer: {value!r}")
    if not -count <= value < count:
        raise IndexError(f"no {name} {value}: there are {name}s 0 to {count - 1}")
    return value % count


def boolean(value: object, advice: str = "") -> bool:
    """Return an on-or-off `value` as a bool. Text, a colour or a fraction is a mistake."""
    if value is True or value is False:
        return value
    value = plain(value)
    if not isinstance(value, INTEGERS):
        raise TypeError(f"expected True or False: {value!r}{advice}")
    return value != 0


def buffer(value: object, size: "int | None" = None, fill: bool = False) -> "bytearray":
    """Return `value` if it is a buffer of bytes: of this `size`, and with `fill`, writable."""
    given = value
    if _type(value) is not bytes and _type(value) is not bytearray:
        try:  # an array of the `array` module's or of NumPy's
            given = value if _type(value) is memoryview else memoryview(value)  # type: ignore[arg-type]
        except TypeError:
            pass
        if getattr(given, "itemsize", 1) != 1 or getattr(given, "ndim", 1) != 1:
            given = None
    if isinstance(value, str) or not isinstance(given, BUFFERS) or (fill and _type(given) is bytes):
        raise TypeError(f"expected a {'bytearray' if fill else 'buffer of bytes'}: {value!r}")
    if size and _len(given) != size:
        raise ValueError(f"the chain takes {size} bytes, not {_len(given)}")
    return given  # type: ignore[return-value]


def mergeable(data: bytes, mask: bytes, first: int, channels: int) -> int:
    """Check the arguments of a `merge` on `channels` channels, and return `first`."""
    if _type(data) not in BUFFERS or _type(mask) not in BUFFERS or _type(first) is not _int:
        buffer(data)
        buffer(mask)
        first = number("first", first, -0xFFFFFF, 0xFFFFFF, int)
    if _len(data) != _len(mask):
        raise ValueError("data and mask differ in length")
    channels -= 8 * (first + _len(mask) - 1)  # those from the last byte on
    if first < 0 or (channels < 8 and _len(mask) and (channels <= 0 or mask[-1] >> channels)):
        raise IndexError("the mask reaches outside the channels")
    return first


def add_pin(pins: "dict[str, object]", name: str, pin: object) -> None:
    """Give a pin its name among `pins`, unless it has one already."""
    for other in pins:
        if pins[other] is pin:
            raise ValueError(f"{name} and {other} are the same pin")
    pins[name] = pin


def missing(name: str) -> RuntimeError:
    """The error for a call that needs this optional wire."""
    text = {
        "oe": "the OE wire: connect it to a GPIO",
        "sdo": "the SDO wire: connect the last chip's to a GPIO",
        "clock": "Special Mode, which this bus cannot enter: connect a spare GPIO to CLK",
    }
    return RuntimeError(f"this needs {text[name]} and pass {name}=")
