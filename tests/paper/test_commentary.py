"""The author's own sections, tables and pictures."""

import base64
import hashlib
import io
import json
import pickle
import shutil

import pandas as pd
import pytest
from PIL import Image

from support import EXAMPLES, ROOT, draft, html_text, run, undrawn, write
from wgfsa.errors import InputError
from wgfsa.inputs.reading import Reading
from wgfsa.paper import Drawing, Paper, Table, new_figure
from wgfsa.paper.assembly.document import MIME_TYPE, assemble
from wgfsa.paper.assembly.pandoc import words_of
from wgfsa.paper.assembly.parts import Heading, Prose
from wgfsa.paper.figure import pictures
from wgfsa.paper.running import commentary, material
from wgfsa.paper.running.checking import check_commentary
from wgfsa.paper.running.picture_files import read_picture
from wgfsa.paper.running.preparation import prepare
from wgfsa.paper.running.typed_numbers import carried_over
from wgfsa.runs.jobs import outline, plan

QUICK = ("draws=10", "simulated_cruises=1000")
# In the form that R's svglite writes.
SVG = """<?xml version='1.0' encoding='UTF-8' ?>
<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' class='svglite' width='360.00pt' height='144.00pt' viewBox='0 0 360.00 144.00'>
<defs><style type='text/css'><![CDATA[ .svglite line { fill: none; stroke: #000000; } ]]></style>
<clipPath id='cp'><rect x='0' y='0' width='360' height='144' /></clipPath></defs>
<g clip-path='url(#cp)'><line x1='20' y1='110' x2='340' y2='20' style='stroke-width: 2;' />
<text x='180' y='135' text-anchor='middle' style='font-size: 11.00px; font-family: "Arial";' textLength='52.00px' lengthAdjust='spacingAndGlyphs'>Depth (m)</text>
</g>MORE</svg>"""
NOTES = """# Results

We saw little (@fig:track, @tbl:days-at-sea, @sec:the-logs).

![The track, for {{ fish_mean }} t [@agnew2005].](<plots/a track.png>){#fig:track}

| Vessel | Days | Catch (t) |
|---|---|---|
| *Alba* | > 50 | {{ fish_mean }} |
| =1+1 | 1 200 | - |

: Days at sea. {#tbl:days-at-sea}

# Appendix: The logs

![Depths.](depth.svg){fig-alt="A rising line."}

![The deck.](deck.jpg)

# Acknowledgements

We thank the crew.
"""


@pytest.fixture
def folder(tmp_path):
    folder = shutil.copytree(EXAMPLES / "iuu", tmp_path / "project/parameters/iuu")
    write(folder, {"depth.svg": SVG.replace("MORE", ""), "plots/none.txt": ""})
    Image.new("RGBA", (600, 300), "teal").save(folder / "plots/a track.png", dpi=(300, 300))
    Image.new("RGB", (480, 120), "orange").save(folder / "deck.jpg")
    return folder


def with_notes(folder, notes):
    return write(folder, {"own.yaml": "extends: 2001.yaml\ncommentary: c.md", "c.md": notes})


def check(folder, notes):
    job = outline(with_notes(folder, notes))
    check_commentary(prepare(job.request, type(job.parameters)), job.notebook)


def outline_with(notes):
    own = "## Methods\n\n### Soak\n\nm\n\n## Results\n\nr\n\n### Soak\n\ns\n\n### Loss\n\nl"
    joining = [
        block | {"joins": True}
        for section in commentary.sections(notes)
        for block in section.blocks(heading=True)
    ]
    blocks = [
        {"kind": "prose", "markdown": own},
        *joining,
        {"kind": "prose", "markdown": "last [@agnew2005]"},
        {"kind": "references"},
        {"kind": "prose", "markdown": "## Files"},
    ]
    document = assemble(blocks)
    assert len(document.by_block) == len(blocks)
    assert all(document.by_block)
    return " | ".join(
        f"{part.lead} {words_of(part.title)}".strip()
        if isinstance(part, Heading)
        else words_of(part.blocks).split()[0]
        for part in document.parts
        if isinstance(part, Heading | Prose)
    )


def test_commentary_joins_sections_and_adds_its_own():
    notes = """# Acknowledgments\nthanks\n## Funds\n# Appendix A: Logs\nlogs\n## Old
# RESULTS\nopening\n## New\nnew\n## Loss\nlost\n# Soak\nlater\n## Why\n# Advice\nadvice
# Methods\n## Soak\nearlier"""
    assert outline_with(notes) == (
        "1 Methods | 1.1 Soak | m | earlier | 2 Results | r | opening | 2.1 Soak | s | later | "
        "2.1.1 Why | 2.2 Loss | l | lost | 2.3 New | new | 3 Advice | advice | last | "
        "Acknowledgments | thanks | Funds | References | Appendix A Files | Appendix B Logs | "
        "logs | B.1 Old"
    )


def test_tables_and_pictures_are_numbered_cited_and_hashed(folder, tmp_path):
    with undrawn():
        report = run(with_notes(folder, NOTES), tmp_path / "out", *QUICK)
    manifest, text = json.loads(report.read("manifest.json")), report.text.replace("\u00a0", " ")
    mean = manifest["values"]["fish_mean"]
    (table,) = report.folder.glob("tables/*-days-at-sea.csv")
    (figure,) = report.folder.glob("figures/*-track.png")
    numbers = [int(path.name.split("-")[1]) for path in (figure, table)]
    assert "We saw little (Figure {}, Table {}, Appendix C).".format(*numbers) in text
    assert f"The track, for {mean} t (Agnew" in text
    assert f"Alba > 50 {mean} =1+1 1 200 -" in text
    assert table.read_text(encoding="utf-8-sig").splitlines()[2] == "'=1+1,1200,'-"
    assert report.page.count("Results</h2>") == 1
    assert 'alt="A rising line."' in report.page
    hashes = {item["file"]: item["sha256"] for item in manifest["inputs"]}
    digest = hashlib.sha256((folder / "depth.svg").read_bytes()).hexdigest()
    assert hashes["parameters/iuu/depth.svg"] == digest

    write(folder, {"next.yaml": "extends: own.yaml\nseason: 2002\ncommentary: d.md"})
    write(
        folder, {"d.md": f"# Results\n\n1. In Subarea 48.3, 1 200 days and 7 nights.\n\n{mean} t"}
    )
    (warning,) = [
        w
        for w in plan(folder / "next.yaml", [f"previous={report.folder}"]).warnings
        if "typed" in w
    ]
    assert f": 1 200 (line 3); {mean} (line 5). Check" in warning


def test_a_season_is_flagged_and_a_label_or_citation_is_not(tmp_path):
    old = "In 2019/20, 12\\% of Division 58.5.2 [@smith2020] and $B_0$ (@tbl:a-1), 3.5 t."
    block = {"kind": "prose", "source": "c.md", "markdown": old}
    cells = [{"outputs": [{"data": {MIME_TYPE: block}}]}]
    write(tmp_path, {"paper.ipynb": json.dumps({"cells": cells})})
    new = (
        "# Discussion\nNow 2019/20 and 12%.\nDivision 58.5.2 [@smith2020] $B_0$ {{ x_12 }} 3.55 t."
    )
    assert carried_over(commentary.sections(new), tmp_path) == ["2019/20 and 12% (line 2)"]
    assert carried_over(commentary.sections(new), tmp_path / "none") == []


@pytest.mark.parametrize(
    ("name", "width_mm", "pixels"),
    [("plots/a track.png", 50.8, 600), ("deck.jpg", 160, 480), ("depth.svg", 127, 1500)],
)
def test_a_picture_keeps_its_size_up_to_the_width_of_the_text(folder, name, width_mm, pixels):
    picture = read_picture(folder / name, Reading())
    assert picture["width_mm"] == width_mm
    assert Image.open(io.BytesIO(base64.b64decode(picture["png"]))).width == pixels


@pytest.mark.parametrize(
    "more",
    [
        "<script>1</script>",
        "<rect onload='1'/>",
        "<image xlink:href='../x.png'/>",
        "<use href='other.svg#a'/>",
        "<style>@import 'other.css';</style>",
        "<rect style='fill: url(other.svg#a)'/>",
        "<foreignObject/>",
    ],
)
def test_an_svg_can_neither_run_nor_fetch(tmp_path, more):
    with pytest.raises(InputError, match="has a script, or refers to another file, on line 7"):
        read_picture(write(tmp_path, {"a.svg": SVG.replace("MORE", more)}), Reading())


def test_a_picture_outside_the_project_is_refused(folder, tmp_path):
    outside = shutil.copy(folder / "deck.jpg", tmp_path)
    names = [
        "../../../deck.jpg",
        "%2e%2e/../../deck.jpg",
        outside,
        f"file://{outside}",
        r"C:\a.png",
    ]
    try:
        (folder / "link.jpg").symlink_to(outside)
        names.append("link.jpg")
    except OSError:  # Windows may not let us make a link
        pass
    with pytest.raises(InputError) as refusal:
        check(folder, "\n\n".join(f"![A.]({name})" for name in names))
    assert str(refusal.value).count("must be in the project's folder") == len(names)


@pytest.mark.parametrize(
    ("notes", "message"),
    [
        (
            "{{ fsh_mean }}",
            "line 1: the paper has no number called 'fsh_mean'. Did you mean 'fish_mean'",
        ),
        ("\n@tbl:estimate", r"no such table \(line 2\). Did you mean 'tbl:estimates'"),
        ("[@agnew2050]", "no work in the bibliography has this key"),
        ("@sec:nowhere", "no such section"),
        ("See ![a](deck.jpg).", "line 1: give the picture 'deck.jpg' a paragraph of its own"),
        ("\n![A.](dek.jpg)", "line 2: the file .* does not exist. Did you mean 'deck.jpg'"),
        ("![A.](2001.yaml)", "is not a PNG, JPEG or SVG file"),
        ("![](deck.jpg)", "the figure has no caption"),
        ("![A.](deck.jpg){#fig:../A}", "must be of small letters"),
        ("# Abstract\n![A.](deck.jpg)", "line 2: the abstract cannot hold a figure"),
        ("a|b\n-|-\n1|2|3\n\n: A.", "has 3 cells, and the table has 2 columns"),
    ],
)
def test_check_finds_what_a_run_would_refuse(folder, notes, message):
    with pytest.raises(InputError, match=message):
        check(folder, notes)


def test_check_passes_what_a_run_would(folder):
    check(
        folder, NOTES + "\n`@code`, a@b.org, \\@x, @sec:days-fished, @eq:days, {{ fish_mean_1999 }}"
    )


def test_a_caption_may_come_first_and_code_is_left_alone():
    grid = "|a|b|\n|:-|:-:|\n|$|x|$|2|"
    blocks = material.split(
        f"Table: As kable has it\n\n{grid}\n\n```\n![A.](a.png)\n```\n\n{grid}", 1
    )
    assert [block["kind"] for block in blocks] == ["table", "prose"]
    table = material.finished(blocks[0], str)
    assert (table["label"], table["align"]) == ("as-kable-has-it", ["left", "center"])
    assert table["data"]["rows"] == [["|x|", 2]]


def test_a_notebook_can_add_a_picture_by_its_path(folder):
    job = outline(folder / "2001.yaml")
    paper = Paper(prepare(job.request, type(job.parameters)), {})
    paper.figure("track", "parameters/iuu/plots/a track.png", "The track.", "A line.")
    assert paper._view.blocks[0]["width_mm"] == 50.8
    assert paper._record()["inputs"][-1]["file"] == "parameters/iuu/plots/a track.png"


def test_a_figure_changed_through_its_attribute_stays_changed():
    catches = draft(EXAMPLES / "iuu/2001.yaml", *QUICK).names["catches"]
    for label in ("Tonnes taken", "Tonnes\nlanded"):
        catches.estimates_figure.figure.axes[0].set_ylabel(label)
        assert label.split()[1] in pictures(catches.estimates_figure.figure, False)["svg"]
    copy = pickle.loads(pickle.dumps(catches.estimates_figure))
    assert copy.figure.axes[0].get_ylabel() == "Tonnes\nlanded"


def test_no_step_draws_a_figure_afresh_each_time_that_it_is_asked():
    for path in ROOT.glob("lib/wgfsa/*/writing/**/*.py"):
        for definition in path.read_text(encoding="utf-8").split("@property\n")[1:]:
            assert "Drawing" not in definition.partition("\n")[0], path


def test_tables_and_drawings_display_as_themselves():
    frame = pd.DataFrame({"Season": [2023], "year": [2024.0], "sets": [2023], "note": ["<b>"]})
    shown = html_text(Table(frame)._repr_html_())
    assert shown.split() == ["Season", "year", "sets", "note", "2023", "2024", "2", "023", "<b>"]
    data, _ = Drawing(new_figure()[0], "Nothing yet.")._repr_mimebundle_()
    assert data["text/plain"] == "Nothing yet."
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
