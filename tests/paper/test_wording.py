"""The sentences that every paper shares, in each of their forms."""

import json
import re
import zipfile

import pytest

from support import EXAMPLES, ROOT, write
from wgfsa.inputs.frames.accounts import Account
from wgfsa.inputs.keys import Source
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import Stored
from wgfsa.paper import Paper, Setting
from wgfsa.paper.history import provenance
from wgfsa.paper.history.changes import change_blocks, revision_blocks
from wgfsa.paper.history.comparison import compare
from wgfsa.paper.history.data_notes import notes_on_data
from wgfsa.paper.maps import Map
from wgfsa.paper.markup import Markup, plain
from wgfsa.paper.running.preparation import Prepared
from wgfsa.runs import copies
from wgfsa.runs.jobs import outline

pytestmark = pytest.mark.usefixtures("said")


def words(markdown):
    return plain(Markup(markdown))


def report(season, catches, *, noise=0, inputs=(), simulated=False, **manifest):
    """A stored paper that tracks a catch for each season, or for None."""
    tracked = [
        {"quantity": "Catch", "season": year, "value": tonnes, "noise": noise, "digits": 0}
        for year, tonnes in catches.items()
    ]
    label = f"{season - 1}/{season % 100}"
    manifest = {"parameters": {}, "inputs": list(inputs), "season_label": label} | manifest
    return Stored("own", season, simulated, {"tracked": tracked}, manifest)


def table(key, content, rows=None):
    """An input, with for each season its rows and the checksum of each column."""
    seasons = {str(year): {"rows": n, "columns": sums} for year, (n, sums) in (rows or {}).items()}
    total = sum(season["rows"] for season in seasons.values()) or None
    return {"key": key, "sha256": content, "rows": total, "seasons": seasons}


def changes(old, new):
    text, *tables = change_blocks(compare(old, new))
    rows = {block["label"]: [row["cells"] for row in block["rows"]] for block in tables}
    return words(text["markdown"]), rows


def test_a_paper_that_has_not_changed():
    text, tables = changes(report(2021, {2021: 10}), report(2021, {2021: 10.4}))
    assert text == (
        "## Changes since the last paper\n\nThe last paper was for 2020/21. This one adds no season "
        "of estimates. Every estimate that both papers make is unchanged, to the digits printed.\n\n"
        "The input files are the same. No parameter differs."
    )
    assert tables == {}


def test_a_new_season_with_a_rise_a_fall_and_noise():
    old = report(2021, {2018: 50, 2019: 100, 2020: 200, 2021: 400}, noise=1, simulated=True)
    new = report(2022, {2018: 50, 2019: 150, 2020: 150, 2021: 403, 2022: 9}, noise=1)
    text, tables = changes(old, new)
    assert "was for 2020/21, and used simulated data. This one adds 2021/22 (" in text
    assert (
        "Of the four estimates that both papers make, two are revised, one differs by no more than "
        "Monte Carlo noise and one is unchanged"
    ) in text
    assert "No row dated 2018/19 or 2019/20 has changed" in text
    assert "indirectly from the later last season." in text
    assert [row[1:5] + row[-1:] for row in tables["changes-revised"]] == [
        ["2018/19", "100", "150", "+50.0%", "Revised"],
        ["2019/20", "200", "150", "−25.0%", "Revised"],
        ["2020/21", "400", "403", "+0.8%", "Noise"],  # 3 is within 3 × √2
    ]


def test_papers_with_no_estimate_in_common():
    text, _ = changes(report(2021, {2020: 1, 2021: 2}), report(2021, {None: 3}))
    assert "adds no season, but has one new estimate" in text
    assert "The two papers have no estimate in common." in text
    assert (
        "Two estimates of the last paper are no longer made: Catch for 2019/20 and 2020/21." in text
    )


def test_revisions_with_no_season_or_in_many():
    text, _ = changes(report(2021, {None: 1}), report(2021, {None: 2}))
    assert "The revisions come from a change to the notebook or the code." in text
    old = report(2021, dict.fromkeys(range(2015, 2022), 1), parameters={"seed": 1}, versions={"numpy": "1"})  # fmt: skip
    new = report(2021, dict.fromkeys(range(2015, 2022), 2), parameters={"seed": 2}, versions={"numpy": "2"})  # fmt: skip
    text, tables = changes(old, new)
    assert "in seven other seasons has changed" in text
    assert "from the changed parameters or the changed software." in text
    assert "The software has changed: numpy from 1 to 2." in text
    assert tables["changes-parameters"] == [["seed", "1", "2"]]


def test_each_way_in_which_an_input_can_differ():
    a, b = {"t": "a"}, {"t": "b"}
    before = {2017: (2, a), 2019: (5, a), 2020: (3, a), 2021: (3, {"*": "a"})}
    after = {2018: (4, a), 2019: (7, a), 2020: (3, b), 2021: (3, {"*": "b"})}
    same = {2021: (1, a)}
    old = [table("sets", "1", before), table("gone", "1"), table("areas", "1"), table("tags", "1", same)]  # fmt: skip
    new = [table("sets", "2", after), table("fresh", "1"), table("areas", "2"), table("tags", "2", same)]  # fmt: skip
    text, tables = changes(
        report(2021, {2016: 1, 2019: 1}, inputs=old), report(2021, {2016: 2, 2019: 2}, inputs=new)
    )
    assert tables["changes-inputs"] == [
        ["sets", "2016/17", "two rows removed"],
        ["sets", "2017/18", "four rows added"],
        ["sets", "2018/19", "5 rows became 7"],
        ["sets", "2019/20", "values changed in column t"],
        ["sets", "2020/21", "values moved between rows"],
        ["fresh", "", "new input"],
        ["areas", "", "the file has changed"],
        ["tags", "", "saved again, with the same values"],
        ["gone", "", "no longer used"],
    ]
    assert "The data for 2018/19 have changed: in sets, 5 rows became 7." in text
    assert "indirectly from the changes to sets, fresh, areas and gone." in text


def revision(submitted, revised):
    parameters = revised.manifest["parameters"] | {"simulated": False}
    record = revised.manifest | {"results": revised.results, "parameters": parameters}
    text, *tables = revision_blocks(submitted, record | {"defaults": ["simulated"]})
    return words(text["markdown"]), [block["label"] for block in tables]


def test_a_revision_of_the_text_alone():
    numbered = report(2021, {2021: 10}, parameters={"document_number": "WG-FSA-2021/7"})
    assert revision(numbered, report(2021, {2021: 10})) == (
        "## Changes in this revision\n\nThis revision replaces WG-FSA-2021/7. Every estimate in "
        "both versions is as submitted, to the digits printed.\n\n"
        "The data are as submitted. No parameter differs.",
        [],
    )


def test_a_revision_that_corrects_adds_and_withdraws():
    old = report(2021, {2019: 1, 2020: 2}, inputs=[table("areas", "1")], parameters={"seed": 1})
    new = report(2021, {2020: 3, 2021: 4}, inputs=[table("areas", "2")], parameters={"seed": 2})
    text, tables = revision(old, new)
    assert "replaces the version that was submitted. It adds one estimate (" in text
    assert "One estimate of the submitted version is withdrawn: Catch for 2018/19." in text
    assert "last paper" not in text
    assert tables == [f"revision-{name}" for name in ("new", "revised", "inputs", "parameters")]
    text, _ = revision(report(2021, {2020: 1}), report(2021, {None: 1}))
    assert "The two versions have no estimate in common." in text


@pytest.fixture
def account(tmp_path):
    return Account("sets.csv", Source(file=write(tmp_path, {"sets.csv": ""})), 20)


def test_rows_that_were_left_out(account):
    account.totals = 1
    account.choose("Ship", ["Tern"], keeps=True, left_out=2, is_vessel=True)
    account.choose("Boat", ["Skua"], keeps=False, left_out=3, is_vessel=True)
    account.choose("Gear", ["A", ""], keeps=True, left_out=4, is_vessel=False)
    account.choose("Area", list("abcdefg"), keeps=False, left_out=1, is_vessel=False)
    assert words(notes_on_data(Reading(accounts=[account]), vessel_names=False)).endswith(
        "Of the 20 records in sets.csv, one row of totals, two from other vessels, three from "
        "excluded vessels, four whose “Gear” was not “A” or blank and one whose “Area” was one of 7 "
        "listed values were left out, leaving nine."
    )


@pytest.mark.parametrize(
    ("missing", "sentence"),
    [
        ({"Depth": 1}, "One entry under “Depth” in sets.csv held a code for a missing value, and was read as unknown."),
        ({"Depth": 1, "Soak": 2}, "Three entries in sets.csv held a code for a missing value (one under “Depth” and two under “Soak”), and were read as unknown."),
    ],
    ids=["one", "two"],
)  # fmt: skip
def test_codes_for_no_value(account, missing, sentence):
    account.missing = missing
    assert words(notes_on_data(Reading(accounts=[account]), vessel_names=False)).endswith(sentence)


@pytest.mark.parametrize(
    ("longitude", "latitude", "ending"),
    [
        ([165, -170], [-78, -72], "with 180° at the top. The coast is from the GSHHG 2.3.6 shoreline database, and follows the ice front."),
        ([172, 175], [-42, -40], "equal-area projection. The coast is from the GSHHG 2.3.6 shoreline database."),
        ([-130, -129], [-41, -40], "Lambert azimuthal equal-area projection."),
    ],
    ids=["ross_sea", "cook_strait", "open_sea"],
)  # fmt: skip
def test_a_maps_credit(longitude, latitude, ending):
    assert Map(longitude, latitude).credit.endswith(ending)


@pytest.mark.parametrize("settings", [None, [Setting("Depth", 5, "m")]], ids=["given", "listed"])
def test_the_abstract_and_appendix_of_a_simulated_paper(settings, tmp_path, monkeypatch):
    monkeypatch.setattr(provenance, "versions", lambda *_: {"wgfsa": "1.0", "python": "3.0"})
    given, reading = CommonParameters(analysis="own", season=2021, simulated=True), Reading()
    reading.content(write(tmp_path, {"sets.csv": ""}))
    paper = Paper(Prepared(None, given, None, reading, [], []), {})
    paper.title("A paper")
    paper.abstract("Fish were caught.")
    paper.provenance(settings)
    front, appendix, listed, _ = paper._view.blocks
    assert front["abstract"]["markdown"].strip() == "Fish were caught. The data are simulated."
    assert "produced with wgfsa 1.0, Python 3.0. The same" in words(appendix["markdown"])
    assert ("Any other had its default" in json.dumps(listed["caption"])) == (settings is None)


def test_the_caution_in_a_notebook_that_is_older_than_a_key(tmp_path):
    with zipfile.ZipFile(ROOT / "tests/runs/stored/a4a9f5a.zip") as archive:
        archive.extract("notebooks/iuu.ipynb", tmp_path)
    given = outline(EXAMPLES / "iuu/2001.yaml", ["agenda_item=4", "date=May"]).parameters
    caution = words(copies.choose(tmp_path / "notebooks/iuu.ipynb", given, named=True).caution)
    assert re.search(r"had the settings .*“agenda_item”.* take account of them, but", caution)


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("paper")
