"""The tables of a stock annex's report, and whether that report still holds."""

import contextlib
import hashlib
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.keys import Source
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import Stored, read_report
from wgfsa.inputs.text import read_bytes, shown
from wgfsa.paper.history.comparison import PRESENTATION, differences
from wgfsa.paper.history.provenance import resolved
from wgfsa.paper.words import listing
from wgfsa.stock.columns import TABLES
from wgfsa.stock.settings import Sex, StockParameters, StockSettings
from wgfsa.stock_assessment.method.model.biology import LifeHistory
from wgfsa.stock_assessment.reading.doubts import say
from wgfsa.stock_assessment.reading.keys import Keys

_ADOPTED = ("species", *StockSettings.model_fields)
# The annex's keys that shape only its text, and none of the tables that are taken from it.
_OF_TEXT = {*PRESENTATION, "assessment", "lost_gear"}


def with_annex_tables(given: Keys) -> Keys:
    """`given`, with the annex's file for each table that has no key of its own."""
    if not given.annex:
        return given
    report, where = read_report(given.annex), f"annex: {shown(given.annex)}"
    if report.analysis != "stock_annex":
        raise InputError(f"{where} is a report of {report.analysis}. Name a stock annex's.")
    if report.simulated and not given.simulated:
        raise InputError(f"{where} is from simulated data. Name another, or set 'simulated: true'.")
    files = {key: given.annex / name for key, name in _tables(given, report).items()}
    if lost := [path.name for path in files.values() if not path.is_file()]:
        raise InputError(f"{where} has lost data/{lost[0]}. Run the annex again.")
    whole = given.model_copy(update={key: Source(file=path) for key, path in files.items()})
    if not whole.catches:
        raise InputError(f"{where} gives no catches. Add them to the annex, or set 'catches'.")
    if not whole.has_whole_tag_data:
        raise InputError(
            f"{where}: recaptures need 'tag_releases', 'tag_recaptures' and 'scanned', and only "
            "some are given. Add the rest, or list the last two under 'not_from_annex'."
        )
    return whole


def doubt_annex(given: Keys, reading: Reading) -> None:
    """Warn of whatever has changed since the annex was written, and of values that it lacks."""
    if not given.annex:
        return
    folder, report = given.annex, reading.report(given.annex)
    where, then = shown(folder), report.manifest["parameters"]
    if edited := [
        key.replace("_", " ")
        for key, name in _tables(given, report).items()
        if _digest(folder / name) != report.manifest["outputs"][name]
    ]:
        reading.warn(
            say("annex_edited", tables=edited),
            "Run the annex again, and name any table of your own under its key.",
            name="annex_edited",
            where=where,
        )
    try:
        file = project.source_of(report.manifest, folder)
        inputs, adopted = _changed_since(report, file)
    except InputError as error:
        reading.remind(f"Whether {where} is up to date could not be checked. {error}")
        inputs = adopted = []
    if inputs or adopted:
        form = "both" if inputs and adopted else "data" if inputs else "adopted values"
        reading.warn(
            say("annex_out_of_date", form),
            f"The changes are in {listing([*inputs, *adopted])}. Run {shown(file)} again.",
            name="annex_out_of_date",
            where=where,
        )
    if apart := [key for key in _differing(then, given) if key not in adopted]:
        reading.warn(
            say("annex_values_differ"),
            f"They differ in {listing(apart)}. Put these in one file that both papers extend.",
            name="annex_values_differ",
            where=where,
        )


def _tables(given: Keys, report: Stored) -> dict[str, str]:
    """The files that are taken from the report, by the assessment's keys."""
    wanted = (key for key in TABLES if not getattr(given, key) and key not in given.not_from_annex)
    names = {key: f"data/{key}.csv" for key in wanted}
    return {key: name for key, name in names.items() if name in report.manifest.get("outputs", {})}


def _changed_since(report: Stored, file: Path) -> tuple[list[str], list[str]]:
    """The annex's files of data, and its adopted values, that are not as its report has them."""
    base, request = project.base_of(file), Request()
    request.add_file(file)
    for change in report.manifest.get("changes", []):
        request.add_change(change, base)
    named = {}
    for key, path in request.paths():
        with contextlib.suppress(OSError):
            if key.partition(".")[0] not in _OF_TEXT and path.is_file():
                named[project.portable(path, file)] = path
    read = {i["file"]: i["sha256"] for i in report.manifest["inputs"] if i["key"] not in _OF_TEXT}
    now = {name: _digest(named.get(name, base / name)) for name in (*named, *read)}
    adopted = {key: value for key, value in request.tree.items() if key in _ADOPTED}
    stock = Request(adopted | {"analysis": report.analysis, "season": report.season}, file)
    return (
        [name for name, digest in now.items() if digest != read.get(name)],
        _differing(report.manifest["parameters"], stock.checked(StockParameters)),
    )


def _differing(then: dict[str, Any], stock: StockParameters) -> list[str]:
    """The dotted keys of the adopted values in which `stock` departs from a report's."""
    now = resolved({key: getattr(stock, key) for key in _ADOPTED if key in then}, None)
    changed = [key for key, _, _ in differences({key: then[key] for key in now}, now)]
    only_ours = LifeHistory.model_fields.keys() - Sex.model_fields.keys()
    return [key for key in changed if only_ours.isdisjoint(key.split("."))]


def _digest(path: Path) -> str:
    return hashlib.sha256(read_bytes(path, limits.TABLE_BYTES)).hexdigest()
