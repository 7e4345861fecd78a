"""Maps the checkout's folders to packages; the metadata is in pyproject.toml."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages("lib"), *find_packages("tools"), "tlc5916_tools.board_files"],
    package_dir={
        "tlc5916": "lib/tlc5916",
        "tlc5916_tools": "tools/tlc5916_tools",
        "tlc5916_tools.board_files": "boards",
    },
    package_data={"tlc5916_tools.sim": ["pico2_node/*.js"]},
)
