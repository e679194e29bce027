"""The blocks of the observations, and of what is estimated."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import PRIORS, Ages, Array, Index, Lengths, View
from wgfsa.stock_assessment.reading.casal2.observations import SCALES
from wgfsa.stock_assessment.writing.casal2.population import length_bins
from wgfsa.stock_assessment.writing.casal2.script import Script, block

_TYPES = {"log_uniform": "uniform_log", "uniform_on_log": "uniform"}
_MULTIPLIERS = "process[Recruitment].recruitment_multipliers"
_SIMPLEX_BOUND = 10


def observations(script: Script) -> Iterator[str]:
    model, arrays = script.model, script.model.arrays
    yield from _ages(script)
    for label, lengths in zip(model.length_labels, arrays.lengths, strict=True):
        bins, plus = length_bins(lengths.edges)
        for pooled in np.unique(lengths.pooled):
            rows, keys = lengths.pooled == pooled, {"length_bins": bins, "plus_group": plus}
            sampled = lengths.fishery, lengths.view, lengths.sexes, lengths.timing
            yield _proportions(script, label, lengths, rows, *sampled, keys)
    for label, index in zip(model.index_labels, arrays.indices, strict=True):
        yield from _index(script, script.label("observation", label), index)
    for k in np.unique(arrays.recaptured.cohort):
        yield _recaptures(script, k)
    yield block("selectivity", "One", type="constant", c=1)
    yield from (text for _, text in script.curves.values())


def _ages(script: Script) -> Iterator[str]:
    model, ages, cv = script.model, script.model.arrays.ages, script.spec.settings.biology.ageing_cv
    matrix = len(script.spec.tables["ageing_error"]) > 0
    for f, pooled in dict.fromkeys(zip(ages.fishery, ages.pooled, strict=True)):
        first = np.argmax(rows := (ages.fishery == f) & (ages.pooled == pooled))
        fishery, fitted = (
            script.spec.fisheries[model.fisheries[f]],
            model.ages[ages.fitted[first].any(0)],
        )
        keys = {"min_age": fitted[0], "max_age": fitted[-1], "plus_group": fishery.age_plus_group}
        keys["ageing_error"] = "Misreading" if fishery.ages_misread and (matrix or cv) else None
        view, sexes = model.arrays.plan.age_views[ages.view[first]], ages.sexes[first]
        yield _proportions(
            script, model.age_labels[f], ages, rows, f, view, sexes, ages.timing[first], keys
        )
    if matrix:
        yield block("ageing_error", "Misreading", type="data", table_data=ages.error)
    elif cv and len(ages.season):
        yield block("ageing_error", "Misreading", type="normal", cv=cv)


def _proportions(
    script: Script,
    label: str,
    samples: Ages | Lengths,
    rows: Array,
    fishery: Array,
    view: View,
    sexes: Array,
    timing: Array,
    keys: dict[str, Any],
) -> str:
    groups, by = script.seen(view, sexes), "age" if isinstance(samples, Ages) else "length"
    listed = [name for group in groups for name in group]
    seasons = script.model.seasons[samples.season[rows]]
    pooled = bool(samples.pooled[rows][0])
    source: dict[str, Any]
    if view.from_catch:
        source = {"method_of_removal": script.method(fishery), "mortality_process": "Mortality"}
    else:
        source = {
            "selectivities": script.selectivity(fishery, listed),
            "time_step_proportion": timing,
        }
    shares = [
        row[cells > 0]
        for row, cells in zip(samples.observed[rows], samples.fitted[rows], strict=True)
    ]
    return block(
        "observation",
        # The space gives a fishery's pooled samples another label than those by sex.
        script.label("observation", f"{label} " if pooled else label),
        type=f"process_removals_by_{by}" if view.from_catch else f"proportions_at_{by}",
        years=seasons,
        time_step=script.step(view.step),
        categories=["+".join(group) for group in ([listed] if pooled else groups)],
        **source,
        **keys,
        likelihood="multinomial",
        delta=samples.floor,
        table_obs=zip(seasons, shares, strict=True),
        table_error_values=zip(seasons, samples.sample_size[rows], strict=True),
    )


def _index(script: Script, label: str, index: Index) -> Iterator[str]:
    name, table = script.model.fisheries[index.fishery], script.spec.tables["survey"]
    fishery, rows = script.spec.fisheries[name], table[table.fishery == name].sort_values("season")
    listed = [category for group in script.seen(index.view, index.sexes) for category in group]
    error, q = fishery.process_error, f"catchability[{label}].q"
    if index.process_error is not None:
        error = script.parameter(index.process_error, f"observation[{label}].process_error")
    yield block(
        "observation",
        label,
        type="biomass" if index.by_weight else "abundance",
        years=rows.season.to_numpy(),
        time_step=script.step(index.view.step),
        time_step_proportion=index.timing,
        categories="+".join(listed),
        selectivities=script.selectivity(index.fishery, listed),
        catchability=label,
        likelihood="lognormal",
        process_error=error,
        table_obs=zip(rows.season, index.observed, rows.cv, strict=True),
    )
    if index.catchability is not None:
        yield block("catchability", label, type="free", q=script.parameter(index.catchability, q))
        return
    lower, upper = index.bounds
    yield block("catchability", label, type="nuisance", lower_bound=lower, upper_bound=upper)
    if (prior := fishery.catchability_prior) != "uniform":
        keys = {"mu": fishery.catchability_mean, "cv": fishery.catchability_cv}
        yield block(
            "additional_prior", f"{label}_q", type=_TYPES.get(prior, prior), parameter=q, **keys
        )


def _recaptures(script: Script, k: int) -> str:
    model, given = script.model, script.spec.settings.recaptures
    recaptured = model.arrays.recaptured
    first = np.argmax(rows := recaptured.cohort == k)
    seasons = model.seasons[recaptured.season[rows]]
    overlap = getattr(given.cohorts.get(model.cohorts[k]), "overlap", None) or given.overlap
    return block(
        "observation",
        script.label("observation", model.cohort_labels[k]),
        type="tag_recapture_by_length",
        years=seasons,
        time_step=script.step([step.scans for step in model.arrays.plan.steps].index(True)),
        time_step_proportion=given.timing,
        categories="+".join(script.categories),
        tagged_categories="+".join(script.cohort(k)),
        selectivities=_shortened(script.selectivity(recaptured.curve, script.categories)),
        tagged_selectivities=_shortened(
            script.selectivity(recaptured.tagged_curve, script.cohort(k))
        ),
        detection=min(recaptured.detection[first] * overlap, 1),
        dispersion=recaptured.dispersion[first],
        overlap_scalar=None if overlap == 1 else overlap,
        likelihood="binomial",
        delta=recaptured.floor,
        table_recaptured=zip(seasons, recaptured.observed[rows], strict=True),
        table_scanned=zip(seasons, recaptured.scanned[rows], strict=True),
    )


def _shortened(labels: list[str]) -> list[str]:
    return labels if len(set(labels)) > 1 else labels[:1]


def estimation(script: Script) -> Iterator[str]:
    """After the other blocks, which note where each parameter is."""
    model, unknowns, priors = script.model, script.model.unknowns, script.model.arrays.priors
    yield block(
        "minimiser", "Minimiser", type="betadiff", iterations=2000, evaluations=4000, tolerance=1e-6
    )
    free, scaled = unknowns.free.copy(), model.arrays.population.standardised > 0
    if priors.simplex is not None:
        free[model.arrays.layout.year_classes[scaled]] = False
        yield from _simplex(model.seasons[scaled], *priors.simplex)
    for at in (at for at in np.flatnonzero(free) if at in script.addresses):
        (address, *same), prior = script.addresses[int(at)], PRIORS[priors.kind[at]]
        label, bounds = (
            script.label("estimate", unknowns.names[at]),
            np.array([unknowns.lower[at], unknowns.upper[at]]),
        )
        if prior == "uniform_on_log":
            keys = {"parameters": address, "prior_applies_to_restored_parameters": False}
            yield block("parameter_transformation", label, type="log", **keys)
            address, bounds = f"parameter_transformation[{label}].log_parameter", np.log(bounds)
        yield block(
            "estimate",
            label,
            type=_TYPES.get(prior, prior),
            parameter=address,
            same=same or None,
            lower_bound=bounds[0],
            upper_bound=bounds[1],
            mu=priors.mean[at] if "normal" in prior else None,
            cv=priors.cv[at] if "normal" in prior else None,
            mcmc_fixed=unknowns.names[at] in unknowns.mcmc_fixed or None,
        )
    yield from _vector_priors(script)


def _simplex(seasons: Array, mean: float, cv: float) -> Iterator[str]:
    yield block(
        "parameter_transformation",
        "Simplex",
        type="simplex",
        parameters=f"{_MULTIPLIERS}{{{seasons[0]}:{seasons[-1]}}}",
        sum_to_one=False,
        prior_applies_to_restored_parameters=True,
    )
    keys = {"mu": mean, "cv": cv, "lower_bound": -_SIMPLEX_BOUND, "upper_bound": _SIMPLEX_BOUND}
    each = {key: [value] * len(seasons) for key, value in keys.items()}
    address = "parameter_transformation[Simplex].simplex"
    yield block("estimate", "Simplex", type="lognormal", parameter=address, **each)


def _vector_priors(script: Script) -> Iterator[str]:
    model, settings = script.model, script.spec.settings
    for label, given, prior in zip(
        model.vector_labels, settings.vector_priors, model.arrays.priors.vectors, strict=True
    ):
        used = np.flatnonzero(prior.matrix.any(0))
        if prior.positions is None:
            address, places, count = _MULTIPLIERS, used + 1, len(model.seasons)
            subscripts = model.seasons[used]
        else:
            names = [script.addresses[at][0].rstrip("}").split("{") for at in prior.positions[used]]
            address, count = names[0][0], len(model.ages)
            places = subscripts = np.array([int(place) for _, place in names])
        keys: dict[str, Any] = {"type": f"vector_{given.kind}", "multiplier": given.multiplier}
        if given.kind == "average":
            if len(used) < count:
                address += f"{{{subscripts[0]}:{subscripts[-1]}}}"
            keys |= {"method": {v: k for k, v in SCALES.items()}[given.scale], "k": given.target}
        else:
            keys |= {"r": given.order, "log_scale": given.scale == "log"}
            keys |= {"lower_bound": places[0], "upper_bound": places[-1]}
        yield block("additional_prior", script.label("prior", label), **keys, parameter=address)
