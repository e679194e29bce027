"""What the report keeps: results, tracked estimates, and the numbers that commentary can cite."""

from collections.abc import Mapping

import pandas as pd

from wgfsa.lost_gear.writing import loss_tables
from wgfsa.lost_gear.writing.grooming import Groomed
from wgfsa.lost_gear.writing.imputation import Imputed
from wgfsa.lost_gear.writing.losses import Losses, printed
from wgfsa.lost_gear.writing.phrases import SCENARIO_NAMES
from wgfsa.lost_gear.writing.rates import Rates
from wgfsa.paper import Paper
from wgfsa.paper.numbers import percent


def record(paper: Paper, groomed: Groomed, rates: Rates, losses: Losses, imputed: Imputed) -> None:
    """Keep the steps' results in `paper`, at full precision. Call it before `paper.changes()`."""
    paper.result("grooming", groomed.by_season)
    paper.result("accounting", accounting(groomed.all_sets, paper.data.exclusions))
    paper.result("rates", rates.by_season_and_area)
    paper.result("losses", losses.by_season)
    paper.result("mean_annual", losses.mean_annual)
    paper.result("zones", losses.by_zone)
    paper.result("imputation", imputed.by_season)
    season = paper.parameters.season
    paper.values(**values(losses.by_season, losses.mean_annual, groomed.by_season, season))
    _track(paper, losses)


def _track(paper: Paper, losses: Losses) -> None:
    paper.track("CPUE floor, from all seasons (kg a hook)", losses.cpue_floor_kg, 3)
    places = loss_tables.digits(losses.by_season, "tonnes")
    seasons = losses.by_season.pivot(index="season", columns=["scenario", "quantity"]).estimate
    mean = losses.mean_annual.set_index(["scenario", "quantity"]).estimate
    for scenario, name in SCENARIO_NAMES.items():
        tonnes = seasons[scenario, "tonnes"]
        paper.track(f"Mortality, {name} (tonnes)", tonnes, places, headline=scenario != "lower")
        paper.track(f"Mean annual mortality, {name} (tonnes)", mean[scenario, "tonnes"], places)
        if scenario != "cpue_adjusted":
            paper.track(f"Hooks lost, {name}", seasons[scenario, "hooks"])


def accounting(sets: pd.DataFrame, excluded: Mapping[str, int]) -> pd.DataFrame:
    """Every set that was read, by what became of it."""
    fates = {
        **excluded,
        "never_reported_a_loss": sets.silent.sum(),
        "not_reported": (~sets.silent & ~sets.groomed).sum(),
        "groomed": sets.groomed.sum(),
    }
    return pd.DataFrame({"fate": fates.keys(), "sets": fates.values()})


def values(
    losses: pd.DataFrame, mean_annual: pd.DataFrame, seasons: pd.DataFrame, season: int
) -> dict[str, str]:
    """For the paper's season, each season by its year, their average and the pooled estimate."""
    named = {f"mean_{name}": text for name, text in printed(losses, mean_annual).items()}
    average = printed(losses, loss_tables.average(losses))
    named |= {f"average_{name}": text for name, text in average.items()}
    named["retained_total"] = percent(seasons.hooks_after.sum() / seasons.hooks_before.sum())
    for row in seasons.itertuples():
        of_season = printed(losses, losses[losses.season == row.season])
        of_season["retained"] = percent(row.retained)
        if pd.notna(row.rate):
            of_season["loss_rate"] = percent(row.rate, 1)
        named |= {f"{name}_{row.season}": text for name, text in of_season.items()}
        if row.season == season:
            named = of_season | named
    return named
