"""Reads this board's wiring file, tlc5916_wiring.py, for `from_board`."""

import sys

_MODULE = "tlc5916_wiring"
_FILE = _MODULE + ".py"
NAMES = (
    "CLK SDI LE OE SDO CLOCK CHIPS REXT GAIN CURRENT UNUSED AUTO_WRITE BAUDRATE TRANSPORT"
    " PWM_FREQUENCY"
)


def load() -> "dict[str, object]":
    """The keywords for `from_pins`. Raises RuntimeError if the file is missing or a name wrong."""
    return settings_of(_run())


def keywords(
    options: "dict[str, object]", defaults: "dict[str, object] | None"
) -> "dict[str, object]":
    """The keywords for `from_pins`: `options` over the file's, and those over `defaults`."""
    merged = dict(defaults or {})
    for layer in (load(), options):
        if "gain" in layer or "current" in layer:  # two ways to say one thing
            merged["gain"] = merged["current"] = None
        merged.update(layer)
    return merged


def settings_of(names: "dict[str, object]") -> "dict[str, object]":
    """The keywords among the names that the file defined, which may hold no others."""
    known, found = NAMES.split(), {}
    for name, value in names.items():
        name = name.replace("\ufeff", "")  # boards take a byte-order mark for a letter
        if name in known:
            found[name.lower()] = value
        elif name[0] != "_" and name != "const" and not isinstance(value, (type, type(sys))):
            hint = f"write {name.upper()}" if name.upper() in known else f"the names are {NAMES}"
            raise RuntimeError(f"{_FILE} sets {name}, which is not a setting: {hint}")
    for name in known[:3]:
        if found.get(name.lower()) is None:
            raise RuntimeError(f"{_FILE} has no {name}: add the line {name} = <GPIO number>")
    return found


def _run() -> "dict[str, object]":
    """The names in the file, which is not left in RAM."""
    if _MODULE in sys.modules:
        return sys.modules[_MODULE].__dict__
    try:
        return __import__(_MODULE).__dict__
    except Exception as error:
        data = _read()
        if data is None and isinstance(error, ImportError):
            if sys.implementation.name == "cpython":
                how = "run `tlc5916 wiring raspberry_pi --save` in your program's folder"
            else:
                how = "run `tlc5916 deploy`, or copy this board's file from boards/ to that name"
            raise RuntimeError(f"there is no wiring file {_FILE}: {how}")
        if data is None or (text := as_ascii(data)) == data:
            raise  # a mistake in the file, and the traceback names its line
    finally:
        sys.modules.pop(_MODULE, None)
    names: dict[str, object] = {}
    exec(compile(text.decode(), _FILE, "exec"), names)
    return names


def _read() -> bytes | None:
    for folder in sys.path:
        try:
            with open(f"{folder or '.'}/{_FILE}", "rb") as file:
                return file.read()
        except OSError:
            pass
    return None


def as_ascii(data: bytes) -> bytes:
    """Undo an editor's encoding. What is not ASCII becomes "?", which only a comment may hold."""
    codes: bytes | list[int] = data[3:] if data[:3] == b"\xef\xbb\xbf" else data
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):  # UTF-16
        low = data[0] == 0xFE
        codes = [data[n + low] | data[n + 1 - low] << 8 for n in range(2, len(data) - 1, 2)]
    return bytes([code if code < 128 else 63 for code in codes])
