"""A job is one parameter file, checked, with the notebook to run and the folder to write."""

import importlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameter_files.own_papers import own_model, own_papers
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import Stored
from wgfsa.inputs.text import missing_file, shown
from wgfsa.paper.running.preparation import prepare
from wgfsa.runs import copies, first_cell

ANALYSES = tuple(sorted(path.stem for path in (project.shipped() / "notebooks").glob("*.ipynb")))
_SUFFIXES = (".yaml", ".yml")


@dataclass(frozen=True)
class Job:
    file: Path
    changes: tuple[str, ...]
    request: Request
    parameters: CommonParameters
    notebook: Path
    folder: Path
    notes: tuple[str, ...] = ()
    """What the terminal says of the notebook: its release, or a value left in it."""
    caution: str = ""
    """What the paper says of it."""
    reading: Reading | None = None
    """What was read, once the tables have been checked."""

    @property
    def own_notebook(self) -> bool:
        """Whether the notebook is the user's, and not the package's."""
        return self.notebook.is_relative_to(project.base_of(self.file)) or not (
            self.notebook.is_relative_to(project.shipped())
        )

    @property
    def warnings(self) -> list[str]:
        return self.reading.warnings if self.reading else []

    @property
    def needs(self) -> list[Path]:
        """The report folders that this paper reads."""
        earlier = filter(None, (self.parameters.previous, self.parameters.revises))
        return [*self.parameters.reports_used(), *earlier]

    @property
    def submitted_word_file(self) -> Path | None:
        """What a revision's changes are tracked against."""
        report = self.parameters.revises
        return report / "paper.docx" if report and (report / "paper.docx").is_file() else None

    def checked(self, *, foresee: bool = False) -> "Job":
        """The job, once every table that it names has been read without fault.

        With `foresee`, the commentary is also held against what the notebook appears to offer.
        """
        prepared = prepare(self.request, type(self.parameters))
        if foresee and prepared.commentary:
            from wgfsa.paper.running.checking import check_commentary

            check_commentary(prepared, self.notebook)
        parameters, reading = prepared.parameters, prepared.reading
        if parameters.revises:
            self._check_submitted(reading.report(parameters.revises))
        for word_file in filter(None, (parameters.word_template, self.submitted_word_file)):
            from wgfsa.render.word_template import open_word

            open_word(word_file)
        if parameters.word_template:
            reading.content(parameters.word_template)
        return replace(self, parameters=parameters, reading=reading)

    def _check_submitted(self, report: Stored) -> None:
        if (report.analysis, report.season) != (self.parameters.analysis, self.parameters.season):
            raise InputError(
                f"{self.request.place('revises')}, revises: this is a report of {report.analysis} "
                f"for {report.season}. Name the submitted version of this paper, or use 'previous' "
                "for an earlier season's."
            )


def parameter_files(paths: Sequence[Path]) -> list[Path]:
    """The files named, and every parameter file under the folders named."""
    files: list[Path] = []
    for path in (path.resolve() for path in paths):
        if path.is_dir():
            in_folder = [
                file
                for file in sorted(path.rglob("*"))
                if file.suffix.lower() in _SUFFIXES
                and not any(part[0] in "._" for part in file.relative_to(path).parts)
            ]
            if not in_folder:
                raise InputError(f"{shown(path)} holds no parameter file (*.yaml).")
            files += in_folder
        elif path.is_file():
            files.append(path)
        else:
            raise InputError(missing_file(path))
    return list(dict.fromkeys(files))


def model_of(analysis: str, root: Path | None = None) -> type[CommonParameters]:
    if analysis in ANALYSES:
        return importlib.import_module(f"wgfsa.{analysis}").Parameters
    return own_model(analysis, root)


def reports_of(file: Path) -> Path:
    """The folder that holds a parameter file's reports, unless `--out` says otherwise."""
    return (project.root_of(file.resolve()) or Path.cwd()) / "reports"


def report_name(season: int, variant: str | None) -> str:
    return f"{season}-{variant}" if variant else str(season)


def revision_of(parameters: CommonParameters) -> int:
    """0 for a first version, and otherwise one more than the name of the revised report says."""
    if not parameters.revises:
        return 0
    revised = re.search(r"-rev(\d+)(-submitted)?$", parameters.revises.name)
    return int(revised[1]) + 1 if revised else 1


def outline(
    file: Path,
    changes: Sequence[str] = (),
    *,
    folder: Path | None = None,
    under: Path | None = None,
    notebook: Path | None = None,
) -> Job:
    """A job whose parameters are checked, but whose tables are not yet read.

    The report goes to `folder`, or else to `<analysis>/<season>` under `under` or `reports_of`.
    """
    file, request = file.resolve(), Request()
    request.add_file(file)
    for change in changes:
        request.add_change(change)
    root, analysis = project.root_of(file), request.tree.get("analysis")
    known = [*ANALYSES, *own_papers(root)]
    if not isinstance(analysis, str) or analysis not in known:
        cause = "'analysis' is missing" if analysis is None else f"unknown analysis '{analysis}'"
        raise InputError(
            f"{request.place('analysis')}: {cause}. {suggestion(str(analysis), known)}"
        )
    parameters = request.checked(model_of(analysis, root))
    notebook = notebook or parameters.notebook
    if notebook and not notebook.is_file():
        raise InputError(missing_file(notebook.resolve()))
    places = (
        place / "notebooks" / f"{analysis}.ipynb" for place in (root, project.shipped()) if place
    )
    name = report_name(parameters.season, parameters.variant)
    if revision := revision_of(parameters):
        name = name.removesuffix(f"-rev{revision}") + f"-rev{revision}"
    folder = (folder or (under or reports_of(file)) / analysis / name).resolve()
    copy = (notebook or next(path for path in places if path.is_file())).resolve()
    chosen = copies.choose(copy, parameters, named=notebook is not None)
    notes = (*chosen.notes, *first_cell.overriding(chosen.path, parameters, file, changes))
    job = Job(file, tuple(changes), request, parameters, chosen.path, folder, notes, chosen.caution)
    if folder in job.needs:
        raise InputError(
            f"{shown(file)} reads {shown(folder)}, the report that it would replace. "
            "Give it a 'variant', or another 'season'."
        )
    return job


def plan(file: Path, changes: Sequence[str] = (), *, folder: Path | None = None) -> Job:
    """Check a parameter file and all that it names, with no kernel started."""
    return outline(file, changes, folder=folder).checked()
