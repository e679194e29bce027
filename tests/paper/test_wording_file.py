"""How a `wording.md` is read and filled in."""

import jinja2
import pytest

from support import write
from wgfsa.paper import Markup
from wgfsa.paper.wording import Wording, forms
from wgfsa.paper.words import joined

FILE = """# Notes

Passed over.

## sets.made
<!-- So is this. -->
{{ name }} made {{ count(sets, "set") }},
in all.

## sets.made: cited
{{ name }} made some (@tbl:sets):
- one
- two
"""


@pytest.fixture
def say(tmp_path, monkeypatch):
    package = tmp_path.name
    write(tmp_path / package, {"__init__.py": "", "wording.md": FILE})
    monkeypatch.syspath_prepend(tmp_path)
    return Wording(package, "sets")


def test_a_form_is_plain_text_unless_it_or_a_value_is_markdown(say):
    assert list(forms(say.package)) == ["sets.made", "sets.made: cited"]
    text = say("made", name="*A*", sets=1200)
    assert (type(text), text) == (str, "*A* made 1\u202f200 sets, in all.")
    text = say("made", "cited", name="*A*")
    assert (type(text), text) == (Markup, "\\*A\\* made some (@tbl:sets):\n- one\n- two")
    text = say("made", name=Markup("*A*"), sets=1)
    assert (type(text), text) == (Markup, "*A* made one set, in all.")
    assert say.markup("made", name="*A*", sets=1) == r"\*A\* made one set\, in all\."


@pytest.mark.parametrize("values", [{"sets": 1}, {"name": "A"}, {"name": None, "sets": 1}])
def test_a_missing_value_is_an_error(say, values):
    with pytest.raises((jinja2.UndefinedError, ValueError)):
        say("made", **values)


def test_markup_stays_markup_when_text_is_added_and_the_text_stays_text():
    for total in ("*a* " + Markup("*b*"), joined("*a*", "", Markup("*b*"))):
        assert (type(total), total) == (Markup, r"\*a\* *b*")
    total = Markup("*b*") + " *a*"
    assert (type(total), total) == (Markup, r"*b* \*a\*")
    assert type(joined("a", "b")) is str
