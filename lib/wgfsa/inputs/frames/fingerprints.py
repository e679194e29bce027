"""Enough about a table to say later which seasons and columns changed, and none of its values."""

from typing import Any

import numpy as np
import pandas as pd

from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.inputs.spelling.seasons import season_of

Fingerprint = dict[str, dict[str, Any]]
"""By season, the number of rows and a hash of each column."""
NO_SEASON = "all"
WHOLE_ROWS = "*"
"""Stands for whole rows, which differ even when two values only change places."""


def fingerprint(table: Records, start: MonthDay) -> Fingerprint:
    """It is the same whatever the order of the rows, or the way the file was saved."""
    frame = table.frame[[name for name in table.headers if name in table.frame]]
    if frame.columns.empty:
        return {}
    frame = frame.astype(dict.fromkeys(frame.select_dtypes("number"), "float64"))
    hashes = pd.DataFrame({name: pd.util.hash_array(frame[name].to_numpy()) for name in frame})
    hashes[WHOLE_ROWS] = pd.util.hash_pandas_object(hashes[sorted(hashes)], index=False)
    by_season = {}
    for season, season_hashes in hashes.groupby(_seasons(table.frame, start), dropna=False):
        totals = season_hashes.to_numpy().sum(axis=0, dtype=np.uint64)
        columns = {
            name: f"{int(total) % 2**40:010x}"
            for name, total in zip(season_hashes, totals, strict=True)
        }
        by_season[NO_SEASON if pd.isna(season) else str(int(season))] = {
            "rows": len(season_hashes),
            "columns": columns,
        }
    return by_season


def _seasons(frame: pd.DataFrame, start: MonthDay) -> np.ndarray:
    seasons = pd.Series(np.nan, frame.index)
    for name in frame.columns.intersection(["season", "year"]):
        if pd.api.types.is_numeric_dtype(frame[name]):
            seasons = seasons.fillna(frame[name])
    # A row with a period of its own, such as summer, describes that and not a season.
    for name in frame.select_dtypes("datetime").columns.intersection(["date", "start"]):
        if name == "date" or "period" not in frame:
            seasons = seasons.fillna(season_of(frame[name], start))
    return seasons.to_numpy()
