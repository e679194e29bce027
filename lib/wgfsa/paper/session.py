"""`Paper`: the one object through which a notebook writes."""

import sys
from collections.abc import Collection, Iterable, Mapping
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.doubts import Doubt
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameter_files.notebook_cell import request_from
from wgfsa.inputs.parameter_files.own_papers import own_model
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reports import Stored
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly.document import Block
from wgfsa.paper.figure import Drawing, labels_restored, pictures
from wgfsa.paper.history import provenance
from wgfsa.paper.history.appendix import Setting, files_table, settings_table
from wgfsa.paper.history.changes import change_blocks, revision_blocks
from wgfsa.paper.history.comparison import compare
from wgfsa.paper.history.data_notes import notes_on_data
from wgfsa.paper.markup import Markup, plain, printable
from wgfsa.paper.prose import fill
from wgfsa.paper.running import cache, material
from wgfsa.paper.running.commentary import Section, with_values
from wgfsa.paper.running.display import View
from wgfsa.paper.running.picture_files import read_picture
from wgfsa.paper.running.preparation import Prepared, prepare
from wgfsa.paper.table import Table, is_absent, json_value, stored
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

if TYPE_CHECKING:
    from matplotlib.figure import Figure

say = Wording("wgfsa.paper", "session")
PROGRESS = "\r"
"""Starts a line on standard error that reports progress, as against a warning."""


class Paper:
    """A paper being written. `parameters` are checked, and `data` holds its tables as read."""

    def __init__(self, prepared: Prepared, names: Mapping[str, Any], shell: Any = None) -> None:
        self.parameters: Any = prepared.parameters
        self.data: Any = prepared.data
        self._prepared = prepared
        self._names = names
        self._view = View(shell, prepared.edits, prepared.file)
        self._abstract = ""
        self._title = ""
        self._results: dict[str, list[dict[str, Any]]] = {}
        self._values: dict[str, str] = {"season": self.season(self.parameters.season)}
        self._tracked: dict[str, list[dict[str, Any]]] = {}
        self._exports: dict[str, Block] = {}
        self._placed = {"abstract"}
        self._notes_placed = False
        self._finished = False
        self._mid_line = False

    @classmethod
    def start(
        cls,
        model: type[CommonParameters] | str,
        names: Mapping[str, Any],
        example: str | None = None,
    ) -> Self:
        """Check the parameters among `names`, a notebook's globals, and read the inputs.

        With no parameters set, the parameter file `example` is used. `%%prose` cells then work.
        For a paper of the user's own, `model` is its name.
        """
        from IPython import get_ipython

        if isinstance(model, str):
            file = project.find(str(names.get("parameter_file") or example))
            model = own_model(model, project.root_of(file.resolve()))
        request = request_from(names, model, example)
        request.tree.setdefault("analysis", model.model_fields["analysis"].default)
        shell = get_ipython()
        paper = cls(prepare(request, model), names, shell)
        if shell is not None:
            paper._attach(shell)
            for warning in paper._prepared.reading.warnings:
                print(f"Warning: {warning}", file=sys.stderr)
        return paper

    def season(self, year: int) -> str:
        """The season that ends in `year`, such as 2020/21."""
        return self.parameters.season_label(int(year))

    def seasons(self, years: Collection[int]) -> str:
        """The span of `years`, such as 2018/19 to 2020/21."""
        return self.parameters.season_span(years)

    def title(self, default: str) -> None:
        """Start page one. `default` is used unless the parameters give a title."""
        self._title = " ".join(printable(self.parameters.title or plain(default)).split())
        self._view.add(self._front)

    def abstract(self, template: str, **names: Any) -> None:
        """Write the abstract, which appears under the title wherever it is written."""
        self._abstract = self._filled(template, names)

    def text(self, template: str, **names: Any) -> None:
        """Add Markdown whose `{{ values }}` come from `names` and the notebook's variables."""
        if markdown := self._filled(template, names):
            self._view.add({"kind": "prose", "markdown": str(markdown)})

    def prose(self, line: str, cell: str) -> None:
        """Add a `%%prose` cell's Markdown to the paper.

        `%%prose abstract` writes the abstract, and `%%prose if x` is left out unless x is true.
        """
        word, _, condition = line.strip().partition(" ")
        if word not in ("", "abstract", "if") or bool(condition) != (word == "if"):
            raise InputError(
                f"'%%prose {line}' is unknown. Use %%prose, %%prose abstract or %%prose if …"
            )
        if word != "if" or eval(condition, dict(self._names)):
            (self.abstract if word == "abstract" else self.text)(cell)

    def table(
        self, label: str, table: Table | pd.DataFrame | None, caption: str, **names: Any
    ) -> None:
        """Add a table, `@tbl:label`, unless it is None. The caption is filled in like text."""
        if table is None:
            return
        table = table if isinstance(table, Table) else Table(table)
        if table.frame.empty:
            raise ValueError(f"table '{label}' has no rows; say so in words and leave it out")
        head = {"kind": "table", "label": _label(label)}
        self._view.add(head | {"caption": stored(self._filled(caption, names))} | table.block())

    def figure(
        self,
        label: str,
        figure: "Figure | Drawing | Path | str | None",
        caption: str,
        alt: str = "",
        **names: Any,
    ) -> None:
        """Add a figure, `@fig:label`, unless it is None.

        `alt` describes it for a reader who cannot see it. A `Drawing` brings its own.
        A path names a PNG, JPEG or SVG file, from the project's folder.
        """
        if figure is None:
            return
        stamped = self.parameters.simulated
        if isinstance(figure, Drawing):
            stamped = stamped and not figure.schematic
            alt, figure = alt or figure.alt, figure.figure
        if not alt.strip():
            raise ValueError(f"figure '{label}' needs alt text")
        head = {"kind": "figure", "label": _label(label), "alt": printable(" ".join(alt.split()))}
        if isinstance(figure, Path | str):
            path = (project.base_of(self._prepared.file) / figure).resolve()
            drawn = read_picture(path, self._prepared.reading)
        else:
            with labels_restored(figure) if self.parameters.edits else nullcontext():
                head |= self._prepared.edits.reword_labels(label, figure)
                drawn = pictures(figure, stamped)
        self._view.add(head | {"caption": stored(self._filled(caption, names))} | drawn)

    def result(self, name: str, frame: pd.DataFrame) -> None:
        """Keep a table of results, at full precision, for `results.json`."""
        self._results[name] = [
            {str(key): json_value(value) for key, value in record.items()}
            for record in frame.to_dict("records")
        ]

    def track(
        self,
        quantity: str,
        value: float | pd.Series,
        digits: int = 0,
        *,
        noise: float | pd.Series = 0,
        headline: bool = False,
    ) -> None:
        """Follow an estimate from one paper to the next, under a name such as `Catch (tonnes)`.

        `value` is one number, or a series indexed by season. `noise` is its Monte Carlo standard
        error. The last value of a `headline` quantity is shown in the index of reports.
        """
        series = value if isinstance(value, pd.Series) else pd.Series([value], index=[None])
        frame = pd.DataFrame({"value": series, "noise": noise}).sort_index()
        self._tracked[quantity] = [
            {
                "quantity": json_value(quantity),
                "season": None if is_absent(row.Index) else int(row.Index),
                "value": json_value(row.value),
                "noise": json_value(row.noise) or 0,
                "digits": digits,
                "headline": headline,
            }
            for row in frame.itertuples()
        ]

    cached = staticmethod(cache.cached)

    def values(self, **printed: str) -> None:
        """Name printed numbers that the author's commentary can cite as `{{ name }}`."""
        self._values |= printed

    def commentary(self, section: str | None = None) -> None:
        """Add the text under one heading of the author's file, or all sections not yet placed.

        Each of those joins the section that has its heading, if the paper has one.
        """
        if section is None:
            chosen = [
                s for s in self._prepared.commentary if s.title.casefold() not in self._placed
            ]
        else:
            chosen = self._sections(section)
            self._placed.add(section.casefold())
        for each in chosen:
            for block in each.blocks(heading=section is None):
                self._view.add(partial(self._authors_block, each, block, joins=section is None))

    def changes(self) -> None:
        """Add what has changed since `previous` and `revises`, if set. Call it after `track`."""
        if last := self._prepared.previous:
            record, given = self._record(), self.parameters
            now = Stored(given.analysis, given.season, given.simulated, record["results"], record)
            comparison = compare(last, now)
            self.result("changes", comparison.estimates)
            for block in change_blocks(comparison):
                self._view.add(block)
        if folder := self.parameters.revises:
            for block in revision_blocks(self._prepared.reading.report(folder), self._record()):
                self._view.add(block)

    def export(self, name: str, frame: pd.DataFrame) -> None:
        """Write a table as `data/<name>.csv` in the report, for another paper to read."""
        rows = [[json_value(value) for value in row] for row in frame.itertuples(index=False)]
        self._exports[_label(name)] = {"columns": list(map(str, frame.columns)), "rows": rows}

    def warn(self, message: str, advice: str = "", *, name: str = "", where: str = "") -> None:
        """Doubt the data. `message` is printed in the paper; the terminal adds `advice`.

        `name` is what `acknowledge` calls the warning, and `where` names a file and row.
        """
        doubt = Doubt(message, advice, name, where)
        self._prepared.reading.warn(message, advice, name=name, where=where)
        if doubt.reason(self.parameters.acknowledge) is None:
            self.remind(str(doubt))

    def data_notes(self, *, italic: Collection[str] = ()) -> None:
        """Add the section on rows left out and on each warning, with some names in `italic`."""
        self._notes_placed = True
        reading, named = self._prepared.reading, self.parameters.vessel_names
        self._view.add(lambda: {"kind": "prose", "markdown": notes_on_data(reading, named, italic)})

    def remind(self, message: str) -> None:
        """Tell whoever runs the paper of something that stays out of it."""
        print("\n" * self._mid_line + f"Warning: {message}", file=sys.stderr)
        self._mid_line = False

    def progress(self, message: str) -> None:
        """Say how far a long step has got."""
        print(PROGRESS + message, end="", file=sys.stderr, flush=True)
        self._mid_line = True

    def references(self) -> None:
        """List the works cited. Sections after this one are appendices."""
        if not self._notes_placed:
            self.data_notes()
        self._view.add({"kind": "references"})

    def provenance(self, settings: Iterable[Setting] | None = None) -> None:
        """Add the appendix of the `settings` that were used, the input files and the software.

        With no settings, it lists the keys that the author gave.
        """
        used = provenance.versions(self.parameters, self._names)
        reading = self._prepared.reading
        table = settings_table(self.parameters, settings)
        version = used.pop("wgfsa")
        others = [f"{provenance.SPELT.get(name, name)} {used[name]}" for name in used]
        opening = sentences(
            say("where_settings_are") if table else "",
            say("where_files_are") if reading.hashes else "",
            say("software", version=version, others=others),
        )
        self.text("## Parameters and provenance\n\n{{ opening }}", opening=opening)
        caption = say("settings_caption", "only those given" if settings is None else "")
        self.table("parameters-used", table, caption)
        if reading.hashes:
            self.table("input-files", files_table(self.parameters, reading), say("files_caption"))

    def finish(self) -> None:
        """End the paper. Only a notebook that has come this far can be rendered."""
        if not self._title:
            raise InputError("The paper has no title. Call paper.title() before its first section.")
        if not self._notes_placed:
            self.data_notes()
        raised = {doubt.key for doubt in self._prepared.reading.doubts}
        for name in self.parameters.acknowledge.keys() - raised:
            advice = suggestion(name, sorted(raised)) if raised else "Remove it."
            self.remind(f"'acknowledge' names '{name}', but there is no such warning. {advice}")
        self._finished = True
        values = {name: plain(value) for name, value in self._values.items()}
        self._view.add(
            {"kind": "end", **self._record(), "values": values, "exports": self._exports}
        )
        self._view.refresh()

    def _record(self) -> Block:
        file, reading = self._prepared.file, self._prepared.reading
        tracked = [row for rows in self._tracked.values() for row in rows]
        return {
            "results": self._results | {"tracked": tracked},
            "season_label": self.season(self.parameters.season),
            "parameters": provenance.resolved(self.parameters, file),
            "defaults": list(provenance.defaults(self.parameters)),
            "warnings": [
                {"name": d.key, "warning": d.statement, "reason": d.reason(reading.acknowledged)}
                for d in reading.doubts
            ],
            "inputs": provenance.inputs(self.parameters, reading, file),
            "versions": provenance.versions(self.parameters, self._names),
        }

    def _filled(self, template: str, names: Mapping[str, Any]) -> Markup:
        return fill(template, {**self._names, "season_label": self.season, **names})

    def _front(self) -> Block:
        parameters = self.parameters
        by_authors = "\n\n".join(map(self._authors_text, self._sections("abstract")))
        # The abstract is also published apart from the pages that carry the banner.
        caution = " " + say("simulated") if parameters.simulated and self._abstract else ""
        return {
            "kind": "front",
            "title": self._title,
            "authors": [author.model_dump() for author in parameters.authors],
            "document_number": parameters.document_number,
            "date": parameters.date and str(parameters.date),
            "agenda_item": parameters.agenda_item,
            "notice": parameters.notice,
            "simulated": parameters.simulated,
            "abstract": {"markdown": f"{self._abstract}{caution}\n\n{by_authors}"},
            "bibliography": self._prepared.bibliography,
        }

    def _sections(self, title: str) -> list[Section]:
        return [s for s in self._prepared.commentary if s.title.casefold() == title.casefold()]

    def _authors_text(self, section: Section) -> str:
        values = self._values if self._finished else None
        return section.markdown(shown(self.parameters.commentary), values, heading=False)

    def _authors_block(self, section: Section, block: Block, *, joins: bool) -> Block:
        file: Path = self.parameters.commentary
        values = self._values if self._finished else None
        if values:
            section.refuse_unknown(shown(file), values)
        block = material.finished(block, lambda markdown: with_values(markdown, values))
        if block["kind"] == "figure":
            block |= self._prepared.pictures[block.pop("file")]
        return block | {"source": file.name, "joins": joins}

    def _attach(self, shell: Any) -> None:
        def after_cell(result: Any) -> None:
            # Under papermill once, at the end, is enough, unless there will be no end.
            if self._view.watched or not (result.success or self._finished):
                self._view.refresh()

        shell.register_magic_function(self.prose, "cell", "prose")
        for earlier in list(shell.events.callbacks["post_run_cell"]):
            if getattr(earlier, "__module__", None) == __name__:
                shell.events.unregister("post_run_cell", earlier)
        shell.events.register("post_run_cell", after_cell)


def _label(label: str) -> str:
    if not material.LABEL.fullmatch(label):
        raise ValueError(f"the label '{label}' may hold only small letters, digits and hyphens")
    return label
