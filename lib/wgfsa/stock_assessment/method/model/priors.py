"""The model's parameters by name: their starting values, bounds and priors.

Each is first given its defaults, and then changed as `estimates` asks. All, fixed or free, then
stand in one vector, and a `Layout` says where the model finds each. `objective.py` scores the
priors, and has their equations.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.stock.plan import UNKNOWN_RECRUITMENTS
from wgfsa.stock_assessment.method.model.arrays import (
    PRIORS,
    Array,
    Layout,
    Priors,
    Unknowns,
    VectorPrior,
)
from wgfsa.stock_assessment.method.model.keys import Estimate, Fishery, Prior
from wgfsa.stock_assessment.method.model.ogives import ZERO, parts_of
from wgfsa.stock_assessment.method.model.specification import Specification

MORTALITY_CURVE = "M"
"""The stem of the parameters of natural mortality by age."""
_UNUSED = ""
"""The name of a constant 1, which stands for any part that a curve does not have."""


@dataclass(frozen=True)
class _Unknown:
    value: float
    lower: float
    upper: float
    free: bool = False
    prior: Prior = "uniform"
    mean: float | None = None
    cv: float | None = None
    least: float = 0
    """It must be above this for the model to have a meaning."""
    most: float = np.inf
    may_touch: bool = False
    """Whether it may also be `least` itself."""


def owners(fisheries: dict[str, Fishery]) -> dict[str, str]:
    """For each fishery, the one whose selectivity it has."""
    owner = {}
    for name in fisheries:
        chain = [name]
        while other := fisheries[chain[-1]].selectivity_of:
            where = f"fisheries.{chain[-1]}.selectivity_of"
            if other not in fisheries:
                raise InputError(
                    f"{where}: no fishery is '{other}'. {suggestion(other, fisheries)}"
                )
            if other in chain:
                raise InputError(f"{where}: the fisheries form a cycle. Give one its own curve.")
            chain.append(other)
        owner[name] = chain[-1]
    return owner


def unknowns(spec: Specification) -> tuple[Unknowns, Layout, Priors, Array, dict[str, Array]]:
    """The vector of parameters, its layout and its priors.

    Also whether each season's year class is standardised, and each parameter's position by name.
    A parameter that is the `same_as` another has that one's position.
    """
    biology, fisheries = spec.settings.biology, spec.fisheries
    by_name = {
        "b0": _b0(spec),
        "steepness": _Unknown(biology.steepness, 0.21, 1, least=0.2, most=1),
    }
    mortality = _natural_mortality(spec, by_name)
    classes, standardised = _year_classes(spec)
    by_name |= classes
    owner = owners(fisheries)
    curves = {name: _curves(spec, name, owner, by_name) for name in dict.fromkeys(owner.values())}
    by_age = _mortality_curves(spec, by_name)
    by_name |= _of_indices(spec)
    if any(ZERO in parts for by_sex in (*curves.values(), by_age) for parts in by_sex):
        by_name[ZERO] = _Unknown(0, 0, 0)
    by_name[_UNUSED] = _Unknown(1, 1, 1)

    source = _apply(spec, by_name)
    names = tuple(name for name in by_name if source[name] == name)
    at = {name: np.int64(names.index(source[name])) for name in by_name}

    def placed(rows: list[list[str]]) -> Array:
        width = max(map(len, rows))
        return np.array([[at[p] for p in row + [_UNUSED] * (width - len(row))] for row in rows])

    selectivity = placed([sex for name in fisheries for sex in curves[owner[name]]])
    layout = Layout(
        b0=at["b0"],
        steepness=at["steepness"],
        natural_mortality=np.array([at[name] for name in mortality]),
        year_classes=np.array([at[name] for name in classes]),
        selectivity=selectivity.reshape(len(fisheries), len(biology.sexes), -1),
        mortality_by_age=placed(by_age) if by_age else None,
    )
    kept = [by_name[name] for name in names]
    given = spec.settings.year_classes
    priors = Priors(
        np.array([PRIORS.index(item.prior) if item.free else 0 for item in kept]),
        np.array([item.mean or 1.0 for item in kept], float),
        np.array([item.cv or 1.0 for item in kept], float),
        np.array([given.mean, given.cv], float) if given.simplex and standardised.any() else None,
        tuple(_vector_priors(spec, at)),
    )
    values, lower, upper = np.array([(i.value, i.lower, i.upper) for i in kept], float).T.copy()
    free = np.array([item.free for item in kept])
    held = tuple(name for name, estimate in spec.settings.estimates.items() if estimate.mcmc_fixed)
    shown = tuple(_UNUSED if name == ZERO else name for name in names)
    return Unknowns(shown, values, lower, upper, free, held), layout, priors, standardised, at


def _b0(spec: Specification) -> _Unknown:
    # Starting high keeps the first steps of a fit clear of the cap on catches.
    b0 = max(3 * float(spec.tables["catches"].catch_t.sum()), 100)
    size = 10.0 ** round(np.log10(b0))
    return _Unknown(b0, size / 1e3, size * 1e3, free=True, prior="log_uniform")


def _natural_mortality(spec: Specification, by_name: dict[str, _Unknown]) -> list[str]:
    """Add M to `by_name`, and return its name for each sex."""
    sexes = spec.settings.biology.sexes
    rates = [sex.natural_mortality for sex in sexes.values()]
    together = len(rates) == 1 or "natural_mortality" in spec.settings.estimates
    if together and len(set(rates)) > 1:
        raise InputError(
            "estimates.natural_mortality: the sexes have different rates. Make them equal, or name "
            "male_natural_mortality and female_natural_mortality."
        )
    names = ["natural_mortality" if together else f"{sex}_natural_mortality" for sex in sexes]
    by_name |= {name: _Unknown(rate, 0.01, 1) for name, rate in zip(names, rates, strict=True)}
    return names


def _of_indices(spec: Specification) -> dict[str, _Unknown]:
    """The catchabilities that are free, and the process errors that `estimates` names."""
    by_name = {}
    for name in spec.fisheries.keys() & set(spec.tables["survey"].fishery):
        fishery = spec.fisheries[name]
        if fishery.catchability == "free":
            (lower, upper), mean = fishery.catchability_bounds, fishery.catchability_mean
            by_name[f"{name}_catchability"] = _Unknown(
                min(max(mean or 1, lower), upper),
                lower,
                upper,
                lower < upper,
                fishery.catchability_prior,
                mean,
                fishery.catchability_cv,
            )
        if (key := f"{name}_process_error") in spec.settings.estimates:
            by_name[key] = _Unknown(fishery.process_error, 0.001, 2, may_touch=True)
    return dict(sorted(by_name.items()))


def _vector_priors(spec: Specification, at: dict[str, Array]) -> list[VectorPrior]:
    """Each has a matrix that takes the mean of a series over its range, or its differences there.

    The matrix has a column for each of the series. An average has one row; smoothing has one for
    each difference of its `order`, and a target of 0.
    """
    priors = []
    for given in spec.settings.vector_priors:
        labels, positions = np.array(spec.seasons) - spec.settings.lag, None
        if given.of != "year_classes":
            labels = np.array([age for age in spec.ages if f"{given.of}_age{age}" in at])
            positions = np.array([at[f"{given.of}_age{age}"] for age in labels])
        within = (labels >= (given.first or 0)) & (labels <= (given.last or np.inf))
        rows, average = np.eye(len(labels))[within], given.kind == "average"
        if len(rows) <= (0 if average else given.order):
            raise InputError(
                f"vector_priors: '{given.of}' has too few values from 'first' to 'last'. Name "
                "year_classes or a curve that is by_age, and check the range."
            )
        matrix = rows.mean(0, keepdims=True) if average else np.diff(rows, given.order, axis=0)
        prior = VectorPrior(
            positions,
            matrix,
            log_before=np.float64(given.scale == "log"),
            log_after=np.float64(given.scale == "log_of_mean"),
            target=np.float64(given.target if average else 0),
            multiplier=np.float64(given.multiplier),
        )
        priors.append(prior)
    return priors


def _part(name: str, value: float, oldest: int, *, free: bool = False) -> _Unknown:
    """One part of a curve, with its usual bounds."""
    if name in ("mode", "a50", "edge", "x0", "x1", "x2"):
        return _Unknown(value, 1, oldest, free, least=-np.inf)
    bounds = {"left": (1, 50), "ato95": (1, 50), "right": (1, 500), "height": (0.01, 10)}
    lower, upper = bounds.get(name, (0, oldest) if name == "top" else (0.001, 1))
    return _Unknown(value, lower, upper, free, may_touch=not name.startswith("y"))


def _named(stem: str, parts: Sequence[str | None]) -> list[str]:
    """The parameter for each part of one curve."""
    return [part or _UNUSED if part in (None, ZERO) else f"{stem}_{part}" for part in parts]


def _mortality_curves(spec: Specification, by_name: dict[str, _Unknown]) -> list[list[str]]:
    """Add the parameters of M by age to `by_name`. Equal curves share them, unless named by sex."""
    curves = {name: sex.mortality_by_age for name, sex in spec.settings.biology.sexes.items()}
    if not any(given := list(curves.values())):
        return []
    apart = tuple(f"{MORTALITY_CURVE}_{sex}_" for sex in curves)
    by_sex = given[0] != given[-1] or any(key.startswith(apart) for key in spec.settings.estimates)
    names, added = [], {}
    for sex, curve in curves.items():
        stem = f"{MORTALITY_CURVE}_{sex}" if by_sex else MORTALITY_CURVE
        parts = parts_of(curve.shape, spec.ages, curve.parts) if curve else [None] * 4
        names.append(_named(stem, parts))
        for part, value in ({"height": 1.0} | curve.parts).items() if curve else ():
            added[f"{stem}_{part}"] = _part(part, value, spec.settings.max_age)
    if added.keys() & by_name.keys():
        raise InputError(
            f"A fishery is named {MORTALITY_CURVE}, as is mortality by age. Rename it."
        )
    by_name |= added
    return names


def _year_classes(spec: Specification) -> tuple[dict[str, _Unknown], np.ndarray]:
    """A raw year class for each season's recruits, and whether each is standardised.

    Those standardised are divided by their mean, so that R0 is the mean recruitment over them
    before the stock-recruit relation applies. The prior is on the raw values, except in a simplex.
    """
    given, aged = spec.settings.year_classes, spec.tables["proportions_at_age"].season
    years = np.array(spec.seasons) - spec.settings.lag
    first = given.first or min(aged, default=spec.last_season)
    last = given.last or spec.last_season - UNKNOWN_RECRUITMENTS - spec.settings.lag
    if given.first and given.first < years[0]:
        raise InputError(
            f"year_classes.first: the model's first year class is {years[0]}. "
            "Start there, or set an earlier 'first_season'."
        )
    if given.first and given.last and given.first > given.last:
        raise InputError("year_classes: 'first' is after 'last'. Correct one.")
    free = (years >= first) & (years <= last) & given.estimated
    standardised = free if given.standardised is None else np.isin(years, given.standardised)
    if given.simplex and (standardised != free).any():
        raise InputError("year_classes: a simplex standardises the estimated years, and no others.")
    if standardised.sum() == 1:
        free = free & ~standardised  # alone, it is 1 whatever its raw value
    default = _Unknown(1, 0.001, 100, prior="lognormal", mean=given.mean, cv=given.cv)
    if given.simplex:
        # Only ratios matter, so the first is the unit.
        default, free = _Unknown(1, 1e-6, 1e6, prior="uniform_on_log"), free & (free.cumsum() > 1)
    by_name = {
        f"year_class_{year}": replace(default, free=bool(is_free))
        for year, is_free in zip(years, free, strict=True)
    }
    return by_name, standardised


def _curve_starts(
    spec: Specification, ages: pd.DataFrame, lengths: pd.DataFrame
) -> dict[str, float]:
    """Starting values for a selectivity, about the mean age of its samples; none with no samples.

    With only lengths, that is the age at which the first sex has their mean length.
    """
    if len(ages):
        middle = round(float(np.average(ages.age, weights=ages.proportion)))
    elif len(lengths):
        grown = next(iter(spec.settings.biology.sexes.values())).length(spec.ages)
        usual = np.average(lengths.length_cm, weights=lengths.proportion)
        middle = int(spec.ages[np.abs(grown - usual).argmin()])
    else:
        return {}
    position, width = min(max(middle, 1), spec.settings.max_age), max(round(middle / 4), 2)
    return {"mode": position, "a50": position, "left": width, "ato95": width, "right": 10, "top": 2}


def _curves(
    spec: Specification, name: str, owner: dict[str, str], by_name: dict[str, _Unknown]
) -> list[list[str]]:
    """Add one fishery's parameters to `by_name`, and return their names for each sex."""
    fishery, sexes = spec.fisheries[name], list(spec.settings.biology.sexes)
    ages, lengths = (
        table[table.fishery.map(owner) == name]
        for table in (spec.tables["proportions_at_age"], spec.tables["proportions_at_length"])
    )
    sexed = bool((ages.sex != "combined").any() or (lengths.sex != "combined").any())
    by_sex = len(sexes) > 1 and (sexed if fishery.by_sex is None else fishery.by_sex)
    oldest, estimates = spec.settings.max_age, spec.settings.estimates
    starts, names = _curve_starts(spec, ages, lengths), []
    for sex in sexes:
        stem = f"{name}_{sex}" if by_sex else name
        given = [key.removeprefix(f"{stem}_") for key in estimates if key.startswith(f"{stem}_")]
        parts = parts_of(fishery.selectivity, spec.ages, given)
        names.append(_named(stem, parts))
        for part in dict.fromkeys(filter(None, parts)):
            key = f"{stem}_{part}"
            estimate = estimates.get(key, Estimate())
            if part == ZERO and parts[-1] == ZERO:
                raise InputError(f"estimates: give {stem}_age{oldest} and so on, for its curve.")
            if part == ZERO:
                continue
            if part not in (*starts, "height") and estimate.value is None and not estimate.same_as:
                if starts:
                    raise InputError(f"estimates: {key} has no value. Give it one.")
                raise InputError(
                    f"The fishery '{name}' has no proportions at age to show its selectivity. "
                    f"Set 'fisheries: {{{name}: {{selectivity_of: ANOTHER}}}}', or fix {key} and "
                    "the rest of its curve under 'estimates'."
                )
            if key in by_name and (by_sex or sex == sexes[0]):
                raise InputError(f"Two fisheries have a parameter named '{key}'. Rename one.")
            # With samples by sex, the second sex's height is estimated against the first's.
            relative = part == "height" and by_sex and sexed and sex != sexes[0]
            free = part in starts or (relative and fishery.selectivity != "by_age")
            by_name[key] = _part(part, starts.get(part, 1), oldest, free=free)
    return names


def _apply(spec: Specification, by_name: dict[str, _Unknown]) -> dict[str, str]:
    """Change `by_name` as the user asks, and return the parameter whose value each one takes."""
    known = [name for name in by_name if name not in (_UNUSED, ZERO)]
    source = {name: name for name in by_name}
    for name, given in spec.settings.estimates.items():
        later = re.fullmatch(r"year_class_(\d{4})", name)
        if later and int(later[1]) > spec.last_season - spec.settings.lag:
            continue
        for word in filter(None, (name, given.same_as)):
            if word not in known:
                raise InputError(
                    f"estimates: the model has no parameter '{word}'. {suggestion(word, known)}"
                )
        if given.same_as:
            source[name] = given.same_as
        else:
            by_name[name] = _changed(name, by_name[name], given)
    for name, other in source.items():
        if source[other] != other or (other == name and _is_tied(spec, name)):
            raise InputError(f"estimates.{name}: '{other}' has a 'same_as' of its own. Name that.")
    return source


def _is_tied(spec: Specification, name: str) -> bool:
    return spec.settings.estimates.get(name, Estimate()).same_as is not None


def _changed(name: str, default: _Unknown, given: Estimate) -> _Unknown:
    changes = given.model_dump(exclude={"fixed", "same_as", "sd", "mcmc_fixed"}, exclude_none=True)
    if given.sd and given.mean:
        changes["cv"] = given.sd / given.mean
    # A bare value moves a start or a fixed value; a bound or a prior asks for an estimate.
    asked = bool(changes.keys() - {"value"}) or "fixed" in given.model_fields_set
    new = replace(default, free=not given.fixed and (default.free or asked), **changes)
    if "value" not in changes and new.free:
        new = replace(new, value=min(max(new.value, new.lower), new.upper))
    if "value" in changes and name == "b0":
        wide: dict[str, Any] = {
            "lower": min(new.lower, new.value / 10),
            "upper": max(new.upper, new.value * 10),
        }
        new = replace(new, **{key: wide[key] for key in wide.keys() - changes.keys()})
    extremes = (new.lower, new.upper) if new.free else (new.value, new.value)
    fault = ""
    if new.free and new.lower >= new.upper:
        fault = "'lower' must be below 'upper'. To hold it at one value, set 'fixed: true'."
    elif new.free and not new.lower <= new.value <= new.upper:
        fault = f"{new.value:g} is outside its bounds, {new.lower:g} to {new.upper:g}. Change one."
    elif (
        extremes[0] < new.least
        or extremes[1] > new.most
        or (extremes[0] == new.least and not new.may_touch)
    ):
        most = f" and at most {new.most:g}" if np.isfinite(new.most) else ""
        fault = f"its value and bounds must be above {new.least:g}{most}."
    elif new.free and new.prior in ("lognormal", "normal") and not (new.mean and new.cv):
        fault = f"a {new.prior} prior needs 'mean' and 'cv'. Add them."
    elif new.prior not in ("lognormal", "normal") and (given.mean or given.cv):
        fault = f"a {new.prior} prior has no 'mean' or 'cv'. Set 'prior: lognormal'."
    elif new.free and "log" in new.prior and new.lower <= 0:
        fault = f"a {new.prior} prior needs a lower bound above 0."
    if fault:
        raise InputError(f"estimates.{name}: {fault}")
    return new
