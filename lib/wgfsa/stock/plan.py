"""The assessment's settings as the annex describes them; Grüss, Dunn & Parker (2021), section 5.

The assessment takes its defaults for these from `STANDARD`, and checks them in full. Its other
keys are passed over here.
"""

from typing import Any, Literal

from pydantic import ConfigDict

from wgfsa.inputs.keys import Label, Season, Settings
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.stock.settings import StockSettings

UNKNOWN_RECRUITMENTS = 6
"""The most recent recruitments, which no age data inform; section 5.2."""


def is_named(fishery: str, kind: str) -> bool:
    """Whether a name holds `kind`, in any case, as `FishingIUU` and `iuu` do IUU."""
    return kind.casefold() in fishery.casefold()


def usual_selectivity(fishery: str) -> str | None:
    """The selectivity that a fishery takes by its name, if it has no ages and no settings."""
    shared = {"IUU": "S70", "SPRFMO": "N70"}
    return next((of for kind, of in shared.items() if is_named(fishery, kind)), None)


class _Part(Settings):
    model_config = ConfigDict(extra="ignore")


class Fishery(_Part):
    selectivity: str = "domed"
    selectivity_of: Label | None = None


class Timing(_Part):
    summer_mortality: float = 0.5
    spawning: float = 0.5


class Step(_Part):
    name: Label
    processes: list[str] = []
    natural_mortality: float = 0
    spawning: float | None = None


class YearClasses(_Part):
    estimated: bool = True
    first: Season | None = None
    last: Season | None = None


class Recaptures(_Part):
    years_at_liberty: int = 6
    first_release: Season | None = None
    last_release: Season | None = None


class Mcmc(_Part):
    chains: int = 4
    warmup: int = 300
    draws: int = 1000


class Projection(_Part):
    years: int = 35
    catch_split: dict[Label, float] = {}
    sigma_r: float | None = None
    recruitment: Literal["long_term", "recent"] = "long_term"
    recent_years: int = 10
    depredation: float = 0
    depletion_level: float = 0.2
    depletion_risk: float = 0.1
    escapement_level: float = 0.5


class Method(_Part):
    annex: Any = None
    casal2: Any = None
    catches: Any = None
    proportions_at_age: Any = None
    tag_releases: Any = None
    tag_recaptures: Any = None
    scanned: Any = None
    survey: Any = None
    first_season: Season | None = None
    min_age: int = 1
    max_age: int = StockSettings().max_age
    fisheries: dict[Label, Fishery] = {}
    timing: Timing = Timing()
    annual_cycle: list[Step] | None = None
    year_classes: YearClasses = YearClasses()
    recaptures: Recaptures = Recaptures()
    not_from_annex: list[str] | str = []
    fit: Literal["none", "mpd", "mcmc"] = "mcmc"
    catch_limit: bool = True
    mcmc: Mcmc = Mcmc()
    projection: Projection = Projection()


STANDARD = Method()


class Plan(Method, CommonParameters):
    model_config = ConfigDict(extra="ignore")

    biology: dict[str, Any] = {}
    """With `tagging`, as written, to compare with the values that the annex adopts."""
    tagging: dict[str, Any] = {}
