"""The programs of docs/run.md do what the page shows."""

import re

import pytest
from running import ROOT, run_file

PAGE = (ROOT / "docs/run.md").read_text(encoding="utf-8")
BUTTON, TEST = re.findall(r"(?s)```python\n(.*?)```", PAGE)


def test_the_button_gives_the_lines_that_are_printed(tmp_path):
    options, lines = re.search(
        r"(?s)\$ tlc5916 run button.py (.*?) \| cat\n(.*?)```", PAGE
    ).groups()
    (tmp_path / "button.py").write_text(BUTTON)
    result = run_file(tmp_path / "button.py", options)
    assert (result.out, result.all_err) == (lines, "")


def test_the_test_passes(request):
    names = {}
    exec(TEST, names)
    (mark,) = names["test_a_broken_led_is_found"].pytestmark
    request.applymarker(pytest.mark.tlc5916(**mark.kwargs))
    chain = request.getfixturevalue("tlc5916_chain")
    names["test_a_broken_led_is_found"](chain)
    assert chain.frame == 0x300
