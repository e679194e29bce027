"""The keys that define a model. A Casal2 configuration is read into these same keys."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from wgfsa.inputs.keys import (
    Label,
    Named,
    NonNegative,
    Positive,
    Probability,
    Season,
    Settings,
    Whole,
    as_list,
)
from wgfsa.stock.plan import STANDARD
from wgfsa.stock.settings import LengthBins, StockSettings
from wgfsa.stock_assessment.method.model.annual_cycle import (
    Step,
    Timing,
    annex_cycle,
    checked,
    precedes,
    usual_lag,
)
from wgfsa.stock_assessment.method.model.arrays import Limit
from wgfsa.stock_assessment.method.model.biology import Biology
from wgfsa.stock_assessment.method.model.ogives import Shape

Prior = Literal["uniform", "log_uniform", "lognormal", "normal", "uniform_on_log"]
Fish = Literal["all", "untagged", "males", "females", "untagged_males", "untagged_females"]
Origin = Literal["catch", "population"]
Age = Annotated[Whole, Field(ge=0, le=200)]
Rate = Annotated[float, Field(ge=0, le=5)]
Cap = Annotated[float, Field(gt=0, lt=1)]
Floor = Annotated[float, Field(gt=0, le=0.01)]
Seasons = Annotated[list[Season], BeforeValidator(as_list)]


class Conventions(Settings):
    """Where the annex and Casal2 differ. The defaults follow the annex; `casal2` sets them all."""

    model_config = ConfigDict(
        json_schema_extra=lambda schema: schema["properties"].update(
            preset={"enum": ["annex", "casal2"]}
        )
    )

    tag_allocation: Annotated[
        Literal["population", "selected"],
        Named(
            "Ages of tagged fish",
            choices={
                "population": "As in the population, at each length",
                "selected": "As in the catch of the releasing fishery, at each length",
            },
        ),
    ] = "population"
    """Tags go to ages as in the population, or as in the releasing fishery's catch."""
    recaptured_fish: Annotated[
        Literal["removed", "kept"],
        Named(
            "Recaptured fish",
            choices={
                "removed": "Removed from their cohort, besides its losses to fishing",
                "kept": "Removed only through the exploitation rate",
            },
        ),
    ] = "removed"
    """Whether recaptures leave their cohort, besides the losses to fishing."""
    tag_loss: Annotated[
        Literal["per_tag", "constant_rate"],
        Named(
            "Tag loss",
            choices={
                "per_tag": "Each tag is lost independently, on release and at a constant rate",
                "constant_rate": "Each cohort has its own rate, and none is lost on release",
            },
        ),
    ] = "per_tag"
    """Each of a fish's tags is lost independently, or a cohort decays as in `cohort_loss`."""
    sampled_fish: Annotated[
        Literal["all", "untagged"],
        Named(
            "Samples and surveys",
            choices={"all": "See all fish", "untagged": "See only untagged fish"},
        ),
    ] = "all"
    """The fish that age samples and surveys see."""
    length_distribution: Annotated[
        Literal["exact", "casal"],
        Named(
            "Length at age",
            choices={"exact": "Normal", "casal": "CASAL’s approximation to the normal"},
        ),
    ] = "exact"
    """The normal distribution of length at age, or CASAL's approximation to it."""
    logistic_tails: Annotated[
        Literal["exact", "cut"],
        Named(
            "Logistic curves",
            choices={
                "exact": "Exact at all ages",
                "cut": "0 or 1 beyond five widths from the middle",
            },
        ),
    ] = "exact"
    """Whether a logistic curve is set to 0 and 1 beyond five widths from its middle."""
    observed_proportions: Annotated[
        Literal["rescaled", "as_given"],
        Named(
            "Observed proportions",
            choices={"rescaled": "Scaled to add up to 1", "as_given": "Used as given"},
        ),
    ] = "rescaled"
    """Whether rounded proportions at age are made to add up to 1."""
    tagging_deaths: Annotated[
        Literal["removed", "kept"],
        Named(
            "Fish that tagging kills",
            choices={"removed": "Leave the stock", "kept": "Stay among the untagged"},
        ),
    ] = "removed"
    """Whether the fish that tagging kills leave the stock. Today's Casal2 keeps them, untagged."""
    tagged_sexes: Annotated[
        Literal["as_ages", "by_abundance"],
        Named(
            "Sexes of tagged fish",
            choices={
                "as_ages": "Found as their ages are",
                "by_abundance": "As in the population, at each age",
            },
        ),
    ] = "as_ages"
    """Tags go to sexes as they do to ages, or as in CASAL by their numbers within an age."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        if not isinstance(value, str | dict):
            return value
        choices = {"preset": value} if isinstance(value, str) else dict(value)
        if (preset := choices.pop("preset", "annex")) not in ("annex", "casal2"):
            raise ValueError("give 'annex', 'casal2', or a mapping of conventions.")
        return CASAL2_CONVENTIONS | choices if preset == "casal2" else choices


CASAL2_CONVENTIONS = {
    "tag_allocation": "selected",
    "recaptured_fish": "kept",
    "tag_loss": "constant_rate",
    "sampled_fish": "untagged",
    "length_distribution": "casal",
    "logistic_tails": "cut",
    "observed_proportions": "as_given",
}


class Penalty(Settings):
    cap: Cap
    """The largest share of the available fish that can be taken."""
    multiplier: NonNegative = 10
    log_scale: bool

    @property
    def limit(self) -> Limit:
        return Limit(*map(np.float64, (self.cap, self.multiplier, self.log_scale)))


class CatchPenalty(Penalty):
    cap: Annotated[Cap, Named("Greatest exploitation rate", "%")] = 0.99
    multiplier: Annotated[
        NonNegative, Named("Weight of the penalty on a catch that cannot be taken")
    ] = 10
    log_scale: bool = True


class TagPenalty(Penalty):
    cap: Cap = 0.999
    log_scale: bool = False


class Fishery(Settings):
    """A fishery or survey: its selectivity, and how its observations are taken."""

    selectivity: Shape = "domed"
    by_sex: bool | None = None
    """A curve for each sex; by default where its ages are by sex."""
    selectivity_of: Label | None = None
    """The fishery whose selectivity this one shares."""
    step: Label | None = None
    """The time step in which it fishes; by default the first with mortality."""
    catch_penalty: CatchPenalty | None = None
    """In place of the model's."""
    ages_from: Origin | None = None
    """What its ages sample; by default the population if it has an index, and else the catch."""
    ages_timing: Probability = 0.5
    """For ages from the population, the share of the step's deaths that have occurred."""
    ages_step: Label | None = None
    """The step of its ages; by default its own."""
    ages_fish: Fish | None = None
    """The fish that its ages sample; by default as in the convention `sampled_fish`."""
    ages_misread: bool = True
    """Whether ageing error applies to them."""
    age_plus_group: bool = True
    """Whether the oldest age in its rows includes all older fish."""
    lengths_from: Origin | None = None
    """With the next three, as for its ages."""
    lengths_timing: Probability = 0.5
    lengths_step: Label | None = None
    lengths_fish: Fish | None = None
    length_bins_cm: LengthBins | None = None
    """The edges of the classes of its lengths; by default the model's."""
    index: Literal["numbers", "biomass"] = "numbers"
    """What its survey index follows."""
    index_timing: Probability = 0.5
    index_step: Label | None = None
    index_fish: Fish | None = None
    process_error: NonNegative = 0
    """A CV added to each of the index's."""
    catchability: Literal["nuisance", "free"] = "nuisance"
    """Solved for at each evaluation, or a parameter like any other."""
    catchability_prior: Literal["log_uniform", "uniform", "lognormal", "normal"] = "log_uniform"
    catchability_mean: Positive | None = None
    catchability_cv: Positive | None = None
    catchability_bounds: tuple[Positive, Positive] = (1e-20, 1e20)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.selectivity_of and self.model_fields_set & {"selectivity", "by_sex"}:
            raise ValueError("'selectivity_of' also settles 'selectivity' and 'by_sex'. Keep one.")
        if self.catchability_bounds[0] > self.catchability_bounds[1]:
            raise ValueError("give the lower of 'catchability_bounds' first.")
        given = [self.catchability_mean, self.catchability_cv]
        if given.count(None) != (0 if "normal" in self.catchability_prior else 2):
            raise ValueError(
                "'catchability_mean' and 'catchability_cv' go together with a normal or lognormal "
                "'catchability_prior'. Give all three."
            )
        return self


class Estimate(Settings):
    """How one of the model's parameters is treated. A bare number is its starting value."""

    value: float | None = None
    fixed: bool = False
    same_as: Label | None = None
    """Another parameter, whose value this one always takes."""
    lower: float | None = None
    upper: float | None = None
    prior: Prior | None = None
    mean: Positive | None = None
    cv: Positive | None = None
    sd: Positive | None = None
    """For a normal prior, in place of `cv`."""
    mcmc_fixed: bool = False
    """Estimate it at the mode, and hold it there in the chains."""

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, value: Any) -> Any:
        return {"value": value} if isinstance(value, str | int | float) else value

    @model_validator(mode="after")
    def _alone(self) -> Self:
        if self.same_as and self.model_fields_set != {"same_as"}:
            raise ValueError("'same_as' settles all else about a parameter. Give it alone.")
        if self.sd and (self.cv or self.prior != "normal"):
            raise ValueError("'sd' serves only with 'prior: normal', and in place of 'cv'.")
        return self


class YearClasses(Settings):
    """Which year classes are estimated. Each is named for the season of its spawning."""

    estimated: bool = True
    first: Season | None = None
    """By default the first season with age data."""
    last: Season | None = None
    """By default seven seasons back, which leaves the last six recruitments unknown."""
    standardised: Seasons | None = None
    """Those scaled to a mean of 1; by default the estimated ones."""
    mean: Positive = 1
    cv: Positive = 1.1
    """With `mean`, the lognormal prior."""
    simplex: bool = False
    """Put the prior on the standardised values, with the Jacobian of Casal2's simplex."""


class VectorPrior(Settings):
    """A penalty on the mean of a series of parameters, or on its differences."""

    kind: Literal["average", "smoothing"]
    of: Label = "year_classes"
    """Or a curve that is `by_age`, by the stem of its parameters, such as `Trawl_male`."""
    first: Whole | None = None
    """With `last`, the year classes or ages; by default all."""
    last: Whole | None = None
    multiplier: NonNegative = 1
    scale: Literal["linear", "log", "log_of_mean"] = "linear"
    target: float = 1
    """For an average, on its scale."""
    order: Annotated[Whole, Field(ge=1, le=10)] = 2
    """For smoothing, which differences."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.kind == "smoothing" and self.scale == "log_of_mean":
            raise ValueError("smoothing has no mean. Set 'scale' to linear or log.")
        return self


class CohortLoss(Settings):
    rate: Rate = 0
    """The instantaneous rate at which tags are lost, a year."""
    start: Season | None = None
    """The first season of loss; by default that of release."""
    tags: Annotated[Whole, Field(ge=1, le=2)] = 1
    """With 2, a fish stays tagged until it has lost both, and none is lost in the first season."""
    by_years: dict[Whole, Rate] = {}
    """Rates in place of `rate`, by the seasons since `start`."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.by_years and self.tags == 2:
            raise ValueError("'by_years' has rates for fish, not for each of two tags. Keep one.")
        return self


class Cohort(Settings):
    """In place of the values for all recaptures."""

    dispersion: Positive | None = None
    overlap: Positive | None = None
    detection: Annotated[float, Field(gt=0, le=1)] | None = None


class Recaptures(Settings):
    years_at_liberty: Annotated[Whole, Field(ge=1), Named("Recapture window", "seasons")] = (
        STANDARD.recaptures.years_at_liberty
    )
    """A cohort's recaptures are fitted from the season after its release, for this many."""
    first_release: Season | None = None
    """With `last_release`, the cohorts that are fitted; by default all."""
    last_release: Season | None = None
    unfitted: list[tuple[Season, Season]] = []
    """Pairs of release and recapture seasons to leave out."""
    dispersion: Annotated[Positive, Named("Dispersion of recaptures")] = 1
    """Divides their binomial log-likelihood."""
    overlap: Positive = 1
    """Divides the chance of recapture, as Casal2's `overlap_scalar` does."""
    cohorts: dict[Season, Cohort] = {}
    """By release season."""
    step: Label | None = None
    """The time step in which fish are scanned; by default the first with mortality."""
    timing: Probability = 0.5
    """The share of that step's deaths that have then occurred."""
    scanned_as: Literal["population", "catch"] = "population"
    """Within a length, fish are scanned as they are in the stock, or in that step's catch."""
    selectivity_of: Label | None = None
    """The fishery whose selectivity weights all the fish that could be scanned."""
    tagged_selectivity_of: Label | None = None
    """Likewise for the cohort's fish."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.first_release and self.last_release and self.first_release > self.last_release:
            raise ValueError("'first_release' is after 'last_release'. Correct one.")
        return self

    def fits(self, release: int, season: int) -> bool:
        return (
            0 < season - release <= self.years_at_liberty
            and (self.first_release or release) <= release <= (self.last_release or release)
            and (release, season) not in self.unfitted
        )


class Floors(Settings):
    """Expected proportions are kept smoothly above these, so that their logarithm exists."""

    ages: Floor = 1e-11
    lengths: Floor = 1e-11
    recaptures: Floor = 1e-11


class ModelSettings(StockSettings):
    biology: Biology = Biology()
    min_age: Annotated[Age, Named("Youngest age")] = STANDARD.min_age
    """The youngest age."""
    recruitment_age: Age | None = None
    """By default the youngest."""
    spawning_lag: Age | None = None
    """The seasons from spawning to recruitment; by default as that age and the cycle imply."""
    annual_cycle: Annotated[list[Step], Field(max_length=50), AfterValidator(checked)] | None = None
    """The time steps; by default the annex's, with the shares of `timing`."""
    first_season: Season | None = None
    """The model starts unfished in this season; by default the first with any data."""
    fisheries: Annotated[dict[Label, Fishery], Field(max_length=100)] = {}
    """Settings for any fishery or survey that the tables name."""
    estimates: dict[Label, Estimate] = {}
    """Starting values, bounds and priors, by the name of a parameter of the model."""
    year_classes: YearClasses = YearClasses()
    vector_priors: Annotated[list[VectorPrior], BeforeValidator(as_list)] = []
    """Penalties on the mean or the roughness of year classes, or of a curve by age."""
    recaptures: Recaptures = Recaptures()
    cohort_loss: dict[Season, CohortLoss] = {}
    """By release season, the rates for the convention `tag_loss: constant_rate`."""
    conventions: Conventions = Conventions()
    timing: Timing = Timing()
    catch_penalty: CatchPenalty = CatchPenalty()
    tag_penalty: TagPenalty = TagPenalty()
    floors: Floors = Floors()

    @model_validator(mode="after")
    def _in_step(self) -> Self:
        if self.annual_cycle and self.timing != Timing():
            raise ValueError("'annual_cycle' replaces 'timing'. Put the shares in its steps.")
        if not self.min_age <= self.age_at_recruitment < self.max_age:
            raise ValueError("fish must recruit from 'min_age' to below 'max_age'. Correct one.")
        if self.lag < precedes(self.steps, "recruitment", "spawning"):
            raise ValueError(
                "in this cycle fish would recruit before they are spawned. Raise the age of "
                "recruitment, or 'spawning_lag'."
            )
        return self

    @property
    def steps(self) -> list[Step]:
        return self.annual_cycle or annex_cycle(self.timing)

    @property
    def age_at_recruitment(self) -> int:
        return self.min_age if self.recruitment_age is None else self.recruitment_age

    @property
    def lag(self) -> int:
        usual = usual_lag(self.steps, self.age_at_recruitment)
        return usual if self.spawning_lag is None else self.spawning_lag
