"""What the paper says, tabulates and draws of one fishery."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.bycatch_risk.method.categories import LIMITS, NAMES, tied
from wgfsa.bycatch_risk.method.overlap import start_outside
from wgfsa.bycatch_risk.method.published import ROUNDING
from wgfsa.bycatch_risk.writing import effort_figures, risk_tables, verdicts
from wgfsa.bycatch_risk.writing.chapter_text import ChapterText
from wgfsa.bycatch_risk.writing.names import names, species_count, species_name, the_fishery
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.maps import Map
from wgfsa.paper.numbers import exact, number
from wgfsa.paper.words import count, how_many, plural, sentences


@dataclass(frozen=True)
class FisheryText(ChapterText):
    """One fishery's chapter, which also tells of its logbooks."""

    _place: int = 0
    """Among the fisheries, by the number of species that each puts at risk."""

    @property
    def the_fishery(self) -> str:
        return the_fishery(self.name)

    @property
    def subject(self) -> str:
        return f"Fishing mortality in {self.the_fishery}"

    @property
    def verdict(self) -> str:
        """In full for an only fishery, and otherwise what sets this one apart."""
        chapter = self._chapter
        if chapter.assessed.empty:
            return f"No species could be assessed in {self.the_fishery}."
        where = Markup("({})").format(self.references)
        if len(self._data.fisheries) == 1:
            said = Markup("The estimates are in {}.").format(self.references)
            return sentences(super().verdict, self.what_is_in_doubt, said)
        if chapter.overfished.empty:
            return sentences(self._when_none_is_overfished(), verdicts.judged(chapter))
        n, assessed = how_many(len(chapter.overfished)), species_count(len(chapter.assessed))
        share = f"{n} of the {assessed} assessed" if len(chapter.assessed) > 1 else "one species"
        medium = chapter.overfished[chapter.overfished.level == "M"]
        if close := int((tied(medium) & (medium.f - medium.f_msm < ROUNDING)).sum()):
            share += f", {how_many(close)} of them" * (len(chapter.overfished) > 1)
            share += " only within rounding"
        if aside := len(chapter.spared):
            share += f", not counting {how_many(aside)} that experts overrode"
        openings = (
            "No fishery puts more species at medium risk or above than {0}, with {1} {2}.",
            "Next by that count comes {0}, with {1} {2}.",
            "In {0}, *F* reaches *F*~msm~ for {1} {2}.",
        )
        place = min(self._place, 2) if len(self._data.species) > 1 else 2
        opening = Markup(openings[place]).format(self.the_fishery, share, where)
        return sentences(opening, self._the_worst(), verdicts.judged(chapter))

    def _the_worst(self) -> str:
        rows = self._chapter.overfished
        level = next(letter for letter in "EHM" if (rows.level == letter).any())
        worst = rows[rows.level == level]
        doubted = tied(worst) & (worst.f - worst[LIMITS[level]] < ROUNDING)
        if doubted.all():
            return Markup("Within rounding, the risk is {} for {}.").format(
                NAMES[level], names(worst)
            )
        firm = worst[~doubted]
        shapes = ("The risk is {0} for {1}{3}.", "{1} {2} at {0} risk{3}.")
        perhaps = Markup(", and perhaps {}").format(names(worst[doubted])) if doubted.any() else ""
        return Markup(shapes[self._place % 2]).format(
            NAMES[level], names(firm), plural(len(firm), "is", "are"), perhaps
        )

    def _when_none_is_overfished(self) -> str:
        chapter = self._chapter
        where = Markup(" ({})").format(self.references) if self.references else ""
        apart = ", apart from any that experts overrode" * bool(chapter.assessed.overridden.any())
        if (worst := verdicts.most_pressed(chapter)) is None:
            said = Markup("No species assessed suffers any mortality from {}{}{}.")
            return said.format(self.the_fishery, where, apart)
        text = "No species assessed reaches *F*~msm~ in {0}{3}{4}; "
        text += "the nearest is {2}, at {1} times that rate."
        if len(chapter.assessed) == 1:
            text = "The only species assessed in {0} is {2}, with *F* at {1} times *F*~msm~{3}."
        ratio, name = verdicts.ratio_to_limit(worst), species_name(worst.species)
        doubt = Markup("Uncertainty puts {} at potential risk.").format(names(chapter.standing))
        said = Markup(text).format(self.the_fishery, ratio, name, where, apart)
        return sentences(said, doubt if len(chapter.standing) else "")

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
        listed, said = self._chapter.listed, []
        if len(self._chapter.standing) > 1:
            said.append(r"Species at risk are in order of $F - F_\text{msm}$.")
        if listed.q.notna().any():
            gears = set(self._chapter.risk.gear)
            said.append(
                r"$I_A$ is the overlap and $q = q^h q^\lambda{}$ the catchability{}.".format(
                    " c" * ("gillnet" in gears),
                    r", and $F$ includes $\rho$" * ("longline" in gears),
                )
            )
            survive = (listed.survival > 0).any()
            said.append("Survival is $S$." if survive else "No fish caught is taken to survive.")
        return Markup(" ".join(said))

    @property
    def what_logbooks_hold(self) -> str:
        if self._shots.empty:
            return ""
        earlier = (self._data.shots.fishery == self.name).sum() > len(self._shots)
        held = Markup("The fishery’s logbooks hold {}{} ({}).").format(
            count(len(self._shots), "shot"),
            " in the years assessed" if earlier else "",
            self._chapter.ref("fig", "effort"),
        )
        if not (n := start_outside(self._shots, self._data.jurisdiction)):
            return held
        return Markup(
            "{} Of these, {} {} outside the jurisdiction, where fishing is not counted."
        ).format(held, number(n), plural(n, "starts", "start"))

    @property
    def logbook_years(self) -> list[int]:
        return sorted(set(self._shots.year))

    @property
    def effort_figure(self) -> Drawing | None:
        """Where the shots were, over the range of the species that they press hardest."""
        if self._shots.empty:
            return None
        return Drawing(
            self._map.figure, f"Map of the {len(self._shots)} shots of {self.the_fishery}."
        )

    @property
    def cell_size(self) -> str:
        """That of the map's cells, or nothing where there is no map."""
        if self._shots.empty:
            return ""
        latitude, longitude = effort_figures.cell_degrees(self._shots)
        return f"{exact(latitude)}° of latitude by {exact(longitude)}° of longitude"

    @property
    def what_else_is_mapped(self) -> str:
        """The range that is outlined, and the credit for the map's other layers."""
        if self._shots.empty:
            return ""
        outlined = self._pressed and Markup("The range of {} is outlined in green.").format(
            species_name(self._pressed)
        )
        units = "Grey lines bound CCAMLR’s small-scale research units."
        return sentences(
            outlined, units * effort_figures.in_ross_sea(self._shots), self._map.credit
        )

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
