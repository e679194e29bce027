"""The page that lists every report: its abstract, headline figures and files."""

from pathlib import Path
from typing import Any
from urllib.parse import quote

from wgfsa.errors import InputError
from wgfsa.inputs.reports import MANIFEST, Stored, read_report
from wgfsa.inputs.spelling.dates import season_label
from wgfsa.inputs.text import shown
from wgfsa.paper.numbers import number
from wgfsa.render.html import abstract_of, fill_page, is_our_page

INDEX = "index.html"
_FILES = {
    "paper.html": "Read",
    "paper.pdf": "PDF",
    "paper.docx": "Word",
    "paper-tracked.docx": "Tracked changes",
    "paper.ipynb": "Notebook",
    "tables.xlsx": "Tables",
    "results.json": "Results",
}


def write_index(top: Path) -> None:
    if (top / INDEX).exists() and not is_our_page(top / INDEX):
        raise InputError(f"{shown(top / INDEX)} is not ours to replace. Move it.")
    papers = []
    for folder in (path.parent for path in top.glob(f"*/[!.]*/{MANIFEST}")):
        if ".finished-" in folder.name:
            continue  # a run that could not take its report's place
        try:
            papers.append(_entry(read_report(folder), folder, top))
        except InputError:
            continue  # not a report
    papers.sort(key=lambda paper: (paper["analysis"], -paper["season"], paper["place"]))
    (top / INDEX).write_text(fill_page("index.html", papers=papers), encoding="utf-8")


def _entry(report: Stored, folder: Path, top: Path) -> dict[str, Any]:
    place, manifest = folder.relative_to(top).as_posix(), report.manifest
    label = season_label if "/" in manifest.get("season_label", "/") else str
    latest = {row["quantity"]: row for row in report.results.get("tracked", []) if row["headline"]}
    return {
        "analysis": report.analysis,
        "season": report.season,
        "place": place,
        "title": manifest.get("title", place),
        "abstract": manifest.get("abstract", ""),
        "set_abstract": abstract_of(folder / "paper.html"),
        "created": manifest.get("created", "")[:10],
        "simulated": report.simulated,
        "figures": [
            (
                name + (f", {label(row['season'])}" if row["season"] else ""),
                "not estimated" if row["value"] is None else number(row["value"], row["digits"]),
            )
            for name, row in latest.items()
        ],
        "links": [
            (quote(f"{place}/{f}"), text) for f, text in _FILES.items() if (folder / f).exists()
        ],
    }
