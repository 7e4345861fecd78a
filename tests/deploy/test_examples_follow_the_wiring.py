"""Chips and R-EXT live in the wiring file: an example's own values only stand in for it."""

import re
import shutil

import pytest
from benches import PINS, ROOT, WIRING, write

from tlc5916 import TLC5916
from tlc5916_tools import cli, sim

EXAMPLES = sorted(path.name for path in (ROOT / "examples").glob("*.py"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_example_overrides_the_files_chips_or_rext(name, tmp_path, monkeypatch):
    class Constructed(Exception):
        pass

    def from_pins(**keywords):
        raise Constructed(keywords["chips"], keywords["rext"])

    monkeypatch.syspath_prepend(write(tmp_path, {WIRING: PINS + "CHIPS = 6\nREXT = 470\n"}))
    monkeypatch.setattr(TLC5916, "from_pins", from_pins)
    with pytest.raises(Constructed) as given:
        exec((ROOT / "examples" / name).read_text(encoding="utf-8"), {})
    assert given.value.args == (6, 470)


@pytest.mark.parametrize(
    ("name", "milliamps"), [("find_fault.py", 12), ("watch.py", 15), ("white_balance.py", 20)]
)
def test_an_example_drives_the_current_that_it_says(name, milliamps, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["wiring", "pico", "--chips", "3", "--rext", "470", "--save"]) == 0
    capsys.readouterr()
    shutil.copy(ROOT / "examples" / name, tmp_path)
    assert cli.main(["run", name, "--rext", "470", "--seconds", "1.1", "--speed", "1000"]) == 0
    driven = re.findall(r"(?m)^ *[\d.]+ s  .* ([\d.,]+) mA", capsys.readouterr().out)
    highest = max(float(value) for values in driven for value in values.split(","))
    assert highest == pytest.approx(milliamps, rel=0.01)


@pytest.mark.parametrize(
    ("written", "keywords", "milliamps"),
    [
        ("REXT = 720", {"defaults": {"rext": 100, "current": 8}}, 8),
        ("", {"defaults": {"rext": 720, "current": 8}}, 8),
        ("CURRENT = 5", {"defaults": {"rext": 720, "gain": 1.0}}, 5),
        ("GAIN = 0.4", {"defaults": {"rext": 720, "current": 8}}, 10.5),
        ("GAIN = 0.4\nREXT = 100", {"rext": 720, "current": 20, "defaults": {"gain": 0.1}}, 20),
    ],
)
def test_a_keyword_beats_the_file_and_the_file_a_default(
    written, keywords, milliamps, tmp_path, monkeypatch
):
    monkeypatch.syspath_prepend(write(tmp_path, {WIRING: PINS + written}))
    chain = sim.Chain(rext=720)
    with sim.machine(sim.Circuit(chain)), TLC5916.from_board(**keywords):
        assert chain.currents == pytest.approx([milliamps], rel=0.01)
