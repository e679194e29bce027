"""Catch and effort from the files of CCAMLR's Statistical Bulletin, as published."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
from pydantic import BeforeValidator, model_validator
from pydantic import Field as Limits

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.ccamlr.sets import TOOTHFISH
from wgfsa.inputs.fields import Field
from wgfsa.inputs.keys import Folder, Label, Settings, Source, as_list
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import natural, squeezed
from wgfsa.inputs.text import shown

Codes = Annotated[list[Label], BeforeValidator(as_list), Limits(min_length=1)]
_ID = Field("effort_id", "text")
_EFFORT = (
    _ID,
    Field("season", "season", blank=True, aliases=("season_ccamlr",)),
    Field("area", "text", aliases=("asd_code",)),
    Field("gear", "text", blank=True, aliases=("gear_type_code",)),
    Field("target", "text", blank=True, aliases=("target_species_code",)),
    Field("purpose", "text", optional=True, aliases=("fishing_purpose_code",)),
    Field("hooks", "number", blank=True, whole=True, minimum=0, aliases=("hook_count",)),
)
_CATCH = (
    _ID,
    # The code NAN reads as an empty cell.
    Field("taxon", "text", blank=True, aliases=("taxon_code",)),
    Field("catch_t", "number", blank=True, minimum=0, aliases=("greenweight_caught_tonne",)),
)


class Bulletin(Settings):
    """The Bulletin's folder, or a mapping that also chooses its rows."""

    folder: Folder
    """Holds Catch.csv and Effort.csv."""
    areas: Codes = ["881"]
    """Subareas or divisions, such as 881 or 48.3."""
    gears: Codes = ["LLS"]
    targets: Codes = list(TOOTHFISH)

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        return {"folder": value} if isinstance(value, str | Path) else value


@dataclass(frozen=True)
class Totals:
    rows: pd.DataFrame
    """season, area, purpose, hooks and catch_t, for each of the chosen rows of effort."""
    others: pd.DataFrame
    """The same for the areas' other catch of the taxa: by other gear or targets, or undated."""
    taxa: list[str]


def read_bulletin(
    reading: Reading, bulletin: Bulletin, taxa: Sequence[str] | None = None
) -> Totals:
    """Join the catch of `taxa`, by default toothfish, to its effort. Effort with none stays."""
    efforts = reading.table(
        _file(bulletin.folder, "Effort.csv"), _EFFORT, lambda t: t.reject_repeats("effort_id")
    )
    catches = reading.table(_file(bulletin.folder, "Catch.csv"), _CATCH)
    effort, catch = efforts.frame, catches.frame
    catches.reject(
        ~catch.effort_id.isin(effort.effort_id),
        "effort_id",
        "Effort.csv has no such row. Take both files from one volume.",
    )
    catches.raise_faults()

    in_areas = _among(effort.area, bulletin.areas, "area", efforts.name)
    chosen = _among(effort.gear, bulletin.gears, "gear", efforts.name)
    chosen &= _among(effort.target, bulletin.targets, "target", efforts.name, TOOTHFISH)
    chosen &= effort.season.notna()
    of_taxa = catch[_among(catch.taxon, taxa or TOOTHFISH, "taxon", catches.name, TOOTHFISH)]
    tonnes = of_taxa.sort_values("catch_t").groupby("effort_id").catch_t.sum()
    effort = effort.assign(catch_t=effort.effort_id.map(tonnes).astype(float).fillna(0))
    kept = effort[in_areas & chosen]
    if kept.empty:
        raise InputError(
            f"{efforts.name} has no row with the chosen areas, gears and targets together. "
            "Check those keys of 'bulletin'."
        )
    columns = ["season", "area", "purpose", "hooks", "catch_t"]
    return Totals(
        kept[columns].astype({"season": "int64"}),
        effort.loc[in_areas & ~chosen & (effort.catch_t > 0), columns],
        sorted(set(of_taxa.taxon[of_taxa.effort_id.isin(kept.effort_id)])),
    )


def _file(folder: Path, name: str) -> Source:
    matches = [path for path in sorted(folder.glob("*")) if path.name.casefold() == name.casefold()]
    if not matches:
        raise InputError(
            f"{shown(folder)} holds no {name}. Unzip the Statistical Bulletin, and set 'bulletin' "
            "to the folder that holds Catch.csv and Effort.csv."
        )
    return Source(file=matches[0], decimal="point")


def _among(
    column: pd.Series, codes: Sequence[str], noun: str, name: str, excused: Sequence[str] = ()
) -> pd.Series:
    """Which rows have one of `codes`. A code that no row has is a slip, unless `excused`."""
    present = {squeezed(code): code for code in column.dropna().unique()}
    for code in codes:
        if squeezed(code) not in present and code not in excused:
            known = sorted(present.values(), key=natural)
            raise InputError(f"{name} has no {noun} '{code}'. {suggestion(code, known)}")
    return column.isin([present[key] for key in map(squeezed, codes) if key in present])
