"""When two labels are one: `2005–09` and `2005-09`, or `Blue_shark` and `blue shark`."""

import re

import pandas as pd


def folded(label: str) -> str:
    """A label without its case, and with one kind of dash and of space."""
    return " ".join(re.sub("[–—−]", "-", label).replace("_", " ").casefold().split())


def respelt(labels: pd.Series, spelling: dict[str, str]) -> pd.Series:
    """Each label as `spelling` has it under its folded form. One that is new is added there."""
    spelt = {label: spelling.setdefault(folded(label), label) for label in labels.dropna().unique()}
    return labels.map(spelt).astype(object)
