"""Dates, seasons and days of the year, as people and spreadsheets write them."""

import re
import unicodedata
from datetime import date, timedelta
from typing import Any, NamedTuple

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
FIRST_YEAR, LAST_YEAR = 1900, 2200

# English, Spanish, French, German and Russian; any start of three letters that fits one month.
_MONTH_NAMES = (
    "january enero janvier januar января январь",
    "february febrero février fevrier februar февраля февраль",
    "march marzo mars märz mrz марта",
    "april abril avril апреля апрель",
    "may mayo mai мая май",
    "june junio juin juni июня июнь",
    "july julio juillet juli июля июль",
    "august agosto août aout августа",
    "september septiembre septembre сентября сентябрь",
    "october octubre octobre oktober октября октябрь",
    "november noviembre novembre ноября ноябрь",
    "december diciembre décembre decembre dezember декабря декабрь",
)
_TIME = re.compile(
    r"(?:T|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:Z|UTC|GMT|[+-]\d\d:?\d*)?$",
    re.IGNORECASE,
)
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(?:st|nd|rd|th)\b| de ")
_EXCEL_EPOCH = date(1899, 12, 30)
# From 1970, so that neither a bare year nor R's count of days passes for a date.
_EXCEL_SERIALS = range(25_569, 80_000)


class MonthDay(NamedTuple):
    """A day that comes round every year."""

    month: int
    day: int

    def __str__(self) -> str:
        return f"{self.day} {MONTHS[self.month - 1]}"


CCAMLR_START = MonthDay(12, 1)


def season_label(year: int, start: MonthDay = CCAMLR_START) -> str:
    return str(year) if start == (1, 1) else f"{year - 1}/{year % 100:02d}"


def date_readings(text: str) -> dict[str, date]:
    """Each date that `text` can be, by the order (dmy, mdy, ymd) that gives it.

    A form that needs no order, such as 2025-06-03 or 03-Jun-25, is under "any".
    """
    text = _FILLER.sub(" ", _TIME.sub("", text).casefold()).strip()
    if serial := re.fullmatch(r"([0-9]{5})(?:[.,][0-9]+)?", text):
        days = int(serial[1])
        return {"any": _EXCEL_EPOCH + timedelta(days)} if days in _EXCEL_SERIALS else {}
    if packed := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})(?:\.0)?", text):
        return _valid(any=packed.groups())
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text)
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if not first.isdecimal():
        return _valid(any=(third, first, second))
    if len(first) == 4:
        return _valid(any=(first, second, third))
    if not second.isdecimal():
        return _valid(any=(third, second, first))
    return _valid(
        dmy=(third, second, first), mdy=(third, first, second), ymd=(first, second, third)
    )


def _valid(**readings: tuple[str, ...]) -> dict[str, date]:
    dates = {}
    for order, (year, month, day) in readings.items():
        try:
            real_day = date(_full_year(year), _month(month), int(day))
        except (ValueError, OverflowError):
            continue
        if FIRST_YEAR <= real_day.year <= LAST_YEAR:
            dates[order] = real_day
    return dates


def _full_year(year: str) -> int:
    if len(year) != 2:
        return int(year)
    return int(year) + (2000 if int(year) < 50 else 1900)


def _month(word: str) -> int:
    if word.isdecimal():
        return int(word)
    fits = [
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    if len(fits) != 1:
        raise ValueError(word)
    return fits[0]


def parse_season(text: str) -> int:
    """The year in which a season ends: 2008 for `2008`, `2007/08` or `2007-2008`."""
    year, text = 0, unicodedata.normalize("NFKC", text)
    if re.fullmatch(r"[12]\.[0-9]{3}0*[eE]\+?0?3", text):
        year = round(float(text))
    elif single := re.fullmatch(r"([0-9])[ ,.']?([0-9]{3})(?:[.,]0+)?", text.strip()):
        year = int(single[1] + single[2])
    elif span := re.fullmatch(r"([0-9]{4}) ?[/–_-] ?([0-9]{2}|[0-9]{4})", text.strip()):
        following = int(span[1]) + 1
        year = following if str(following).endswith(span[2]) else 0
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"'{text}' is not a season. Write the year it ends, as 2008 or 2007/08.")
    return year


def parse_month_day(value: Any) -> MonthDay:
    """A day such as `1 October`. The month is named, since 01-10 could be January."""
    if isinstance(value, MonthDay):
        return value
    text = str(value)
    # A year with no 29 February, which does not come round every year.
    spelt_day = date_readings(f"{text} 2001").get("any") if re.search(r"[^\W\d]{3}", text) else None
    if spelt_day is None:
        raise ValueError(f"'{text}' is not a day of the year. Name the month, as in '1 October'.")
    return MonthDay(spelt_day.month, spelt_day.day)
