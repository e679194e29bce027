"""Edits that come back in Word.

The two files in `stored/` are the simulated IUU paper for 2024, with blank pictures, as LibreOffice
saved it after some changes were made there. Only the first has them tracked.
"""

import shutil
import subprocess
from pathlib import Path

import docx
import pytest

from support import EXAMPLES, draft, run, write
from wgfsa.errors import InputError
from wgfsa.paper.assembly import pandoc
from wgfsa.paper.assembly.document import assemble
from wgfsa.paper.edits.differences import Paragraph, as_markdown, differences
from wgfsa.paper.edits.file import Edit, read_edits
from wgfsa.render.word import to_docx
from wgfsa.render.word_text import read_returned
from wgfsa.runs.edits_file import add_edits
from wgfsa.runs.new_season import new_season
from wgfsa.runs.taking_edits import take_edits

TRACKED, UNTRACKED = (Path(__file__).parent / "stored" / f"{x}.docx" for x in ("tracked", "untracked"))  # fmt: skip


@pytest.fixture
def file(tmp_path):
    """The paper that was sent round."""
    folder = shutil.copytree(EXAMPLES / "iuu", tmp_path / "parameters/iuu")
    (folder / "2025-simulated.yaml").rename(folder / "_fishery.yaml")
    keys = "extends: _fishery.yaml\r\nseason: 2024\r\ndraws: 200  # to be quick"
    (folder / "2024.yaml").write_bytes(keys.encode())
    return folder / "2024.yaml"


def test_two_co_authors_one_after_the_other(file, capsys):
    before = TRACKED.read_bytes()
    take_edits(file, TRACKED)
    said = capsys.readouterr().out
    assert "Added six edits" in said and TRACKED.read_bytes() == before
    assert "@tbl:factors: “0.640” became “0.650”, but a table's cells come from the data" in said
    assert "First co-author, at “IUU vessels carry no observers, so their bird …”: Is that always so?" in said  # fmt: skip
    assert file.read_bytes().endswith(b"# to be quick\r\nedits: 2024-edits.md\r\n")

    take_edits(file, UNTRACKED)
    said = capsys.readouterr().out
    assert "Added five edits" in said and "kept (line 7): Cover ran from" in said
    assert "in this file: They were present for" in said
    taken = file.with_name("2024-edits.md").read_bytes()
    take_edits(file, TRACKED)
    assert "no new edits" in (said := capsys.readouterr().out) and "already changed" not in said
    assert file.with_name("2024-edits.md").read_bytes() == taken

    paper = draft(file)
    assert [edit.reason for edit in paper.edits if edit.state != "applied"] == []
    for words in (
        "Radar could settle this (Table 8), at <5% of the cost of a patrol * 2.",
        "Vessels that hide", "All sightings were checked", "Quantiles of licensed",
        "from 15 observer records of licensed fishing. This",
    ):  # fmt: skip
        assert words in " ".join(paper.text.split()).replace("( ", "(").replace(" )", ")")
    assert "<p>Radar" in paper.page and "The multiplier <math" in paper.page
    assert "Search area 5" not in paper.text and "cannot say how much evasion" not in paper.text


def test_a_sentence_reworded_in_word_is_in_next_seasons_pdf(file, tmp_path):
    take_edits(file, TRACKED)
    run(file, tmp_path / "reports/iuu/2024-simulated")
    new_season(file, "2025")
    later = run(file.with_name("2025-simulated.yaml"), tmp_path / "next", formats="pdf")
    text = " ".join(" ".join(page.extract_text() for page in later.pdf.pages).split())
    assert "In all, eight incidents were sighted in 2021/22 to 2024/25 (Table 1)." in text


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not on the PATH")
def test_saving_in_libreoffice_changes_no_formula(tmp_path):
    text = r"It is $p(1 - p)/N$, or $2a \sinh(S/2a) = \hat{R}_0^2$ and $\frac{1}{n}$. See @sec:a."
    front = {"kind": "front", "title": "T", "authors": [], "notice": None, "simulated": False, "document_number": None, "abstract": {"markdown": text}}  # fmt: skip
    (tmp_path / "a.docx").write_bytes(to_docx(assemble([front, {"kind": "prose", "markdown": "## A"}])))  # fmt: skip
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    saving = ["--headless", "--convert-to", "docx", "--outdir", tmp_path / "saved", tmp_path / "a.docx"]  # fmt: skip
    subprocess.run(["soffice", profile, *saving], check=True, capture_output=True)
    returned = read_returned((tmp_path / "saved/a.docx").read_bytes(), "a.docx")
    assert "p(1−p)/N" in returned.paragraphs[2].markdown
    assert differences(returned.sent, returned.paragraphs).edits == []


def test_inherited_edits_are_copied_before_they_are_added_to(tmp_path):
    files = {"2025.yaml": "extends: 2024.yaml\n", "2024.yaml": "edits: e.md\n", "e.md": "> One.\n\nFirst.\n", "2025-edits.md": "Notes."}  # fmt: skip
    added = add_edits(write(tmp_path, files), [Edit("Two.", "Second.")], "A note")
    assert added.path.name == "2025-edits-2.md"
    assert read_edits(added.path.read_text("utf-8"), "") == [Edit("One.", "First."), Edit("Two.", "Second.")]  # fmt: skip
    assert all((tmp_path / name).read_text("utf-8") == files[name] for name in list(files)[1:])


def test_a_new_paragraph_goes_before_the_edit_that_rewords_its_neighbour(tmp_path):
    file = write(tmp_path, {"a.yaml": "edits: e.md\n", "e.md": "<!-- Mine -->\n> One.\n\nFirst.\n"})
    assert not add_edits(file, [Edit("One.", "One.\n\nMore.")], "").conflicts
    assert (tmp_path / "e.md").read_text("utf-8") == "> One.\n\nOne.\n\nMore.\n\n<!-- Mine -->\n> One.\n\nFirst.\n"  # fmt: skip


def test_a_file_that_is_not_ours_is_refused(file, tmp_path):
    docx.Document().save(tmp_path / "other.docx")
    with pytest.raises(InputError, match="no record of the text that was sent"):
        take_edits(file, tmp_path / "other.docx")
    with pytest.raises(InputError, match="is not a Word file"):
        take_edits(file, file)
    assert b"edits" not in file.read_bytes()


def paragraphs(text):
    kinds = {"#": ("heading", "## "), "-": ("item", "- ")}
    lines = [(line, *kinds.get(line[0], ("paragraph", ""))) for line in text.split(" / ")]
    return [Paragraph(kind, line.lstrip("#- "), "sec:a", mark) for line, kind, mark in lines]


@pytest.mark.parametrize(
    ("old", "new", "edits"),
    [
        ("Red. Blue. Green.", "Red. Navy. Lime.", [("Blue.", "Navy."), ("Green.", "Lime.")]),
        ("Red. Blue.", "Well. Red. Blue.", [("Red.", "Well. Red.")]),
        ("Red. Blue.", "Red. / Blue.", [("Red. Blue.", "Red.\n\nBlue.")]),
        ("Red. / Blue.", "Red. Blue.", [("Red. Blue.", "Red. Blue.")]),
        ("Red. / Blue. / Green.", "Red. / Green.", [("Blue.", "")]),
        ("# Head / Red.", "# Head / New. / Red.", [("Head", "Head\n\nNew.")]),
        ("Red. / # Head", "Red. / # Mine / New. / # Head", [("Red.", "Red.\n\n## Mine\n\nNew.")]),
        ("- Red. / - Blue.", "- Red. / - New. / - Blue.", [("Red.", "Red.\n- New.")]),
        ("It is 5 t. We saw 7 m.", "It is 7 m. We saw 5 t.", [("It is 5 t. We saw 7 m.", "It is 7 m. We saw 5 t.")]),
        ("It is 5 t. Stay. Be still. End.", "Stay. Be still. End. It is 5 t.", None),
    ],
)  # fmt: skip
def test_changes_as_edits(old, new, edits):
    changes = differences(paragraphs(old), paragraphs(new))
    assert changes.edits == [Edit(*edit) for edit in edits or []]
    assert all("would not stay live" in why for why in changes.refused)
    assert bool(changes.refused) == (edits is None)


def test_a_sentence_that_occurs_twice_is_given_its_place():
    old = [Paragraph("paragraph", f"It is {n} t.", f"sec:{n}") for n in (5, 6)]
    new = [old[0], Paragraph("paragraph", "Just 6 t.", "sec:6")]
    assert differences(old, new).edits == [Edit("It is 6 t.", "Just 6 t.", "sec:6")]


@pytest.mark.parametrize("typed", ["> *a* _b_ $c$ @d [e](f) <b>g</b> <!-- h --> 2^3^ a\\b &amp; `i`", "# j {#k}", "1. l", "- m", "<5%"])  # fmt: skip
def test_a_co_authors_text_stays_text(typed):
    (edit,) = read_edits(Edit("Was.", as_markdown(typed)).written(), "")
    ((paragraph,),) = pandoc.parse([edit.now])
    assert paragraph["t"] == "Para" and pandoc.words_of(paragraph).strip() == typed
