"""A sensitivity run's extra removals, as given or from another paper's report."""

import math

import numpy as np

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown
from wgfsa.stock_assessment.method.further_runs.sensitivities import Origin
from wgfsa.stock_assessment.method.model.arrays import Array, Model
from wgfsa.stock_assessment.reading.doubts import say
from wgfsa.stock_assessment.reading.run_keys import Removals, Sensitivity

# For each paper: its result, the quantity in tonnes, its name for a season, and its statistics.
_REPORTS = {
    "lost_gear": ("losses", "tonnes", "season", ("estimate", "p10", "p90")),
    "iuu": ("estimates", "fish", "year", ("mean", "median", "lower", "upper")),
}
_LOST_GEAR_SCENARIO = "base"


def extra_catches(
    run: Sensitivity, model: Model, reading: Reading, simulated: bool
) -> tuple[Array, tuple[Origin | None, ...]]:
    """Tonnes by season and fishery, and the report behind each of the run's extra removals."""
    catches, where = model.arrays.fishing.catches, f"The sensitivity run '{run.name}'"
    reported, extra = catches.sum(1), np.zeros_like(catches)
    origins = []
    for removals in run.extra_removals:
        origin = None
        if removals.share is not None:
            tonnes = removals.share * reported
        else:
            given = removals.catch_t or {}
            if removals.report:
                given, origin = _from_report(removals, model, reading, where, simulated)
            outside = sorted(set(given) - set(model.seasons))
            if len(outside) == len(given):
                raise InputError(f"{where} has no extra removals within the model's seasons.")
            if outside:
                reading.warn(
                    say("removals_outside_model", run=run.name, seasons=outside),
                    name="removals_outside_model",
                )
            if origin and (end := origin.covered[-1]) < model.seasons[-1]:
                reading.warn(
                    say("removals_stop_short", run=run.name, end=end, last=model.seasons[-1]),
                    "Name a later report, or add 'catch_t' for those seasons.",
                    name="removals_stop_short",
                )
            tonnes = np.array([given.get(season, 0.0) for season in model.seasons])
        if removals.fishery:
            if removals.fishery not in model.fisheries:
                advice = suggestion(removals.fishery, model.fisheries)
                raise InputError(f"{where}: no fishery is '{removals.fishery}'. {advice}")
            shares = np.array(model.fisheries) == removals.fishery
        elif len(idle := model.seasons[(tonnes > 0) & (reported == 0)]):
            raise InputError(
                f"{where} has extra removals in {idle[0]}, when there is no catch to share them "
                "like. Give them a 'fishery'."
            )
        else:
            shares = catches / np.where(reported > 0, reported, 1)[:, None]
        extra += removals.scale * tonnes[:, None] * shares
        origins.append(origin)
    return extra, tuple(origins)


def _from_report(
    removals: Removals, model: Model, reading: Reading, where: str, simulated: bool
) -> tuple[dict[int, float], Origin]:
    assert removals.report
    try:
        report = reading.report(removals.report)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    where = f"{where}: {shown(removals.report)}"
    if report.analysis not in _REPORTS:
        raise InputError(f"{where} is not a lost-gear or IUU report. Name one of those.")
    if report.simulated and not simulated:
        raise InputError(f"{where} is from simulated data. Name another, or set 'simulated: true'.")
    result, quantity, time, statistics = _REPORTS[report.analysis]
    listed = report.results.get(result)
    records = [
        record
        for record in (listed if isinstance(listed, list) else [])
        if isinstance(record, dict)
        and record.get("quantity") == quantity
        and isinstance(record.get(time), int)
    ]
    scenarios = list(dict.fromkeys(str(record.get("scenario")) for record in records))
    usual = _LOST_GEAR_SCENARIO if report.analysis == "lost_gear" else "".join(scenarios[:1])
    scenario = removals.scenario or usual
    if scenario not in scenarios:
        raise InputError(f"{where} has no scenario '{scenario}'. {suggestion(scenario, scenarios)}")
    # Either paper's central value may be asked for by either name.
    central = removals.statistic in (None, "estimate", "mean")
    statistic = statistics[0] if central else str(removals.statistic)
    if statistic not in statistics:
        raise InputError(f"{where} has no '{statistic}'. Choose from: {', '.join(statistics)}.")
    removed_t: dict[int, float] = {}
    for record in (record for record in records if str(record.get("scenario")) == scenario):
        season, tonnes = record[time], record.get(statistic)
        if tonnes is None:
            statement = say("removals_unknown", season=season)
            reading.warn(statement, name="removals_unknown", where=where)
        elif (
            season in removed_t or not isinstance(tonnes, int | float) or not 0 <= tonnes < math.inf
        ):
            raise InputError(f"{where} is damaged in {season}. Run its paper again.")
        else:
            removed_t[season] = float(tonnes)
    covered = tuple(sorted(season for season in removed_t if season in model.seasons))
    return removed_t, Origin(report.analysis, report.season, scenario, covered)
