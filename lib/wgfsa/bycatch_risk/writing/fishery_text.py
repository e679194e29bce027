"""What the paper says, tabulates and draws of one fishery."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.bycatch_risk.method.categories import LIMITS, tied
from wgfsa.bycatch_risk.method.overlap import start_outside
from wgfsa.bycatch_risk.method.published import ROUNDING
from wgfsa.bycatch_risk.writing import effort_figures, risk_tables, verdicts
from wgfsa.bycatch_risk.writing.chapter_text import ChapterText
from wgfsa.bycatch_risk.writing.phrases import (
    category_name,
    names,
    ratio_to_limit,
    species_name,
    the_fishery,
)
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.maps import Map
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, sentences

say = Wording("wgfsa.bycatch_risk", "fishery")


@dataclass(frozen=True)
class FisheryText(ChapterText):
    """One fishery's chapter, which also tells of its logbooks."""

    _place: int = 0
    """Among the fisheries, by the number of species that each puts at risk."""
    _most: int = 0
    """That number for the first of them."""

    @property
    def the_fishery(self) -> str:
        return the_fishery(self.name)

    @property
    def subject(self) -> str:
        return say("subject", fishery=self.the_fishery)

    @property
    def verdict(self) -> str:
        """In full for an only fishery, and otherwise what sets this one apart."""
        chapter = self._chapter
        if chapter.assessed.empty:
            return say("verdict", "none assessed", fishery=self.the_fishery)
        if len(self._data.fisheries) == 1:
            where = say("verdict", "the only fishery", references=self.references)
            return sentences(super().verdict, self.what_is_in_doubt, where)
        if chapter.overfished.empty:
            return sentences(self._when_none_is_overfished(), verdicts.judged(chapter))
        if self._place > 1 or len(self._data.species) == 1:
            rank = "unranked"
        elif self._place == 0:
            rank = "first"
        else:
            rank = "equal first" if len(chapter.overfished) == self._most else "second"
        opening = say(
            "verdict",
            rank,
            fishery=self.the_fishery,
            share=self._share(),
            references=self.references,
        )
        return sentences(opening, self._the_worst(), verdicts.judged(chapter))

    def _share(self) -> str:
        """How many of the species assessed are at medium risk or above."""
        overfished, assessed = self._chapter.overfished, len(self._chapter.assessed)
        if assessed == 1:
            form = "one assessed"
        elif len(overfished) == assessed:
            form = "all"
        else:
            form = ""
        share = say("share", form, overfished=how_many(len(overfished)), assessed=assessed)
        if close := int(_only_just_at("M", overfished[overfished.level == "M"]).sum()):
            form = "one species" if len(overfished) == 1 else ""
            share = say("share_within_rounding", form, share=share, how_many=how_many(close))
        if spared := len(self._chapter.spared):
            share = say("share_without_overrides", share=share, how_many=how_many(spared))
        return share

    def _the_worst(self) -> str:
        """The species at the highest level. The word order alternates between fisheries."""
        rows = self._chapter.overfished
        level = next(letter for letter in "EHM" if (rows.level == letter).any())
        worst = rows[rows.level == level]
        in_doubt = _only_just_at(level, worst)
        form = "species first" if self._place % 2 else "risk first"
        if in_doubt.all():
            form = "all in doubt"
        elif in_doubt.any():
            form += ", some in doubt"
        return say(
            "the_worst",
            form,
            category=category_name(level),
            species=names(worst[~in_doubt]),
            n=int((~in_doubt).sum()),
            doubted=names(worst[in_doubt]),
        )

    def _when_none_is_overfished(self) -> str:
        chapter = self._chapter
        cited = Markup(" ({})").format(self.references) if self.references else ""
        form = "overrides" if chapter.assessed.overridden.any() else ""
        if (hardest := verdicts.hardest_pressed(chapter)).empty:
            return say("no_mortality", form, fishery=self.the_fishery, cited=cited)
        nearest = say(
            "none_overfished",
            "one species" if len(chapter.assessed) == 1 else form,
            fishery=self.the_fishery,
            cited=cited,
            species=names(hardest),
            n=len(hardest),
            ratio=ratio_to_limit(hardest.iloc[0]),
        )
        if chapter.standing.empty:
            return nearest
        return sentences(nearest, say("precaution", species=names(chapter.standing)))

    @property
    def is_illustrated(self) -> bool:
        """Whether it has a table or a map."""
        return self._has_table or not self._shots.empty

    @property
    def _has_table(self) -> bool:
        """Adopted rates that put nothing at risk are already in the cumulative table."""
        listed = self._chapter.listed
        telling = (listed.at_risk | listed.overridden | listed.q.notna()).any()
        return bool(telling or (len(listed) and len(self._data.fisheries) == 1))

    @property
    def _has_figure(self) -> bool:
        return self._has_table and super()._has_figure

    @property
    def risk_table(self) -> Table | None:
        if not self._has_table:
            return None
        return risk_tables.fishery(self._chapter, self._given, alone=len(self._data.fisheries) == 1)

    @property
    def what_columns_mean(self) -> str:
        listed = self._chapter.listed
        forms = ["order"] if len(self._chapter.standing) > 1 else []
        if listed.q.notna().any():
            gear = listed.gear.dropna().iloc[0]
            forms.append(gear if gear in ("gillnet", "longline") else "trawl or seine")
            forms.append("some survive" if (listed.survival > 0).any() else "none survive")
        return sentences(*(say("what_columns_mean", form) for form in forms))

    @property
    def what_logbooks_hold(self) -> str:
        if self._shots.empty:
            return ""
        has_earlier = (self._data.shots.fishery == self.name).sum() > len(self._shots)
        held = say(
            "what_logbooks_hold",
            "earlier years too" if has_earlier else "",
            shots=len(self._shots),
            figure=self._chapter.ref("fig", "effort"),
        )
        outside = start_outside(self._shots, self._data.jurisdiction)
        return sentences(held, say("shots_outside", n=outside) if outside else "")

    @property
    def logbook_years(self) -> list[int]:
        return sorted(set(self._shots.year))

    @cached_property
    def effort_figure(self) -> Drawing | None:
        """Where the shots were, over the range of the species that they press hardest."""
        if self._shots.empty:
            return None
        alt = say("effort_figure", shots=len(self._shots), fishery=self.the_fishery)
        return Drawing(self._map.figure, alt)

    @property
    def cell_size(self) -> str:
        """That of the map's cells, or nothing where there is no map."""
        if self._shots.empty:
            return ""
        latitude, longitude = effort_figures.cell_degrees(self._shots)
        return say("cell_size", latitude=latitude, longitude=longitude)

    @property
    def what_else_is_mapped(self) -> str:
        """The range that is outlined, and the credit for the map's other layers."""
        if self._shots.empty:
            return ""
        parts = []
        if self._pressed:
            parts.append(say("what_else_is_mapped", "a range", species=species_name(self._pressed)))
        if effort_figures.in_ross_sea(self._shots):
            parts.append(say("what_else_is_mapped", "research units"))
        return sentences(*parts, self._map.credit)

    @cached_property
    def _shots(self) -> pd.DataFrame:
        shots = self._data.shots
        return shots[(shots.fishery == self.name) & (shots.year >= self._given.first_year)]

    @property
    def _pressed(self) -> str:
        worst = verdicts.most_pressed(self._chapter)
        return worst.species if worst is not None and worst.species in self._data.ranges else ""

    @cached_property
    def _map(self) -> Map:
        extent = self._data.ranges.get(self._pressed)
        return effort_figures.effort(self._shots, extent, self._data.jurisdiction)


def _only_just_at(level: str, rows: pd.DataFrame) -> pd.Series:
    """Which of the `rows` at a level reach it only within rounding."""
    return tied(rows) & (rows.f - rows[LIMITS[level]] < ROUNDING)
