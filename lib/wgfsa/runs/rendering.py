"""`wgfsa render`: the paper in a notebook that has been run and saved, such as a reviewer's."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.reports import MANIFEST
from wgfsa.inputs.text import shown
from wgfsa.paper.edits.telling import told
from wgfsa.runs.folder import beside, digest, edited_name
from wgfsa.runs.review_copies import stale_data
from wgfsa.runs.runner import skip_slow_import
from wgfsa.runs.terminal import warn


def render(path: Path, formats: Sequence[str]) -> None:
    skip_slow_import()
    from wgfsa.render.exporters import template_of
    from wgfsa.render.notebook import open_notebook, read_paper
    from wgfsa.runs.report import papers

    path = path.resolve()
    if path.name == "paper.ipynb" and path.with_name(MANIFEST).exists():
        raise InputError(f"{shown(path)} is part of a report. Save it under another name first.")
    notebook = open_notebook(path)
    finished = read_paper(notebook)
    template = template_of(finished.record, path.parent) if "docx" in formats else None
    edits = finished.record["parameters"].get("edits", "")
    warn([*stale_data(path), *told(finished.edits, edits, results_changed=False)])
    for form, content in papers(notebook, finished.document, formats, template).items():
        target = path.with_suffix(f".{form}")
        try:
            _write(target, content)
        except OSError as error:
            raise RunError(
                f"{shown(target)} cannot be written ({error.strerror}). Close it."
            ) from None
        print(f"Wrote {shown(target)}")


def _write(target: Path, content: bytes) -> None:
    """A hidden file holds the hash of what was written. Anything else may be a person's work."""
    receipt, untouched = beside(target, "sha256"), [digest(content)]
    with suppress(OSError, ValueError):
        untouched.append(receipt.read_text(encoding="utf-8"))
    if target.is_file() and digest(target.read_bytes()) not in untouched:
        kept = target.rename(target.with_name(edited_name(target)))
        warn([f"{shown(target)} is not as render left it, and is kept as {kept.name}."])
    target.write_bytes(content)
    receipt.write_text(digest(content), encoding="utf-8")
