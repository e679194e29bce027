"""`wgfsa export-casal2`: the files, once they have been read back to the same objective."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.reading import Reading
from wgfsa.stock_assessment.method.fitting.mode import run_as_given
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.building import build
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.reading.casal2.convert import write_new
from wgfsa.stock_assessment.reading.casal2.reader import read_casal2
from wgfsa.stock_assessment.reading.parameters import Parameters
from wgfsa.stock_assessment.writing.casal2.observations import estimation, observations
from wgfsa.stock_assessment.writing.casal2.population import population
from wgfsa.stock_assessment.writing.casal2.script import Script, block

_TOLERANCE = 1e-3
_REPORTS = {"objective": "objective_function", "estimates": "estimate_value"}


def export(
    file: Path,
    folder: Path,
    changes: Sequence[str] = (),
    warn: Callable[[str], None] = lambda _: None,
) -> list[Path]:
    """Write into `folder`, and return the files, `config.csl2` first. Nothing is overwritten.

    `file` is a parameter file, and `changes` are as for --set.
    """
    request = Request()
    request.add_file(file)
    for change in changes:
        request.add_change(change)
    given = request.checked(Parameters)
    reading = Reading(season_start=given.first_day())
    data = given.read(reading)
    reading.raise_faults()
    spec, model = data.specification, data.model
    for message in reading.warnings:
        warn(message)
    if given.reweight:
        warn("The sample sizes are written as given, before any reweighting.")
    if faults := inexpressible(spec, model):
        listed = "".join(f"\n{setting}: the nearest is {nearest}" for setting, nearest in faults)
        raise InputError(
            f"Casal2 cannot express these settings. Change them, in the file or by --set:{listed}"
        )
    script, objective = Script(spec, model), float(run_as_given(model).evaluation.objective)
    reports = [block("report", label, type=kind) for label, kind in _REPORTS.items()]
    parts = {
        "population.csl2": "".join(population(script)),
        "observations.csl2": "".join(observations(script)),
        "estimation.csl2": "".join(estimation(script)),
        "reports.csl2": "".join(reports)
        + block("report", "SSB", type="derived_quantity", derived_quantity="SSB"),
    }
    _read_back("".join(parts.values()), objective)
    includes = "".join(f'!include "{name}"\n' for name in parts)
    check = block(
        "assert", "wgfsa", type="objective_function", value=objective, tolerance=_TOLERANCE
    )
    texts = {
        "config.csl2": f"# Test the translation with: casal2 -r\n{includes}\n{check}",
        "estimate.csl2": f"# Fit the model with: casal2 -e -c estimate.csl2\n{includes}",
        **parts,
    }
    heading = "# Written by wgfsa export-casal2."
    if given.simulated:
        heading += " The data are simulated."
    return write_new({folder / name: f"{heading}\n{text}" for name, text in texts.items()})


def inexpressible(spec: Specification, model: Model) -> list[tuple[str, str]]:
    """Each setting in force that Casal2 lacks, with the nearest that it has."""
    settings, arrays, unknowns = spec.settings, model.arrays, model.unknowns
    tagged, lives = arrays.tags.released.any(), settings.biology.sexes.values()
    curves = [c.shape if c else "logistic" for c in (life.maturity for life in lives)]
    needed = {
        "recaptured_fish": ("kept", arrays.tags.removed is not None and arrays.tags.removed.any()),
        "tag_loss": ("constant_rate", tagged),
        "tagging_deaths": ("kept", not np.allclose(arrays.tags.leaving, arrays.tags.surviving)),
        "logistic_tails": (
            "cut",
            "logistic" in (*curves, *arrays.plan.shapes, *arrays.plan.mortality_shapes),
        ),
    }
    hints = {"tag_loss": ", with each season's rate and tags under 'cohort_loss'"}
    lacking = [
        (f"conventions.{key}={given}", f"conventions.{key}={nearest}{hints.get(key, '')}")
        for key, (nearest, matters) in needed.items()
        if matters and (given := getattr(settings.conventions, key)) != nearest
    ]
    if settings.recaptures.scanned_as == "catch" and len(arrays.recaptured.season):
        nearest = (
            "population, with the main fishery as 'selectivity_of' and 'tagged_selectivity_of'"
        )
        lacking.append(("recaptures.scanned_as=catch", f"recaptures.scanned_as={nearest}"))
    for index in arrays.indices:
        if index.normal is not None:
            key = f"fisheries.{model.fisheries[index.fishery]}.catchability"
            lacking.append((f"{key}=nuisance, with a normal prior", f"{key}=free"))
    ages = arrays.ages
    caught = np.array([arrays.plan.age_views[view].from_catch for view in ages.view], bool)
    samples = [
        ("ages", *pair) for pair in zip(ages.fishery[caught], ages.season[caught], strict=True)
    ]
    samples += [
        ("lengths", b.fishery, y) for b in arrays.lengths if b.view.from_catch for y in b.season
    ]
    for kind, f in dict.fromkeys((k, f) for k, f, y in samples if not arrays.fishing.catches[y, f]):
        key = f"fisheries.{model.fisheries[f]}.{kind}_from"
        lacking.append((f"{key}=catch, in a season with none", f"{key}=population"))
    for shape, places in zip(arrays.plan.shapes, arrays.layout.selectivity, strict=True):
        for at in set(places[:, 3]) if shape == "by_age" else ():
            if unknowns.free[at] or unknowns.values[at] != 1:
                lacking.append(
                    (f"estimates.{unknowns.names[at]}", "a height of 1, with each age scaled")
                )
    return list(dict.fromkeys(lacking))


def _read_back(text: str, objective: float) -> None:
    failed = "The model cannot be written for Casal2, so nothing was."
    try:
        again = read_casal2(Path("export.csl2"), None, lambda _: text, lambda _: None)
        read_back = float(run_as_given(build(again)).evaluation.objective)
    except InputError as error:
        raise InputError(f"{failed} Reading it back gave: {error}") from None
    if abs(read_back - objective) > _TOLERANCE / 10:
        raise InputError(
            f"{failed} Read back, its objective is {read_back:.4f}, not {objective:.4f}."
        )
