"""The methods: what the model assumes, and how it is fitted and projected."""

from dataclasses import dataclass

from wgfsa.paper import Markup, Setting, Table
from wgfsa.paper.markup import italic
from wgfsa.paper.numbers import percent
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing, sentences
from wgfsa.stock.settings import Sex
from wgfsa.stock_assessment.method.model.keys import ModelSettings
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import cycle, likelihoods, model_tables
from wgfsa.stock_assessment.writing.phrases import parameter_name, season_names
from wgfsa.stock_assessment.writing.settings import settings_used

say = Wording("wgfsa.stock_assessment", "model")
_PLACES = {
    "population": ("max_age", *Sex.model_fields),
    "tags": (
        "initial_mortality",
        "initial_loss",
        "loss_rate",
        "double_tagged_from",
        "growth_retardation",
        "length_bins_cm",
    ),
}
_LEVELS = {"escapement_level": "target", "depletion_level": "depletion"}
_RULES = (*_LEVELS, "depletion_risk", "years")


@dataclass(frozen=True, repr=False)
class Assumptions:
    """The model before it is fitted. A phrase is empty where it has nothing to state."""

    _data: Data
    _given: Keys

    @property
    def _settings(self) -> ModelSettings:
        return self._data.specification.settings

    @property
    def species(self) -> str:
        """With its scientific name, if it has one."""
        given = self._given
        if not given.scientific_name:
            return given.species
        return Markup("{} ({})").format(given.species, italic(given.scientific_name))

    @property
    def in_region(self) -> str:
        """Such as ` in the Ross Sea region`, with its leading space."""
        return " " + say("in_region", region=self._given.region) if self._given.region else ""

    @property
    def advice_rests_on(self) -> str:
        return say(
            "advice_rests_on", "toothfish" if self._given.species_code else "another species"
        )

    @property
    def whether_from_casal2(self) -> str:
        return sentences(
            say("whether_from_casal2") if self._given.casal2 else "",
            say("whether_from_casal2", "its own cycle") if self._settings.annual_cycle else "",
        )

    @property
    def first_season(self) -> str:
        return season_names(self._given)(self._data.model.seasons[0])

    @property
    def ages(self) -> str:
        return say("ages", youngest=self._settings.min_age, oldest=self._settings.max_age)

    @property
    def life_history(self) -> str:
        return cycle.life_history(self._data.specification)

    @property
    def how_a_season_runs(self) -> str:
        if not self._settings.annual_cycle:
            return say("how_a_season_runs")
        steps = self._settings.steps
        form = "its own cycle, with growth" if any(s.growth for s in steps) else "its own cycle"
        return say("how_a_season_runs", form, steps=len(steps))

    @property
    def recruitment_age(self) -> int:
        return self._settings.age_at_recruitment

    @property
    def spawning_lag(self) -> int:
        """The seasons from spawning to recruitment."""
        return self._settings.lag

    @property
    def when_fish_are_caught(self) -> str:
        if self._settings.annual_cycle:
            return say("when_fish_are_caught", "its own cycle")
        share = self._settings.timing.summer_mortality
        return say("when_fish_are_caught", "" if share else "no deaths in summer", share=share)

    @property
    def when_ssb_is_measured(self) -> str:
        (step,) = (step for step in self._settings.steps if step.spawning is not None)
        _, deaths, _ = step.parts
        if not deaths:
            return say("when_ssb_is_measured", "a step with no deaths", step=step.name)
        form = "its own cycle" if self._settings.annual_cycle else ""
        return say("when_ssb_is_measured", form, share=step.spawning, step=step.name)

    @property
    def when_tagged(self) -> str:
        return say("when_tagged", "its own cycle" if self._settings.annual_cycle else "")

    @property
    def fish_followed(self) -> str:
        return say("fish_followed", "by sex" if len(self._data.model.sexes) > 1 else "")

    @property
    def steepness_in_words(self) -> str:
        unknowns, at = self._data.model.unknowns, self._data.model.arrays.layout.steepness
        form = "estimated" if unknowns.free[at] and self._given.fit != "none" else "fixed"
        return say("steepness_in_words", form, steepness=unknowns.values[at])

    @property
    def how_catches_are_capped(self) -> str:
        arrays = self._data.model.arrays
        limit = arrays.fishing.limit
        lowest, highest = (percent(cap, None) for cap in (limit.cap.min(), limit.cap.max()))
        if sum(step.fished for step in arrays.plan.steps) > 1:
            form = "in each step" if lowest == highest else "in each step, by fishery"
        else:
            form = "" if lowest == highest else "by fishery"
        cap = say("how_catches_are_capped", form, lowest=lowest, highest=highest)
        return (
            say("how_catches_are_capped", "penalised", cap=cap) if limit.multiplier.any() else cap
        )

    @property
    def selectivities(self) -> str:
        return cycle.selectivities(self._data.model)

    @property
    def has_domes(self) -> bool:
        return not {"domed", "plateau"}.isdisjoint(self._data.model.arrays.plan.shapes)

    @property
    def ages_and_sexes(self) -> str:
        return say("ages_and_sexes", "by sex" if len(self._data.model.sexes) > 1 else "")

    @property
    def what_becomes_of_tags(self) -> str:
        return cycle.tagging(self._data.specification)

    @property
    def how_ages_are_fitted(self) -> str:
        spec, model = self._data.specification, self._data.model
        if not len(model.arrays.ages.season):
            return ""
        aged = dict.fromkeys(model.fisheries[at] for at in model.arrays.ages.fishery)
        exempt = [name for name in aged if not spec.fisheries[name].ages_misread]
        cv = self._settings.biology.ageing_cv
        if len(exempt) == len(aged):
            form = "no error"
        elif len(spec.tables["ageing_error"]):
            form = "a matrix of error, for some" if exempt else "a matrix of error"
        elif cv:
            form = "normal error, for some" if exempt else "normal error"
        else:
            form = "no error"
        likelihood = say("how_ages_are_fitted", form, cv=cv, exempt=exempt)
        return sentences(likelihood, self.borrowed("ageing_cv"))

    @property
    def how_the_rest_is_fitted(self) -> str:
        """Lengths, indices, the observations that see unusual fish, and priors on a series."""
        spec, model = self._data.specification, self._data.model
        return sentences(
            say("how_lengths_are_fitted") if model.arrays.lengths else "",
            likelihoods.indices(model),
            likelihoods.process_errors(spec, model),
            likelihoods.exceptions(spec, model),
            likelihoods.further_priors(spec, model),
        )

    @property
    def what_the_chains_hold(self) -> str:
        names = [parameter_name(name) for name in self._data.model.unknowns.mcmc_fixed]
        return say("what_the_chains_hold", held=len(names), names="; ".join(names)) if names else ""

    @property
    def detection(self) -> float:
        """The share of tags that are seen among the fish scanned."""
        return self._settings.tagging.detection

    @property
    def how_recaptures_are_weighted(self) -> str:
        return likelihoods.scanning(self._settings.recaptures, season_names(self._given))

    @property
    def free_parameters(self) -> int:
        return int(self._data.model.unknowns.free.sum())

    @property
    def how_ages_are_reweighted(self) -> str:
        if not (self._given.reweight and len(self._data.model.arrays.ages.season)):
            return ""
        return say("how_ages_are_reweighted")

    @property
    def how_catch_is_split(self) -> str:
        split = self._data.catch_split
        if len(split) < 2:
            return say("how_catch_is_split", "one fishery", fishery=listing(split)) if split else ""
        shares = [say("share_of_catch", share=share, fishery=name) for name, share in split.items()]
        return say("how_catch_is_split", shares=shares)

    @property
    def sigma_r(self) -> float:
        """The standard deviation of the logarithm of future year classes."""
        return sigma_r(self._given, self._data)

    @property
    def what_is_redrawn(self) -> str:
        return say("what_is_redrawn", seasons=self._data.redrawn) if self._data.redrawn else ""

    @property
    def what_recent_recruitment_is(self) -> str:
        rules, estimated = self._given.projection, self._data.model.estimated_year_classes.sum()
        if not estimated:
            return ""
        form = "it sets the limit" if rules.recruitment == "recent" else ""
        return say("what_recent_recruitment_is", form, classes=min(rules.recent_years, estimated))

    @property
    def name_of_rules(self) -> str:
        return name_of_rules(self._given)

    def borrowed(self, place: str) -> str:
        """A sentence on the values that another stock takes from Ross Sea toothfish.

        `place` is `population`, `tags`, or one key such as `steepness`.
        """
        what = self._data.borrowed.named(_PLACES.get(place, (place,)))
        return say("borrowed", "" if place in _PLACES else "one value", what=what) if what else ""

    @property
    def all_that_is_borrowed(self) -> str:
        return self._data.borrowed.caution

    @property
    def whose_levels(self) -> str:
        """For another stock, a sentence on where the target and the depletion level come from."""
        chosen = self._given.projection.model_fields_set
        levels = [name for key, name in _LEVELS.items() if key not in chosen]
        if self._given.species_code or not levels:
            return ""
        return say("whose_levels", levels=levels, n=len(levels))

    @property
    def settings_used(self) -> list[Setting]:
        return settings_used(self._data, self._given)

    @property
    def biology_table(self) -> Table:
        data, fitted = self._data, self._given.fit != "none"
        return model_tables.biology(data.specification, data.model, data.borrowed.keys, fitted)

    @property
    def cycle_table(self) -> Table | None:
        spec = self._data.specification
        return cycle.steps_table(spec, self._data.model) if spec.settings.annual_cycle else None

    @property
    def conventions_table(self) -> Table:
        has_tags = self._data.model.arrays.tags.released.any()
        return model_tables.conventions(
            self._settings, has_tags, bool(self._data.model.arrays.lengths)
        )


def describe_model(data: Data, given: Keys) -> Assumptions:
    """What the model assumes (sections 5.1 to 5.3 of the annex), from its keys or from Casal2."""
    return Assumptions(data, given)


def sigma_r(given: Keys, data: Data) -> float:
    chosen = given.projection.sigma_r
    return data.specification.settings.biology.sigma_r if chosen is None else chosen


def name_of_rules(given: Keys) -> str:
    usual = Projection()
    if any(getattr(given.projection, key) != getattr(usual, key) for key in _RULES):
        return say("name_of_rules", "other levels")
    return say("name_of_rules", "toothfish" if given.species_code else "another species")
