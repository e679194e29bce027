"""The model's arrays of tag releases, tag loss and recaptures."""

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
    return releases.tags.fillna(1 + (releases.season >= double_tagged_from))


def tag_arrays(spec: Specification, cohorts: Array) -> tuple[Tags, Array, list[tuple[int, int]]]:
    """Also the share of tags kept, by step, season and cohort, and each step's range of events."""
    settings, seasons, names = spec.settings, np.array(spec.seasons), list(spec.fisheries)
    tagging, conventions = settings.tagging, settings.conventions
    selected, given = conventions.tag_allocation == "selected", spec.tables["tag_releases"]
    steps = {
        name: spec.step(name or None, "tag_releases, step", "tag_release")
        for name in given.step.fillna("").unique()
    }
    rows = given.assign(
        at=length_class(given.length_cm, settings.length_bins_cm),
        tags=tags_on_each(given, tagging.double_tagged_from),
        initial_mortality=given.initial_mortality.fillna(tagging.initial_mortality),
        event=given.event.fillna(0),
        fishery=[names.index(name) for name in given.fishery] if selected else 0,
        step=[steps[name] for name in given.step.fillna("")],
    ).sort_values(["season", "at", "tags", "released"])
    kept, initial = _retention(spec, rows, cohorts)
    groups = list(rows.groupby(["season", "step", "event", "fishery", "initial_mortality"]))
    filled = np.zeros((len(seasons), len(spec.steps)), int)
    for (season, step, *_), _ in groups:
        filled[season - seasons[0], step] += 1
    if (most := filled.max()) > MOST_EVENTS:
        raise InputError(
            f"One season has {most} tag releases that differ in event, fishery or initial "
            f"mortality, over the limit of {MOST_EVENTS}. Pool some."
        )
    ends = np.r_[0, filled.max(0).cumsum()].tolist()
    released = np.zeros((len(seasons), ends[-1], len(settings.length_bins_cm) - 1))
    surviving, leaving = np.zeros((2, *released.shape[:2]))
    fishery, filled[:] = np.zeros(released.shape[:2], int), ends[:-1]
    for (season, step, _, fleet, mortality), event in groups:
        y, k = season - seasons[0], np.searchsorted(cohorts, season)
        e = filled[y, step]
        np.add.at(released[y, e], event["at"].to_numpy(), event.released.to_numpy())
        surviving[y, e], fishery[y, e] = (1 - mortality) * initial[k], fleet
        leaving[y, e] = 1 - mortality * (conventions.tagging_deaths == "kept")
        filled[y, step] += 1
    tags = Tags(
        released,
        surviving,
        leaving,
        fishery if selected else None,
        (seasons[:, None] == cohorts).astype(float),
        _by_class(spec, cohorts) if conventions.recaptured_fish == "removed" else None,
        np.float64(settings.recaptures.timing),
        settings.tag_penalty.limit,
    )
    return tags, kept, list(pairwise(ends))


def recapture_constant(observed: Array, scanned: Array) -> Array:
    ways = gammaln(scanned + 1) - gammaln(scanned - observed + 1) - gammaln(observed + 1)
    return -ways.sum(-1)


def recapture_arrays(spec: Specification, cohorts: Array) -> Recaptured:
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
        own = [getattr(given.cohorts.get(release), key, None) for release in cohorts[cohort]]
        return np.array([value or usual for value in own], float)

    def curve(key: str) -> Array | None:
        if (name := getattr(given, key)) and name not in names:
            raise InputError(f"recaptures.{key}: no fishery is '{name}'. {suggestion(name, names)}")
        return np.int64(names.index(name)) if name else None

    return Recaptured(
        season,
        cohort,
        observed,
        scanned[season],
        recapture_constant(observed, scanned[season]),
        np.ones(len(season)),
        by_row("detection", settings.tagging.detection) / by_row("overlap", given.overlap),
        by_row("dispersion", given.dispersion),
        np.float64(settings.floors.recaptures),
        np.float64(given.scanned_as == "catch"),
        curve("selectivity_of"),
        curve("tagged_selectivity_of"),
    )


def loss_rates(loss: CohortLoss, years: Array) -> Array:
    """The instantaneous rate at which fish cease to be tagged, `years` after the loss starts."""
    if loss.tags == 2:
        before, after = (curves.still_tagged((years - n).clip(0), 0, loss.rate, 2) for n in (1, 0))
        return np.log(before.clip(1e-300) / after.clip(1e-300))
    return np.array([loss.by_years.get(year, loss.rate) * (year >= 0) for year in years])


def _retention(spec: Specification, rows: pd.DataFrame, cohorts: Array) -> tuple[Array, Array]:
    """The share of each cohort that stays tagged through each step, and on release."""
    settings, seasons, tagging = spec.settings, np.array(spec.seasons), spec.settings.tagging
    shares = np.array([step.tag_loss for step in spec.steps])
    kept, initial = np.ones((len(shares), len(seasons), len(cohorts))), np.ones(len(cohorts))
    per_tag = settings.conventions.tag_loss == "per_tag"
    losing = tagging.loss_rate if per_tag else settings.cohort_loss
    if len(rows) and losing and not shares.any():
        raise InputError("annual_cycle: tags are lost, but no step has tag_loss. Add it to one.")
    for k, cohort in enumerate(cohorts):
        own = rows[rows.season == cohort]
        if per_tag and len(own):
            order = events(spec.steps)
            release = order.index(("tag_release", spec.steps[own.step.min()]))
            early = sum(step.tag_loss for name, step in order[:release] if name == "tag_loss")
            years = (np.r_[0, shares.cumsum()][:, None] + seasons - cohort - early).clip(0)
            alive = own.released * (1 - own.initial_mortality)
            double = alive[own.tags == 2].sum() / alive.sum() if alive.sum() else 0
            one, two = (
                curves.still_tagged(years, tagging.initial_loss, tagging.loss_rate, tags)
                for tags in (1, 2)
            )
            still = ((1 - double) * one + double * two).clip(1e-300)
            kept[..., k], initial[k] = still[1:] / still[:-1], still[0, 0]
        elif loss := settings.cohort_loss.get(cohort):
            rates = loss_rates(loss, seasons - (loss.start or cohort)) * (seasons >= cohort)
            kept[..., k] = np.exp(-shares[:, None] * rates)
    return kept, initial


def _by_class(spec: Specification, cohorts: Array) -> Array:
    """Recaptures by season, cohort and length class."""
    edges = spec.settings.length_bins_cm
    rows = spec.tables["tag_recaptures"].sort_values("recaptured")
    rows = rows[(rows.season > rows.release_season) & (rows.recaptured > 0)]
    found = np.zeros((len(spec.seasons), len(cohorts), len(edges) - 1))
    cohort = np.searchsorted(cohorts, rows.release_season)
    where = (rows.season - spec.first_season, cohort, length_class(rows.length_cm, edges))
    np.add.at(found, where, rows.recaptured)
    return found
