"""The set, area and vessel of each fish, from its own row, its set or its haul."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.paper.wording import Wording
from wgfsa.space.geometry import Geometry, assign
from wgfsa.stock.columns import SURVEY_NAME
from wgfsa.stock_annex.method.fisheries import WHOLE
from wgfsa.stock_annex.reading import columns, extract
from wgfsa.stock_annex.reading.catch_records import require_positions
from wgfsa.stock_annex.reading.keys import Keys

say = Wording("wgfsa.stock_annex", "places")


@dataclass
class Places:
    given: Keys
    reading: Reading
    shapes: dict[str, Geometry]
    sets: pd.DataFrame | None

    @cached_property
    def hauls(self) -> pd.DataFrame | None:
        """The extract's observed hauls, which place the fish of any that is not among the sets."""
        source = self.given.extract
        grid = extract.table_of(self.reading, source, "OBS_HAUL")
        if not (source and grid) or source.where or source.where_not:
            return None
        hauls = self.reading.records(grid, extract.as_it_is(source), columns.HAULS).frame
        if self.sets is not None:
            hauls = hauls[~hauls.haul_id.isin(self.sets.haul_id)]
        return hauls.drop_duplicates("haul_id").set_index("haul_id")

    def _place(self, table: Records, key: str) -> dict[str, pd.Series]:
        """Fill in what a row lacks from its set or haul, and then its area from its position."""
        fish, given = table.frame, self.given
        labelled = fish.area.notna()
        fish["set_row"] = np.nan
        orphans = outside = pd.Series(False, fish.index)
        ids = [name for name in ("haul_id", "set_id") if name in table.headers]
        sets = self.sets
        if sets is not None and (ids := [name for name in ids if sets[name].notna().any()]):
            its_set = _sets_of(table, sets, ids[0])
            fish["quarantined"] = fish.quarantined.astype(object).mask(
                its_set.quarantined.eq(True), "Y"
            )
            # Where only some of an extract's sets were chosen, so are their fish.
            chosen = bool(given.extract and (given.extract.where or given.extract.where_not))
            orphans = its_set.season.isna() & (fish.season.isna() | chosen) & fish[ids[0]].notna()
            outside = its_set.season.notna() & its_set.fishery.isna() & ~labelled
            _fill(fish, its_set.rename(columns={"fishery": "area"}))
        if self.hauls is not None and "haul_id" in table.headers:
            _fill(fish, self.hauls.reindex(fish.haul_id).set_axis(fish.index))
            orphans = fish.season.isna() & fish.haul_id.notna()
        if sets is None:
            extract.require_one_stock(fish.asd_code, table.name, given)
        outside |= ~labelled & fish.set_row.isna() & extract.elsewhere(fish.asd_code, given)
        unplaced = fish.area.isna() & fish.latitude.notna() & fish.longitude.notna() & ~outside
        if given.has_areas and key not in ("length_weight", "maturity"):
            require_positions(table, fish.area.isna())
        if given.has_areas and unplaced.any():
            spots = fish[unplaced]
            fish.loc[unplaced, "area"] = assign(self.shapes, spots.longitude, spots.latitude)
            outside = outside | (unplaced & fish.area.isna())
        if given.extract and "haul_id" in table.headers:
            adrift = fish.area.isna() & ~outside & ~orphans
            if not given.has_areas:
                fish["area"] = fish.area.astype(object).mask(adrift, WHOLE)
            else:
                needs_area = key == "lengths" and fish.area.notna().any()
                orphans |= adrift & (~extract.wholly_inside(fish.asd_code, given) | needs_area)
        if key == "lengths" and fish.area.isna().all():
            fish["area"] = pd.Series(WHOLE, fish.index, dtype=object)
        return {"no_set": orphans, "outside": outside}

    def _warn_of_unplaced(self, table: Records, key: str, reasons: dict[str, pd.Series]) -> None:
        advice_by_reason = {"no_set": "Check the identifiers against those of 'sets'."}
        # A catch can count by its fishery's name while its tags are lost by their position.
        if key in ("tag_releases", "tag_recaptures"):
            advice = "If they belong to the stock, give them an 'area'."
            if key == "tag_recaptures" and not self.given.scanned:
                advice = (
                    "If their fishery's catch is counted, as SPRFMO's may be, give them an 'area', "
                    "or list that fishery under 'unscanned'."
                )
            advice_by_reason["outside"] = advice
        for reason, advice in advice_by_reason.items():
            rows = reasons[reason] & ~pd.DataFrame(reasons).drop(columns=reason).any(axis=1)
            if reason == "outside":
                rows &= ~extract.is_routine(table.frame.asd_code, self.given)
            if rows.any():
                self.reading.warn(
                    say(reason, records=columns.NOUNS[key], rows=int(rows.sum())),
                    advice,
                    name=f"{key}_{reason}",
                    where=f"{table.name}, from row {rows.idxmax()}",
                )

    def _ground(self, fish: pd.DataFrame) -> pd.Series:
        """The area in which each fish was: a survey is a fishery, but no place."""
        area = fish.area.astype(object)
        elsewhere = extract.elsewhere(fish.asd_code, self.given)
        if not self.given.has_areas:
            unnamed = (area.isna() & fish.asd_code.notna()) | (area == SURVEY_NAME)
            return area.mask(unnamed, WHOLE).mask(elsewhere)
        placed = pd.Series(assign(self.shapes, fish.longitude, fish.latitude), fish.index, object)
        return area.mask(area.isna() | (placed.notna() & (area == SURVEY_NAME)), placed)


def _fill(fish: pd.DataFrame, theirs: pd.DataFrame) -> None:
    """Fill the empty cells of `fish` from its sets or hauls."""
    for name in fish.columns.intersection(theirs.columns).drop("quarantined", errors="ignore"):
        if theirs[name].notna().any():
            fish[name] = fish[name].where(fish[name].notna(), theirs[name])


def _sets_of(table: Records, sets: pd.DataFrame, link: str) -> pd.DataFrame:
    """Each row's set. An id need be unique only within a season and vessel that the row names."""
    fish = table.frame
    on = [link, *(name for name in ("season", "vessel") if fish[name].notna().all())]

    def identity(frame: pd.DataFrame) -> pd.MultiIndex:
        known = frame[on].astype({link: object} | ({"season": float} if "season" in on else {}))
        if "vessel" in on:
            known["vessel"] = known.vessel.map({v: v.casefold() for v in known.vessel.unique()})
        return pd.MultiIndex.from_frame(known)

    named = sets[sets[link].notna()].sort_values("quarantined", kind="stable")
    # A quarantined record gives way to another of the same set.
    named = named[~(named.quarantined & named.duplicated([link, "season", "vessel"]))]
    if link == "haul_id":
        # An observer may log as one haul what the vessel reports as two sets.
        hauls = named.groupby([link, "season", "vessel"])
        sums = hauls[["catch_kg", "catch_n"]].transform("sum", min_count=1)
        named = named.assign(**sums)[hauls.cumcount() == 0]
    index = identity(named)
    if index.has_duplicates:
        raise InputError(
            f"{table.name}: more than one set has {link} '{index[index.duplicated()][0][0]}', so "
            "its fish cannot be placed. Make it unique, or add 'season' and 'vessel' to this table."
        )
    at = index.get_indexer(identity(fish))
    shared = ["season", "fishery", "vessel", "asd_code", "catch_kg", "catch_n", "quarantined"]
    details = named[shared].reset_index(names="set_row")
    return details.reindex(at).set_axis(fish.index)
