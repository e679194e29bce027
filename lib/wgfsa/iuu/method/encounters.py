"""The encounter simulation: IUU cruises placed at random against a year's patrols."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wgfsa.iuu.method import patrols
from wgfsa.iuu.method.fishing_year import FishingYear
from wgfsa.streams import stream

_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Cruises:
    """Simulated cruises. Times are in days from the start of the fishing year."""

    arrival: np.ndarray
    fished_days: np.ndarray
    assumed_days: np.ndarray
    """D of equation 1 for a cruise that was seen, and 0 for one that was not."""

    @property
    def seen(self) -> np.ndarray:
        return self.assumed_days > 0

    @property
    def p(self) -> float:
        """Days fished over days assumed; Agnew & Kirkwood (2005), equation 2."""
        return (
            float(self.fished_days.sum() / self.assumed_days.sum()) if self.seen.any() else np.nan
        )

    @property
    def p_se(self) -> float:
        """The Monte Carlo standard error of that ratio: √Σ(fished − pD)² / ΣD."""
        residuals = self.fished_days - self.p * self.assumed_days
        return float(np.sqrt((residuals**2).sum()) / max(self.assumed_days.sum(), 1))

    def draw_p(self, draws: int, rng: np.random.Generator) -> np.ndarray:
        """Values of p for single sightings.

        A sighting stands for its own cruise and for the unseen ones simulated since the sighting
        before. Sightings are picked in proportion to D, which makes the mean of the draws `p`.
        """
        assumed = self.assumed_days[self.seen]
        # Unseen cruises after the last sighting go round to the first.
        owner = (np.cumsum(self.seen) - self.seen) % len(assumed)
        fished = np.bincount(owner, self.fished_days)
        return rng.choice(fished / assumed, draws, p=assumed / assumed.sum())


def simulate(
    first_day: np.ndarray,
    last_day: np.ndarray,
    probability: np.ndarray,
    year_days: int,
    cruise_days: tuple[int, int],
    cruises: int,
    rng: np.random.Generator,
) -> Cruises:
    """Cruises in one area, whose searches each fall on a day from `first_day` to `last_day`.

    A cruise arrives at a time a, uniform over the year, and plans to leave at b. Each search
    between a and b finds it with that search's `probability`. If the first to do so is at s, then

        D = L − E, from the search before s (or the year's start) to the one after (or its end);
        it leaves at min(b, s + u (n − s)), where u, its haste, is uniform from 0 to 1, and n is
        the first day on which a later search can fall.

    A cruise that is never found has D = 0, and leaves at b. Within a batch, an array has a row for
    each cruise and a column for each search.
    """
    arrival = rng.uniform(0, year_days, cruises)
    planned_end = np.minimum(arrival + rng.uniform(*cruise_days, cruises), year_days)
    haste = rng.random(cruises)
    departure, assumed = planned_end.copy(), np.zeros(cruises)
    step = max(_CELLS_AT_ONCE // max(len(first_day), 1), 1)
    for start in range(0, cruises if len(first_day) else 0, step):
        batch = np.arange(start, min(start + step, cruises))
        shape = (len(batch), len(first_day))
        search = rng.integers(first_day, last_day, shape, endpoint=True) + 0.5  # at noon
        present = (search >= arrival[batch, None]) & (search <= planned_end[batch, None])
        finds = present & (rng.random(shape) < probability)
        seen = finds.any(axis=1)
        batch, search, finds = batch[seen], search[seen], finds[seen]
        sighting = np.where(finds, search, np.inf).min(axis=1, keepdims=True)
        later = search > sighting
        earliest = np.where(search < sighting, search, 0).max(axis=1).clip(min=0)
        latest = np.where(later, search, year_days).min(axis=1).clip(max=year_days)
        assumed[batch] = latest - earliest
        # Once seen, a vessel leaves at a random time before the next patrol sets out.
        next_patrol = np.where(later, first_day + 0.5, year_days).min(axis=1).clip(max=year_days)
        grace = np.maximum(next_patrol - sighting[:, 0], 0)
        departure[batch] = np.minimum(planned_end[batch], sighting[:, 0] + haste[batch] * grace)
    return Cruises(arrival, departure - arrival, assumed)


class Encounters:
    """The simulation for any year, area and length of cruise of one patrol calendar."""

    def __init__(
        self,
        passes: pd.DataFrame,
        calendar: FishingYear,
        cruise_days: Mapping[str, tuple[int, int]],
        cruises: int,
        seed: int,
    ) -> None:
        self.passes = passes
        self.calendar = calendar
        self.cruise_days = cruise_days
        self.count = cruises
        self.seed = seed
        self._recent: dict[tuple[object, ...], Cruises] = {}
        self._searches: dict[tuple[int, str], list[np.ndarray]] = {}

    def _searches_of(self, year: int, area: str) -> list[np.ndarray]:
        """Their first days and last days, from the start of the year, and their probabilities."""
        if (year, area) not in self._searches:
            searches = patrols.in_year(self.passes, area, year, self.calendar)
            first = self.calendar.first_day(year)
            self._searches[year, area] = [
                (searches.start - first).dt.days.to_numpy(),
                (searches.end - first).dt.days.to_numpy(),
                searches.probability.to_numpy(),
            ]
        return self._searches[year, area]

    def searched(self, year: int, area: str) -> bool:
        return len(self._searches_of(year, area)[0]) > 0

    def cruises(self, year: int, area: str, length: str, evasion: float = 0) -> Cruises:
        """Areas that were searched alike get the same cruises, and so the same p."""
        first_day, last_day, probability = self._searches_of(year, area)
        calendar = (first_day, last_day, probability * (1 - evasion))
        key = (year, length, *(column.tobytes() for column in calendar))
        if key not in self._recent:
            if len(self._recent) * self.count > 5 * _CELLS_AT_ONCE:
                self._recent.clear()
            self._recent[key] = simulate(
                *calendar,
                self.calendar.length(year),
                self.cruise_days[length],
                self.count,
                stream(self.seed, "cruises", year, length),
            )
        return self._recent[key]
