"""tools/dev.py: which commands each task runs."""

import runpy
from pathlib import Path

import pytest

DEV = Path(__file__).parents[1] / "tools/dev.py"


@pytest.fixture
def commands(monkeypatch, tmp_path):
    """Runs dev.py in a project with this pyproject.toml, and gives what it would have started."""

    def run(*arguments, pyproject=""):
        started, main = [], runpy.run_path(str(DEV))["main"]
        (tmp_path / "pyproject.toml").write_text(pyproject)
        main.__globals__.update(ROOT=tmp_path, set_up=lambda extra: None)
        monkeypatch.setattr("subprocess.call", lambda words, cwd: started.append(words))
        assert main(*arguments) == 0
        return [" ".join([program.name, *words]) for program, *words in started]

    return run


def test_only_all_runs_the_emulators(commands):
    (quick,), (everything,) = commands("test", "-x"), commands("test", "--all", "-x")
    assert quick.endswith("loadgroup -m not emulated -x")
    assert everything.endswith("loadgroup -x")


def test_lint_checks_the_imports_where_there_is_a_contract(commands):
    assert commands("lint")[-1] == "mypy"
    assert commands("lint", pyproject="[tool.importlinter]")[-2:] == ["mypy", "lint-imports"]
