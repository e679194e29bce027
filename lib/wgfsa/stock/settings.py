"""The stock's biology and tagging. Defaults are Table 1 of Grüss, Dunn & Parker (2021)."""

from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, Field

from wgfsa.inputs.keys import Label, Named, NonNegative, Positive, Season, Settings, Whole
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.stock.species import toothfish_code

Mortality = Annotated[float, Field(gt=0, le=3)]
Steepness = Annotated[float, Field(gt=0.2, le=1)]
Share = Annotated[float, Field(ge=0, lt=1)]
_T0 = Annotated[float, Field(gt=-50, lt=1)]
_CV = Annotated[float, Field(gt=0, le=1)]
# A value in kilograms or grams would be at least a thousand times a fish's 1e-8.
_A = Annotated[float, Field(gt=0, lt=1e-6)]
_B = Annotated[float, Field(ge=1, le=5)]
_CURVES = (("t0", "k", "linf", "cv"), ("a", "b"), ("a50", "ato95"))


class Sex(Settings):
    """The life history of one sex, or of both together."""

    natural_mortality: Mortality
    """M, a year."""
    t0: _T0
    """The von Bertalanffy age at zero length, in years."""
    k: Positive
    """The von Bertalanffy growth rate, a year."""
    linf: Positive
    """The von Bertalanffy asymptotic length, in cm."""
    cv: _CV
    """The CV of length at age."""
    a: _A
    """Weight in tonnes is a × (length in cm)^b."""
    b: _B
    a50: Positive
    """The age at which half are mature."""
    ato95: Positive
    """The further years until 95% are mature."""


class Male(Sex):
    natural_mortality: Mortality = 0.13
    t0: _T0 = -0.292
    k: Positive = 0.101
    linf: Positive = 164.06
    cv: _CV = 0.101
    a: _A = 1.247e-8
    b: _B = 2.990
    a50: Positive = 11.99
    ato95: Positive = 5.25


class Female(Sex):
    natural_mortality: Mortality = 0.13
    t0: _T0 = -0.712
    k: Positive = 0.082
    linf: Positive = 180.49
    cv: _CV = 0.101
    a: _A = 7.361e-9
    b: _B = 3.105
    a50: Positive = 16.92
    ato95: Positive = 7.68


class Biology(Settings):
    male: Male = Male()
    female: Female = Female()
    combined: Sex | None = None
    """In place of `male` and `female`, for a stock with the sexes pooled. Give every key."""
    steepness: Steepness = 0.75
    """Beverton-Holt recruitment at 20% of B0, as a share of unfished recruitment."""
    sigma_r: Annotated[float, Field(ge=0, le=2)] = 0.6
    """The standard deviation of the logarithm of future recruitment."""
    ageing_cv: Annotated[float, Field(ge=0, le=1), Named("CV of an age as read")] = 0.1
    """The CV of an age as read."""

    @property
    def sexes(self) -> dict[str, Sex]:
        if self.combined:
            return {"combined": self.combined}
        return {"male": self.male, "female": self.female}


class Tagging(Settings):
    initial_mortality: Annotated[Share, Named("Fish that die of being tagged", "%")] = 0.1
    """The share of fish that die of being tagged."""
    initial_loss: Annotated[Share, Named("Tags lost on release", "%")] = 0.033
    """The share of tags that are lost at once."""
    loss_rate: Annotated[
        float, Field(ge=0, le=5), Named("Rate at which each tag is then lost", "a year")
    ] = 0.062
    """The instantaneous rate at which each tag is lost, a year."""
    detection: Annotated[float, Field(gt=0, le=1), Named("Tags detected", "%")] = 0.993
    """The share of tags on scanned fish that are reported. Section 4.2.1 has 99.5%."""
    growth_retardation: Annotated[
        float, Field(ge=0, le=5), Named("Growth lost on tagging", "years")
    ] = 0.5
    """The years of growth that a tagged fish loses."""
    double_tagged_from: Season = 2004
    """The first season in which fish carry two tags, where the releases do not say."""


def _rising(edges: list[float]) -> list[float]:
    if any(lower >= upper for lower, upper in pairwise(edges)):
        raise ValueError("give the edges of the classes in rising order, as in [30, 40, 50].")
    return edges


LengthBins = Annotated[
    list[NonNegative], Field(min_length=2, max_length=501), AfterValidator(_rising)
]


class StockSettings(Settings):
    """The values that describe the stock to both papers."""

    biology: Biology = Biology()
    tagging: Tagging = Tagging()
    max_age: Annotated[Whole, Field(ge=2, le=200), Named("Oldest age, a plus group", "years")] = 50
    """The plus group. Ages start at 1."""
    length_bins_cm: LengthBins = [float(edge) for edge in range(30, 240, 10)]
    """The edges of the length classes of the tag tables. A class includes its lower edge."""


class StockParameters(StockSettings, CommonParameters):
    """The keys that a file extended by both papers may hold."""

    species: Label = "Antarctic toothfish"
    """The common name of the species."""
    scientific_name: Label | None = None
    """Its scientific name."""
    region: Label | None = None
    """Where the stock lives, such as the Ross Sea region."""

    @property
    def species_code(self) -> str | None:
        """TOA or TOP, if the species is a toothfish."""
        return toothfish_code(self.species)

    @property
    def is_ross_sea_toothfish(self) -> bool:
        """Whether this is the stock that the defaults describe, as far as the keys show."""
        return self.species_code == "TOA" and "ross sea" in (self.region or "Ross Sea").casefold()

    def unadopted(self) -> list[str]:
        return self.toothfish_defaults

    @property
    def toothfish_defaults(self) -> list[str]:
        """The values that another stock has only from Ross Sea toothfish; none for that stock.

        They are dotted keys, such as `biology.male.cv`, `biology.steepness`, `tagging.detection`
        and `max_age`. Another species with a whole curve of toothfish's has it from a copied file.
        """
        if self.is_ross_sea_toothfish:
            return []
        keys = []
        for name, sex in self.biology.sexes.items():
            left = set(Sex.model_fields) - sex.model_fields_set
            if self.species_code != "TOA" and (default := Biology().sexes.get(name)):
                for curve in _CURVES:
                    if all(getattr(sex, key) == getattr(default, key) for key in curve):
                        left.update(curve)
            keys += [f"biology.{name}.{key}" for key in Sex.model_fields if key in left]
        others = (
            ("biology.", self.biology, ("steepness", "sigma_r", "ageing_cv")),
            ("tagging.", self.tagging, tuple(Tagging.model_fields)),
            ("", self, ("max_age", "length_bins_cm")),
        )
        for prefix, group, names in others:
            keys += [prefix + key for key in names if key not in group.model_fields_set]
        return keys
