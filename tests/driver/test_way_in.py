"""The modules above the driver keep to the way in that docs/development.md lists."""

import ast
import re
from pathlib import Path

from tlc5916_tools.sim.board import LIBRARY

GUIDE = Path(__file__).parents[2] / "docs/development.md"


def members_used(owner):
    """The attributes that those modules take from an expression that ends as `owner` does."""
    paths = [*LIBRARY.glob("*.py"), *LIBRARY.glob("display/*.py"), *LIBRARY.glob("refresh/*.py")]
    return {
        node.attr
        for path in paths
        if path.name != "driver.py"
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute) and re.search(owner + "$", ast.unparse(node.value))
    }


def test_they_use_just_the_listed_members_of_the_link():
    table = GUIDE.read_text().split("| To | Use |")[1].split("\n\n")[0]
    used = members_used(r"(\b|_)[Ll]ink(\.(alive|need)\([^)]*\))?")
    assert used == set(re.findall(r"`(\w+)`", table))


def test_they_use_nothing_private_of_the_driver():
    used = members_used(r"(\b|_)leds")
    assert "link" in used and not [name for name in used if name.startswith("_")]
