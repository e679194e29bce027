"""Recaptures from the Secretariat's table of candidate links, with a fate for every link."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.formats.grid import Grid
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.frames.remedies import missing_column
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reading import Check
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.spelling.seasons import season_of
from wgfsa.stock_annex.method import tag_links
from wgfsa.stock_annex.method.fisheries import OUTSIDE
from wgfsa.stock_annex.reading import columns, extract, taxa
from wgfsa.stock_annex.reading.fish_records import FishReader, faulty, is_satellite, tags_on

_KEY = "tag_recaptures"
_RULED_BY = ("ambiguity_code", "score", "mismatch", "tag_count", "release_quarantined")


@dataclass
class LinkReader(FishReader):
    """Reads `tag_recaptures` as links where that is what it holds. Read the releases first."""

    detection: dict[str, int] = field(default_factory=dict)
    """Of the stock's `recaptures`, those with `no_candidate` and those with an `unreliable` one."""
    satellites: set[str] = field(default_factory=set)
    """The release_id of each fish to leave out for its satellite tag."""
    _has_links: bool = False
    _reported: pd.DataFrame | None = None

    def _open(self, key: str, source: Source, check: Check) -> Records:
        if key != _KEY or not (grid := self._link_table(source)):
            return super()._open(key, source, check)
        self._has_links = True
        for holder in filter(None, (source, self.given.extract)):
            if reported := extract.table_of(self.reading, holder, columns.EXTRACT_TABLES[_KEY]):
                self._read_reported(reported, extract.as_it_is(holder))
                break
        return self.reading.records(grid, source, columns.LINK_FIELDS, check)

    def _link_table(self, source: Source) -> Grid | None:
        tables = () if source.table else (columns.LINKS, columns.EXTRACT_TABLES[_KEY])
        named = filter(None, (extract.table_of(self.reading, source, name) for name in tables))
        grid = next(named, None) or self.reading.grid(source, columns.FISH[_KEY])
        names = map(squeezed, [*grid.headers, *source.columns])
        return grid if any(n.startswith(("taglink", "ambiguitycode")) for n in names) else None

    def _read_reported(self, grid: Grid, source: Source) -> None:
        """Every recapture, linked or not, which also says on what haul each was made."""

        def check(table: Records) -> None:
            self._keep(table, "tags_found")

        self.reading.records(grid, source, columns.FOUND_FIELDS, check)
        self._reported = self.seen["tags_found"].dropna(subset="recapture_id")
        self._reported = self._reported.drop_duplicates("recapture_id").set_index("recapture_id")

    def _usable(self, table: Records, key: str) -> pd.DataFrame:
        if key == _KEY and self._has_links and self._reported is not None:
            links = table.frame
            reported = self._reported.reindex(links.recapture_id).set_axis(links.index)
            for name in ("haul_id", "length_cm", "season", "date", "taxon", "asd_code"):
                links[name] = links[name].where(links[name].notna(), reported[name])
            unplaced = links.latitude.isna() | links.longitude.isna()
            for name in ("latitude", "longitude"):
                links[name] = links[name].mask(unplaced, reported[name])
            links["tags_recaptured"] = links.tags_recaptured.fillna(reported.tags)
            table.headers.setdefault("haul_id", "obs_haul_id")
        return super()._usable(table, key)

    def _link_releases(self, table: Records, left: pd.Series) -> dict[str, pd.Series]:
        if not self._has_links:
            return super()._link_releases(table, left)
        links, rules = table.frame, self.given.tag_links
        self._require_columns(table)
        release = self._releases_of(links)
        dated = season_of(links.release_date, self.given.season_start)
        links["release_season"] = links.release_season.fillna(dated).fillna(release.season)
        years = self._time_at_liberty(links)
        self._trace(links, release)
        for end, name in (("release", "tags_released"), ("recapture", "tags_recaptured")):
            links[name] = tags_on(links, f"tag_code_[123]_{end}").fillna(links[name])
        # A fish cannot gain a tag, so such a count says nothing of loss.
        links.loc[links.tags_recaptured > links.tags_released, "tags_recaptured"] = np.nan
        candidates = links.assign(
            from_area=np.where(links.from_area.isna(), links.release_asd_code, links.from_area),
            to_area=np.where(links.to_area.isna(), links.asd_code, links.to_area),
            tag_count=links.tag_count.fillna(links.tags_recaptured),
            quarantined=(links.quarantined == "Y") | (links.release_quarantined == "Y"),
            satellite=is_satellite(links),
            mismatch=links.mismatch == "Y",
            impossible=(links.release_season > links.season) | (years < 0),
        )
        fate = tag_links.fates(candidates, rules)
        self.satellites = set(links.release_id[candidates.satellite & rules.drop_satellite])
        self._count_unlinked(links[~left], tag_links.unreliable(candidates, fate))
        reasons = {why: fate == why for why in columns.REASONS if why in set(fate)}
        reasons |= self._foreign(links, release, reasons.pop("quarantined", fate.isna()))
        links["believed"] = (fate == "kept") & ~reasons["release_other_taxa"]
        links["is_ours"] = ~(reasons["quarantined"] | reasons["release_outside"])
        links["is_ours"] &= ~reasons["release_missing"]
        misread = np.logical_or.reduce([faulty(table, name) for name in _RULED_BY])
        table.excuse(pd.DataFrame(reasons).any(axis=1) & ~misread)
        return reasons | {"unlinked": links.release_season.isna()}

    def migrants(self) -> pd.DataFrame:
        """The believed links that cross the stock's boundary, either way."""
        links = self.seen[_KEY]
        links = links[links.believed & (links.season <= self.given.season)]
        inward = links[links.fate == "release_outside"].assign(from_area=OUTSIDE)
        outward = links[(links.fate == "outside") & links.is_ours].assign(to_area=OUTSIDE)
        return pd.concat([inward, outward])

    def _require_columns(self, table: Records) -> None:
        rules = self.given.tag_links
        needs = {
            "ambiguity_code": rules.rule == "secretariat",
            "mismatch": rules.drop_mismatches,
            "score": (rules.least_score, rules.least_score_one_tag) != (None, None),
        }
        for column in columns.LINK_FIELDS:
            if needs.get(column.name) and column.name not in table.headers:
                advice = " Or choose rules under 'tag_links' that do without it."
                raise InputError(missing_column(table.name, column, table.spare) + advice)

    def _foreign(
        self, links: pd.DataFrame, release: pd.DataFrame, quarantined: pd.Series
    ) -> dict[str, pd.Series]:
        """The links whose release is not one of this stock's."""
        is_placed = links.release_latitude.notna() & links.release_longitude.notna()
        outside = extract.elsewhere(links.release_asd_code, self.given) | (
            is_placed & links.from_area.isna() & self.given.has_areas
        )
        known = release.fate.notna()
        return {
            "quarantined": quarantined | (release.fate == "quarantined"),
            "release_other_taxa": (release.fate == "other_taxa")
            | taxa.differ(links.release_taxon, links.taxon),
            "release_outside": (release.fate == "outside") | (outside & ~known),
            # To count the recapture of a release that is not counted would shrink the stock.
            "release_missing": (release.fate != "kept") & self._releases_have_ids,
        }

    def _count_unlinked(self, links: pd.DataFrame, unreliable: pd.Series) -> None:
        ids = pd.Index(links.recapture_id.unique())
        if self._reported is not None:
            everything = self._reported.index[self._reported.fate == "kept"]
            ids = ids.union(everything.difference(unreliable.index))
            self.detection["no_candidate"] = len(ids.difference(unreliable.index))
        self.detection |= {
            "recaptures": len(ids),
            "unreliable": int(unreliable[unreliable.index.isin(ids)].sum()),
        }
