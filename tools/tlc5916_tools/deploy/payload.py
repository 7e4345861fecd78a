"""The files that go to a board, in the form that it can load."""

import ast
import importlib.util
import subprocess
import tempfile
from pathlib import Path

import mpy_cross

from tlc5916_tools.deploy.target import PACKAGE
from tlc5916_tools.errors import UserError
from tlc5916_tools.programs import read_program

# By their numbers in sys.implementation._mpy; 0 is firmware that loads no machine code.
_ARCHITECTURES = (
    "- x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc"
)


def sources(package: str) -> dict[str, bytes]:
    """An installed package's source, by its paths on a board."""
    spec = importlib.util.find_spec(package)
    if spec is None or not spec.submodule_search_locations:
        raise UserError(f"{package} is not installed on this computer: install tlc5916 again")
    folder = Path(next(iter(spec.submodule_search_locations)))
    return {
        f"lib/{package}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for path in sorted(folder.rglob("*.py"))
    }


def library(mpy: int) -> tuple[dict[str, bytes], str]:
    """The library for firmware with this sys.implementation._mpy, and a word on its form."""
    files = sources("tlc5916")
    if not mpy:
        return files, "source"
    try:
        banner = _mpy_cross("--version")
    except OSError:
        return files, "source, because mpy-cross does not run on this computer"
    version, number = f"v{mpy & 0xFF}.{mpy >> 8 & 3}", mpy >> 10 & 15
    architectures = _ARCHITECTURES.split()
    if version not in banner.split() or number >= len(architectures):
        return files, f"source, because mpy-cross cannot build this firmware's .mpy {version}"
    architecture = architectures[number] if number else None
    return _compiled(files, architecture), f".mpy for {architecture or 'any processor'}"


def script(path: Path) -> bytes:
    """A user's Python file as plain UTF-8, which is all that boards read."""
    text = read_program(path)
    try:
        ast.parse(text)
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None)
        where = f"{path}, line {line}" if line else path
        raise UserError(f"{where}: {error.args[0]}; mend it, and deploy again") from error
    return text.encode()


def _compiled(files: dict[str, bytes], architecture: str | None) -> dict[str, bytes]:
    flags = [f"-march={architecture}"] if architecture else []
    compiled = {}
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "module.py"), Path(folder, "module.mpy")
        for path, content in files.items():
            if not architecture and b"@micropython.viper" in content:
                continue  # the driver does without
            source.write_bytes(content)
            output.unlink(missing_ok=True)
            # The name is for tracebacks, and takes RAM for as long as the module is loaded.
            name = path.removeprefix(PACKAGE + "/")
            complaint = _mpy_cross(*flags, "-s", name, "-o", str(output), str(source))
            if not output.exists():
                cause = " ".join(complaint.split())
                raise UserError(f"mpy-cross cannot compile {path} ({cause}): use --source")
            compiled[path.removesuffix(".py") + ".mpy"] = output.read_bytes()
    return compiled


def _mpy_cross(*arguments: str) -> str:
    process = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return process.communicate()[0]
