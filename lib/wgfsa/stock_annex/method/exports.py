"""The tables that the assessment reads, in the layout of `wgfsa.stock.columns`."""

import pandas as pd

from wgfsa.stock.columns import TABLES


def for_assessment(
    catches: pd.DataFrame,
    proportions: pd.DataFrame,
    releases: pd.DataFrame,
    recaptures: pd.DataFrame,
    scanned: pd.DataFrame,
    survey: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """Those that have rows, under the assessment's keys. Releases and scans are effective ones."""
    frames = {
        "catches": catches,
        "proportions_at_age": proportions,
        "tag_releases": releases.assign(
            released=releases.effective, tags=releases.tags.astype("Int64")
        ),
        "tag_recaptures": _with_zeros(recaptures, releases, scanned),
        "scanned": scanned.assign(scanned=scanned.effective),
    }
    if survey is not None:
        frames["survey"] = survey[survey.cv > 0]
    return {
        key: frame[[f.name for f in TABLES[key] if f.name in frame and frame[f.name].notna().any()]]
        for key, frame in frames.items()
        if len(frame)
    }


def _with_zeros(
    recaptures: pd.DataFrame, releases: pd.DataFrame, scanned: pd.DataFrame
) -> pd.DataFrame:
    """Add a row of 0 for each scanned season with no recapture, up to the last with any."""
    first = releases.season.min()
    searched = scanned[scanned.season.between(first + 1, recaptures.season.max())]
    silent = searched[~searched.season.isin(recaptures.season)].drop_duplicates("season")
    if silent.empty:
        return recaptures
    zeros = silent.assign(release_season=first, recaptured=0.0)[recaptures.columns]
    return pd.concat([recaptures, zeros]).sort_values(["release_season", "season"], kind="stable")
