"""All that can be checked before any analysis: parameters, tables, commentary, bibliography."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import Stored
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly import citations
from wgfsa.paper.edits.carrying import Edits, proper_names
from wgfsa.paper.edits.file import read_edits
from wgfsa.paper.running import commentary
from wgfsa.paper.running.picture_files import pictures_in
from wgfsa.paper.running.typed_numbers import carried_over


@dataclass
class Prepared:
    file: Path | None
    parameters: CommonParameters
    data: Any
    reading: Reading
    commentary: list[commentary.Section]
    bibliography: list[citations.Entry]
    previous: Stored | None = None
    edits: Edits = field(default_factory=Edits)
    pictures: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Those of the commentary, by the names that it gives their files."""


def prepare(request: Request, model: type[CommonParameters]) -> Prepared:
    parameters = request.checked(model)
    reading = Reading(
        season_start=parameters.first_day(),
        acknowledged=parameters.acknowledge,
        reminders=list(request.warnings),
    )
    prepared = Prepared(request.file, parameters, None, reading, [], [])
    with reading.gathering():
        prepared.data = parameters.read(reading)
    with reading.gathering():
        if path := parameters.commentary:
            prepared.commentary = commentary.sections(reading.text(path))
            for section in prepared.commentary:
                reading.faults += [f"{shown(path)}, line {n}: {why}" for n, why in section.faults()]
            prepared.pictures = pictures_in(prepared.commentary, path, request.file, reading)
    with reading.gathering():
        if path := parameters.bibliography:
            prepared.bibliography = citations.read_bibtex(reading.text(path), shown(path))
    with reading.gathering():
        prepared.edits.names = proper_names(reading.names, parameters)
        if path := parameters.edits:
            prepared.edits.edits = read_edits(reading.text(path), shown(path))
    with reading.gathering():
        if parameters.previous:
            prepared.previous = _previous(parameters.previous, prepared)
    reading.close()
    reading.raise_faults()
    return prepared


def _previous(folder: Path, prepared: Prepared) -> Stored:
    """The last paper's report, with a warning of whatever may have been carried over from it."""
    parameters, reading = prepared.parameters, prepared.reading
    last = reading.report(folder)
    if last.analysis != parameters.analysis:
        raise InputError(
            f"previous: {shown(folder)} is a report of {last.analysis}, not of "
            f"{parameters.analysis}. Name this paper's last report."
        )
    if last.season == parameters.season:
        return last
    label = parameters.season_label(last.season)
    then = {item["sha256"] for item in last.manifest["inputs"]}
    if parameters.commentary and reading.hashes.get(parameters.commentary) in then:
        reading.remind(
            f"The commentary, {shown(parameters.commentary)}, is unchanged since the paper of "
            f"{label}. Check that it is still true."
        )
    if parameters.commentary and (repeated := carried_over(prepared.commentary, folder)):
        reading.remind(
            f"The commentary, {shown(parameters.commentary)}, has typed numbers that were also in "
            f"that of {label}: {'; '.join(repeated)}. Check that each is still true, or cite a "
            "computed one as {{ name }}."
        )
    title = parameters.title or ""
    if title == last.manifest["parameters"].get("title") and re.search(r"\b(19|20)\d\d\b", title):
        reading.remind(f"The title names a year, and is unchanged since the paper of {label}.")
    return last
