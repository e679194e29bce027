"""A job is one parameter file, checked, with the notebook to run and the folder to write."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameter_files.own_papers import own_model, own_papers
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import missing_file, shown
from wgfsa.paper.running.preparation import prepare
from wgfsa.runs import copies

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
    """What the terminal says of a notebook from an earlier release."""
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
        previous = self.parameters.previous
        return [*self.parameters.reports_used(), *([previous] if previous else [])]

    def checked(self) -> "Job":
        """The job, once every table that it names has been read without fault."""
        prepared = prepare(self.request, type(self.parameters))
        return replace(self, parameters=prepared.parameters, reading=prepared.reading)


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
    if notebook and not notebook.is_file():
        raise InputError(missing_file(notebook.resolve()))
    places = (
        place / "notebooks" / f"{analysis}.ipynb" for place in (root, project.shipped()) if place
    )
    name = report_name(parameters.season, parameters.variant)
    folder = (folder or (under or reports_of(file)) / analysis / name).resolve()
    copy = (notebook or next(path for path in places if path.is_file())).resolve()
    chosen = copies.choose(copy, parameters, named=notebook is not None)
    job = Job(
        file, tuple(changes), request, parameters, chosen.path, folder, chosen.notes, chosen.caution
    )
    if folder in job.needs:
        raise InputError(
            f"{shown(file)} reads {shown(folder)}, the report that it would replace. "
            "Give it a 'variant', or another 'season'."
        )
    return job


def plan(file: Path, changes: Sequence[str] = (), *, folder: Path | None = None) -> Job:
    """Check a parameter file and all that it names, with no kernel started."""
    return outline(file, changes, folder=folder).checked()
