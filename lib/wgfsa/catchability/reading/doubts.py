"""What a scientist would doubt in the catchability paper's inputs."""

from collections.abc import Mapping

import pandas as pd

from wgfsa.inputs.doubts import Warn
from wgfsa.inputs.fields import codes_beyond, like_codes
from wgfsa.inputs.frames.records import Records
from wgfsa.paper.doubts import RowDoubts
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "doubts")

# The column, and how many times one fish, or one period's mean, may exceed another's.
_MEASURES = {
    "lengths": ("length_cm", 5),
    "weights": ("weight_kg", 200),
    "soak_times": ("soak_hours", 10),
    "cpue": ("cpue", 200),
}
_COUNTS = {
    "lengths": ["n"],
    "weights": ["n"],
    "shark_damage": ["examined"],
    "branchline_trials": ["monofilament", "multifilament"],
}
_CONDITION = (0.03, 10)
"""Grams for each 100 cubic centimetres of length, from below an eel's to above a sunfish's."""
_LONGEST_SOAK_HOURS = 96


def subject(key: str) -> str:
    """What the paper calls an input."""
    return say("subject", key)


def of_values(tables: Mapping[str, Records], warn: Warn) -> None:
    doubt = RowDoubts(say, warn)
    for key in _MEASURES:
        _of_spread(key, tables[key], doubt)
    _of_counts(tables, warn)
    _of_condition(tables["weights"], tables["lengths"], doubt)
    soaks, gear = tables["soak_times"], tables["gear"].frame
    usual_hours = soaks.frame.groupby("period").soak_hours.transform("median")
    doubt(soaks.name, usual_hours > _LONGEST_SOAK_HOURS, "long_soak", hours=_LONGEST_SOAK_HOURS)
    coded = like_codes(gear[["floatline_m", "branchline_m", "hooks_between_floats"]], least=999)
    too_slack = gear.mainline_m > 5 * gear.float_spacing_m
    unlikely = coded.any(axis=1) | (gear.branchline_m > 100) | too_slack
    doubt(tables["gear"].name, unlikely, "unlikely_gear")


def _of_spread(key: str, records: Records, doubt: RowDoubts) -> None:
    """Values far from their period's median, and medians far from one another."""
    frame, (column, times) = records.frame, _MEASURES[key]
    if frame.empty:
        return
    values = frame[column].where(frame[column] > 0)
    species = frame.species if "species" in frame else pd.Series("", frame.index)
    median = values.groupby([species, frame.period.fillna("")]).transform("median")
    outlying = codes_beyond(values, species) | (values > times * median) | (values < median / times)
    far_apart = median > times * median.groupby(species).transform("min")
    form = "soak times" if key == "soak_times" else ""
    for name, rows in (("outlier", outlying), ("units_differ", far_apart)):
        whose = species[rows].unique()
        doubt(records.name, rows, name, form, subject=subject(key), species=whose, times=times)


def _of_counts(tables: Mapping[str, Records], warn: Warn) -> None:
    for key, columns in _COUNTS.items():
        if (tables[key].frame[columns] % 1 > 0).any(axis=None):
            statement = say("raised_counts", subject=subject(key))
            warn(statement, name="raised_counts", where=tables[key].name)
    for key in ("lengths", "weights"):
        if "fish" in (headers := tables[key].headers):
            warn(
                say("fish_not_counted", subject=subject(key)),
                f"For a count, set 'columns: {{n: {headers['fish']}}}' for this input.",
                name="fish_not_counted",
                where=tables[key].name,
            )


def _of_condition(weights: Records, lengths: Records, doubt: RowDoubts) -> None:
    """Fulton's condition factor, 100 W / L³ in grams and centimetres, from the medians."""
    frame, pair = weights.frame, ["species", "period"]
    medians = lengths.frame.groupby(pair).length_cm.median()
    length_cm = medians.reindex(pd.MultiIndex.from_frame(frame[pair])).to_numpy()
    condition = 1e5 * frame.groupby(pair).weight_kg.transform("median") / length_cm**3
    impossible = (condition < _CONDITION[0]) | (condition > _CONDITION[1])
    doubt(weights.name, impossible, "weight_for_length", species=frame.species[impossible].unique())
