"""The `wgfsa` command. Each command imports what it needs, so that `--help` is quick."""

import gc
import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from wgfsa import __version__
from wgfsa.errors import InputError, RunError, suggestion

FORMATS = ("html", "pdf", "docx")
ALL_FORMATS = ",".join(FORMATS)

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
Paths = Annotated[
    list[Path],
    typer.Argument(metavar="FILE_OR_FOLDER...", help="Parameter files, or folders of them."),
]
File = Annotated[Path, typer.Argument(metavar="FILE", help="A parameter file.")]
Formats = Annotated[str, typer.Option("--format", metavar="LIST", help="Which formats to write.")]
Changes = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a parameter. May be repeated."),
]


def _version(asked: bool) -> None:
    if asked:
        print(f"wgfsa {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Write working-group papers for CCAMLR's WG-FSA from a season's data."""


@app.command()
def run(
    paths: Paths,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The report's folder; for several, the one to hold them."),
    ] = None,
    changes: Changes = None,
    formats: Formats = ALL_FORMATS,
    jobs: Annotated[int, typer.Option(min=1, metavar="N", help="Papers to run side by side.")] = 1,
    notebook: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Run this notebook, such as a reviewer's.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send assessment runs to a Dask cluster.")
    ] = None,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Compute everything afresh.")
    ] = False,
) -> None:
    """Write the paper for each parameter file."""
    from wgfsa.runs import kernel

    chosen = _formats(formats)
    with kernel.warming_up():
        from wgfsa import cache_folder, tasks
        from wgfsa.runs import terminal

        settings = {tasks.VARIABLE: scheduler} if scheduler else {}
        settings |= {cache_folder.VARIABLE: "off"} if no_cache else {}
        terminal.run(
            paths, changes or [], out, chosen, at_once=jobs, notebook=notebook, environment=settings
        )


@app.command()
def check(paths: Paths, changes: Changes = None) -> None:
    """Check parameter files and their tables, without running anything."""
    from wgfsa.runs import terminal

    terminal.check(paths, changes or [])


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Lay out a project, with the notebooks and an example of each paper."""
    from wgfsa.runs import scaffolding

    scaffolding.init(folder)


@app.command()
def new_season(
    file: Annotated[Path, typer.Argument(metavar="FILE_OR_FOLDER")],
    season: Annotated[str, typer.Argument(metavar="SEASON")],
) -> None:
    """Write a later season's parameter files, and list the inputs that need new rows."""
    from wgfsa.runs.new_season import new_season

    new_season(file, season)


@app.command()
def take_edits(
    file: File,
    word_file: Annotated[Path, typer.Argument(metavar="EDITED.docx", help="A co-author's copy.")],
) -> None:
    """Add the changes in a Word file to the paper's edits."""
    from wgfsa.runs.taking_edits import take_edits

    take_edits(file, word_file)


@app.command()
def revise(file: File) -> None:
    """Keep the paper's report as it was submitted, and start its next revision."""
    from wgfsa.runs.revising import revise

    revise(file)


@app.command()
def compare(
    old: Annotated[Path, typer.Argument(metavar="OLD_REPORT")],
    new: Annotated[Path, typer.Argument(metavar="NEW_REPORT")],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="The page to write.")] = None,
) -> None:
    """Say what changed between two reports, and why."""
    from wgfsa.runs.comparing import compare_reports

    compare_reports(old, new, out)


@app.command()
def verify(
    report: Annotated[Path, typer.Argument(metavar="REPORT")],
    parameters: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Its parameter file, if that has moved apart."),
    ] = None,
    tolerance: Annotated[
        float, typer.Option(min=0, help="The relative difference allowed.")
    ] = 1e-6,
) -> None:
    """Check that a report still follows from its inputs, by running it again."""
    from wgfsa.runs.verifying import verify

    verify(report, parameters, tolerance)


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def review(context: typer.Context, file: File) -> None:
    """Open the finished paper in JupyterLab, where any part can be changed and run again.

    Any further options go to JupyterLab.
    """
    from wgfsa.runs.runner import skip_slow_import

    skip_slow_import()
    from wgfsa.runs.review import review

    raise typer.Exit(min(abs(review(file, context.args)), 1))


@app.command()
def diff(
    notebook: Annotated[Path, typer.Argument(metavar="NOTEBOOK", help="A project's copy.")],
    replace: Annotated[
        bool,
        typer.Option("--replace", help="Take the current one; beside the copy, if that is edited."),
    ] = False,
) -> None:
    """Show how the current notebook differs from a copy of an earlier one."""
    from wgfsa.runs import scaffolding

    scaffolding.diff(notebook.resolve(), replace)


@app.command()
def render(
    notebook: Annotated[Path, typer.Argument(metavar="NOTEBOOK")],
    formats: Formats = ALL_FORMATS,
) -> None:
    """Write the paper beside a notebook that has been run and saved."""
    from wgfsa.runs.rendering import render

    render(notebook, _formats(formats))


@app.command()
def new_paper(name: Annotated[str, typer.Argument(metavar="NAME")]) -> None:
    """Start a paper of your own: a working notebook and its parameter file."""
    from wgfsa.runs import scaffolding

    scaffolding.new_paper(name)


@app.command()
def convert_casal2(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="The model's config.csl2.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    values: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A Casal2 file of parameter values.")
    ] = None,
) -> None:
    """Write a Casal2 model as a parameter file and tables for the assessment."""
    from wgfsa.runs.terminal import warn
    from wgfsa.stock_assessment.reading.casal2.convert import convert

    given = values.resolve() if values else None
    for path in convert(config.resolve(), folder, given, lambda message: warn([message])):
        print(f"Wrote {path}")


@app.command()
def export_casal2(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An assessment's parameter file.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    changes: Changes = None,
) -> None:
    """Write an assessment's model as a Casal2 configuration that asserts our objective."""
    from wgfsa.runs.terminal import warn
    from wgfsa.stock_assessment.writing.casal2.export import export

    for path in export(file, folder, changes or [], lambda message: warn([message])):
        print(f"Wrote {path}")


def _formats(text: str) -> list[str]:
    names = list(dict.fromkeys(text.lower().replace(",", " ").split())) or [""]
    for name in names:
        if name not in FORMATS:
            raise InputError(f"--format: '{name}' is not a format. {suggestion(name, FORMATS)}")
    return names


def main() -> None:
    gc.set_threshold(50_000)  # at the usual 700, collecting is a fifth of the time of imports
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not fail on a Cyrillic file name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app()
    except (InputError, RunError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
