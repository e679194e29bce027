"""Vessels' tag survival and detection, by case and control; after Mormede & Dunn (2012).

A haul has n fish at risk and m recaptures: for detection, the fish scanned and the tags found on
them; for survival, the fish released and those of them that anyone later caught.
"""

from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import model_validator
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from wgfsa.inputs.keys import Named, NonNegative, Positive, Settings
from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import Z
from wgfsa.streams import stream

EARTH_RADIUS_KM = 6371.0
RATES = {"survival": ("released", "returned"), "detection": ("scanned", "found")}
"""The columns of n and m."""
# Ties together any vessels that never fished near one another, and is too small to move others.
_FAINT = 1e-6


class RateEstimate(Settings):
    distance_km: Annotated[Positive, Named("Distance to control hauls", "km")] = 20
    """Other vessels' hauls of the season within this distance are a haul's controls."""
    scaling: Literal["best", "cap"] = "best"
    """A rate is relative to the best vessels, or is the index capped at 1."""
    least_expected: NonNegative = 5
    """A vessel that expects fewer recaptures gets no rate, and takes the fleet's mean."""

    @model_validator(mode="before")
    @classmethod
    def _from_word(cls, value: Any) -> Any:
        return {} if value == "estimate" else value


def estimate(hauls: pd.DataFrame, settings: RateEstimate, draws: int, seed: int) -> pd.DataFrame:
    """A row for each vessel, with these columns for `survival` and likewise for `detection`.

    survival_observed and survival_expected are recaptures on the hauls that have a control, and
    survival_index is their ratio. survival is the rate, which is survival_best or survival_cap.
    The index and the rate have 95% limits, `_lower` and `_upper`, from resampling each vessel's
    hauls. `hauls` has season, vessel, latitude, longitude and the columns of `RATES`.
    """
    hauls = hauls.sort_values(list(hauls), ignore_index=True)
    vessels = pd.Index(sorted(hauls.vessel.unique()), name="vessel")
    columns: dict[str, Floats] = {}
    for name, (n, m) in RATES.items():
        cases = hauls.assign(n=hauls[n], m=hauls[m], vessel=vessels.get_indexer(hauls.vessel))
        observed, expected, pairs = _compare(
            cases[cases.n > 0], len(vessels), settings.distance_km, draws, stream(seed, name)
        )
        index = observed / np.where(expected > 0, expected, np.nan)
        rated = np.flatnonzero((expected[0] > 0) & (expected[0] >= settings.least_expected))
        scaled = {way: np.full_like(index, np.nan) for way in ("best", "cap")}
        if len(rated) > 1:
            scaled["cap"][:, rated] = index[:, rated].clip(max=1)
            scaled["best"][:, rated] = _against_the_best(pairs[:, rated][:, :, rated])
        columns |= {f"{name}_observed": observed[0], f"{name}_expected": expected[0]}
        columns |= {f"{name}_{way}": rates[0] for way, rates in scaled.items()}
        for key, values in {f"{name}_index": index, name: scaled[settings.scaling]}.items():
            lower, upper = pd.DataFrame(values[1:]).quantile([0.025, 0.975]).to_numpy()
            columns |= {key: values[0], f"{key}_lower": lower, f"{key}_upper": upper}
    return pd.DataFrame(columns, vessels).reset_index()


def on_sphere_km(longitude: pd.Series, latitude: pd.Series) -> Floats:
    """Positions in three dimensions. Over 1 000 km, a chord is 0.1% shorter than its arc."""
    lon, lat = np.radians(longitude.to_numpy(float)), np.radians(latitude.to_numpy(float))
    axes = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return EARTH_RADIUS_KM * np.column_stack(axes)


def _compare(
    hauls: pd.DataFrame, vessels: int, distance_km: float, draws: int, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Recaptures observed and expected [draw, vessel], and `pairs` [draw, vessel, other vessel].

    `pairs` sums one vessel's m times the other's n over neighbouring hauls, each divided by the
    mean of the two hauls' fish within reach. Draw 0 is the data as they are.
    """
    observed, expected = np.zeros((2, draws + 1, vessels))
    pairs = np.zeros((draws + 1, vessels, vessels))
    for _, season in hauls.groupby("season"):
        vessel, n, m = season.vessel.to_numpy(), season.n.to_numpy(float), season.m.to_numpy(float)
        if not m.any():
            continue
        tree = KDTree(on_sphere_km(season.longitude, season.latitude))
        ends = tree.query_pairs(distance_km, output_type="ndarray")
        ends = ends[vessel[ends[:, 0]] != vessel[ends[:, 1]]]
        case, control = np.concatenate([ends, ends[:, ::-1]]).T
        near = csr_array((np.ones(len(case)), (case, control)), shape=(len(n), len(n)))
        member = np.eye(vessels)[vessel]
        times = np.ones((len(n), draws + 1))
        for rows in season.groupby("vessel").indices.values():
            times[rows, 1:] = rng.multinomial(len(rows), np.full(len(rows), 1 / len(rows)), draws).T
        fish, tags = times * n[:, None], times * m[:, None]
        hits = np.flatnonzero(m)
        their_fish, their_tags = near @ fish, near[:, hits] @ tags[hits]
        observed += (tags * (their_fish > 0)).T @ member
        expected += (fish * their_tags / np.where(their_fish > 0, their_fish, 1)).T @ member
        reach = n + their_fish[:, 0]
        shared = csr_array((2 / (reach[case] + reach[control]), (case, control)), near.shape)[hits]
        for other, rows in season.groupby("vessel").indices.items():
            pairs[:, :, other] += (tags[hits] * (shared[:, rows] @ fish[rows])).T @ member[hits]
    return observed, expected, pairs


def _against_the_best(pairs: Floats) -> Floats:
    """Rates [draw, vessel] at which each vessel's recaptures balance those of its controls.

    An index compares a vessel with controls that have faults of their own, and so overstates the
    differences. The highest of several noisy rates is too high, so 1 is the pooled rate of all the
    vessels that cannot be told from the best.

    With P[v, w] the `pairs`, the rates r solve Σ_w P[v, w] r[w] = r[v] Σ_w P[w, v] for each vessel
    v. That fixes only their ratios, so Σ r = 1 is added to every equation. The best vessel has the
    highest lower limit of ln r, and the pool's rate is Σ m / Σ (m / r), where m[v] = Σ_w P[v, w].
    """
    size = pairs.shape[1]
    pairs = pairs + _FAINT * (1 - np.eye(size))
    won, lost = pairs.sum(axis=2), pairs.sum(axis=1)
    balance = pairs - lost[:, :, None] * np.eye(size)
    rates = np.linalg.solve(balance + 1, np.ones((len(pairs), size, 1)))[..., 0].clip(1e-12)
    logs = np.log(rates)
    variance = logs[1:].var(axis=0)
    best = np.argmax(logs - Z * np.sqrt(variance), axis=1)
    gap = logs[np.arange(len(logs)), best][:, None] - logs
    pooled = gap <= Z * np.sqrt(variance + variance[best][:, None])
    level = (won * pooled).sum(axis=1) / (won / rates * pooled).sum(axis=1)
    return (rates / level[:, None]).clip(max=1)
