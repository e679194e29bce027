"""Casal2's results for a model, beside ours."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.fitting import residuals
from wgfsa.stock_assessment.method.model.arrays import Evaluation, Model

B0, TOTAL, PENALTIES = "B0", "Objective", "Penalties"
# Casal2 prints six digits of each estimate, and these allow for what that rounding can move.
BIOMASS_TOLERANCE = 1e-4
"""As a share."""
SCORE_TOLERANCE = 0.01
_PRINTED = 5e-6


@dataclass(frozen=True)
class Reference:
    """What Casal2 found."""

    version: str
    fitted: bool
    values: Mapping[str, float]
    """By our name for each quantity."""
    model: Model | None
    """At Casal2's values, if they are known."""


def named(
    scores: Sequence[tuple[str, float]], labels: Mapping[tuple[str, str], str]
) -> dict[str, float]:
    """Casal2's scores, added up under our names. `labels` are the specification's."""
    known = {label: label for label in labels.values()}
    known |= {label: whole for (kind, label), whole in labels.items() if kind == "part of tags"}
    groups = {"prior": residuals.PRIORS, "jacobian": residuals.JACOBIAN, "penalty": PENALTIES}
    totals: dict[str, float] = {}
    for text, value in scores:
        kind, _, label = text.partition("->")
        if kind == "additional_prior":
            label = known.get(label, residuals.CATCHABILITY_PRIORS)
        elif label not in known:
            label = re.sub(r"->?\d+$", "", label)
        name = groups.get(kind) or known.get(label, label or text)
        totals[name] = totals.get(name, 0) + value
    return totals


def quantities(model: Model, evaluation: Evaluation) -> dict[str, float]:
    parts = residuals.components(model, evaluation)
    names = parts.component.mask(parts.kind == "penalties", PENALTIES)
    return {
        B0: float(evaluation.state.b0),
        **{
            f"SSB {season}": ssb
            for season, ssb in zip(model.seasons, evaluation.state.ssb, strict=True)
        },
        **parts.value.groupby(names, sort=False).sum().to_dict(),
        TOTAL: float(evaluation.objective),
    }


def compared(
    theirs: Mapping[str, float], same: Mapping[str, float] | None, mode: Mapping[str, float] | None
) -> pd.DataFrame:
    """`same` are our quantities at Casal2's values, and `mode` those of our own fit.

    `ours` is from the fit if there is one. `agrees` judges `at_casal2`, or else `ours`.
    """
    ours = mode or same or {}
    listed = list(dict.fromkeys([*ours, *theirs]))
    frame = pd.DataFrame({"quantity": sorted(listed, key=TOTAL.__eq__)})
    biomass = frame.quantity.str.fullmatch(rf"{B0}|SSB \d+")
    for column, values in (("casal2", theirs), ("ours", ours), ("at_casal2", same or {})):
        frame[column] = frame.quantity.map(values).astype(float)
    frame.insert(3, "difference", frame.ours - frame.casal2)
    judged, size = frame.at_casal2 if same else frame.ours, frame.casal2.abs().fillna(0)
    allowed = np.where(biomass, BIOMASS_TOLERANCE * size, SCORE_TOLERANCE + _PRINTED * size)
    frame["agrees"] = (judged.fillna(0) - frame.casal2.fillna(0)).abs() <= allowed
    # Casal2 need not report biomass, and either side may list a component that is nothing.
    unknown = (biomass & frame.casal2.isna()) | (frame.difference.isna() & frame.agrees)
    return frame.assign(is_biomass=biomass)[~unknown].reset_index(drop=True)
