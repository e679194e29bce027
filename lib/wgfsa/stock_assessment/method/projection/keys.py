"""The keys of the projections and of the decision rules."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wgfsa.inputs.keys import Label, Named, NonNegative, Settings, Whole, as_list
from wgfsa.stock.plan import STANDARD

Fraction = Annotated[float, Field(gt=0, lt=1)]


class Projection(Settings):
    """Defaults are those of sections 5.2 and 5.3 of the annex."""

    years: Annotated[Whole, Field(ge=1, le=200), Named("Length of the projections", "years")] = (
        STANDARD.projection.years
    )
    catch_split: dict[Label, NonNegative] = {}
    """Each fishery's share of future catch, as fractions or percentages; by default the last."""
    candidate_catches_t: Annotated[
        list[NonNegative], BeforeValidator(as_list), Field(max_length=50)
    ] = []
    """Catches for the risk table, besides none, the last season's and those of the two rules."""
    sigma_r: Annotated[float, Field(ge=0, le=2)] | None = None
    """In place of the biology's."""
    redrawn: Annotated[Whole, Field(ge=0, le=100)] | None = None
    """How many recent recruitments are drawn afresh; by default six, less any estimated."""
    repeats: Annotated[Whole, Field(ge=1, le=100), Named("Futures for each posterior draw")] = 1
    """Futures for each draw of the posterior."""
    recruitment: Literal["long_term", "recent"] = STANDARD.projection.recruitment
    """The mean of future recruitment that gives the limit. The yields under both are shown."""
    recent_years: Annotated[
        Whole, Field(ge=1, le=300), Named("Year classes that count as recent")
    ] = STANDARD.projection.recent_years
    """The last estimated year classes, whose mean in each draw scales `recent` recruitment."""
    depredation: Annotated[
        float, Field(ge=0, le=2), Named("Depredation", "% of the landed catch")
    ] = 0
    """Fish that will be killed and not landed, as a share of the landed catch."""
    depletion_level: Annotated[Fraction, Named("Depletion level", "% of unfished SSB")] = (
        STANDARD.projection.depletion_level
    )
    depletion_risk: Annotated[Fraction, Named("Greatest probability of depletion", "%")] = (
        STANDARD.projection.depletion_risk
    )
    escapement_level: Annotated[Fraction, Named("Escapement level", "% of unfished SSB")] = (
        STANDARD.projection.escapement_level
    )

    @model_validator(mode="after")
    def _whole_catch(self) -> Self:
        total = sum(self.catch_split.values())
        if self.catch_split and min(abs(total - 1), abs(total / 100 - 1)) > 0.011:
            raise ValueError(f"'catch_split' adds up to {total:g}. Make that 1 or 100.")
        return self
