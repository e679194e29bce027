"""How species, fisheries, categories and symbols are printed."""

import re
from collections.abc import Sequence

import pandas as pd

from wgfsa.bycatch_risk.method.categories import NAMES, in_hundredths, reaches
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.method.reference_points import MULTIPLES
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.paper import Column, Markup
from wgfsa.paper.markup import escape, italic
from wgfsa.paper.numbers import significant
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import some

say = Wording("wgfsa.bycatch_risk", "phrases")

_LATIN = re.compile(r"([A-Z][a-z]+)(?: (spp?\..*)|((?: cf\.)? [a-z]{3,}(?: [a-z]{3,})?))")
_ENGLISH = re.compile(r"\b(\w*fish|shark|skate|ray|eel|cod|rattail|grenadier|whiptail|species)s?$")


def latin_part(name: str) -> str:
    """The part of a name that is set in italics. A code or a common name has none."""
    match = _LATIN.fullmatch(name)
    if not match or _ENGLISH.search(name):
        return ""
    return match[1] if match[2] else name


def species_name(name: str) -> str:
    """In italics if it has the form of a scientific name."""
    latin = latin_part(name)
    return italic(latin) + name[len(latin) :] if latin else name


def fishery_name(name: str) -> str:
    return "Cumulative" if name == CUMULATIVE else name


def the_fishery(name: str) -> str:
    """`the Slope longline fishery`, unless the name already says what it is."""
    is_whole = re.search(r"\b(fishery|fisheries|fleet|sector|survey)\b", name, re.IGNORECASE)
    noun = "" if is_whole else " fishery"
    article = "" if name.lower().startswith("the ") else "the "
    return f"{article}{name}{noun}"


def names(rows: pd.DataFrame, most: int = 6) -> Markup:
    """The species of the first few rows, and how many more there are."""
    return escape(some(map(species_name, dict.fromkeys(rows.species)), most))


def category_name(letter: str) -> str:
    """`high` for H, and `precautionary high` for h."""
    return say("category", NAMES[letter])


def ratio_to_limit(row: pd.Series) -> str:
    """F over F_msm, to one figure if either is known to only one."""
    ratio = row.f / row.f_msm
    if significant(ratio, 2) == significant(1, 2) and not reaches(row.f, row.f_msm):
        return say("ratio", "rounds up to one")
    is_rough = any(value < 0.1 and in_hundredths(value) for value in (row.f, row.f_msm))
    # Near 1, a second figure tells on which side it lies.
    is_near_one = 0.5 < ratio < 2
    return say("ratio", "known to one figure" if is_rough and not is_near_one else "", ratio=ratio)


def period(years: Sequence[int], given: Keys) -> str:
    """`2007–2010`, or one season alone."""
    return "–".join(dict.fromkeys(map(given.season_label, (years[0], years[-1]))))


EMPTY_CODE = "m or L"
"""The categories that have no letter in a code."""
SPECIES = Column("species", "Species", style=species_name)
FISHERY = Column("fishery", "Fishery", style=fishery_name)
F = Markup("*F*")
SYMBOLS = {name: Markup(f"*F*~{name[2:]}~") for name in MULTIPLES}
