"""In the kernel of `wgfsa review`: rewording a paragraph where it stands, and marking stale output.

A saved notebook cannot hold a live widget. So each part of the paper has a plain button that runs
its cell, and a cell that is run alone and unchanged opens its text for editing.
"""

import html
import os
import time
import uuid
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import HTML, display

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly.document import MIME_TYPE, Block
from wgfsa.paper.edits.applying import edited, references
from wgfsa.paper.edits.differences import Paragraph, as_markdown, differences, with_labels
from wgfsa.paper.edits.file import read_edits
from wgfsa.paper.edits.passages import label_of, passages
from wgfsa.paper.edits.printed import Printer
from wgfsa.paper.edits.telling import told
from wgfsa.paper.running.catching_up import CatchingUp
from wgfsa.paper.running.display import VIEW, View
from wgfsa.runs.edits_file import add_edits

_IN_ONE_GO_S = 1.5  # between two cells of Run All
_BUTTON = (
    '<button class="jp-mod-styled" style="float:right;height:20px;line-height:20px;'
    'font-size:11px;margin-left:8px" data-commandlinker-command="notebook:run-cell">Reword</button>'
)
_STALE = """<style>
.jp-Cell-outputWrapper:has(.wgfsa-part:not(.{run})) .jp-OutputArea-output {{ opacity: .45 }}
.wgfsa-part:not(.{run})::before {{
  content: "Out of date"; display: block; font-weight: bold; color: var(--jp-error-color0)
}}
</style><p role="alert"><b>The faded parts of the paper do not yet reflect this change.</b>
<button class="jp-mod-styled" data-commandlinker-command="notebook:run-all-cells">Update the
paper</button></p>"""


def install() -> None:
    # Jupyter's server gives each kernel the path of its notebook.
    path, shell = Path(os.environ.get("JPY_SESSION_NAME", "")), get_ipython()
    if shell and path.suffix == ".ipynb" and path.parent.name == "reviews":
        _Reviewer(shell, CatchingUp(shell, path))


def dressed(page: str, block: Block, run: str = "") -> str:
    """A block's HTML with its button, and with the `run` that it is current for."""
    button = _BUTTON if any(passages([block])) else ""
    return f'<div class="wgfsa-part {run}">{button}{page}</div>' if page else page


class _Reviewer:
    def __init__(self, shell: Any, catching_up: CatchingUp) -> None:
        self._shell, self._cells = shell, catching_up.cells
        self._sources = self._cells()
        self._run, self._stale = "", set[str]()
        self._notice: Any = None
        self._last = ("", 0.0)
        self._is_changed = self._is_alone = False
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)
        shell.display_pub.register_hook(self._dress)

    def _before(self, info: Any) -> None:
        cell, source, order = info.cell_id, info.raw_cell, list(self._cells())
        self._is_changed = self._sources.get(cell, source).strip() != source.strip()
        self._sources[cell] = source
        follows = cell in order[1:] and order[order.index(cell) - 1] == self._last[0]
        self._is_alone = not (follows and time.monotonic() - self._last[1] < _IN_ONE_GO_S)
        if self._is_changed and not source.startswith("%%prose"):
            self._run, self._stale = f"run-{uuid.uuid4().hex}", set(order)

    def _after(self, result: Any) -> None:
        if result is None or (cell := result.info.cell_id) is None:
            return
        if self._stale:
            self._stale.discard(cell)
            notice = HTML(_STALE.format(run=self._run) if self._stale else "")
            if self._is_changed and not result.info.raw_cell.startswith("%%prose"):
                if self._notice:
                    self._notice.update(HTML(""))
                self._notice = display(notice, display_id=True)
            elif not self._stale:
                self._notice.update(notice)
        view = getattr(self._shell, VIEW, None)
        if view and view.file and result.success and self._is_alone and not self._is_changed:
            view.refresh()
            _Form(view, cell).show()
        self._last = cell, time.monotonic()

    def _dress(self, message: dict[str, Any]) -> dict[str, Any]:
        data = message["content"].get("data", {})
        if MIME_TYPE in data and "text/html" in data:
            page = dressed(data["text/html"], data[MIME_TYPE], self._run)
            message["content"]["data"] = data | {"text/html": page}
        return message


class _Form:
    """A box for each paragraph of one cell, holding its text as printed."""

    def __init__(self, view: View, cell: str) -> None:
        self._view, self._cell = view, cell

    def show(self) -> None:
        import ipywidgets

        self._read()
        if not self._own:
            return
        self._boxes = [
            ipywidgets.Textarea(
                self._paper[at].markdown,
                rows=len(self._paper[at].markdown) // 90 + 1,
                layout={"width": "98%"},
            )
            for at in self._own
        ]
        save = ipywidgets.Button(description="Save wording", button_style="primary")
        cancel = ipywidgets.Button(description="Cancel")
        self._status = ipywidgets.HTML()
        self._form = ipywidgets.VBox([*self._boxes, ipywidgets.HBox([save, cancel])])
        save.on_click(self._save)
        cancel.on_click(lambda _: self._form.close())
        display(ipywidgets.VBox([self._form, self._status]))

    def _read(self) -> None:
        blocks, own = edited(self._view.blocks)[0], self._view.positions(self._cell)
        labels = [f"@{label}" for label in map(label_of, blocks) if label]
        printed = references([*blocks, {"kind": "prose", "markdown": " ".join(labels)}])
        self._labels = {printed[label].replace("\xa0", " "): label[1:] for label in labels}
        printer, every = Printer(printed), [p for p in passages(blocks) if p.markdown]
        self._paper = [
            Paragraph(
                p.kind,
                as_markdown(printer.text(p.markdown)),
                "".join(p.places[-1:]),
                "- " * (p.kind == "item"),
            )
            for p in every
        ]
        self._own = [at for at, passage in enumerate(every) if passage.block in own]

    def _save(self, _: Any) -> None:
        try:
            lines = self._saved()
        except (InputError, RunError) as error:
            lines = [str(error)]
        self._status.value = "".join(
            f'<p style="white-space:pre-wrap;line-height:1.4">{html.escape(x)}</p>' for x in lines
        )

    def _saved(self) -> Sequence[str]:
        """What the reviewer should be told."""
        view, typed = self._view, dict(zip(self._own, self._boxes, strict=True))
        assert view.file
        reworded = [
            replace(paragraph, markdown=text.strip())
            for at, paragraph in enumerate(self._paper)
            for text in (typed[at].value if at in typed else paragraph.markdown).split("\n\n")
            if text.strip()
        ]
        changes = differences(self._paper, reworded)
        if changes.refused:
            return ["Nothing was saved.", *changes.refused]
        edits = [with_labels(edit, self._labels) for edit in changes.edits]
        added = add_edits(view.file, edits, "Made in review")
        name = shown(added.path)
        lines = [
            f"Not saved, since {name}, line {kept.line}, already rewords it: {edit.now or edit.was}"
            for kept, edit in added.conflicts
        ]
        if not added.edits:
            return lines or ["There is nothing new to save."]
        view.edits.edits = read_edits(added.path.read_text(encoding="utf-8"), name)
        view.refresh()
        outcomes = zip(view.edits.edits, edited(view.blocks)[1], strict=True)
        new = [outcome for edit, outcome in outcomes if edit in added.edits]
        if not lines:
            self._form.close()
        return [f"Saved to {name}.", *lines, *told(new, name, results_changed=True)]
