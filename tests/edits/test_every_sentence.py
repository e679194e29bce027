"""Every sentence of each paper is reworded, and the paper is then run on other data.

The sentences are copied from the web page, as an author would copy them. Each is cut in two at
random and its halves are swapped, so putting them back must give a sentence of the new paper.
Run with -s to see the share that is set aside.
"""

import random
import re
import unicodedata

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from support import EXAMPLES, draft, html_text
from wgfsa.paper.assembly.document import MIME_TYPE
from wgfsa.paper.edits.differences import as_markdown
from wgfsa.render.html import to_page
from wgfsa.render.notebook import read_paper

NO_FURTHER_RUNS = ["profiles=null", "retrospective=null", "sensitivities=null", "restarts=0"]
# The options for both papers, and what changes between them.
PAPERS = {
    "lost_gear/2011": (["draws=50"], "season=2010"),
    "iuu/2025-simulated": (["draws=200"], "season=2024"),
    "bycatch_risk/2025-simulated": ([], "season=2024"),
    "catchability/2025-simulated": ([], "lengths={fish} weights={fish}"),
    "stock_annex/2021": (["draws=20"], "season=2020"),
    "stock_assessment/2021": (["fit=mpd", *NO_FURTHER_RUNS], "catches={catches}"),
}
SENTENCE_END = re.compile(r"(?<!al\.)(?<=\.) (?=[A-Z\d‘])")
CUT = re.compile(r" (?=(?:was|were|is|are|the|to|in|with|from|for|at|by|which|than|against) )")


def sentences(page):
    main = BeautifulSoup(page, "html.parser").main
    for unseen in main.select("annotation, nav, .work, .notice, .equation, .label, td, th"):
        unseen.decompose()
    for element in main.select("p, li:not(:has(p)), figcaption:not(:has(p))"):
        text = re.sub(r"[ \n]+", " ", element.get_text()).strip()
        yield from SENTENCE_END.split(re.sub(r"^(Table|Figure)\s\d+\. ", "", text))


def bare(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def swapped(sentence, chance):
    body = sentence.removesuffix(".")
    cuts = [cut.start() for cut in CUT.finditer(body) if body.count("(", 0, cut.start()) == body.count(")", 0, cut.start())]  # fmt: skip
    cut = chance.choice(cuts or [len(body)])
    return f"Behold {body[cut:]} notwithstanding {body[:cut]} forsooth."


def corrected(folder):
    for paper, name, correct in [
        ("stock_assessment", "catches", lambda rows: rows.assign(catch_t=rows.catch_t * 1.1)),
        ("catchability", "fish", lambda rows: rows.sample(frac=0.3, random_state=1)),
    ]:
        rows = pd.read_csv(EXAMPLES / paper / "simulated" / f"{name}.csv", comment="#")
        correct(rows).to_csv(folder / f"{name}.csv", index=False, encoding="utf-8")
        yield name, folder / f"{name}.csv"


def without_edits(notebook):
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.data[MIME_TYPE].pop("edits", None)
    return to_page(read_paper(notebook).document)


@pytest.mark.long
@pytest.mark.parametrize("example", PAPERS)
def test_no_edit_keeps_a_stale_value(example, tmp_path):
    file, (options, change) = EXAMPLES / f"{example}.yaml", PAPERS[example]
    old, chance = list(dict.fromkeys(sentences(draft(file, *options).page))), random.Random(1)
    edits = (f"> {as_markdown(s)}\n\n{as_markdown(swapped(s, chance))}\n\n" for s in old if s.endswith("."))  # fmt: skip
    (tmp_path / "edits.md").write_text("".join(edits), encoding="utf-8")

    files = dict(corrected(tmp_path))
    changes = [setting.format(**files) for setting in change.split()]
    later = draft(file, *options, *changes, f"edits={tmp_path / 'edits.md'}")
    today = {bare(sentence) for sentence in sentences(without_edits(later.notebook))}
    printed = " ".join(sentences(later.page))
    halves = re.findall(r"Behold (.*?) ?notwithstanding (.*?) forsooth", printed)
    assert [f"{a} {b}" for b, a in halves if bare(f"{a}{b}.") not in today] == []

    applied = [edit for edit in later.edits if edit.state == "applied"]
    aside = [edit for edit in later.edits if edit.state != "applied"]
    moved = [edit for edit in applied if edit.moved]
    print(f">> {example}: {len(later.edits)} edits, {len(moved)} with new values, {len(aside)} set aside")  # fmt: skip
    assert len(halves) >= len(applied) > 2 * len(aside) and moved
    # Only the mark of simulated data is refused where the sentence has not changed at all.
    unchanged = [edit for edit in aside if bare(edit.was.replace("\\", "")) in today]
    refused = [f"{e.was} | {e.reason} | {e.generated}" for e in unchanged if "simulated must stay" not in e.reason]  # fmt: skip
    assert not refused, "\n".join(refused)
    assert all(edit.reason for edit in aside) and "Behold" in html_text(later.page)
