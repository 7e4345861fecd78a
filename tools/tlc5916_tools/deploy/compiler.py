"""mpy-cross: the one that comes with the tools, or one that the user names."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tlc5916_tools.deploy.target import PACKAGE, RUNTIMES, Target
from tlc5916_tools.errors import UserError

# By their numbers in sys.implementation._mpy; 0 is firmware that loads no machine code.
_ARCHITECTURES = (
    "- x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc"
)
_OLDEST_SOUND = (1, 26)  # before it, code for RISC-V crashes, and for Xtensa stores wrong values
_BANNER = re.compile(r"(Micro|Circuit)Python (\S*) .*emitting mpy v(\d+)(?:\.(\d+))?")


@dataclass(frozen=True)
class Compiler:
    """An mpy-cross. `release` is its runtime's, or empty if it does not tell; `mpy` its format."""

    path: str
    runtime: str
    release: tuple[int, ...]
    mpy: tuple[int, int]

    @classmethod
    def at(cls, path: str) -> "Compiler":
        """The compiler at `path`. Raises UserError if that is none."""
        banner = _BANNER.search(_call(path, "--version"))
        if not banner:
            raise UserError(f"{path} is not mpy-cross: its --version names no .mpy format")
        # A preview lacks the fixes of the release that it leads to.
        numbers = re.match(r"v?(\d+)\.(\d+)(\.0-preview)?", banner[2])
        release = (int(numbers[1]), int(numbers[2]) - bool(numbers[3])) if numbers else ()
        return cls(
            path, f"{banner[1].lower()}python", release, (int(banner[3]), int(banner[4] or 0))
        )

    @classmethod
    def installed(cls) -> "Compiler | None":
        """MicroPython's, from the package mpy-cross, if it runs on this computer."""
        try:
            import mpy_cross

            mpy_cross.fix_perms()
            return cls.at(mpy_cross.mpy_cross)
        except (UserError, SystemExit):  # the second is a package without its program
            return None

    def unfit_for(self, target: Target) -> str | None:
        """Why the board could not load what this compiles, if so."""
        if self.runtime != target.runtime:
            runs = RUNTIMES.get(target.runtime, target.runtime)
            return f"is {RUNTIMES[self.runtime]}'s compiler, and the board runs {runs}"
        version, minor, number = target.mpy & 0xFF, target.mpy >> 8 & 3, target.mpy >> 10 & 15
        if self.runtime == "circuitpython":
            if self.mpy[0] == version or self.release[:1] == (target.release,):
                return None
            return f"is not for CircuitPython {target.release}"
        if self.mpy != (version, minor) or number >= len(_ARCHITECTURES.split()):
            return f"cannot build this firmware's .mpy v{version}.{minor}"
        return None

    def crashes(self, target: Target) -> str | None:
        """Why the board must not run this compiler's machine code, if so."""
        if architecture(target) and self.release < _OLDEST_SOUND:
            return "is not 1.26 or later, so its machine code may crash"
        return None

    def compile(self, files: dict[str, bytes], processor: str | None) -> dict[str, bytes]:
        """These .py files as .mpy. Machine code needs a `processor`."""
        flags = [f"-march={processor}"] if processor else []
        compiled = {}
        with tempfile.TemporaryDirectory() as folder:
            source, output = Path(folder, "module.py"), Path(folder, "module.mpy")
            for path, content in files.items():
                source.write_bytes(content)
                output.unlink(missing_ok=True)
                # The name is for tracebacks, and takes RAM for as long as the module is loaded.
                name = path.removeprefix(PACKAGE + "/")
                complaint = _call(self.path, *flags, "-s", name, "-o", str(output), str(source))
                if not output.exists():
                    cause = " ".join(complaint.split())
                    raise UserError(f"mpy-cross cannot compile {path} ({cause}): use --source")
                compiled[path.removesuffix(".py") + ".mpy"] = output.read_bytes()
        return compiled


def architecture(target: Target) -> str | None:
    """mpy-cross's name for the processor, if the firmware loads machine code."""
    number = target.mpy >> 10 & 15 if target.runtime == "micropython" else 0
    return _ARCHITECTURES.split()[number] if number else None


def _call(path: str, *arguments: str) -> str:
    try:
        result = subprocess.run(
            [path, *arguments], stdin=subprocess.DEVNULL, capture_output=True, timeout=60
        )
    except OSError as error:
        raise UserError(f"cannot run {path}: {error.strerror}") from error
    except subprocess.TimeoutExpired as error:
        raise UserError(f"{path} does not answer: is it mpy-cross?") from error
    return (result.stdout + result.stderr).decode(errors="replace")
