"""The examples do what they say, unchanged, on both families of runtimes."""

import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(example, *arguments):
    command = [sys.executable, "-m", "tlc5916_tools", "run", EXAMPLES / example, "--speed", "100"]
    return subprocess.run([*command, *arguments], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("runtime", ["blinka", "micropython"])
def test_white_balance_keeps_its_proportions(runtime):
    output = run("white_balance.py", "--runtime", runtime)
    assert "20.1,16.8,18.3 mA" in output and "5.0,4.2,4.6 mA" in output


@pytest.mark.parametrize("runtime", ["blinka", "micropython"])
def test_watch_explains_a_fault_once(runtime):
    output = run("watch.py", "--runtime", runtime, "--seconds", "1.6", "--fault", "3:open")
    assert output.count("channel 3 (chip 0, OUT3): probably an LED that is open") == 1
