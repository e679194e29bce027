"""From a submitted paper to its revisions, and on to the next season."""

import io
import json
import shutil
import subprocess

import docx
import pytest
from docx.oxml.ns import qn
from pypdf import PdfReader

from support import EXAMPLES, Report, run, wgfsa, write
from wgfsa.errors import InputError
from wgfsa.render.word_text import read_returned
from wgfsa.render.word_tracking import with_tracked_changes
from wgfsa.runs import replacing
from wgfsa.runs.jobs import outline, plan
from wgfsa.runs.new_season import new_season
from wgfsa.runs.revising import revise

FILES, REPORTS = "parameters/iuu", "reports/iuu"


@pytest.fixture(scope="module")
def revised(tmp_path_factory):
    root = tmp_path_factory.mktemp("revised")
    files = shutil.copytree(EXAMPLES / "iuu", root / FILES, ignore=shutil.ignore_patterns("2025*"))
    text = (files / "2001.yaml").read_text("utf-8").replace("400000", "900")
    first = write(files, {"2001.yaml": f"{text}document_number: WG-FSA-01/7\nagenda_item: 4.10\n"})
    run(first, root / REPORTS / "2001", formats="docx")
    revise(first)
    incidents = (files / "published/incidents.csv").read_text("utf-8")
    corrected = incidents.replace("4,6,2000-01-14,1999-12-22,2000-01-22\n", "")
    lines = (files / "2001-rev1.yaml").read_text("utf-8") + "incidents: corrected.csv\n"
    second = write(files, {"2001-rev1.yaml": lines, "corrected.csv": corrected})
    run(second, outline(second).folder, formats="docx")
    return root


@pytest.fixture
def project(revised, tmp_path):
    return shutil.copytree(revised, tmp_path / "project")


def content(file, without="del"):
    """Each paragraph's style, cell, text and pictures, once one kind of change is undone."""
    document = docx.Document(file)
    body = document.element.body
    for gone in body.xpath(
        f".//w:tr[w:trPr/w:{without}] | .//w:p[w:pPr/w:rPr/w:{without}] | .//w:{without}[*]"
    ):
        gone.getparent().remove(gone)
    return [
        (
            paragraph.style,
            len(paragraph.xpath("parent::w:tc/preceding-sibling::w:tc")),
            "".join(t.text or "" for t in paragraph.iter(*map(qn, ("w:t", "w:delText", "m:t")))),
            [document.part.related_parts[key].sha1 for key in paragraph.xpath(".//@r:embed")],
        )
        for paragraph in body.iter(qn("w:p"))
    ]


def test_the_submitted_report_is_kept_and_the_revision_has_its_own(revised):
    reports = revised / REPORTS
    assert Report(reports / "2001-submitted").files() == Report(reports / "2001").files()
    given = json.loads(Report(reports / "2001-rev1").read("manifest.json"))["parameters"]
    assert given["revises"] == "reports/iuu/2001-submitted"
    assert (given["document_number"], given["agenda_item"]) == ("WG-FSA-01/7 Rev. 1", "4.10")
    headings = [p.text for p in Report(reports / "2001-rev1").word.paragraphs]
    assert "Changes in this revision" in headings
    assert "as it was submitted" in replacing.objection(
        plan(revised / FILES / "2001.yaml", ["variant=submitted"])
    )


def test_accepting_gives_the_revision_and_rejecting_the_submitted_paper(revised):
    tracked = revised / REPORTS / "2001-rev1/paper-tracked.docx"
    assert content(tracked, "del") == content(tracked.with_name("paper.docx"))
    assert content(tracked, "ins") == content(revised / REPORTS / "2001-submitted/paper.docx")
    body = docx.Document(tracked).element.body
    assert body.xpath(".//w:tr[not(w:trPr/w:del)]//w:del") and body.xpath(".//w:trPr/w:del")
    returned = read_returned(tracked.read_bytes(), tracked.name)
    assert returned.paragraphs == returned.sent


def test_only_the_words_rows_and_paragraphs_that_differ_are_marked(tmp_path):
    def word_file(name, paragraphs, *tables):
        document = docx.Document()
        for text in paragraphs:
            document.add_paragraph(text)
        for rows in tables:
            for row, texts in zip(
                document.add_table(len(rows), len(rows[0])).rows, rows, strict=True
            ):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
        document.save(tmp_path / name)
        return tmp_path / name

    old = word_file("old.docx", ["The catch was 1\u202f200 t (0.5).", "Gone"], [["Area", "t"], ["A", "1"], ["B", "2"]])  # fmt: skip
    new = word_file("new.docx", ["<New>", "The catch was 1\u202f300 t (0.6)."], [["Area", "t"], ["B", "3"], ["C", "4"]])  # fmt: skip
    tracked = io.BytesIO(with_tracked_changes(old, new.read_bytes(), "Rev. 1"))
    body = docx.Document(tracked).element.body
    deleted = body.xpath(".//w:delText[not(ancestor::w:ins)]/text()")
    assert deleted == ["1\u202f200", "0.5", "Gone", "A", "1", "2"]
    assert body.xpath(".//w:ins//w:t/text()") == ["<New>", "1\u202f300", "0.6", "3", "C", "4"]
    assert (content(tracked, "del"), content(tracked, "ins")) == (content(new), content(old))
    wider = word_file("wider.docx", ["Gone"], [["Area", "t", "CV"]])
    tracked = io.BytesIO(with_tracked_changes(old, wider.read_bytes(), "Rev. 1"))
    assert (content(tracked, "del"), content(tracked, "ins")) == (content(wider), content(old))


def test_a_second_revision_and_no_third_until_that_is_run(project):
    revise(project / FILES / "2001-rev1.yaml")
    second = outline(project / FILES / "2001-rev2.yaml")
    assert second.folder.name == "2001-rev2"
    assert second.parameters.revises == project / REPORTS / "2001-rev1-submitted"
    assert second.parameters.document_number == "WG-FSA-01/7 Rev. 2"
    with pytest.raises(InputError, match=r"2001-rev2\.yaml has no report"):
        revise(project / FILES / "2001.yaml")


@pytest.mark.parametrize("named", ["", "2001.yaml", "2001-rev1.yaml"])
def test_the_next_season_follows_the_revision(project, named):
    new_season(project / FILES / named, "2002")
    job = outline(project / FILES / "2002.yaml")
    assert (job.folder.name, job.parameters.previous.name) == ("2002", "2001-rev1")
    assert job.parameters.revises is None and job.parameters.incidents.file.name == "corrected.csv"


def test_revises_must_name_this_papers_report(revised):
    with pytest.raises(InputError, match=r"revises: this is a report of iuu for 2001"):
        plan(revised / FILES / "2001-rev1.yaml", ["season=2000"])


@pytest.mark.long
def test_the_folder_runs_and_both_versions_verify(project):
    done = wgfsa("run", "parameters", "--format", "docx", cwd=project)
    assert done.returncode == 0, done.stderr
    assert "2001-rev1/paper-tracked.docx" in (project / "reports/index.html").read_text("utf-8")
    for name in ("2001-submitted", "2001-rev1"):
        done = wgfsa("verify", project / REPORTS / name)
        assert done.returncode == 0, done.stderr


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_the_tracked_changes(revised, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    tracked = revised / REPORTS / "2001-rev1/paper-tracked.docx"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, tracked], check=True, capture_output=True)
    assert "Rev. 1" in PdfReader(tmp_path / "paper-tracked.pdf").pages[0].extract_text()
