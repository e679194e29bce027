"""Which rows of a table are of the stock's species, by code, common name or scientific name."""

from collections.abc import Collection

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.ccamlr.sets import TOOTHFISH
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import natural, squeezed
from wgfsa.paper.wording import Wording
from wgfsa.stock.species import toothfish_code
from wgfsa.stock_annex.reading.columns import NOUNS
from wgfsa.stock_annex.reading.keys import Keys

say = Wording("wgfsa.stock_annex", "taxa")

_MOST_LISTED = 20


def others(table: Records, key: str, given: Keys, reading: Reading) -> pd.Series:
    """The rows of other species. Where it is not plain which those are, `taxon` must say."""
    labels = table.frame.taxon
    present = sorted(labels.dropna().unique(), key=natural)
    chosen = _chosen(present, key, given)
    if present and not chosen:
        listed = ", ".join(present[:_MOST_LISTED])
        if len(present) > _MOST_LISTED:
            listed += " and more"
        likely = next((label for label in present if _names_the_species(label, given)), present[0])
        raise InputError(
            f"{table.name} has rows for {listed}. Set 'taxon' to the code or name of the stock's "
            f"species, as in 'taxon: {likely}'."
        )
    doubt(chosen, key, given, reading, table.name)
    if len(chosen) < len(present) and labels.isna().any():
        reading.warn(
            say("species_unnamed", records=NOUNS[key], species=given.species),
            f"To leave them out, set 'where: {{taxon: {chosen[0]}}}' for this input.",
            name=f"{key}_species_unnamed",
            where=f"{table.name}, from row {labels.isna().idxmax()}",
        )
    return labels.notna() & ~labels.isin(chosen)


def doubt(used: Collection[str], key: str, given: Keys, reading: Reading, where: str = "") -> None:
    """Warn if the taxa that are `used` are several, or may not be the paper's species."""
    kinds = {"" if _names_the_species(label, given) else _name(label) for label in used}
    if len(kinds) > 1:
        reading.warn(
            say("species_pooled", records=NOUNS[key], taxa=used),
            "Set 'taxon' to one of them to count it alone.",
            name=f"{key}_species_pooled",
            where=where,
        )
    elif kinds - {""} and not given.taxon:
        reading.warn(
            say("other_species", records=NOUNS[key], taxa=used, species=given.species),
            f"Correct 'species' or, if it is the same, set 'taxon: {next(iter(used))}'.",
            name=f"{key}_other_species",
            where=where,
        )


def differ(one: pd.Series, other: pd.Series) -> pd.Series:
    """The rows in which two columns name different species."""
    names = [column.astype(object).map(_name, na_action="ignore") for column in (one, other)]
    return one.notna() & other.notna() & (names[0] != names[1])


def _name(label: str) -> str:
    return toothfish_code(label) or squeezed(label).upper()


def _names_the_species(label: str, given: Keys) -> bool:
    return _name(label) in map(_name, filter(None, (given.species, given.scientific_name)))


def _chosen(present: list[str], key: str, given: Keys) -> list[str]:
    asked, species = {_name(label) for label in given.taxon or []}, given.species_code
    of_species = [label for label in present if _names_the_species(label, given)]
    toothfish = [label for label in present if _name(label) in TOOTHFISH]
    if species and toothfish and not asked:
        # The catch is by default all toothfish, as it is in the sets and the Bulletin.
        return toothfish if key == "catches" else of_species
    if species in asked and toothfish and key != "catches":
        return of_species
    if asked:
        named = [label for label in present if _name(label) in asked]
        # One table may have the species' code, and another its name.
        return named or ([] if toothfish else of_species)
    # A lone label may be the user's own name for the species.
    return present if len(present) == 1 or of_species == present else []
