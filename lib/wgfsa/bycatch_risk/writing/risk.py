"""The Results: the category of risk of each species, by fishery and for all together."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.bycatch_risk.method import categories, management
from wgfsa.bycatch_risk.method.categories import NOT_ASSESSABLE
from wgfsa.bycatch_risk.reading import doubts
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing import chapters, discussion, risk_tables, verdicts
from wgfsa.bycatch_risk.writing.chapter_text import ChapterText
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.fishery_text import FisheryText
from wgfsa.bycatch_risk.writing.mortality import Mortality
from wgfsa.bycatch_risk.writing.phrases import names
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.inputs.doubts import Warn, on_terminal
from wgfsa.paper import Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import count, joined, sentences

say = Wording("wgfsa.bycatch_risk", "risk")


@dataclass(frozen=True)
class Risk:
    by_species: pd.DataFrame
    """species, fishery (or `cumulative`), f and se per year, the points, code and category."""
    _points: ReferencePoints = field(repr=False)
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def fisheries(self) -> list[FisheryText]:
        """A chapter for each with a table or map, from that which puts most species at risk."""
        return [part for part in self._fisheries if part.is_illustrated]

    @property
    def other_fisheries(self) -> str:
        """One paragraph for the rest."""
        return sentences(*(part.verdict for part in self._fisheries if not part.is_illustrated))

    @cached_property
    def _fisheries(self) -> list[FisheryText]:
        parts = sorted(self._parts, key=lambda p: (-len(p.overfished), -len(p.assessed)))
        shared, most = (self.by_species, self._data, self._given), len(parts[0].overfished)
        return [
            FisheryText(part.name, part.label, part, *shared, place, most)
            for place, part in enumerate(parts)
        ]

    @cached_property
    def cumulative(self) -> ChapterText:
        return self._text(self._total)

    @cached_property
    def groups(self) -> list[ChapterText]:
        """The cumulative risk, divided by taxonomic group if there are many species."""
        return [self._text(group) for group in self._groups]

    @property
    def not_assessable(self) -> int:
        """The number of species whose risk is unknown in any fishery."""
        risk = self.by_species
        return int(risk.species[risk.category == NOT_ASSESSABLE].nunique())

    @property
    def in_some_fishery(self) -> str:
        return " " + say("in_some_fishery") if self._several else ""

    @property
    def overrides(self) -> int:
        return len(self._data.overrides)

    @property
    def how_overrides_count(self) -> str:
        """What follows from the kinds of override that there are."""
        risk, total = self.by_species, self._total
        parts = []
        if risk.set_aside.any():
            parts.append(say("how_overrides_count", "set aside"))
        kept = total.standing[total.standing.species.isin(risk.species[risk.set_aside])]
        if len(kept):
            form = "kept in a partial sum" if kept.partial.any() else "kept in the sum"
            parts.append(say("how_overrides_count", form, species=names(kept)))
        if (risk.overridden & ~risk.set_aside).any():
            form = "above low, several fisheries" if self._several else "above low"
            parts.append(say("how_overrides_count", form))
        return sentences(*parts)

    @property
    def how_missing_scores_were_set(self) -> str:
        if not (n := risk_tables.unscored(self.by_species).species.nunique()):
            return ""
        form = "too many to list" if self.scores_table is None else "listed"
        unknown = say("how_missing_scores_were_set", form, n=n)
        return sentences(unknown, say("what_stands_in_for_a_score"))

    @property
    def what_the_summary_shows(self) -> str:
        assessed = self._total.assessed
        if assessed.empty:
            return say("what_the_summary_shows", "none assessed")
        sizes = assessed.group.value_counts().sort_index()
        form = joined(
            "some not assessed" if self._total.lacking else "",
            "by group" if len(sizes) > 1 and assessed.group.notna().all() else "",
            between=", ",
        )
        groups = [count(n, str(group)) for group, n in sizes.items()]
        return say("what_the_summary_shows", form, n=len(assessed), groups=groups)

    @property
    def what_only_the_sum_shows(self) -> str:
        rows = verdicts.only_together(self.by_species)
        return say("what_only_the_sum_shows", n=len(rows), species=names(rows)) if len(rows) else ""

    @property
    def where_the_groups_are(self) -> str:
        if not (groups := self.groups):
            return ""
        return say(
            "where_the_groups_are",
            "two groups" if len(groups) > 1 else "",
            references=groups[0].references,
            group=groups[0].name,
            other_references=groups[-1].references,
            other_group=groups[-1].name,
        )

    @property
    def where_the_details_are(self) -> str:
        """For the appendix."""
        has = {
            "species": self.species_table is not None,
            "all species": self._omits_some,
            "methods": self._points.methods_table is not None,
            "scores": self.scores_table is not None,
        }
        return sentences(*(say("where_the_details_are", table) for table in has if has[table]))

    @property
    def in_brief(self) -> str:
        """The cumulative verdict, for the abstract."""
        total = self._total
        if total.assessed.empty:
            return say("in_brief", "none assessed")
        parts = [
            verdicts.verdict(total, brief=True, added_up=self._several),
            verdicts.ties(total, brief=True),
        ]
        # Otherwise the verdict, or the advice on the rules, says so.
        if total.lacking and len(total.standing) and not self._given.management_rules:
            parts.append(say("in_brief", "some not assessed", lacking=total.lacking))
        return sentences(*parts)

    @property
    def where_the_risk_comes_from(self) -> str:
        return discussion.origin(self._total, self.by_species)

    @property
    def what_it_depends_on(self) -> str:
        return discussion.sensitivity(self._total, self._points)

    @property
    def fisheries_table(self) -> Table:
        data = self._data
        return risk_tables.fisheries(data.fisheries, data.shots, self.by_species, self._given)

    @property
    def summary_table(self) -> Table:
        return risk_tables.summary(self._parts, self._total)

    @property
    def not_assessable_table(self) -> Table | None:
        return risk_tables.not_assessable(self.by_species) if self.not_assessable else None

    @property
    def overrides_table(self) -> Table | None:
        return risk_tables.overrides(self._data.overrides) if self.overrides else None

    @property
    def species_table(self) -> Table | None:
        return risk_tables.species(self._total, len(self._data.fisheries), self._given)

    @property
    def all_species_table(self) -> Table | None:
        if not self._omits_some:
            return None
        fisheries = list(self._data.fisheries.fishery)
        return risk_tables.all_species(self._total, self.by_species, fisheries)

    @property
    def scores_table(self) -> Table | None:
        rows = risk_tables.worth_listing(risk_tables.unscored(self.by_species))
        return risk_tables.scores(rows) if len(rows) else None

    @property
    def _omits_some(self) -> bool:
        """Whether the tables of the Results leave out a species that was assessed."""
        shown = self._groups if self._several else self._parts
        return sum(len(part.listed) for part in shown) < len(self._total.assessed)

    @property
    def _several(self) -> bool:
        return len(self._data.fisheries) > 1

    @cached_property
    def _parts(self) -> list[Chapter]:
        return chapters.of_fisheries(self.by_species, self._data.fisheries.fishery)

    @cached_property
    def _total(self) -> Chapter:
        return chapters.cumulative(self.by_species)

    @cached_property
    def _groups(self) -> list[Chapter]:
        return chapters.by_group(self._total) if self._several else []

    def _text(self, part: Chapter) -> ChapterText:
        return ChapterText(part.name, part.label, part, self.by_species, self._data, self._given)


def assess_risk(
    mortality: Mortality,
    points: ReferencePoints,
    data: Data,
    given: Keys,
    *,
    warn: Warn = on_terminal,
) -> Risk:
    """Put each F, per year, in its category, beside experts' overrides and earlier codes.

    Zhou, Fuller & Daley (2012), section 2.4.
    """
    risk = categories.assess(mortality.by_fishery, mortality.cumulative, points.by_species)
    risk = management.with_previous(categories.with_overrides(risk, data.overrides), data.history)
    for doubt in doubts.of_risk(risk):
        warn(doubt.statement, name=doubt.name)
    return Risk(risk, points, data, given)
