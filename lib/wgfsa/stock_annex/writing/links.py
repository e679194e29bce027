"""How recaptures were linked to their releases, and where the fish had moved."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Column, Drawing, Markup, Table
from wgfsa.paper.maps import Map
from wgfsa.paper.table import TOTAL, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_annex.method.fisheries import OUTSIDE, in_order
from wgfsa.stock_annex.method.tag_links import LinkRules
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.columns import REASONS
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.records import Data
from wgfsa.stock_annex.writing import tag_figures

say = Wording("wgfsa.stock_annex", "links")


_FATES = REASONS | {
    "other_taxa": "Recaptured as another species",
    "outside": "Recaptured outside the areas",
    "kept": "Kept",
}
# A gap in the detection rate moves the abundance that the tags imply by as much.
_WIDEST_GAP = 0.02


@dataclass(frozen=True)
class Links:
    detection: pd.DataFrame
    """With a table of links, one row: recaptures, no_candidate, unreliable, detection, adopted."""
    movement: pd.DataFrame
    """from_area, to_area and recaptured, for fish at liberty beyond their season of release."""
    _moved: pd.DataFrame
    _data: Data
    _given: Keys

    @property
    def has_links(self) -> bool:
        return bool(self._data.links)

    @property
    def candidates(self) -> int:
        return sum(self._data.accounts["tag_recaptures"].values())

    @property
    def kept(self) -> int:
        return self._data.accounts["tag_recaptures"]["kept"]

    @property
    def rule(self) -> str:
        """Which links are believed."""
        rules, parts = self._given.tag_links, []
        if rules == LinkRules():
            parts.append(say("whose_rule", "the Secretariat"))
        elif rules == LinkRules(rule="first"):
            parts.append(say("whose_rule", "Subarea 48.3"))
        return sentences(
            *parts,
            say("which_candidate", "the first" if rules.rule == "first" else "merged"),
            say("which_are_dropped", causes=list(_causes(rules))),
        )

    @property
    def what_detection_follows(self) -> str:
        row = self.detection.iloc[0]
        if not row.recaptures:
            return ""
        values = row.to_dict() | {"recaptures": int(row.recaptures)}
        if pd.isna(row.no_candidate):
            return say("what_detection_follows", "only the links are known", **values)
        rest = int(row.recaptures - row.no_candidate - row.unreliable) - self.kept
        return joined(
            say("what_detection_follows", "" if row.adopted > 0 else "none adopted", **values),
            say("what_else_was_dropped", recaptures=rest) if rest > 0 else "",
        )

    @property
    def doubts(self) -> list[Doubt]:
        gaps = self.detection[self.detection.adopted - self.detection.detection > _WIDEST_GAP]
        return [
            Doubt(
                say("detection_too_high", detection=row.detection, adopted=row.adopted),
                f"Check 'tag_links', or set 'tagging: {{detection: {row.detection:.3f}}}'.",
                "detection_too_high",
            )
            for row in gaps.itertuples()
        ]

    @property
    def fates_table(self) -> Table | None:
        if not self.has_links:
            return None
        account = self._data.accounts["tag_recaptures"]
        rows = [(_FATES[why], links) for why, links in account.items() if links and why != "kept"]
        fates = pd.DataFrame([*rows, (_FATES["kept"], self.kept)], columns=["fate", "links"])
        return Table(
            with_totals(fates, {"fate": "All candidates", "links": self.candidates}),
            [Column("fate", "Fate"), Column("links", "Links", 0)],
            totals=TOTAL,
        )

    @property
    def has_movement(self) -> bool:
        return len(self.movement) > 0

    @property
    def _areas(self) -> list[str]:
        names = {*self.movement.from_area, *self.movement.to_area}
        return [*in_order(names - {OUTSIDE}), *(names & {OUTSIDE})]

    @property
    def how_fish_moved(self) -> str:
        moved, parts = self._moved, []
        inside = moved[(moved.from_area != OUTSIDE) & (moved.to_area != OUTSIDE)]
        if has_distances := inside.moved_km.notna().any():
            median_km = inside.moved_km.repeat(inside.recaptured.round().astype(int)).median()
            parts.append(say("how_far", median_km=median_km))
        if len(inside) and len({*self._areas} - {OUTSIDE}) > 1:
            fish = inside.recaptured.sum()
            stayed = inside.recaptured[inside.from_area == inside.to_area].sum()
            form = "" if has_distances else "distances unknown"
            see = Markup("@tbl:movement; @fig:movement" if self._chart else "@tbl:movement")
            parts.append(
                say("how_many_stayed", form, fish=round(fish), share=stayed / fish, see=see)
            )
        if self.has_links:
            entered = round(moved.recaptured[moved.from_area == OUTSIDE].sum())
            left = round(moved.recaptured[moved.to_area == OUTSIDE].sum())
            form = "" if entered + left else "none"
            parts.append(say("who_crossed", form, entered=entered, left=left))
        return sentences(*parts)

    @property
    def movement_table(self) -> Table | None:
        if len({*self._areas} - {OUTSIDE}) < 2:
            return None
        wide = self.movement.pivot(index="from_area", columns="to_area", values="recaptured")
        rows, names = ([a for a in self._areas if a in axis] for axis in wide.axes)
        wide = wide.loc[rows, names].fillna(0).set_axis(range(len(names)), axis=1)
        return Table(
            wide.assign(total=wide.sum(axis=1)).reset_index(),
            [
                Column("from_area", "Released in"),
                *(Column(at, name, 0, under="Recaptured in") for at, name in enumerate(names)),
                Column("total", "Total", 0),
            ],
        )

    @cached_property
    def _chart(self) -> Map | None:
        shapes, flows = self._data.boundaries, self.movement
        flows = flows[flows.from_area.isin(shapes) & flows.to_area.isin(shapes)]
        if not self._given.has_areas or (flows.from_area == flows.to_area).all():
            return None
        return tag_figures.movement(flows, shapes)

    @cached_property
    def movement_figure(self) -> Drawing | None:
        return Drawing(self._chart.figure, say("movement_figure")) if self._chart else None

    @property
    def map_credit(self) -> str:
        return self._chart.credit if self._chart else ""


def trace_tags(data: Data, given: Keys) -> Links:
    """The detection rate that the unlinked recaptures imply, and movement between areas.

    Detection is 1 less the share of the stock's recaptures with no link that can be believed;
    Grüss, Dunn & Parker (2021), section 4.2.1.
    """
    names = ["recaptures", "no_candidate", "unreliable"]
    counts = pd.DataFrame([data.links] if data.links else [], columns=names, dtype=float)
    detection = counts.assign(
        detection=1 - (counts.no_candidate.fillna(0) + counts.unreliable) / counts.recaptures,
        adopted=adopted.value(given, "combined", "detection"),
    )
    moved = data.movements[data.movements.season > data.movements.release_season]
    movement = moved.groupby(["from_area", "to_area"]).recaptured.sum().reset_index()
    return Links(detection, movement, moved, data, given)


def _causes(rules: LinkRules) -> Iterator[str]:
    """A clause for each cause of dropping a link."""
    yield say("cause", "quarantined")
    if rules.drop_satellite:
        yield say("cause", "satellite tag")
    if rules.drop_mismatches:
        yield say("cause", "mismatch")
    if rules.least_score_one_tag is not None:
        yield say("cause", "low score on one tag", score=rules.least_score_one_tag)
    if rules.least_score is not None:
        form = "low score" if rules.least_score_one_tag is None else "low score on more tags"
        yield say("cause", form, score=rules.least_score)
