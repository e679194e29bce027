"""Every name that a released notebook uses is listed, and is still there. Any other may change."""

import re
from pathlib import Path

import pytest

from released_names import ANALYSES, described, resolve, taken_from_modules

STORED = Path(__file__).parent / "stored"


def listed(name):
    lines = (STORED / "names" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return dict(re.fullmatch(r"([\w.()]+)(.*)", line).groups() for line in lines)


def serves(now, then):
    """The same, but for arguments added at the end with a default, and for a type that was Any."""
    pattern = re.escape(then).replace(r"\):", r"(,? ?\w+=)*\):").replace("Any", ".+")
    return re.fullmatch(pattern, now)


@pytest.mark.parametrize("name", [*ANALYSES, "paper"])
def test_each_listed_name_keeps_its_arguments_and_its_type(name):
    now = {path: described(resolve(path)) for path in listed(name)}
    assert {p: (then, now[p]) for p, then in listed(name).items() if not serves(now[p], then)} == {}


@pytest.mark.parametrize("analysis", ANALYSES)
def test_each_name_that_a_notebook_takes_from_a_module_is_listed(analysis):
    archives = sorted(STORED.glob("*.zip"))
    used = {path for archive in archives for path in taken_from_modules(archive, analysis)}
    assert used
    assert used - listed(analysis).keys() - listed("paper").keys() == set()
