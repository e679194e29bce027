"""The names and phrases that several of the annex's sections use."""

from collections.abc import Mapping

import pandas as pd

from wgfsa.paper import Markup
from wgfsa.paper.numbers import number, significant
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import count, listing
from wgfsa.stock_annex.method.fisheries import EXTRAS
from wgfsa.stock_annex.method.fits import Fit, fish_in

say = Wording("wgfsa.stock_annex", "phrases")

WHOM = {"male": "males", "female": "females", "combined": "the sexes together"}
SEX_NAMES = {"male": "Male", "female": "Female", "combined": "Both sexes"}
# Each parameter as a table heads it.
SYMBOLS = {
    "natural_mortality": Markup("*M* (y^−1^)"),
    "t0": Markup("*t*~0~ (y)"),
    "k": Markup("*k* (y^−1^)"),
    "linf": Markup("*L*~∞~ (cm)"),
    "cv": "CV",
    "sd": "Standard deviation (cm)",
    "a": Markup("*a* (t cm^−*b*^)"),
    "b": Markup("*b*"),
    "sd_log_weight": "Residual SD of ln weight",
    "a50": Markup("*a*~50~ (y)"),
    "ato95": Markup("*a*~to95~ (y)"),
    "l50": Markup("*L*~50~ (cm)"),
    "lto95": Markup("*L*~to95~ (cm)"),
    "m_chapman_robson": "Chapman-Robson",
    "m_hoenig": "Hoenig, regression",
    "m_hoenig_sample": "Hoenig, by sample size",
    "initial_loss": "Initial loss (per tag)",
    "loss_rate": Markup("Ongoing loss (per tag, y^−1^)"),
}
# Each parameter as a sentence names it.
NAMES = {
    "a": Markup("$a$"),
    "b": Markup("$b$"),
    "linf": Markup(r"$L_\infty$"),
    "k": Markup("$k$"),
    "t0": Markup("$t_0$"),
    "cv": "the CV",
    "a50": Markup("$a_{50}$"),
    "ato95": Markup(r"$a_{\mathrm{to95}}$"),
    "m_chapman_robson": "Chapman-Robson",
    "m_hoenig_sample": "Hoenig by sample size",
    "initial_loss": "initial loss",
    "loss_rate": "ongoing loss",
}


def fish_count(records: pd.DataFrame) -> int:
    """The fish in records that may each stand for several."""
    return round(fish_in(records).sum())


def fish_by_sex(records: pd.DataFrame) -> dict[str, int]:
    return {sex: round(n) for sex, n in fish_in(records).groupby(records.sex).sum().items()}


def sample(fish: pd.DataFrame) -> str:
    """`74 males and 35 females, leaving out 31 fish of unknown sex`."""
    numbers = fish_by_sex(fish)
    if "combined" in numbers:
        return say("sample", "sexes together", fish=numbers["combined"])
    sexed = [count(numbers[sex], sex) for sex in ("male", "female") if sex in numbers]
    if unsexed := numbers.get("unknown"):
        form = "some unsexed" if sexed else "all unsexed"
        return say("sample", form, sexed=sexed, unsexed=unsexed)
    return listing(sexed) if sexed else say("sample", "no fish")


def for_each_sex(values: Mapping[str, object]) -> str:
    """`0.13 for both sexes`, or `11.99 years for males and 16.92 years for females`."""
    if len(values) > 1 and len(set(values.values())) == 1:
        return say("for_each_sex", "the same", value=next(iter(values.values())))
    return listing(say("for_each_sex", value=value, sex=WHOM[sex]) for sex, value in values.items())


def in_sex(parameters: str, sex: str) -> str:
    """`the CV in males`, or just `the CV` for the sexes together."""
    return parameters if sex == "combined" else say("in_sex", parameters=parameters, sex=WHOM[sex])


def fishery_name(label: str) -> str:
    """A fishery as a sentence names it: `N70`, or `the survey`."""
    return say("fishery", label) if label in EXTRAS else label


def topic_name(topic: str) -> str:
    """What is estimated, as a sentence names it."""
    return "the length-weight relationship" if topic == "length-weight" else topic


def reason(fit: Fit) -> str:
    """Why a fit gave no estimates or should not be leant on, as a clause; or nothing."""
    cause = fit.problem or fit.caution
    return say("reason", cause, **fit.details) if cause else ""


def tonnes(catch_t: float) -> str:
    return number(round(catch_t, 6)) if catch_t >= 10 else significant(catch_t, 2)
