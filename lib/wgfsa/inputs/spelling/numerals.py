"""Numbers as people and spreadsheets write them."""

import math
import re

_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"}) | {
    code: code - 0xFEE0 for code in range(0xFF0B, 0xFF1A)
}


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[ '{thousands}][0-9]{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|[0-9]+)(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)"
        r"(?:[eE][+-]?[0-9]+)?"
    )


_STYLES = {
    "point": (_pattern(".", ","), str.maketrans("", "", " ',")),
    "comma": (_pattern(",", "."), str.maketrans(",", ".", " '.")),
}
_CLOCK = re.compile(
    r"(?:([0-9]{1,4}) days?,? )?([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?"
)
_SPELT = re.compile(
    r"P?(?:([0-9]{1,4}) ?d ?)?T?(?:([0-9]{1,4}) ?h ?)?"
    r"(?:([0-9]{1,4}) ?m(?:in)? ?)?(?:([0-9]{1,6}) ?s)?",
    re.IGNORECASE,
)


def number_readings(text: str) -> dict[str, float]:
    """Each number that `text` can be, by the decimal mark (point, comma) that gives it."""
    # Full-width digits come from Japanese and Korean keyboards.
    text = text.translate(_SIGNS)
    readings = {
        mark: float(text.translate(plain))
        for mark, (pattern, plain) in _STYLES.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in readings.items() if math.isfinite(value)}


def duration_hours(text: str) -> float | None:
    """The hours in `4:49`, `4:49:30`, `1 day, 2:00:00`, `4h 49m` or `PT4H49M`."""
    match = _CLOCK.fullmatch(text) or _SPELT.fullmatch(text)
    if not match or not any(match.groups()):
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    return 24 * days + hours + minutes / 60 + seconds / 3600


def quoted(value: float) -> str:
    """A number for a message, with its thousands set apart."""
    return f"{value:,.10g}".replace(",", " ")
