"""Every input read and checked, as far as a model that is ready to fit."""

from dataclasses import dataclass, field

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown
from wgfsa.stock.plan import UNKNOWN_RECRUITMENTS, is_named
from wgfsa.stock_assessment.method.fitting.agreement import Reference
from wgfsa.stock_assessment.method.further_runs.sensitivities import Variation
from wgfsa.stock_assessment.method.model import year_classes
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.building import build
from wgfsa.stock_assessment.method.model.specification import SEASONAL, Specification
from wgfsa.stock_assessment.reading import doubts
from wgfsa.stock_assessment.reading.borrowing import Borrowed, borrowed
from wgfsa.stock_assessment.reading.casal2.reference import read_with_log
from wgfsa.stock_assessment.reading.doubts import say
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.tables import read_tables


@dataclass(frozen=True)
class Data:
    specification: Specification
    model: Model
    catch_split: dict[str, float]
    redrawn: int
    """How many recent recruitments a projection draws afresh."""
    left_out: dict[str, int]
    """The rows of each table that are for seasons after the model's last."""
    borrowed: Borrowed
    variations: list[Variation] = field(default_factory=list)
    own_inputs: dict[str, tuple[Keys, "Data"]] = field(default_factory=dict)
    """Those of each sensitivity run that sets keys, by its name."""
    last_assessment: tuple[Keys, "Data"] | None = None
    """Where the bridge starts."""
    reported_b0: float | None = None
    """Its B0 at the mode as the `previous` report has it, to show if its files have changed."""
    reference: Reference | None = None
    """What Casal2 found, if its log is given."""


def read_data(parameters: Keys, reading: Reading) -> Data:
    reference = None
    if parameters.casal2:
        files = parameters.casal2, parameters.casal2_values, parameters.casal2_output
        whole, reference = read_with_log(*files, reading, at_estimates=parameters.fit == "none")
        name = shown(parameters.casal2)
    else:
        whole, name = read_tables(parameters, reading), "The table of catches"
    last, label = min(parameters.season, whole.last_season), parameters.season_label
    if last < whole.first_season:
        raise InputError(f"{name} starts in {whole.first_season}, after 'season'. Correct one.")
    if last < parameters.season:
        reading.warn(
            say("catches_stop_short", last=label(last), wanted=label(parameters.season)),
            "Add the later seasons.",
            name="data_stop_short",
            where=name,
        )
    spec = whole.until(last)
    left_out = {key: len(whole.tables[key]) - len(spec.tables[key]) for key in SEASONAL}
    if not parameters.casal2:
        doubts.of_gaps(spec, label, reading)
    doubts.of_values(spec, parameters, reading.warn)
    doubts.of_biology(spec, reading.warn)
    lent = borrowed(parameters, spec)
    if lent.caution:
        reading.warn(lent.caution, f"Set {', '.join(lent.keys)}.", name="toothfish_defaults")
    model = _with_year_classes_in_step(build(spec), whole, reading)
    _check_runs(parameters, model, reading)
    split = _catch_split(parameters, model, reading) if parameters.projects else {}
    redrawn = year_classes.redrawn(model, parameters.projection.redrawn)
    later = {key: n for key, n in left_out.items() if n}
    return Data(spec, model, split, redrawn, later, lent, reference=reference)


def _with_year_classes_in_step(model: Model, whole: Specification, reading: Reading) -> Model:
    """A last year class that was chosen for all the data moves back with an earlier `season`."""
    chosen, season = whole.settings.year_classes.last, int(model.seasons[-1])
    if chosen is None or not model.estimated_year_classes.any():
        return model
    lag = model.arrays.plan.lag
    gap = min(max(whole.last_season - lag - chosen, 0), UNKNOWN_RECRUITMENTS)
    unknown = year_classes.unknown_recruitments(model)
    if season < whole.last_season and unknown < gap:
        reading.warn(
            say(
                "year_classes_cut",
                chosen=chosen,
                data_end=whole.last_season,
                season=season,
                last=season - gap - lag,
            ),
            name="year_classes_cut",
        )
        model = year_classes.estimating_until(model, season - gap)
        if not model.arrays.population.standardised.any():
            model = model.with_arrays(priors=model.arrays.priors._replace(simplex=None))
    elif chosen < (usual := season - UNKNOWN_RECRUITMENTS - lag):
        reading.warn(
            say("year_classes_stop_short", chosen=chosen, usual=usual, season=season),
            "Unless that is meant, raise 'year_classes.last' or remove it; in a Casal2 model, "
            "extend the years that are estimated.",
            name="year_classes_stop_short",
        )
    return model


def _check_runs(parameters: Keys, model: Model, reading: Reading) -> None:
    unknowns, arrays = model.unknowns, model.arrays
    known = [*filter(None, unknowns.names), "natural_mortality"]
    for profile in parameters.profiles:
        if profile.parameter not in known:
            raise InputError(
                f"profiles: the model has no parameter '{profile.parameter}'. "
                + suggestion(profile.parameter, known)
            )
        if profile.parameter == "steepness" and not all(0.2 < h <= 1 for h in profile.values or ()):
            raise InputError("profiles: steepness must be above 0.2 and at most 1. Correct it.")
    changed = [run for run in parameters.sensitivities if run.natural_mortality]
    if arrays.plan.mortality_shapes and changed:
        raise InputError(
            f"The sensitivity run '{changed[0].name}' gives one natural mortality, but the model's "
            "changes with age. Use 'set' to change the curve, or the rate that multiplies it."
        )
    if parameters.fit == "none":
        return
    if not unknowns.free.any():
        raise InputError("The model estimates nothing. Set 'fit: none', or free a parameter.")
    scaled = len(arrays.recaptured.season) or arrays.indices
    if not (scaled or len(arrays.ages.season) or arrays.lengths):
        raise InputError(
            "There is nothing to fit: no proportions at age, recaptures or survey. Add some, or "
            "set 'fit: none' to run the model at the values under 'estimates'."
        )
    if not unknowns.free[arrays.layout.b0]:
        reading.remind(
            f"B0 is not estimated: it is fixed at {unknowns.values[arrays.layout.b0]:g} t."
        )
    elif not scaled:
        reading.warn(say("no_abundance"), "Add a survey, or recaptures.", name="no_abundance")
    if parameters.retrospective >= len(model.seasons):
        raise InputError(f"retrospective: the model has only {len(model.seasons)} seasons.")
    recaptured = len(set(arrays.recaptured.season))
    if parameters.tag_retrospective > recaptured:
        raise InputError(
            f"tag_retrospective: recaptures are fitted in only {recaptured} seasons. Lower it."
        )
    if parameters.projection.recruitment == "recent" and not model.estimated_year_classes.any():
        raise InputError(
            "projection.recruitment: no year class is estimated, so recent recruitment is unknown. "
            "Set 'long_term', or estimate some under 'year_classes'."
        )
    if (asked := parameters.projection.redrawn or 0) > (most := year_classes.redrawn(model, asked)):
        raise InputError(f"projection.redrawn: at most {most} can be drawn afresh.")


def _catch_split(parameters: Keys, model: Model, reading: Reading) -> dict[str, float]:
    split = parameters.projection.catch_split
    for name in split.keys() - set(model.fisheries):
        raise InputError(
            f"projection.catch_split: no fishery is '{name}'. {suggestion(name, model.fisheries)}"
        )
    if not split:
        # Section 5.2 makes no allowance for future IUU catch.
        legal = model.catches.drop(
            columns=[name for name in model.fisheries if is_named(name, "IUU")]
        )
        fished = legal[legal.sum(axis=1) > 0]
        if fished.empty:
            raise InputError("No season has a catch to copy. Give 'projection.catch_split'.")
        split = fished.iloc[-1].to_dict()
        indexed = {model.fisheries[index.fishery] for index in model.arrays.indices}
        for name, catch in split.items():
            if catch and (name in indexed or is_named(name, "survey")):
                season = parameters.season_label(fished.index[-1])
                reading.warn(
                    say("survey_in_split", fishery=name, season=season),
                    "Give 'projection.catch_split' to choose.",
                    name="survey_in_split",
                )
    return {name: share / sum(split.values()) for name, share in split.items() if share}
