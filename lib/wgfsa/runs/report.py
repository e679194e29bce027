"""The files of a report, from an executed notebook."""

import base64
import json
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import nbformat

from wgfsa import source_code, tasks
from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files.project import portable, relative
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import MANIFEST, MANIFEST_FORMAT, RESULTS_FORMAT
from wgfsa.paper.assembly.pandoc import words_of
from wgfsa.paper.assembly.parts import Document
from wgfsa.paper.history import provenance
from wgfsa.paper.history.comparison import differences
from wgfsa.render.exporters import EXPORTERS
from wgfsa.render.notebook import read_paper, show_paper
from wgfsa.render.spreadsheets import to_csv, to_input_csv, to_workbook
from wgfsa.runs import software
from wgfsa.runs.folder import digest
from wgfsa.runs.jobs import Job, revision_of


def papers(
    notebook: Any, document: Document, formats: Sequence[str], template: Path | None
) -> dict[str, bytes]:
    """The paper in each format. Most of the work is pandoc's and Typst's, so threads share it."""

    def export(form: str) -> bytes:
        exporter = EXPORTERS[form](default_preprocessors=[])
        content, _ = exporter.from_notebook_node(notebook, document=document, template=template)
        return content.encode("utf-8") if isinstance(content, str) else content

    return dict(zip(formats, tasks.in_threads(export, formats, len(formats)), strict=True))


def report_files(job: Job, notebook: Any, formats: Sequence[str]) -> dict[str, bytes]:
    """Each file's content, by its name within the report folder."""
    finished = read_paper(notebook)
    document, record = finished.document, finished.record
    simulated = document.front.simulated
    if record["parameters"]["season"] != job.parameters.season:
        raise InputError("The notebook sets its own season. Set it in the parameter file instead.")
    with ThreadPoolExecutor(1) as meanwhile:
        rendered = meanwhile.submit(
            papers, notebook, document, formats, job.parameters.word_template
        )
        show_paper(notebook, document)
        files = {"paper.ipynb": nbformat.writes(notebook).encode("utf-8")}
        files["tables.xlsx"] = to_workbook(document)
    files |= {f"paper.{form}": made for form, made in rendered.result().items()}
    if "docx" in formats and job.submitted_word_file:
        from wgfsa.render.word_tracking import with_tracked_changes

        files["paper-tracked.docx"] = with_tracked_changes(
            job.submitted_word_file, files["paper.docx"], f"Rev. {revision_of(job.parameters)}"
        )
    for table in document.tables:
        files[f"tables/table-{table.number:0>2}-{table.label}.csv"] = to_csv(table, simulated)
    for figure in document.figures:
        stem = f"figures/figure-{figure.number:0>2}-{figure.label}"
        files[f"{stem}.svg"] = figure.svg.encode("utf-8")
        files[f"{stem}.png"] = base64.b64decode(figure.png)
    for name, exported in record["exports"].items():
        files[f"data/{name}.csv"] = to_input_csv(exported, simulated)
    which = {key: record["parameters"][key] for key in ("analysis", "season")}
    which |= {"simulated": True} if simulated else {}
    files["results.json"] = _json({"format": RESULTS_FORMAT, **which, "results": record["results"]})
    files[software.REQUIREMENTS] = software.requirements().encode("utf-8")
    manifest = {
        "format": MANIFEST_FORMAT,
        "written_by": "wgfsa",
        **which,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "parameter_file": portable(job.file, job.file),
        "parameter_file_from_here": relative(job.file, job.folder),
        "season_label": record["season_label"],
        "title": document.front.title,
        "abstract": words_of(document.front.abstract).strip(),
        "changes": notebook.metadata.papermill.parameters.changes,
        "parameters": record["parameters"],
        "defaults": record["defaults"],
        "warnings": record["warnings"],
        "edits": [asdict(outcome) for outcome in finished.edits],
        "inputs": record["inputs"] + _template_as_input(job),
        "notebook": {
            "file": portable(job.notebook, job.file) if job.own_notebook else None,
            "sha256": digest(job.notebook.read_bytes()),
            "sets": _set_by_notebook(job, record["parameters"]),
        },
        "code": source_code.digest(),
        "versions": record["versions"],
        "computer": software.computer(),
        "values": record["values"],
        "outputs": {name: digest(content) for name, content in sorted(files.items())},
    }
    return files | {MANIFEST: _json(manifest)}


def _template_as_input(job: Job) -> list[dict[str, Any]]:
    """The notebook never opens it, so its own record of the inputs lacks it."""
    reading = Reading()
    if job.parameters.word_template:
        reading.content(job.parameters.word_template)
    return provenance.inputs(job.parameters, reading, job.file)


def _set_by_notebook(job: Job, used: dict[str, Any]) -> dict[str, Any]:
    in_file = provenance.resolved(job.parameters, job.file)
    return {
        key: {"value": value, "in_place_of": beaten}
        for key, beaten, value in differences(in_file, used)
    }


def _json(content: Any) -> bytes:
    return (json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n").encode(
        "utf-8"
    )
