"""The observers' records of birds killed, made ready to be drawn from."""

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import vessel_numbers
from wgfsa.iuu.method import rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import plural

say = Wording("wgfsa.iuu", "birds")


def settle_birds(table: Records, given: Keys, reading: Reading) -> None:
    frame = table.frame
    frame["blank"] = frame.birds_killed.isna()
    if not given.bird_rates:
        return
    if frame.blank.all() and len(frame):
        raise InputError(f"{table.name}: birds_killed is empty in every row. Fill it in.")
    if frame.blank.any():
        rows = ", ".join(map(str, frame.index[frame.blank]))
        reading.warn(
            say("empty_bird_count", rows=frame.blank.sum()),
            name="empty_bird_count",
            where=f"{table.name}, {plural(frame.blank.sum(), 'row')} {rows}",
        )
    if undivided := "period" not in table.headers:
        reading.warn(say("one_bird_period"), name="one_bird_period", where=table.name)
    frame["birds_killed"] = frame.birds_killed.fillna(0)
    weights = rates.bird_weights(frame.hooks_observed, given.bird_weight_hooks)
    for period in (rates.ALL_YEAR,) if undivided else ("summer", "winter"):
        if not (frame.period == period).any():
            raise InputError(f"{table.name}: no cruise is in {period}. Add at least one.")
        if not weights[frame.period == period].any():
            raise InputError(
                f"{table.name}: every {period} cruise observed too few hooks to carry any weight. "
                "Give hooks_observed as counts, not thousands, or lower 'bird_weight_hooks'."
            )
    if not given.vessel_names:
        first_seen = frame.start.fillna(pd.Timestamp("2200")).groupby(frame.vessel).min()
        frame["vessel"] = frame.vessel.map(vessel_numbers(first_seen.to_dict()))
