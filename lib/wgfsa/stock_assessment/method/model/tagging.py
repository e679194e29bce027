"""The model's arrays of tag releases, tag loss and recaptures; section 4.2 of the annex.

A cohort is one season's releases. An event is those of them that share a step, a fishery, an
initial mortality and a number in the column `event`. Shapes are given in the axes of `arrays.py`.
"""

from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.special import gammaln

from wgfsa.errors import InputError, suggestion
from wgfsa.stock import curves
from wgfsa.stock_assessment.method.model.annual_cycle import events
from wgfsa.stock_assessment.method.model.arrays import Array, Recaptured, Tags
from wgfsa.stock_assessment.method.model.keys import CohortLoss
from wgfsa.stock_assessment.method.model.observations import length_class
from wgfsa.stock_assessment.method.model.specification import Specification

MOST_EVENTS = 30


def tags_on_each(releases: pd.DataFrame, double_tagged_from: int) -> pd.Series:
    """Where the releases do not say, one tag before `double_tagged_from` and two from then on."""
    return releases.tags.fillna(1 + (releases.season >= double_tagged_from))


def tag_arrays(spec: Specification, cohorts: Array) -> tuple[Tags, Array, list[tuple[int, int]]]:
    """The releases, the share of tags kept (step, y, k), and each step's range of events.

    Of the fish that are marked, (1 − initial mortality) × the share still tagged after the initial
    loss join the cohort. All leave the untagged, unless those that tagging kills are `kept` there.
    """
    settings, seasons = spec.settings, np.array(spec.seasons)
    conventions, rows = settings.conventions, _releases(spec)
    kept, initial = _retention(spec, rows, cohorts)
    groups = list(rows.groupby(["season", "step", "event", "fishery", "initial_mortality"]))
    ends = _event_bounds(spec, [(season, step) for (season, step, *_), _ in groups])
    released = np.zeros((len(seasons), ends[-1], len(settings.length_bins_cm) - 1))
    surviving, leaving = np.zeros((2, *released.shape[:2]))
    fishery = np.zeros(released.shape[:2], int)
    next_event = np.tile(ends[:-1], (len(seasons), 1))  # y, step
    for (season, step, _, fleet, mortality), event in groups:
        y, k = season - seasons[0], np.searchsorted(cohorts, season)
        e = next_event[y, step]
        next_event[y, step] += 1
        np.add.at(released[y, e], event["at"].to_numpy(), event.released.to_numpy())
        surviving[y, e], fishery[y, e] = (1 - mortality) * initial[k], fleet
        leaving[y, e] = 1 - mortality if conventions.tagging_deaths == "kept" else 1
    tags = Tags(
        released=released,
        surviving=surviving,
        leaving=leaving,
        fishery=fishery if conventions.tag_allocation == "selected" else None,
        cohort=(seasons[:, None] == cohorts).astype(float),
        removed=_by_class(spec, cohorts) if conventions.recaptured_fish == "removed" else None,
        timing=np.float64(settings.recaptures.timing),
        limit=settings.tag_penalty.limit,
    )
    return tags, kept, list(pairwise(ends))


def _releases(spec: Specification) -> pd.DataFrame:
    """With defaults filled in, and as positions: length class (`at`), `fishery` and `step`."""
    settings, given, names = spec.settings, spec.tables["tag_releases"], list(spec.fisheries)
    selected = settings.conventions.tag_allocation == "selected"
    steps = {
        name: spec.step(name or None, "tag_releases, step", "tag_release")
        for name in given.step.fillna("").unique()
    }
    return given.assign(
        at=length_class(given.length_cm, settings.length_bins_cm),
        tags=tags_on_each(given, settings.tagging.double_tagged_from),
        initial_mortality=given.initial_mortality.fillna(settings.tagging.initial_mortality),
        event=given.event.fillna(0),
        fishery=[names.index(name) for name in given.fishery] if selected else 0,
        step=[steps[name] for name in given.step.fillna("")],
    ).sort_values(["season", "at", "tags", "released"])


def _event_bounds(spec: Specification, releases: list[tuple[int, int]]) -> list[int]:
    """Where each step's events start on the axis e, and where the last end.

    `releases` has the season and step of each event. A step has room for the most that it has in
    any season, and in the other seasons its spare events release nothing.
    """
    counts = np.zeros((len(spec.seasons), len(spec.steps)), int)
    for season, step in releases:
        counts[season - spec.first_season, step] += 1
    if (most := counts.max()) > MOST_EVENTS:
        raise InputError(
            f"One season has {most} tag releases that differ in event, fishery or initial "
            f"mortality, over the limit of {MOST_EVENTS}. Pool some."
        )
    return np.r_[0, counts.max(0).cumsum()].tolist()


def recapture_constant(observed: Array, scanned: Array) -> Array:
    """The part of a binomial score that no parameter changes: −Σ_l log C(scanned, observed)."""
    ways = gammaln(scanned + 1) - gammaln(scanned - observed + 1) - gammaln(observed + 1)
    return -ways.sum(-1)


def recapture_arrays(spec: Specification, cohorts: Array) -> Recaptured:
    """A row for each cohort in each season in which it is fitted and some fish were scanned."""
    settings, rows = spec.settings, spec.tables["scanned"].sort_values("scanned")
    given, names = settings.recaptures, list(spec.fisheries)
    scanned = np.zeros((len(spec.seasons), len(settings.length_bins_cm) - 1))
    where = (rows.season - spec.first_season, length_class(rows.length_cm, settings.length_bins_cm))
    np.add.at(scanned, where, rows.scanned)
    pairs = [
        (y, k)
        for k, cohort in enumerate(cohorts)
        for y, season in enumerate(spec.seasons)
        if given.fits(cohort, season) and scanned[y].any()
    ]
    season, cohort = np.array(pairs, int).reshape(-1, 2).T.copy()
    observed = _by_class(spec, cohorts)[season, cohort]

    def by_row(key: str, usual: float) -> Array:
        by_cohort = [getattr(given.cohorts.get(release), key, None) for release in cohorts[cohort]]
        return np.array([value or usual for value in by_cohort], float)

    def curve(key: str) -> Array | None:
        if (name := getattr(given, key)) and name not in names:
            raise InputError(f"recaptures.{key}: no fishery is '{name}'. {suggestion(name, names)}")
        return np.int64(names.index(name)) if name else None

    detection = by_row("detection", settings.tagging.detection)
    return Recaptured(
        season=season,
        cohort=cohort,
        observed=observed,
        scanned=scanned[season],
        constant=recapture_constant(observed, scanned[season]),
        used=np.ones(len(season)),
        detection=detection / by_row("overlap", given.overlap),
        dispersion=by_row("dispersion", given.dispersion),
        floor=np.float64(settings.floors.recaptures),
        as_catch=np.float64(given.scanned_as == "catch"),
        curve=curve("selectivity_of"),
        tagged_curve=curve("tagged_selectivity_of"),
    )


def loss_rates(loss: CohortLoss, years: Array) -> Array:
    """The instantaneous rate at which fish cease to be tagged, `years` after the loss starts.

    With two tags, each lost at the rate λ, the share with at least one after t years is
    Q(t) = 1 − (1 − exp(−λt))², and the rate in year t is log(Q(t − 1) / Q(t)).
    """
    if loss.tags == 2:
        before, after = (curves.still_tagged((years - n).clip(0), 0, loss.rate, 2) for n in (1, 0))
        return np.log(before.clip(1e-300) / after.clip(1e-300))
    return np.array([loss.by_years.get(year, loss.rate) * (year >= 0) for year in years])


def _retention(spec: Specification, rows: pd.DataFrame, cohorts: Array) -> tuple[Array, Array]:
    """The share of a cohort that stays tagged through each step (step, y, k), and on release (k).

    If tags are lost one by one, a step keeps Q(its end) / Q(its start), and the release Q(0).
    Otherwise a step with the share x of a season's tag loss keeps exp(−x × that season's rate).
    """
    settings, seasons, tagging = spec.settings, np.array(spec.seasons), spec.settings.tagging
    shares = np.array([step.tag_loss for step in spec.steps])
    kept, initial = np.ones((len(shares), len(seasons), len(cohorts))), np.ones(len(cohorts))
    per_tag = settings.conventions.tag_loss == "per_tag"
    losing = tagging.loss_rate if per_tag else settings.cohort_loss
    if len(rows) and losing and not shares.any():
        raise InputError("annual_cycle: tags are lost, but no step has tag_loss. Add it to one.")
    for k, cohort in enumerate(cohorts):
        releases = rows[rows.season == cohort]
        if per_tag and len(releases):
            still = _still_tagged(spec, releases, cohort, shares)
            kept[..., k], initial[k] = still[1:] / still[:-1], still[0, 0]
        elif loss := settings.cohort_loss.get(cohort):
            rates = loss_rates(loss, seasons - (loss.start or cohort)) * (seasons >= cohort)
            kept[..., k] = np.exp(-shares[:, None] * rates)
    return kept, initial


def _still_tagged(spec: Specification, releases: pd.DataFrame, cohort: int, shares: Array) -> Array:
    """Q, the share of a cohort with any tag, by boundary between steps (1 + steps) and season.

    A tag is still on after t years with the chance z = (1 − initial loss) exp(−λt). If the share D
    of the fish that survived tagging have two, Q = (1 − D) z + D (1 − (1 − z)²). Time runs by the
    steps' `shares` of tag loss, from the first step in which the cohort has a release.
    """
    tagging, order, seasons = spec.settings.tagging, events(spec.steps), np.array(spec.seasons)
    release = order.index(("tag_release", spec.steps[releases.step.min()]))
    before_release = sum(step.tag_loss for name, step in order[:release] if name == "tag_loss")
    years = (np.r_[0, shares.cumsum()][:, None] + seasons - cohort - before_release).clip(0)
    alive = releases.released * (1 - releases.initial_mortality)
    double = alive[releases.tags == 2].sum() / alive.sum() if alive.sum() else 0
    one, two = (
        curves.still_tagged(years, tagging.initial_loss, tagging.loss_rate, tags) for tags in (1, 2)
    )
    return ((1 - double) * one + double * two).clip(1e-300)


def _by_class(spec: Specification, cohorts: Array) -> Array:
    """Recaptures by season, cohort and length class."""
    edges = spec.settings.length_bins_cm
    rows = spec.tables["tag_recaptures"].sort_values("recaptured")
    rows = rows[(rows.season > rows.release_season) & (rows.recaptured > 0)]
    recaptures = np.zeros((len(spec.seasons), len(cohorts), len(edges) - 1))
    cohort = np.searchsorted(cohorts, rows.release_season)
    where = (rows.season - spec.first_season, cohort, length_class(rows.length_cm, edges))
    np.add.at(recaptures, where, rows.recaptured)
    return recaptures
