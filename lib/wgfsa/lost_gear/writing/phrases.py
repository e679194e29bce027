"""How the paper names its cases and its gear."""

import pandas as pd

SCENARIO_NAMES = {"lower": "Lower bound", "base": "Base case", "cpue_adjusted": "CPUE adjusted"}


def in_sentence(name: str) -> str:
    """A table's `Trotline` as `trotline`. Codes, and Spanish line, keep their capitals."""
    if name == "Spanish":  # as the Secretariat's extract has it
        return "Spanish line"
    common = len(name) > 3 and name == name.capitalize() and not name.startswith("Spanish")
    return name.lower() if common else name


def gear_letters(sets: pd.DataFrame) -> dict[str, str]:
    """Each gear's initial, or its whole name if two share one."""
    gears = sorted(set(sets.gear.dropna()))
    distinct = len({gear[0].upper() for gear in gears}) == len(gears)
    return {gear: gear[0].upper() if distinct else gear for gear in gears} if len(gears) > 1 else {}
