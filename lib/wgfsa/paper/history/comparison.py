"""What differs between two papers: their estimates, inputs, parameters and software."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from wgfsa.inputs.frames.fingerprints import NO_SEASON, WHOLE_ROWS
from wgfsa.inputs.reports import Stored
from wgfsa.paper.numbers import number

NOISE_ERRORS = 3
"""A change within this many Monte Carlo standard errors cannot be told from noise."""
# These are expected to differ, and cannot move an estimate.
PRESENTATION = {
    "season", "previous", "title", "authors", "document_number", "notice", "variant", "commentary",
    "bibliography", "vessel_names", "cell_time_limit_s", "acknowledge", "date", "agenda_item",
    "edits", "notebook", "revises", "word_template", "picture",
}  # fmt: skip
_ESTIMATE_COLUMNS = ["quantity", "season", "previous", "current", "noise", "digits", "status"]


@dataclass(frozen=True)
class InputChange:
    key: str
    season: int | None
    """None where the rows have no season, or the file is not a table."""
    rows_before: int | None
    rows_after: int | None
    columns: tuple[str, ...] = ()
    kind: str = "changed"
    """added, removed, changed, or resaved with the same rows."""


@dataclass(frozen=True)
class Comparison:
    old: Stored
    new: Stored
    estimates: pd.DataFrame
    """Each tracked estimate's status: new season, new, revised, noise, unchanged or dropped."""
    inputs: list[InputChange]
    parameters: list[tuple[str, Any, Any]]
    software: list[tuple[str, str, str]]


def compare(old: Stored, new: Stored) -> Comparison:
    before, after = old.manifest, new.manifest
    files = {item["key"] for item in (*before["inputs"], *after["inputs"])}
    parameters = [
        (key, then, now)
        for key, then, now in parameter_differences(before, after)
        # Files are compared by what they hold, not by their names.
        if key.partition(".")[0] not in PRESENTATION and key.removesuffix(".file") not in files
    ]
    versions = [
        (before.get("versions", {}).get(n), v, n) for n, v in after.get("versions", {}).items()
    ]
    return Comparison(
        old,
        new,
        pd.DataFrame(_estimates(old, new), columns=_ESTIMATE_COLUMNS).astype({"season": "Int64"}),
        list(_inputs(before["inputs"], after["inputs"])),
        parameters,
        [(name, then, now) for then, now, name in versions if then and then != now],
    )


def parameter_differences(
    old: Mapping[str, Any], new: Mapping[str, Any]
) -> Iterator[tuple[str, Any, Any]]:
    """Between two manifests. A key that only the newer release has, at its default, is none."""
    unset = tuple(f"{key}." for key in new.get("defaults", ()))
    for key, then, now in differences(old["parameters"], new["parameters"]):
        if then is not None or _has(old["parameters"], key) or not f"{key}.".startswith(unset):
            yield key, then, now


def _has(tree: Any, key: str) -> bool:
    first, _, rest = key.partition(".")
    items = {str(n): item for n, item in enumerate(tree, 1)} if isinstance(tree, list) else tree
    return isinstance(items, dict) and first in items and (not rest or _has(items[first], rest))


def differences(old: Any, new: Any, key: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each value that differs between two sets of parameters, under its dotted key."""
    if (
        isinstance(old, list)
        and isinstance(new, list)
        and any(isinstance(i, dict) for i in old + new)
    ):
        old, new = ({str(n): item for n, item in enumerate(items, 1)} for items in (old, new))
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for name in {**old, **new}:
            yield from differences(old.get(name), new.get(name), f"{key}.{name}" if key else name)
    elif old != new:
        yield key, old, new


def _estimates(old: Stored, new: Stored) -> Iterator[tuple[Any, ...]]:
    then, now = (
        {(row["quantity"], row["season"]): row for row in report.results.get("tracked", [])}
        for report in (old, new)
    )
    seasons = {season for _, season in then}
    for key in now | then:
        before, after = then.get(key), now.get(key)
        previous, current = (row["value"] if row else None for row in (before, after))
        noise = math.hypot(*(row["noise"] for row in (before, after) if row))
        digits = (after or then[key])["digits"]
        if before is None:
            status = "new" if key[1] is None or key[1] in seasons else "new season"
        elif after is None:
            status = "dropped"
        elif previous is None or current is None:
            status = "unchanged" if previous == current else "revised"
        elif number(previous, digits) == number(current, digits):
            status = "unchanged"
        else:
            status = "noise" if abs(current - previous) <= NOISE_ERRORS * noise else "revised"
        yield (*key, previous, current, noise, digits, status)


def _inputs(old: list[dict[str, Any]], new: list[dict[str, Any]]) -> Iterator[InputChange]:
    then, now = (
        {i["key"]: i for i in items if i["key"] not in PRESENTATION} for items in (old, new)
    )
    for key in now | then:
        if key not in then:
            yield InputChange(key, None, None, now[key]["rows"], kind="added")
        elif key not in now:
            yield InputChange(key, None, then[key]["rows"], None, kind="removed")
        elif then[key]["sha256"] != now[key]["sha256"]:
            by_season = list(_seasons(key, then[key]["seasons"], now[key]["seasons"]))
            kind = "resaved" if then[key]["seasons"] else "changed"
            yield from by_season or [
                InputChange(key, None, then[key]["rows"], now[key]["rows"], kind=kind)
            ]


def _seasons(key: str, old: dict[str, Any], new: dict[str, Any]) -> Iterator[InputChange]:
    nothing: dict[str, Any] = {"rows": 0, "columns": {}}
    for season in sorted(old | new):
        then, now = old.get(season, nothing), new.get(season, nothing)
        if then != now:
            names = (name for name, _, _ in differences(then["columns"], now["columns"]))
            columns = tuple(name for name in names if name != WHOLE_ROWS)
            year = None if season == NO_SEASON else int(season)
            yield InputChange(key, year, then["rows"], now["rows"], columns)


def result_differences(
    old: Mapping[str, list[dict[str, Any]]],
    new: Mapping[str, list[dict[str, Any]]],
    tolerance: float,
) -> list[str]:
    """How `new` differs from each result in `old`. What only `new` has is no difference.

    Numbers agree within `tolerance` of their size, or within a thousandth of it of zero.
    """
    differences = []
    for name, records in old.items():
        others = new.get(name, [])
        if len(records) != len(others):
            differences.append(f"{name}: {len(records)} records, now {len(others)}")
            continue
        unequal = [
            (position, column, value, other.get(column))
            for position, (record, other) in enumerate(zip(records, others, strict=True), 1)
            for column, value in record.items()
            if not _agree(value, other.get(column), tolerance)
        ]
        if unequal:
            position, column, *pair = unequal[0]
            then, now = (f"{value:.10g}" if isinstance(value, float) else value for value in pair)
            differences.append(
                f"{name}: {len(unequal)} of its values differ; the first is {column} in record "
                f"{position}, {then} and now {now}"
            )
    return differences


def _agree(old: Any, new: Any, tolerance: float) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=tolerance, abs_tol=tolerance / 1000)
    return old == new
