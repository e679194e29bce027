"""The author's own styles, margins, header and footer."""

import hashlib
import io
import json
import zipfile

import docx
import pytest
from docx.shared import Mm, Pt
from matplotlib.image import imsave

from support import EXAMPLES, run, write
from wgfsa.errors import InputError
from wgfsa.paper.assembly.parts import SIMULATED
from wgfsa.render.exporters import template_of
from wgfsa.render.word_text import read_returned
from wgfsa.runs.jobs import plan


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    root, template, logo = tmp_path_factory.mktemp("template"), docx.Document(), io.BytesIO()
    template.add_paragraph("Text that is not wanted")
    template.styles["Normal"].font.name = "Arial"
    template.styles["Heading 1"].font.size = Pt(17)
    template.styles["Heading 1"].style_id = "berschrift1"  # as German Word has it
    section = template.sections[0]
    section.left_margin = section.right_margin = Mm(35)
    section.different_first_page_header_footer = True
    imsave(logo, [[0, 1]], format="png")
    section.header.paragraphs[0].add_run("Polar Institute").add_picture(logo, Mm(8))
    template.save(root / "house.docx")
    lines = f"extends: {EXAMPLES / 'iuu/2001.yaml'}\ndraws: 900\nsimulated: true\n"
    file = write(root, {"paper.yaml": f"{lines}word_template: house.docx\n"})
    return run(file, root / "report", formats="docx")


def test_the_paper_takes_the_styles_margins_and_header(report):
    word = report.word
    assert word.styles["Normal"].font.name == "Arial"
    assert word.styles["Table Body"].font.name == "Times New Roman"
    heading = next(p for p in word.paragraphs if p.text == "Introduction").style
    assert (heading.name, heading.font.size) == ("Heading 1", Pt(17))
    assert heading.element.xpath("w:pPr/w:numPr/w:numId/@w:val") == ["901"]
    assert {round(section.left_margin.mm) for section in word.sections} == {35}
    assert round(max(picture.width for picture in word.inline_shapes).mm) == 140
    section = word.sections[0]
    assert [p.text for p in section.header.paragraphs] == ["Polar Institute", SIMULATED]
    assert [p.text for p in section.first_page_header.paragraphs] == [SIMULATED]
    assert "PAGE" in section.footer.part.element.xml
    names = zipfile.ZipFile(report.folder / "paper.docx").namelist()
    assert len(names) == len(set(names)) and "word/media/template-image1.png" in names


def test_the_text_can_still_be_read_back(report):
    returned = read_returned((report.folder / "paper.docx").read_bytes(), "paper.docx")
    assert returned.paragraphs == returned.sent
    assert {"title", "heading", "caption", "header", "cell"} <= {p.kind for p in returned.sent}
    assert not any("not wanted" in paragraph.text for paragraph in report.word.paragraphs)


def test_the_template_is_an_input_that_render_finds_again(report):
    manifest, template = (
        json.loads(report.read("manifest.json")),
        report.folder.parent / "house.docx",
    )
    hashes = {item["key"]: item["sha256"] for item in manifest["inputs"]}
    assert hashes["word_template"] == hashlib.sha256(template.read_bytes()).hexdigest()
    assert template_of(manifest, report.folder) == template


def test_a_file_that_is_not_words_is_refused_by_check(tmp_path):
    bad = write(tmp_path, {"house.docx": "not a zip"})
    with pytest.raises(InputError, match=r"house\.docx is not a Word document.*save it as"):
        plan(EXAMPLES / "iuu/2001.yaml", [f"word_template={bad}"])
