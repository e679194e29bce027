"""Annual age-length keys; Grüss, Dunn & Parker (2021), section 4.3."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from wgfsa.inputs.keys import Areas, Named, Probability, Settings, Whole
from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import fish_in
from wgfsa.stock_annex.method.length_frequencies import class_of

POOLED = "Pooled"
Uncovered = Literal["all_seasons", "nearest", "drop"]


class AgeKeys(Settings):
    """How age-length keys are made, and which proportions at age are passed on."""

    separate: Areas = ["N70"]
    """Each of these areas has a key of its own; the rest share one."""
    class_cm: Annotated[float, Field(ge=0.1, le=100), Named("Width of a length class", "cm")] = 5
    """The width of a length class."""
    uncovered: Uncovered = "all_seasons"
    """Where a class with no otolith takes its ages from."""
    most_uncovered: Annotated[Probability, Named("Most of a catch that a key may miss", "%")] = 0.25
    least_otoliths: Annotated[Whole, Field(ge=2), Named("Fewest otoliths in a key")] = 30
    least_sets: Annotated[Whole, Field(ge=2), Named("Fewest sets in a sample")] = 3


def key_of(fishery: str, separate: Sequence[str], resembles: Mapping[str, str]) -> str:
    name = fishery if fishery in separate else resembles.get(fishery, fishery)
    return name if name in separate else POOLED


def keyed(
    otoliths: pd.DataFrame, by_sex: bool, settings: AgeKeys, resembles: Mapping[str, str]
) -> pd.DataFrame:
    """The otoliths that can join a key, with its name, their whole age and their length class."""
    usable = otoliths.season.notna() & ((otoliths.sex != "unknown") | (not by_sex))
    if otoliths.area.notna().any() and settings.separate:
        # A fishery that only borrows a key does not add to it.
        borrowers = [name for name in resembles if name not in settings.separate]
        usable &= otoliths.area.notna() & ~otoliths.area.isin(borrowers)
    aged = otoliths[usable]
    return aged.assign(
        fish=fish_in(aged),
        season=aged.season.astype(int),
        key=aged.area.where(aged.area.isin(settings.separate), POOLED),
        sex=aged.sex if by_sex else "combined",
        age=np.floor(aged.age).astype(int),
        at=class_of(aged.length_cm, settings.class_cm),
    )


def as_frame(otoliths: pd.DataFrame, width_cm: float) -> pd.DataFrame:
    """Every key: the otoliths of each age in a class, and their `proportion` of the class."""
    names = ["season", "key", "sex", "length_cm", "age"]
    classed = otoliths.assign(length_cm=np.round(otoliths["at"] * width_cm, 9))
    counts = classed.groupby(names).fish.sum().rename("otoliths").reset_index()
    in_class = counts.groupby(names[:-1]).otoliths.transform("sum")
    return counts.assign(proportion=counts.otoliths / in_class)


class Otoliths:
    """One key's otoliths by sex and length class. Fish of unknown sex draw on both sexes'.

    Each of `cells` holds the numbers at each age from 0, for one sex after the other.
    """

    def __init__(self, aged: pd.DataFrame, sexes: Sequence[str], ages: int) -> None:
        fish = fish_in(aged).to_numpy(float)
        self.count = round(fish.sum())
        codes = aged.sex.map({sex: i for i, sex in enumerate(sexes)}).to_numpy(int) * ages
        codes = codes + aged.age.to_numpy(int)
        groups = aged.groupby(["sex", "at"]).indices
        groups |= {("unknown", at): rows for at, rows in aged.groupby("at").indices.items()}
        self.cells: dict[tuple[str, int], Floats] = {
            cell: np.bincount(codes[rows], fish[rows], len(sexes) * ages).astype(float)
            for cell, rows in groups.items()
        }

    def nearest(self, sex: str, at: int) -> Floats | None:
        """Those of the class itself or, failing that, of the nearest on either side."""
        gaps = {other: abs(other - at) for its_sex, other in self.cells if its_sex == sex}
        closest = [self.cells[sex, other] for other in gaps if gaps[other] == min(gaps.values())]
        return np.sum(closest, axis=0) if closest else None


def row(
    cell: tuple[str, int],
    season: Otoliths,
    all_seasons: Otoliths,
    rule: Uncovered,
    size: tuple[int, int],
    rng: np.random.Generator,
) -> Floats:
    """The proportions by sex and age of one class, with bootstrap samples in later rows.

    `size` is the number of samples, and of sexes times ages. A class with no source is all zero.
    """
    draws, width = size
    aged = season.cells.get(cell)
    if aged is None and rule != "drop":
        aged = (all_seasons if rule == "all_seasons" else season).nearest(*cell)
    shares = np.zeros((draws + 1, width))
    if aged is None:
        return shares
    # One fewer than there are makes the variance unbiased. A lone otolith shows no variance, so
    # its stand-ins come from the class in every season.
    source = aged if aged.sum() > 1 else all_seasons.cells.get(cell, aged)
    present = np.flatnonzero(source)
    taken = max(round(aged.sum()) - 1, 1)
    shares[0] = aged / aged.sum()
    shares[1:, present] = rng.multinomial(taken, source[present] / source.sum(), draws) / taken
    return shares
