"""The assessment's keys. Defaults are those of Grüss, Dunn & Parker (2021) unless noted."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wgfsa.inputs.keys import File, Folder, Named, Source, Whole, as_list, located
from wgfsa.stock.plan import STANDARD
from wgfsa.stock.settings import StockParameters
from wgfsa.stock_assessment.method.further_runs.sensitivities import BASE_CASE
from wgfsa.stock_assessment.method.model.keys import ModelSettings
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.method.sampling.keys import MOST_DRAWS, Mcmc
from wgfsa.stock_assessment.reading.columns import TABLES
from wgfsa.stock_assessment.reading.run_keys import Profile, Sensitivity

_OF_TAGS = ("tagging", "length_bins_cm", "recaptures", "tag_penalty")
NATIVE = ("annex", "not_from_annex", *TABLES, *ModelSettings.model_fields)
_OfAnnex = Literal["proportions_at_age", "tag_releases", "tag_recaptures", "scanned", "survey"]


class Keys(ModelSettings, StockParameters):
    KEEP_NULLS = ("sensitivities.set",)
    _written: dict[str, Any] = {}

    analysis: Literal["stock_assessment"] = "stock_assessment"

    annex: Folder | None = None
    """A stock annex's report folder, which gives each table that has no key of its own."""
    not_from_annex: Annotated[list[_OfAnnex], BeforeValidator(as_list)] = []
    """The annex's tables to leave out, such as survey."""
    catches: Source | None = None
    """season, [fishery], catch_t"""
    proportions_at_age: Source | None = None
    """season, [fishery], [sex], age, proportion, sample_size"""
    proportions_at_length: Source | None = None
    """season, [fishery], [sex], length_cm, proportion, sample_size"""
    tag_releases: Source | None = None
    """season, [fishery], length_cm, released, [tags, initial_mortality, event, step]"""
    tag_recaptures: Source | None = None
    """release_season, season, length_cm, recaptured"""
    scanned: Source | None = None
    """season, length_cm, scanned"""
    survey: Source | None = None
    """season, [fishery], index, cv"""
    ageing_error: Source | None = None
    """age, read_as, probability: in place of the biology's `ageing_cv`"""
    casal2: File | None = None
    """A Casal2 configuration, in place of the tables and of the keys that define a model."""
    casal2_values: File | None = None
    """A Casal2 parameter file, as for its -i, with starting or fixed values."""
    casal2_output: File | None = None
    """Casal2's log for that model, to check against. `fit: none` runs at its estimates."""

    fit: Literal["none", "mpd", "mcmc"] = STANDARD.fit
    """Run at the given values, find the mode, or also sample the posterior and project it."""
    catch_limit: bool = True
    """With `fit: mcmc`, project the stock and apply the decision rules."""
    confidence: Annotated[float, Field(ge=0.5, le=0.999), Named("Level of the intervals", "%")] = (
        0.95
    )
    """The level of the intervals."""
    mcmc: Mcmc = Mcmc()
    projection: Projection = Projection()
    reweight: bool = False
    """Rescale each fishery's sample sizes by Francis's method before the final fit."""
    profiles: Annotated[list[Profile], BeforeValidator(as_list), Field(max_length=20)] = []
    """The parameters to profile, such as b0."""
    retrospective: Annotated[Whole, Field(ge=0, le=30)] = 0
    """How many seasons to take off, one at a time."""
    tag_retrospective: Annotated[Whole, Field(ge=0, le=30)] = 0
    """How many seasons of recaptures to take off, one at a time, with all other data kept."""
    restarts: Annotated[
        Whole, Field(ge=0, le=200), Named("Further searches for the mode, from scattered starts")
    ] = 3
    """How many more times to seek the mode, from scattered starting values."""
    bridge: File | None = None
    """The parameter file of the last assessment, to walk from it to this one. Not inherited."""
    sensitivities: Annotated[
        list[Sensitivity], BeforeValidator(as_list), Field(max_length=200)
    ] = []
    """Named runs that change any keys or tables of the model, or add removals."""

    @model_validator(mode="wrap")
    @classmethod
    def _remembered(cls, written: Any, check: Callable[[Any], Self]) -> Self:
        keys: Self = check(written)
        if isinstance(written, dict):
            keys._written = written
        return keys

    @property
    def as_written(self) -> dict[str, Any]:
        """The keys as they were given, for a sensitivity run to lay its own over."""
        return self._written

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.casal2:
            if clashes := [key for key in NATIVE if key in self.model_fields_set]:
                raise ValueError(
                    f"the Casal2 model settles {', '.join(clashes)}. Remove "
                    f"{'them' if clashes[1:] else 'it'}, or use 'wgfsa convert-casal2' and change "
                    "the copy."
                )
        elif not (self.catches or self.annex):
            raise ValueError("neither 'catches' nor 'casal2' is given, nor 'annex'. Add one.")
        elif self.casal2_values:
            raise ValueError("'casal2_values' serves only with 'casal2'. Use 'estimates'.")
        elif self.casal2_output:
            raise ValueError("'casal2_output' serves only with 'casal2'. Name the model's file.")
        if not (self.annex or self.has_whole_tag_data):
            raise ValueError("recaptures need 'tag_releases', 'tag_recaptures' and 'scanned'.")
        if self.first_season and self.first_season > self.season:
            raise ValueError("'first_season' is after 'season'. Correct one.")
        if self.cohort_loss and self.conventions.tag_loss != "constant_rate":
            raise ValueError("'cohort_loss' needs 'conventions: {tag_loss: constant_rate}'.")
        if self.mcmc.chains * self.mcmc.draws * self.projection.repeats > MOST_DRAWS:
            raise ValueError(f"chains × draws × repeats may be at most {MOST_DRAWS}. Lower one.")
        names = [BASE_CASE, *(run.name for run in self.sensitivities)]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two runs are named '{twice[0]}'. Rename one.")
        return self

    def __iter__(self) -> Any:
        # The defaults of a native model are not in force beside a Casal2 one, so go unlisted.
        unused = set(NATIVE if self.casal2 else ())
        if not (self.tag_releases or self.annex or self.is_ross_sea_toothfish):
            unused |= set(_OF_TAGS) - self.model_fields_set
        return (pair for pair in super().__iter__() if pair[0] not in unused)

    @property
    def has_whole_tag_data(self) -> bool:
        """Whether recaptures, if there are any, have their releases and their fish scanned."""
        tables = [self.tag_recaptures, self.scanned]
        return not any(tables) or all([*tables, self.tag_releases])

    @property
    def projects(self) -> bool:
        return self.fit == "mcmc" and self.catch_limit

    def next_season_lines(self, file: str) -> list[str]:
        return [f"bridge: {file}  # to show, step by step, why the estimates have moved"]

    def reports_used(self) -> list[Path]:
        extras = [extra for run in self.sensitivities for extra in run.extra_removals]
        annexes = [self.annex, *(located(run.set.get("annex")) for run in self.sensitivities)]
        folders = [*annexes, *(extra.report for extra in extras)]
        return list(dict.fromkeys(folder for folder in folders if isinstance(folder, Path)))
