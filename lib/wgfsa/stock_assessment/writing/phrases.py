"""How the paper names seasons, fisheries, parameters and settings, and prints a change."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from wgfsa.paper.numbers import number, span
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import count
from wgfsa.stock_assessment.method.sampling.intervals import Band
from wgfsa.stock_assessment.reading.keys import Keys

say = Wording("wgfsa.stock_assessment", "phrases")

Season = Callable[[int], str]
_WHOLE = {"b0": "B₀", "ssb": "Last SSB", "status": "Last SSB / B₀", "steepness": "Steepness"}
_SETTINGS = {
    "recaptures.first_release": "earliest tag cohort in the fit",
    "recaptures.last_release": "latest tag cohort in the fit",
    "recaptures.years_at_liberty": "recapture window",
    "recaptures.dispersion": "dispersion of recaptures",
    "recaptures.scanned_as": "source of the fish scanned",
    "recaptures.unfitted": "recaptures left out",
    "tagging.detection": "tag detection rate",
    "tagging.double_tagged_from": "first season of double tagging",
    "tagging.loss_rate": "rate of tag loss",
    "tagging.initial_mortality": "tagging mortality",
    "year_classes.first": "first year class estimated",
    "year_classes.last": "last year class estimated",
    "estimates": "priors, bounds or fixed values",
    "scanned": "numbers scanned",
    "first_season": "first season",
    "by_sex": "separation by sex in the selectivity",
    "max_age": "oldest age",
    "length_bins_cm": "length classes",
    "reweight": "reweighting",
    "selectivity_of": "source of the selectivity",
    "linf": "L∞",
    "cv": "CV",
    "a50": "age at 50% maturity",
    "ato95": "years to 95% maturity",
    "sigma_r": "variability of recruitment",
}
_WITHOUT_ARTICLE = ("tagging.initial_mortality", "reweight")
_PARTS = {"left": "left width", "right": "right width", "top": "width of top"}
_PARTS |= {"a50": "age at 50%", "ato95": "years to 95%"}
_SEASONS = ("first_season", "first_release", "last_release", "double_tagged_from")
_AREAS = {
    "SRZ": "the Special Research Zone",
    "S70": "the open area south of 70°S",
    "N70": "the open area north of 70°S",
}
"""Section 1.2 of the annex. The areas are open in that they are outside the protected area."""
_REMOVALS = {
    "IUU": "illegal, unreported and unregulated fishing",
    "SPRFMO": "fishing under the South Pacific Regional Fisheries Management Organisation",
}


def fishery_name(fishery: str, given: Keys) -> str:
    """`the Special Research Zone (SRZ)`. A name that the annex does not use is quoted."""
    if fishery.casefold() == "survey":
        return "the survey"
    words = (_REMOVALS | (_AREAS if given.is_ross_sea_toothfish else {})).get(fishery)
    return f"{words} ({fishery})" if words else f"‘{fishery}’"


def parameter_name(name: str) -> str:
    """`S70_male_left` as `S70, male left width`. A fishery's name stays as it was typed."""
    if name in _WHOLE:
        return _WHOLE[name]
    if re.fullmatch(r"year_class_\d+|((fe)?male_)?natural_mortality", name):
        return name.replace("_", " ").capitalize()
    match = re.fullmatch(r"(.+?)_(?:(male|female)_)?(process_error|[a-z0-9]+)", name, re.DOTALL)
    assert match
    fishery, sex, part = match.groups("")
    part = re.sub(r"^age(?=\d)", "age ", part.replace("_", " "))
    return f"{fishery}, {f'{sex} {_PARTS.get(part, part)}'.strip()}"


def setting_name(key: Sequence[str], *, article: bool = True) -> str:
    """`fisheries.S70.selectivity` as `the selectivity of S70`, for use within a sentence."""
    group, *rest = key
    dotted = ".".join(key)
    if group == "biology" and rest:
        return " ".join(map(_words, rest))
    if group == "estimates" and rest:
        name = f"{_words(rest[1]) if rest[1:] else 'treatment'} of {rest[0]}"
    elif group == "fisheries" and rest:
        name = f"{_words(rest[1]) if rest[1:] else 'settings'} of {rest[0]}"
    else:
        name = _SETTINGS.get(dotted) or " ".join(map(_words, key))
    return f"the {name}" if article and dotted not in _WITHOUT_ARTICLE else name


def value_in_words(name: str, value: Any, label: Season) -> Any:
    """A season as the paper names it, and a span with its unit; any other value as it is."""
    if name == "years_at_liberty" and str(value).isdecimal():
        return count(int(value), "season")
    return label(int(value)) if name in _SEASONS and str(value).isdecimal() else value


def settings_in_words(
    changes: Mapping[Any, Any], label: Season, within: tuple[str, ...] = ()
) -> list[str]:
    """Such as `the selectivity of S70 to logistic`, for each key that a run sets."""
    clauses = []
    for name, value in changes.items():
        key = (*within, str(name))
        setting = setting_name(key)
        if not within and Keys.names_a_file(name):
            form = "no table" if value is None else "another table"
            clauses.append(say("setting", form, setting=setting))
        elif isinstance(value, Mapping) and value:
            clauses += settings_in_words(value, label, key)
        elif isinstance(value, bool):
            clauses.append(say("setting", "true" if value else "false", setting=setting))
        elif value in (None, {}):
            clauses.append(say("setting", "the default", setting=setting))
        elif value in ([], ""):
            clauses.append(say("setting", "an empty list", setting=setting))
        else:
            shown = re.sub(r"[][{}']", "", str(value_in_words(name, value, label)))
            clauses.append(say("setting", setting=setting, value=shown.replace("_", " ")))
    return clauses


def _words(name: str) -> str:
    return _SETTINGS.get(name, name.replace("_", " "))


def recaptures_to(season: float, label: Season) -> str:
    return "No recaptures" if math.isnan(season) else f"Recaptures to {label(int(season))}"


def signed(change: float, digits: int) -> str:
    """`+1.5` or `−1.5`, and no sign on what prints as nothing."""
    text = number(change, digits)
    return f"+{text}" if change > 0 and text != number(0, digits) else text


def from_to(low: str, high: str) -> str:
    """`2001 to 2005`, or just the one where the two print alike."""
    return low if low == high else f"{low} to {high}"


def with_interval(band: Band, digits: int, scale: float = 1) -> str:
    """An estimate, with its interval if it has one."""
    return with_unit(band, digits, "", scale)


def with_unit(band: Band, digits: int, unit: str, scale: float = 1) -> str:
    """`72 000 tonnes (70 000–75 000)`, or `61.2% (59.0–63.3)`."""
    central, lower, upper = (scale * float(value) for value in band)
    estimate = number(central, digits) + unit
    return f"{estimate} ({span(lower, upper, digits)})" if lower < upper else estimate


def season_names(given: Keys) -> Season:
    return lambda year: given.season_label(int(year))
