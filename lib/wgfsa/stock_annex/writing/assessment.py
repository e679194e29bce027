"""The assessment's method, projections and reference points, from the settings that it will use."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing, sentences
from wgfsa.stock.plan import STANDARD, UNKNOWN_RECRUITMENTS, Fishery, Plan, Step, usual_selectivity
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import sources
from wgfsa.stock_annex.writing.phrases import WHOM, fishery_name
from wgfsa.stock_annex.writing.summary import Summary

say = Wording("wgfsa.stock_annex", "assessment")

_PROCESSES = {"mortality": "deaths", "tag_release": "the release of tags"}
_TABLES = {
    "catches": "the removals",
    "proportions_at_age": "the proportions at age",
    "tag_releases": "the releases",
    "tag_recaptures": "the recaptures at length",
    "scanned": "the numbers scanned",
    "survey": "the survey’s index",
}
_FITTED = ("proportions_at_age", "tag_recaptures", "survey")


@dataclass(frozen=True)
class Assessment:
    _plan: Plan
    _tables: dict[str, pd.DataFrame]
    _given: Keys

    @property
    def is_described(self) -> bool:
        """The defaults describe only a toothfish's assessment."""
        return bool(self._given.assessment or self._given.species_code)

    @property
    def has_own_model(self) -> bool:
        return self.is_described and not self._plan.casal2

    @property
    def projects(self) -> bool:
        return self.is_described and self._plan.fit == "mcmc" and self._plan.catch_limit

    @property
    def whose_settings(self) -> str:
        if not self.is_described:
            return say("whose_settings", "not described")
        if not self._given.assessment:
            return say("whose_settings", "standard")
        return say(
            "whose_settings", "Casal2" if self._plan.casal2 else "", season=self._plan.season
        )

    @property
    def which_data_it_takes(self) -> str:
        """The tables that the annex offers, and any of them that the assessment does not take."""
        if not self._tables:
            return ""
        unused = [_TABLES[key] for key in self._tables if not self._takes(key)]
        form = "none" if len(unused) == len(self._tables) else "some" if unused else ""
        return say("which_data_it_takes", form, season=self._plan.season, unused=unused)

    @property
    def which_values_it_uses(self) -> str:
        if not sources.has_adopted(self._given):
            return ""
        theirs = {"biology": self._plan.biology, "tagging": self._plan.tagging}
        differ = self._given.assessment and adopted.differ(self._given, theirs)
        return say("which_values_it_uses", "others" if differ else "")

    @property
    def what_is_followed(self) -> str:
        given, plan = self._given, self._plan
        if plan.first_season:
            start = say("start", "in a given season", season=given.season_label(plan.first_season))
        else:
            start = say("start")
        return say(
            "what_is_followed",
            sources.default_form(given, "max_age"),
            sexes=listing(WHOM[sex] for sex in given.biology.sexes),
            min_age=plan.min_age,
            max_age=plan.max_age,
            start=start,
        )

    @property
    def annual_cycle(self) -> str:
        if self._plan.annual_cycle:
            steps = [_step(step) for step in self._plan.annual_cycle]
            return say("annual_cycle", "given steps", number_of_steps=len(steps), steps=steps)
        timing = self._plan.timing
        form = {0.0: "all deaths in winter", 1.0: "all deaths in summer"}.get(
            timing.summer_mortality, ""
        )
        winter_share = 1 - timing.summer_mortality
        return say("annual_cycle", form, winter_share=winter_share, spawning=timing.spawning)

    @property
    def which_year_classes(self) -> str:
        classes = self._plan.year_classes
        if not classes.estimated:
            return say("which_year_classes", "none")
        return say(
            "which_year_classes",
            "" if classes.last else "no last one given",
            first=classes.first or say("first_year_class"),
            last=classes.last,
            unknown=UNKNOWN_RECRUITMENTS,
        )

    def _takes(self, key: str) -> bool:
        """Whether the assessment takes this table from the annex."""
        plan = self._plan
        is_linked = bool(plan.annex or not self._given.assessment) and key in self._tables
        return is_linked and key not in plan.not_from_annex and not getattr(plan, key)

    def _uses(self, key: str) -> bool:
        return bool(getattr(self._plan, key)) or self._takes(key)

    @property
    def how_tags_are_used(self) -> str:
        if not self._uses("tag_recaptures"):
            return ""
        recaptures, label = self._plan.recaptures, self._given.season_label
        first, last = recaptures.first_release, recaptures.last_release
        seasons = recaptures.years_at_liberty
        parts = [say("how_tags_are_used", "one season" if seasons == 1 else "", seasons=seasons)]
        if first or last:
            form = "up to a season" if not first else "between seasons" if last else "from a season"
            ends = {"first": first and label(first), "last": last and label(last)}
            parts.append(say("which_releases", form, **ends))
        return joined(*parts)

    @property
    def selectivities(self) -> str:
        """Which fisheries have a curve of what shape, and which take another's."""
        named, tables = self._plan.fisheries, self._tables
        fished = set(tables["catches"].fishery) if "catches" in tables else set()
        ages = tables.get("proportions_at_age") if self._uses("proportions_at_age") else None
        aged = set(() if ages is None else ages.fishery)
        if self._plan.proportions_at_age:
            # Its ages are not the annex's, so only the fisheries that it names are known.
            fished, aged = set(), set()
        shapes: dict[str, list[str]] = {}
        sharing: list[str] = []
        for name in in_order({*fished, *aged, *named}):
            fishery = named.get(name, Fishery())
            lender = fishery.selectivity_of
            if name not in aged and name not in named and len(fished) > 1:
                usual = usual_selectivity(name)
                lender = usual if usual in fished else say("unnamed_lender")
            if lender:
                form = "after the first" if sharing else ""
                names = {"fishery": fishery_name(name), "lender": fishery_name(lender)}
                sharing.append(say("shared_curve", form, **names))
            else:
                shapes.setdefault(fishery.selectivity, []).append(fishery_name(name))
        if not (shapes and aged | {*named}):
            return ""
        clauses = [
            say(
                "shape",
                "by age" if shape == "by_age" else "",
                shape=shape.replace("_", "-"),
                fisheries=fisheries,
            )
            for shape, fisheries in shapes.items()
        ]
        form = "some shared" if sharing else ""
        return say(
            "selectivities", form, shapes=joined(*clauses, between=", and "), sharing=sharing
        )

    @property
    def how_it_is_fitted(self) -> str:
        plan, observations = self._plan, [_TABLES[key] for key in _FITTED if self._uses(key)]
        if plan.fit == "none":
            return say("how_it_is_fitted", "not at all")
        form = "" if observations and not plan.casal2 else "data unknown"
        return sentences(
            say("how_it_is_fitted", form, observations=observations),
            say("how_it_is_sampled", **dict(plan.mcmc)) if plan.fit == "mcmc" else "",
        )

    @property
    def years(self) -> int:
        return self._plan.projection.years

    @property
    def future_recruitment(self) -> str:
        projection, sigma_r = self._plan.projection, self._plan.projection.sigma_r
        if sigma_r is None:
            sigma_r = adopted.value(self._given, "combined", "sigma_r")
        if projection.recruitment == "recent":
            form = "recent" if pd.notna(sigma_r) else "recent, variability unknown"
        else:
            form = "" if pd.notna(sigma_r) else "variability unknown"
        return say.markup(
            "future_recruitment", form, sigma_r=sigma_r, years=projection.recent_years
        )

    @property
    def catch_split(self) -> str:
        split, depredation = self._plan.projection.catch_split, self._plan.projection.depredation
        shares = [
            say(
                "share_of_catch",
                share=split[name] / sum(split.values()),
                fishery=fishery_name(name),
            )
            for name in in_order(split)
        ]
        return joined(
            say("catch_split", "" if shares else "as in the last season", shares=shares),
            say("depredation", "" if depredation else "none", share=depredation),
        )

    @property
    def depletion_level(self) -> float:
        return self._plan.projection.depletion_level

    @property
    def depletion_risk(self) -> float:
        return self._plan.projection.depletion_risk

    @property
    def escapement_level(self) -> float:
        return self._plan.projection.escapement_level

    @property
    def whose_rules(self) -> str:
        ours, usual = self._plan.projection, STANDARD.projection
        keys = ("years", "depletion_level", "depletion_risk", "escapement_level")
        are_usual = all(getattr(ours, key) == getattr(usual, key) for key in keys)
        return say("whose_rules", "" if are_usual else "changed")


def describe_assessment(summary: Summary, given: Keys) -> Assessment:
    """The assessment's settings in words; Grüss, Dunn & Parker (2021), sections 5.1 to 5.3."""
    return Assessment(summary.tags.data.plan, summary.for_assessment, given)


def _step(step: Step) -> str:
    """A step of the annual cycle by its name, with its processes in brackets."""
    processes = [_PROCESSES.get(name, name.replace("_", " ")) for name in step.processes]
    if step.spawning is not None:
        processes.append("spawning")
    name = step.name.replace("_", " ")
    return f"{name} ({listing(processes)})" if processes else name
