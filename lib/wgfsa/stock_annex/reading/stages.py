"""Which stages of maturity count as mature."""

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.spelling.labels import natural, tidy
from wgfsa.stock_annex.reading.keys import Stages

_PLAIN_STAGES = {
    **dict.fromkeys(("yes", "y", "true", "1", "mature"), 1.0),
    **dict.fromkeys(("no", "n", "false", "0", "immature"), 0.0),
    **dict.fromkeys(("unknown", "u"), float("nan")),
}


def staged(table: Records, stages: Stages, used: pd.Series) -> pd.Series:
    """1 for a mature fish, 0 for an immature one, and empty for one that was not staged."""
    labels = table.frame.mature
    meanings = {"mature": 1.0, "immature": 0.0, "unknown": float("nan")}
    named = {tidy(label).casefold(): meanings[kind] for kind, listed in stages for label in listed}
    present = set(labels[used].dropna())
    # On a scale of stages, 1 is not "yes".
    scale = any(label.isdecimal() and int(label) > 1 for label in present)
    known = {k: v for k, v in _PLAIN_STAGES.items() if not (scale and k.isdecimal())} | named
    if unknown := sorted(
        (label for label in present if label.casefold() not in known), key=natural
    ):
        raise InputError(
            f"{table.name}, {table.headers['mature']}: it is not known whether fish at these "
            f"stages are mature: {', '.join(unknown[:40])}. List each under 'stages', as in "
            "'stages: {immature: [1], mature: [2, 3], unknown: [9]}'."
        )
    return labels.map({label: known[label.casefold()] for label in present}).astype(float)
