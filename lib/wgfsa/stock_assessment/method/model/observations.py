"""The model's arrays of ages, lengths and indices."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import ndtr

from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.model.arrays import Ages, Array, Index, Lengths, View, constant
from wgfsa.stock_assessment.method.model.specification import Specification


def length_class(length_cm: pd.Series, edges: list[float]) -> Array:
    return np.searchsorted(edges, length_cm.to_numpy(float), side="right") - 1


def length_key(spec: Specification, step: int, edges: list[float]) -> Array:
    """By untagged or tagged, sex, age and length class."""
    settings, ages = spec.settings, spec.ages + spec.steps[step].growth
    casal, sexes = settings.conventions.length_distribution == "casal", settings.biology.sexes
    return np.array(
        [
            [sex.length_key(ages - lost, edges, casal=casal) for sex in sexes.values()]
            for lost in (0, settings.tagging.growth_retardation)
        ]
    )


def ageing_error(spec: Specification) -> Array:
    """The chance that each true age (a row) is read as each age (a column)."""
    ages, given = spec.ages, spec.tables["ageing_error"]
    if len(given):
        matrix = np.zeros((len(ages), len(ages)))
        matrix[given.age - ages[0], given.read_as - ages[0]] = given.probability
        return matrix
    if not (cv := spec.settings.biology.ageing_cv):
        return np.eye(len(ages))
    edges = np.concatenate([[-np.inf], ages[:-1] + 0.5, [np.inf]])
    return np.diff(ndtr((edges - ages[:, None]) / (cv * ages[:, None].clip(1e-9))))


def view(spec: Specification, name: str, kind: str) -> tuple[View, Array]:
    """What a fishery's `ages`, `lengths` or `index` sees, and a 1 for each sex that it does."""
    fishery, sexes, key = (
        spec.fisheries[name],
        spec.settings.biology.sexes,
        f"fisheries.{name}.{kind}",
    )
    usual = "population" if name in set(spec.tables["survey"].fishery) else "catch"
    from_catch = kind != "index" and (getattr(fishery, f"{kind}_from") or usual) == "catch"
    step = spec.step(getattr(fishery, f"{kind}_step") or fishery.step, f"{key}_step")
    if from_catch and step != spec.step(fishery.step, key):
        raise InputError(f"{key}_step: a catch is sampled in the step of its fishing. Remove it.")
    fish = getattr(fishery, f"{kind}_fish") or spec.settings.conventions.sampled_fish
    seen = [not fish.endswith("males") or f"{sex}s" in fish.split("_") for sex in sexes]
    if not any(seen):
        raise InputError(f"{key}_fish: the model's sexes are pooled. Give all or untagged.")
    return View(step, from_catch, "untagged" not in fish), np.array(seen, float)


def _samples(
    spec: Specification, table: pd.DataFrame, classes: int
) -> tuple[pd.DataFrame, Array, Array]:
    """A row for each fishery and season, its proportions by sex and `cell`, and its sexes."""
    sexes, names = len(spec.settings.biology.sexes), list(spec.fisheries)
    table = table.sort_values(["cell", "sex", "proportion"])
    pooled = (table.sex == "combined") | (sexes == 1)
    table = table.assign(at=[names.index(name) for name in table.fishery], pooled=pooled)
    samples, layer = (
        table.groupby(["at", "season"]),
        ((table.sex == "female") & ~pooled).astype(int),
    )
    rows = samples.agg(size=("sample_size", "max"), pooled=("pooled", "all")).reset_index()
    observed = np.zeros((len(rows), sexes, classes))
    np.add.at(observed, (samples.ngroup(), layer, table.cell), table.proportion)
    if spec.settings.conventions.observed_proportions == "rescaled":
        observed /= observed.sum((1, 2), keepdims=True)
    rows = rows.assign(fishery=[names[at] for at in rows["at"]])
    return rows, observed, rows.pooled.to_numpy(bool)[:, None]


def _layers(observed: Array, pooled: Array, sexes: Array, kind: str) -> Array:
    layers = np.where(pooled, np.arange(observed.shape[1]) == 0, sexes > 0)
    if observed[~layers].any():
        raise InputError(
            f"fisheries: a '{kind}_fish' leaves out a sex that was sampled. Remove it."
        )
    return layers[..., None]


def age_arrays(spec: Specification) -> tuple[Ages, tuple[View, ...]]:
    ages, table = spec.ages, spec.tables["proportions_at_age"]
    if (table.age < ages[0]).any():
        raise InputError(f"proportions_at_age: some are below 'min_age' ({ages[0]}). Lower it.")
    table = table.assign(age=table.age.clip(upper=ages[-1]))
    rows, observed, pooled = _samples(spec, table.assign(cell=table.age - ages[0]), len(ages))
    youngest, oldest = (
        rows.fishery.map(table.groupby("fishery").age.agg(end)).to_numpy(int)[:, None]
        for end in ("min", "max")
    )
    seen = {name: view(spec, name, "ages") for name in rows.fishery.unique()}
    views = tuple(dict.fromkeys(fish for fish, _ in seen.values()))
    sexes = np.array([seen[name][1] for name in rows.fishery]).reshape(observed.shape[:2])
    fisheries = [spec.fisheries[name] for name in rows.fishery]
    has_plus = np.array([fishery.age_plus_group for fishery in fisheries], bool)[:, None]
    misread = np.array([fishery.ages_misread for fishery in fisheries], float)
    within = ((ages >= youngest) & (ages <= oldest))[:, None]
    return Ages(
        rows["at"].to_numpy(int),
        rows.season.to_numpy(int) - spec.first_season,
        observed,
        None,
        None,
        np.ones(len(rows)),
        rows.pooled.to_numpy(float),
        (_layers(observed, pooled, sexes, "ages") & within).astype(float),
        (has_plus & (ages > oldest)).astype(float),
        (ages == oldest).astype(float),
        np.array([views.index(seen[name][0]) for name in rows.fishery], int),
        sexes,
        None if misread.all() else misread,
        np.array([fishery.ages_timing for fishery in fisheries], float),
        ageing_error(spec),
        np.float64(spec.settings.floors.ages),
    ).resized(rows["size"].to_numpy(float)), views


def length_arrays(spec: Specification) -> tuple[Lengths, ...]:
    table, blocks = spec.tables["proportions_at_length"], []
    for at, (name, fishery) in enumerate(spec.fisheries.items()):
        if (sampled := table[table.fishery == name]).empty:
            continue
        edges = fishery.length_bins_cm or spec.settings.length_bins_cm
        sampled = sampled.assign(cell=length_class(sampled.length_cm, edges))
        if not sampled.cell.between(0, len(edges) - 2).all():
            raise InputError(
                f"proportions_at_length: some of {name} are outside its classes, from {edges[0]:g} "
                f"to under {edges[-1]:g} cm. Widen 'fisheries.{name}.length_bins_cm'."
            )
        rows, observed, pooled = _samples(spec, sampled, len(edges) - 1)
        (seen, sexes), size = view(spec, name, "lengths"), rows["size"].to_numpy(float)
        blocks.append(
            Lengths(
                np.int64(at),
                rows.season.to_numpy(int) - spec.first_season,
                observed,
                size,
                constant(observed, size),
                np.ones(len(rows)),
                rows.pooled.to_numpy(float),
                _layers(observed, pooled, sexes, "lengths") * np.ones(observed.shape),
                seen,
                sexes,
                np.float64(fishery.lengths_timing),
                np.array(edges, float),
                length_key(spec, seen.step, edges),
                np.float64(spec.settings.floors.lengths),
            )
        )
    return tuple(blocks)


def index_arrays(spec: Specification, place: Mapping[str, Array]) -> tuple[Index, ...]:
    """`place` has each parameter's position."""
    table, blocks = spec.tables["survey"].sort_values("season"), []
    for at, (name, fishery) in enumerate(spec.fisheries.items()):
        if (rows := table[table.fishery == name]).empty:
            continue
        q, error = (place.get(f"{name}_{part}") for part in ("catchability", "process_error"))
        prior = fishery.catchability_prior if q is None else ""
        given = np.array([fishery.catchability_mean, fishery.catchability_cv], float)
        added = fishery.process_error if error is None else 0
        blocks.append(
            Index(
                np.int64(at),
                rows.season.to_numpy() - spec.first_season,
                rows["index"].to_numpy(float),
                np.sqrt(np.log1p(rows.cv.to_numpy(float) ** 2 + added**2)),
                np.ones(len(rows)),
                np.float64(fishery.index == "biomass"),
                *view(spec, name, "index"),
                np.float64(fishery.index_timing),
                np.float64(prior == "log_uniform"),
                np.array(fishery.catchability_bounds, float),
                given if prior == "lognormal" else None,
                given if prior == "normal" else None,
                q,
                error,
            )
        )
    return tuple(blocks)
