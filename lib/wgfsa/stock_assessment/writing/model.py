"""The methods: what the model assumes, and how it is fitted and projected."""

from dataclasses import dataclass

from wgfsa.paper import Markup, Setting, Table
from wgfsa.paper.markup import italic
from wgfsa.paper.numbers import exact, percent
from wgfsa.paper.words import count, listing, plural, sentences
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.keys import ModelSettings
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.method.model.tagging import tags_on_each
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import appendix, cycle, model_tables, toothfish
from wgfsa.stock_assessment.writing.names import season_names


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
        return f" in {self._given.region}" if self._given.region else ""

    @property
    def advice_rests_on(self) -> str:
        if self._given.species_code:
            return "CCAMLR sets a catch limit from"
        return "Advice on catches rests on"

    @property
    def whether_from_casal2(self) -> str:
        return sentences(
            "The model and its data were read from a configuration for the Casal2 software."
            * bool(self._given.casal2),
            "The annual cycle is not that of the annex." * bool(self._settings.annual_cycle),
        )

    @property
    def first_season(self) -> str:
        return season_names(self._given)(self._data.model.seasons[0])

    @property
    def ages(self) -> str:
        return f"from {self._settings.min_age} to {self._settings.max_age}"

    @property
    def life_history(self) -> str:
        return cycle.life_history(self._data.specification)

    @property
    def how_a_season_runs(self) -> str:
        if not self._settings.annual_cycle:
            return Markup(
                "Each season $y$ has a summer, a winter and a step in which all fish age by a "
                "year. The summer starts with recruitment."
            )
        steps = self._settings.steps
        grown = " Length and weight in a step are those at the age plus its growth."
        return Markup(
            f"Each season $y$ has the {count(len(steps), 'step')} of @tbl:cycle."
            + grown * any(step.growth for step in steps)
        )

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
            return Markup(
                "A share $m$ of natural mortality falls in each step. Halfway through the "
                "step in which it fishes,"
            )
        if not (share := self._settings.timing.summer_mortality):
            return Markup(
                "All natural mortality falls in winter, so its share $m$ in summer is 0. In summer"
            )
        text = Markup("A share $m$ of natural mortality, {}, falls in summer. Halfway through it")
        return text.format(percent(share, None))

    @property
    def when_ssb_is_measured(self) -> str:
        (step,) = (step for step in self._settings.steps if step.spawning is not None)
        if not step.parts[1]:
            return f"at the end of {step.name}"
        deaths = (
            f"the deaths in {step.name}" if self._settings.annual_cycle else "the winter’s deaths"
        )
        return f"once {percent(step.spawning or 0, None)} of {deaths} have occurred"

    @property
    def when_tagged(self) -> str:
        return Markup("as in @tbl:cycle") if self._settings.annual_cycle else "at the end of summer"

    @property
    def fish_followed(self) -> str:
        return "fish of each sex" if len(self._data.model.sexes) > 1 else "fish"

    @property
    def steepness_in_words(self) -> str:
        own, at = self._data.model.unknowns, self._data.model.arrays.layout.steepness
        return (
            "which is estimated"
            if own.free[at] and self._given.fit != "none"
            else f"here {exact(own.values[at])}"
        )

    @property
    def how_catches_are_capped(self) -> str:
        limit = self._data.model.arrays.fishing.limit
        caps = dict.fromkeys(percent(cap, None) for cap in (limit.cap.min(), limit.cap.max()))
        text = f"No more than {' to '.join(caps)} of any age can be taken"
        text += " in a step" * (sum(step.fished for step in self._data.model.arrays.plan.steps) > 1)
        text += ", depending on the fishery" * (len(caps) > 1)
        return text + ", and a catch that would need more is penalised" * bool(
            limit.multiplier.any()
        )

    @property
    def selectivities(self) -> str:
        return selectivities(self._data.model)

    @property
    def has_domes(self) -> bool:
        return not {"domed", "plateau"}.isdisjoint(self._data.model.arrays.plan.shapes)

    @property
    def ages_and_sexes(self) -> str:
        return "ages and sexes" if len(self._data.model.sexes) > 1 else "ages"

    @property
    def what_becomes_of_tags(self) -> str:
        return tagging(self._data.specification)

    @property
    def how_ages_are_fitted(self) -> str:
        if not len(self._data.model.arrays.ages.season):
            return ""
        error = ""
        if len(self._data.specification.tables["ageing_error"]):
            error = ", after a matrix of ageing error"
        elif cv := self._settings.biology.ageing_cv:
            error = f", after normal ageing error with a CV of {exact(cv)}"
        model = self._data.model
        exact_ages = dict.fromkeys(
            model.fisheries[at]
            for at in model.arrays.ages.fishery
            if not self._data.specification.fisheries[model.fisheries[at]].ages_misread
        )
        error += f" except for {listing(exact_ages)}" * bool(error and exact_ages)
        text = Markup("Proportions at age are multinomial{}. {}")
        return text.format(error, self.borrowed("ageing_cv"))

    @property
    def how_the_rest_is_fitted(self) -> str:
        """Lengths, indices, the observations that see unusual fish, and priors on a series."""
        spec, model = self._data.specification, self._data.model
        return sentences(
            "Proportions at length are multinomial, with length at age normally distributed."
            * bool(model.arrays.lengths),
            cycle.indices(model),
            cycle.process_errors(spec, model),
            cycle.exceptions(spec, model),
            cycle.further_priors(spec, model),
        )

    @property
    def what_the_chains_hold(self) -> str:
        return cycle.held_in_chains(self._data.model)

    @property
    def detection(self) -> float:
        """The share of tags that are seen among the fish scanned."""
        return self._settings.tagging.detection

    @property
    def how_recaptures_are_weighted(self) -> str:
        return cycle.scanning(self._data.specification)

    @property
    def free_parameters(self) -> int:
        return int(self._data.model.unknowns.free.sum())

    @property
    def how_ages_are_reweighted(self) -> str:
        if not (self._given.reweight and len(self._data.model.arrays.ages.season)):
            return ""
        return Markup(
            "Where a fishery had at least three seasons of ages, with residuals that varied, their "
            "sample sizes were rescaled by method TA1.8 of @assessment_francis2011 and the model "
            "refitted, in turns. Any others were left unchanged."
        )

    @property
    def how_catch_is_split(self) -> str:
        split = self._data.catch_split
        if len(split) < 2:
            return f"all taken by {listing(split)}" if split else ""
        return "split as " + listing(f"{percent(share)} to {name}" for name, share in split.items())

    @property
    def sigma_r(self) -> float:
        """The standard deviation of the logarithm of future year classes."""
        return sigma_r(self._given, self._data)

    @property
    def what_is_redrawn(self) -> str:
        if not self._data.redrawn:
            return ""
        seasons = count(self._data.redrawn, "season")
        return f"The recruitment of the last {seasons} was drawn afresh in the same way."

    @property
    def what_recent_recruitment_is(self) -> str:
        rules, estimated = self._given.projection, self._data.model.estimated_year_classes.sum()
        if not estimated:
            return ""
        use = "The limit is for" if rules.recruitment == "recent" else "A second yield is found for"
        last = count(min(rules.recent_years, estimated), "year class", "year classes")
        return (
            f"{use} recent recruitment, in which all of these are multiplied by the draw’s mean "
            f"of the last {last} estimated."
        )

    @property
    def name_of_rules(self) -> str:
        return toothfish.name_of_rules(self._given)

    def borrowed(self, place: str) -> str:
        """A sentence on the values that another stock takes from Ross Sea toothfish.

        `place` is `population`, `tags`, or one key such as `steepness`.
        """
        return toothfish.whose_values(self._data.borrowed, place)

    @property
    def all_that_is_borrowed(self) -> str:
        return self._data.borrowed.caution

    @property
    def whose_levels(self) -> str:
        """For another stock, a sentence on where the target and the depletion level come from."""
        return toothfish.whose_levels(self._given)

    @property
    def settings_used(self) -> list[Setting]:
        return list(appendix.settings(self._data, self._given))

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
    own = given.projection.sigma_r
    return data.specification.settings.biology.sigma_r if own is None else own


def selectivities(model: Model) -> str:
    """Which curves there are, and who shares them."""
    pairs = list(zip(model.fisheries, model.selectivity_of, strict=True))
    places = model.arrays.layout.selectivity
    kinds: dict[str, list[str]] = {}
    for at, (name, owner) in enumerate(pairs):
        if name == owner:
            by_sex = ", with a curve for each sex," * bool((places[at] != places[at, 0]).any())
            shape = model.arrays.plan.shapes[at]
            kinds.setdefault(cycle.SHAPES.get(shape, shape) + by_sex, []).append(name)
    own = "; ".join(f"{kind} for {listing(names)}" for kind, names in kinds.items())
    shared = [f"{name} shares that of {owner}" for name, owner in pairs if name != owner]
    return f"Selectivity is {own}." + (f" {listing(shared)}." if shared else "")


def tagging(spec: Specification) -> str:
    """The values behind the tag model."""
    settings, releases = spec.settings, spec.tables["tag_releases"]
    given = settings.tagging
    dying = releases.initial_mortality.fillna(given.initial_mortality)
    shares = dict.fromkeys(percent(share, None) for share in (dying.min(), dying.max()))
    text = f"Of the fish tagged, {' to '.join(shares)} die at once"
    if given.growth_retardation:
        years = plural(given.growth_retardation, "year")
        text += f", and the rest lose {exact(given.growth_retardation)} {years} of growth"
    kinds: dict[str, list[float]] = {}
    for own in settings.cohort_loss.values():
        kind = "lose each of two tags" if own.tags == 2 else "lose tags"
        kind += ", depending on their time at liberty," * bool(own.by_years)
        kinds.setdefault(kind, []).extend([own.rate, *own.by_years.values()])
    if settings.conventions.tag_loss == "per_tag":
        double = tags_on_each(releases, given.double_tagged_from) == 2
        carrying = percent(releases.released[double].sum() / (releases.released.sum() or 1))
        loss = (
            f"Each tag has a {percent(given.initial_loss, None)} chance of being lost on release, "
            f"and is then lost at a rate of {exact(given.loss_rate)} a year; a fish stays in its "
            "cohort while it has a tag."
        ) + f" Two tags were put on {carrying} of the fish." * bool(double.any())
    elif any(map(any, kinds.values())):
        loss = " ".join(
            f"Cohorts that {kind} do so at a rate of "
            f"{' to '.join(dict.fromkeys(map(exact, (min(rates), max(rates)))))} a year."
            for kind, rates in kinds.items()
        )
    else:
        loss = "No tags are lost."
    return f"{text}. {loss}"
