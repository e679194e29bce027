"""How long each risk has lasted, and what the management rules call for."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.bycatch_risk.method import management
from wgfsa.bycatch_risk.method.management import RANK
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE, PAIR
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing import chapters, management_tables
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.mortality import Mortality
from wgfsa.bycatch_risk.writing.phrases import names
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.bycatch_risk.writing.risk import Risk
from wgfsa.paper import Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences

say = Wording("wgfsa.bycatch_risk", "management")
_MOST_NAMED = 3


@dataclass(frozen=True)
class Management:
    levels: pd.DataFrame
    """species, fishery, year, f per year, level (L, M, H or E) and its source."""
    runs: pd.DataFrame
    """species, fishery, years_medium, years_high and years_extreme in a row, and the action."""
    due: pd.DataFrame
    """The runs that the paper reports."""
    _total: Chapter = field(repr=False)
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def levels_and_rules(self) -> str:
        """What `rules_table` holds."""
        return say("levels_and_rules", "" if self._given.management_rules else "no rules")

    @property
    def how_years_were_counted(self) -> str:
        parts = []
        means = (self._data.overlaps, self._data.other_mortality)
        if any((rows.first_year < rows.year).any() for rows in means):
            parts.append(say("how_years_were_counted", "means"))
        if (self.levels.source != "this paper").any():
            parts.append(say("how_years_were_counted", "earlier assessments"))
        return joined(*parts)

    @property
    def advice(self) -> str:
        """What the rules call for, and where they could not be tested."""
        return advice(self.due, self._total) if self._given.management_rules else ""

    @property
    def where_the_counts_are(self) -> str:
        return say("where_the_counts_are") if self._lasting else ""

    @property
    def what_is_rising(self) -> str:
        """The species whose latest year is at a higher level of risk than their mean."""
        if not len(rows := rising(self._total, self.levels)):
            return ""
        form = "several fisheries" if len(self._data.fisheries) > 1 else "one fishery"
        return say("what_is_rising", form, season=self._latest, species=names(rows))

    @property
    def in_brief(self) -> str:
        """For the abstract: how many risks are rising, and the advice."""
        if self._total.assessed.empty:
            return ""
        n = len(rising(self._total, self.levels))
        higher = say("in_brief", "rising", n=n, season=self._latest) if n else ""
        return sentences(higher, self.advice)

    @property
    def rules_table(self) -> Table:
        return management_tables.rules(self._given)

    @property
    def runs_table(self) -> Table | None:
        return management_tables.management(self.due) if self._lasting else None

    @property
    def _lasting(self) -> bool:
        return self._given.management_rules and bool((self.due.years_medium > 1).any())

    @property
    def _latest(self) -> str:
        return self._given.season_label(self._data.years[-1])


def apply_rules(
    mortality: Mortality, points: ReferencePoints, risk: Risk, data: Data, given: Keys
) -> Management:
    """Count the years in a row at each level of risk, earlier assessments included.

    The rules are those of Zhou, Fuller & Daley (2012), Table 2.2.
    """
    levels = management.record(
        mortality.by_year, points.by_species, data.history, data.earlier_years
    )
    runs = management.rules(levels, given.rule_years.by_letter)
    due = under_rules(runs, risk.by_species, len(data.fisheries) > 1)
    return Management(levels, runs, due, chapters.cumulative(risk.by_species), data, given)


def rising(total: Chapter, years: pd.DataFrame) -> pd.DataFrame:
    """Species whose cumulative F in the latest year alone is at a higher level than its mean."""
    estimated = years[years.source == "this paper"]
    latest = estimated[estimated.year == estimated.year.max()][[*PAIR, "level"]]
    rows = total.assessed.merge(latest, on=PAIR, suffixes=("", "_latest"))
    return rows[(rows.level_latest.map(RANK) > rows.level.map(RANK)) & ~rows.set_aside]


def under_rules(rules: pd.DataFrame, risk: pd.DataFrame, several: bool) -> pd.DataFrame:
    """The runs worth showing: every cumulative one, and a fishery's own once a rule applies."""
    rows = rules.merge(risk[~risk.set_aside][[*PAIR, "category", "level"]], on=PAIR)
    total = rows.fishery == CUMULATIVE
    running = (rows.action != "none") | rows.level.isin([*"MHE"])
    rows = rows[(total & running) | (~total & several & rows.action.isin(["reduce", "consider"]))]
    order = ["later", "fishery", "years_extreme", "years_high", "years_medium", "species"]
    rows = rows.assign(later=rows.fishery != CUMULATIVE)
    return rows.sort_values(order, ascending=[True, True, False, False, False, True])


def advice(due: pd.DataFrame, total: Chapter | None = None) -> Markup:
    """What the management rules call for, and where they could not be tested."""
    reduce = due[due.action == "reduce"]
    consider = due[(due.action == "consider") & ~due.species.isin(reduce.species)]
    untested = due[
        due.untested
        & (due.action == "watch")
        & ~due.species.isin([*reduce.species, *consider.species])
    ]
    parts = []
    if len(reduce):
        parts.append(say("advice", "reduce", species=names(reduce)))
    if len(consider):
        parts.append(say("advice", "consider", species=names(consider)))
    if n := untested.species.nunique():
        if n <= _MOST_NAMED:
            form = "short record for a few"
        elif total and set(untested.species) == set(total.overfished.species):
            form = "short record for all"
        else:
            form = "short record for many"
        parts.append(say("advice", form, species=names(untested), n=n))
    if total and total.lacking:
        parts.append(say("advice", "some not assessed", n=total.lacking))
    if parts:
        return sentences(*parts)
    if not (total and total.overfished.empty and due.empty):
        return say.markup("advice", "none for long enough")
    has_overrides = len(total.spared) or len(total.judged)
    return say.markup("advice", "none at risk, overrides" if has_overrides else "none at risk")
