"""Write the records of the stock annex's example: `python examples/simulate_stock_annex.py`.

The season totals are real. Their division among fisheries and vessels is invented, and no fish here
is real: each is drawn from a population with the adopted biology, from which that catch is taken.
"""

import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from wgfsa.stock import curves
from wgfsa.stock.settings import StockSettings
from wgfsa.streams import stream

FOLDER = Path(__file__).parents[1] / "parameters" / "stock_annex" / "simulated"
B0_T = 78_000
# Tonnes of toothfish and hooks in Subarea 88.1: CCAMLR, Statistical Bulletin Vol. 37.
TOTALS = {
    1998: (42, 242_000), 1999: (297, 1_412_200), 2000: (751, 2_133_650), 2001: (660, 3_662_380),
    2002: (1325, 2_374_480), 2003: (1831, 4_516_332), 2004: (2197, 12_448_169),
    2005: (3105, 8_143_799), 2006: (2969, 5_976_010), 2007: (3091, 7_768_120),
    2008: (2259, 6_553_556), 2009: (2448, 5_768_065), 2010: (2869, 8_902_062),
    2011: (2839, 7_232_606), 2012: (3178, 7_642_912), 2013: (3163, 8_133_794),
    2014: (2924, 8_762_571), 2015: (2724, 7_774_571), 2016: (2684, 6_937_649),
    2017: (2821, 4_197_490), 2018: (2680, 5_766_252), 2019: (2821, 7_207_328),
    2020: (2901, 6_963_999), 2021: (2729, 5_892_175),
}  # fmt: skip
# Tonnes from outside the licensed fishery: Grüss, Dunn & Parker (2021), sections 2.3 and 2.4.
EXTRA = {
    "IUU": {2002: 92, 2004: 240, 2005: 28, 2008: 272},
    "SPRFMO": {2016: 29, 2017: 29, 2020: 77.5, 2021: 24.1},
}
# The age at 50% selection, and the further years to 95%.
SELECTIVITY = {
    "N70": (15, 4), "S70": (11, 4), "SRZ": (9, 3), "Other": (8, 3), "Survey": (6, 2),
    "IUU": (11, 4), "SPRFMO": (15, 4),
}  # fmt: skip
# Survival and detection rates, near the fleet's means of 72% and 65% in section 4.2.
VESSELS = {
    "Vessel A": (0.95, 0.9), "Vessel B": (0.8, 0.55), "Vessel C": (0.7, 0.75),
    "Vessel D": (0.6, 0.6), "Vessel E": (0.55, 0.45),
}  # fmt: skip
OTOLITHS = {"N70": 130, "S70": 130, "SRZ": 50, "Other": 60, "Survey": 30}
STOCK = StockSettings()
AGES = np.arange(1, STOCK.max_age + 1)
SEXES = list(STOCK.biology.sexes.values())
FIRST_TAGS = 2001


def catches(seed: int = 1) -> pd.DataFrame:
    """The real totals, shared out at random among fisheries and vessels."""
    rows = []
    for season, (tonnes, hooks) in TOTALS.items():
        rng = stream(seed, "catches", season)
        shares = {"N70": 0.19, "S70": 0.66, "SRZ": 0.15}
        if season < 2018:
            shares = {"N70": 0.2, "S70": 0.45, "SRZ": 0.15, "Other": 0.2}
        cells = [(name, vessel) for name in shares for vessel in VESSELS]
        weights = np.array([shares[name] for name, _ in cells]) * rng.gamma(12, size=len(cells))
        if season >= 2012:
            cells.append(("Survey", "Vessel A"))
            weights = np.append(weights, 0.012 * weights.sum())
        effort = weights * rng.gamma(12, size=len(cells))
        own_t = rng.multinomial(10 * tonnes, weights / weights.sum()) / 10
        own_hooks = rng.multinomial(hooks, effort / effort.sum())
        rows += [(season, *c, t, h) for c, t, h in zip(cells, own_t, own_hooks, strict=True)]
        for name, own in EXTRA.items():
            if season in own:
                rows.append(
                    (season, name, None if name == "IUU" else "Vessel A", own[season], None)
                )
    frame = pd.DataFrame(rows, columns=["season", "fishery", "vessel", "catch_t", "hooks"])
    return frame.astype({"hooks": "Int64"})


def _by_sex(name: str) -> np.ndarray:
    return np.array([getattr(sex, name) for sex in SEXES])[:, None]


def _mean_length(lost_years: float = 0) -> np.ndarray:
    return np.array([curves.length_at_age(AGES - lost_years, s.linf, s.k, s.t0) for s in SEXES])


def _fish(rng: np.random.Generator, numbers: np.ndarray, n: int, lost: float = 0) -> pd.DataFrame:
    """`n` fish drawn in proportion to `numbers` by sex and age, measured to the nearest cm."""
    sex, age = np.divmod(rng.choice(numbers.size, n, p=numbers.ravel() / numbers.sum()), len(AGES))
    length = _mean_length(lost)[sex, age] * rng.normal(1, _by_sex("cv")[sex, 0])
    return pd.DataFrame(
        {"sex": np.array(["M", "F"])[sex], "age": age + 1, "length_cm": length.round().astype(int)}
    )


def _older(numbers: np.ndarray) -> np.ndarray:
    older = np.roll(numbers, 1, axis=-1)
    older[..., -1] += older[..., 0]
    older[..., 0] = 0
    return older


def observed(
    removals: pd.DataFrame,
    seed: int = 1,
    b0_t: float = B0_T,
    tags_a_tonne: float = 1,
    sets: int = 8,
    selectivity: Mapping[str, tuple[float, float]] = SELECTIVITY,
    releases_by: tuple[str, ...] = ("season", "vessel"),
) -> dict[str, pd.DataFrame]:
    """Lengths, ages and tags from a stock that starts unfished and loses `removals`."""
    tagging, survival = STOCK.tagging, np.exp(-_by_sex("natural_mortality"))
    weight = curves.mean_weight(_mean_length(), _by_sex("a"), _by_sex("b"), _by_sex("cv"))
    spawning = weight * curves.logistic(AGES, _by_sex("a50"), _by_sex("ato95")) * survival**0.75
    numbers = survival ** (AGES - 1)
    numbers[:, -1:] /= 1 - survival
    numbers *= b0_t / (numbers * spawning).sum()
    recruits, cohorts = numbers[:, 0].copy(), {}
    tables: dict[str, list[pd.DataFrame]] = {
        name: [] for name in ("lengths", "age_length", "tag_releases", "tag_recaptures")
    }
    for season in range(removals.season.min(), removals.season.max() + 1):
        rng, own = stream(seed, "fish", season), removals[removals.season == season]
        alive, taken, seen, tagged = numbers * survival**0.25, 0, 0, 0
        for fishery, rows in own.groupby("fishery"):
            selected = curves.logistic(AGES, *selectivity[fishery])
            per_tonne = selected / (alive * selected * weight).sum()
            taken += per_tonne * rows.catch_t.sum()
            for row in rows.dropna(subset="vessel").itertuples():
                survives, detects = VESSELS[row.vessel]
                seen += per_tonne * row.catch_t * detects * tagging.detection
                if season >= FIRST_TAGS:
                    fish = _fish(rng, alive * selected, rng.poisson(row.catch_t * tags_a_tonne))
                    place = {"season": season, "area": fishery, "vessel": row.vessel}
                    tables["tag_releases"].append(fish.assign(**place))
                    at = (fish.sex == "F") * len(AGES) + fish.age - 1
                    tagged += survives * np.bincount(at, minlength=alive.size).reshape(alive.shape)
            if fishery not in OTOLITHS:
                continue
            for number in range(sets):
                # Each set meets fish that are a little older or younger than its area's.
                near = alive * selected * AGES ** rng.normal(0, 0.35)
                where = {"season": season, "area": fishery, "set_id": number + 1}
                catch_kg = round(min(rng.gamma(4, 600), 1000 * rows.catch_t.sum() / sets))
                tables["lengths"].append(_fish(rng, near, 25).assign(**where, catch_kg=catch_kg))
            fish = _fish(rng, alive * selected, OTOLITHS[fishery])
            read = (fish.age * rng.normal(1, STOCK.biology.ageing_cv, len(fish))).round().clip(1)
            tables["age_length"].append(
                fish.assign(age=read.astype(int), season=season, area=fishery)
            )
        for released, cohort in cohorts.items():
            tags, years = 1 + (released >= tagging.double_tagged_from), season - released
            kept = curves.still_tagged(years, tagging.initial_loss, tagging.loss_rate)
            noticed, found = 1 - (1 - kept) ** tags, cohort * survival**0.25 * seen
            if n := rng.poisson(found.sum() * noticed):
                fish = _fish(rng, found, n, tagging.growth_retardation)
                left = 1 + (tags - 1) * (rng.random(n) < kept**2 / noticed)
                when = {"release_season": released, "season": season}
                tables["tag_recaptures"].append(fish.assign(**when, tags_recaptured=left))
        status = (numbers * (1 - taken) * spawning).sum() / b0_t
        cohorts = {year: _older(own * (1 - taken) * survival) for year, own in cohorts.items()}
        if np.any(tagged):
            # Tags are released at the end of summer, with half of the year's mortality to come.
            cohorts[season] = _older(tagged * (1 - tagging.initial_mortality) * survival**0.5)
        numbers = _older(numbers * (1 - taken) * survival)
        numbers[:, 0] = recruits * curves.beverton_holt(status, STOCK.biology.steepness)
    kept_columns = {
        "lengths": ["season", "area", "set_id", "catch_kg", "sex", "length_cm"],
        "age_length": ["season", "area", "sex", "age", "length_cm"],
        "tag_releases": [*releases_by, "length_cm"],
        "tag_recaptures": ["release_season", "season", "length_cm", "tags_recaptured"],
    }
    found = {name: pd.concat(tables[name])[columns] for name, columns in kept_columns.items()}
    releases = found["tag_releases"].value_counts(sort=False).sort_index()
    rates = [(name, *pair) for name, pair in VESSELS.items()]
    return found | {
        "tag_releases": releases.rename("released").reset_index(),
        "vessel_rates": pd.DataFrame(rates, columns=["vessel", "survival", "detection"]),
    }


def biology(n: int, seed: int = 1) -> pd.DataFrame:
    """Fish as the slope fishery meets them, with true ages, weights and maturity."""
    rng = stream(seed, "biology")
    numbers = np.exp(-_by_sex("natural_mortality") * AGES) * curves.logistic(AGES, 8, 4)
    fish = _fish(rng, numbers, n)
    a, b, a50, ato95 = (
        _by_sex(name)[(fish.sex == "F").astype(int), 0] for name in ("a", "b", "a50", "ato95")
    )
    weight = 1000 * curves.weight_at_length(fish.length_cm, a, b) * rng.lognormal(0, 0.11, n)
    # One weight in five hundred has its decimal point in the wrong place.
    weight *= rng.choice([0.1, 1, 10], n, p=[0.001, 0.998, 0.001])
    mature = rng.random(n) < curves.logistic(fish.age, a50, ato95)
    return fish.assign(weight_kg=weight.round(2).clip(0.01), mature=np.where(mature, "yes", "no"))


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    removals, fish = catches(), biology(5000)
    tables = {
        "catches": removals,
        "length_weight": fish[["sex", "length_cm", "weight_kg"]],
        "maturity": fish[["sex", "age", "length_cm", "mature"]].head(1100),
        **observed(removals),
    }
    for name, table in tables.items():
        text = table.to_csv(index=False, lineterminator="\n")
        (folder / f"{name}.csv").write_bytes(f"# Simulated data\n{text}".encode())


if __name__ == "__main__":
    write(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
