"""Units that a column may come in, their sizes, and how headers spell them."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from wgfsa.inputs.spelling.labels import squeezed

# Each quantity's units by their spellings. The first spelling is the suffix of our column names.
_QUANTITIES = (
    {
        "m metres meters metre meter": 1.0,
        "cm centimetres centimeters centimetre centimeter": 0.01,
        "mm millimetres millimeters millimetre millimeter": 0.001,
        "km kilometres kilometers kilometre kilometer": 1000.0,
        "fm fathoms fathom fth fms ftm": 1.8288,
        "ft feet foot": 0.3048,
        "inches inch in": 0.0254,
        "nmi nm nauticalmiles": 1852.0,
    },
    {
        "kg kilograms kilos kgs kilogram": 1.0,
        "g grams gram gr": 0.001,
        "mg milligrams": 1e-6,
        "t tonnes tonne mt metrictons metricton": 1000.0,
        "kt kilotonnes": 1e6,
        "lb lbs pounds pound": 0.45359237,
        "oz ounces ounce": 0.45359237 / 16,
    },
    {
        "hours h hr hrs hour hhmm hmm hhmmss": 1.0,
        "minutes min mins minute": 1 / 60,
        "seconds sec secs s": 1 / 3600,
        "days day d": 24.0,
    },
    {
        "years year yr yrs y": 1.0,
        "months month mo mos mths": 1 / 12,
        "weeks week": 7 / 365.25,
        "days day d": 1 / 365.25,
    },
    {"m_s ms ms1 mpers": 1.0, "cm_s cms": 0.01, "km_h kmh": 1 / 3.6, "knots kn": 1852 / 3600},
    {"c celsius degc degreesc": 1.0},
)
_OWN = {names.split()[0] for units in _QUANTITIES for names in units}
_ONLY_IN_BRACKETS = {"in", "s", "d", "y", "gr", "mo"}
_ANYWHERE = {"mm", "cm", "fm", "fathoms", "g", "kg", "lb", "lbs", "tonnes", "months"}
_SCALES = {
    **dict.fromkeys(("k", "thousand", "thousands", "000"), 1e3),
    **dict.fromkeys(("million", "millions", "mil", "mio", "mln"), 1e6),
    **dict.fromkeys(("hundred", "hundreds"), 1e2),
}
_NEVER = {"ton", "tons", "miles", "mile", "per", "/", "%"}
"""A ton and a mile each have several sizes."""
# Words in brackets that say what was measured, and not in what.
_QUALIFIERS = {
    "green", "whole", "round", "live", "wet", "net", "gross", "total", "fork", "standard", "tl",
    "fl", "sl", "start", "end", "set", "haul", "bottom", "gear", "mean", "average", "avg",
    "estimated", "est", "reported", "observed", "retained", "landed", "weight", "length",
    "otolith", "otoliths", "scale", "scales", "final", "agreed", "toa", "top", "tot", "toothfish",
}  # fmt: skip
_PLAIN = {"n", "no", "number", "numbers", "count", "deg", "degrees", "dd", "decimal"}
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TOKEN = re.compile(r"10\^\d|1e\d|\d+(?:\.\d+)?|[^\W\d_]+|[/%]")


class Unit(NamedTuple):
    """A unit as it was written, and the factor that gives our own."""

    name: str
    factor: float


class UnknownUnitError(ValueError):
    """Holds the unit as it was written."""


@lru_cache(4096)
def stem_and_unit(column: str) -> tuple[str, str]:
    """`depth` and `m` for `depth_m`. A name that ends in no unit has the unit ""."""
    ends = [unit for unit in _OWN if column.endswith(f"_{unit}")]
    unit = max(ends, key=len, default="")
    return column.removesuffix(f"_{unit}") if unit else column, unit


@lru_cache
def conversions(our_unit: str) -> dict[str, float]:
    """The factor from each unit of the same quantity to `our_unit`."""
    for units in _QUANTITIES:
        for spellings, size in units.items():
            if spellings.split()[0] == our_unit:
                return {squeezed(n): s / size for names, s in units.items() for n in names.split()}
    return {}


def suffixes(our_unit: str) -> list[str]:
    """The spellings with which a header may end, such as the `lb` of `catchlb`."""
    return [name for name in conversions(our_unit) if name not in _ONLY_IN_BRACKETS]


def unit_names(our_unit: str) -> list[str]:
    for units in _QUANTITIES:
        if our_unit in (firsts := [names.split()[0] for names in units]):
            return firsts
    return ["thousands", "millions", "percent"]


def is_unit(text: str) -> bool:
    return any(squeezed(text) in names.split() for units in _QUANTITIES for names in units)


def parse_unit(text: str, our_unit: str, *, strict: bool = False) -> Unit | None:
    """What `text`, such as `net lb` or `1000 t`, says of a column that we keep in `our_unit`.

    Words that name no unit give None. They are an error if they might, or if `strict`.
    """
    known = conversions(our_unit)
    if squeezed(text) in known:
        return Unit(text.strip("()[] "), known[squeezed(text)])
    words = _words(text)
    if words[:1] == ["in"] and words[1:]:
        words = words[1:]
    named = {known[word] for word in words if word in known}
    scales = [] if "nearest" in words else [s for s in map(_scale, words) if s]
    if not known:
        scales += [0.01] * bool({"%", "percent"} & set(words) and our_unit != "percent")
        doubtful = {"month", "months", "day", "days", "kg", "lb", "t", "tonnes"} & set(words)
        if (strict and not scales and not set(words) <= _PLAIN) or (
            doubtful and our_unit == "count"
        ):
            raise UnknownUnitError(text)
        scales = [] if {"per", "/"} & set(words) else scales
    else:
        rest = [w for w in words if w not in known and w not in _QUALIFIERS and not _scale(w)]
        odd = any(
            w in _NEVER or is_unit(w) or w[0].isdigit() for w in rest if "nearest" not in rest
        )
        if len(named) > 1 or odd or (not named and (rest or (strict and not scales))):
            raise UnknownUnitError(text)
    return Unit(text.strip("()[] "), math.prod([*named, *scales])) if named or scales else None


def unit_in_header(header: str, our_unit: str) -> Unit | None:
    """The unit of a header such as `Depth (fm)`, `catch_lb` or `Catch 1000 t`, if it has one."""
    outside = _words(_BRACKET.sub(" ", header))[1:]
    known, ending = conversions(our_unit), []
    last = outside[-1] if outside else ""
    # Inches are `in` only for a fish: a line has a depth in and a depth out.
    if last in suffixes(our_unit) or (last, our_unit) == ("in", "cm") or (known and last in _NEVER):
        ending = [last]
    elif inner := [word for word in outside if word in known and word in _ANYWHERE]:
        ending = inner[-1:]
    before = outside[-2:-1] if last in ending else outside[-1:]
    ending = [word for word in before if (_scale(word) or 0) > 99 and "per" not in outside] + ending
    brackets = _BRACKET.findall(header)
    if ending and not any(is_unit(w) or _scale(w) for text in brackets for w in _words(text)):
        brackets = []
    return parse_unit(" ".join([*brackets, *ending]), our_unit) if brackets or ending else None


@lru_cache(maxsize=4096)
@lru_cache(4096)
def without_unit(header: str, our_unit: str) -> str | None:
    """The squeezed rest of a header such as `Total length (mm)`, if its unit is like ours."""
    rest, words = _BRACKET.sub(" ", header), _words(" ".join(_BRACKET.findall(header)))
    if not conversions(our_unit):
        plain = words and all(word in _PLAIN or word == "%" or _scale(word) for word in words)
        return squeezed(rest) if plain else None
    try:
        unit = unit_in_header(header, our_unit)
    except UnknownUnitError:
        return None
    if unit is None:
        return None
    return squeezed(rest) if words else squeezed(header).removesuffix(squeezed(unit.name))


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text).casefold().replace("10³", "1000")
    text = re.sub(r"\b(metric|nautical) ", r"\1", text)
    text = re.sub(r"(?<=\d)[ ,'’](?=000)|(?<=00)['’]?s\b|\b[x×] ?(?=1)", "", text)
    return _TOKEN.findall(text)


def _scale(word: str) -> float | None:
    """A power of ten, as in `thousands`, `'000`, `1000` or `0.1`."""
    if power := re.fullmatch(r"(?:10\^|1e)(\d)", word):
        return 10.0 ** int(power[1])
    return float(word) if re.fullmatch(r"10+|0\.0*1", word) else _SCALES.get(word)
