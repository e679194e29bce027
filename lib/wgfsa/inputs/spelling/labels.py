"""Names as people spell them: headers, areas, and the words for a missing value."""

import re
import unicodedata
import zlib
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

_MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "\\n", "-", "–", "—", "."}
SPREADSHEET_ERROR = re.compile(
    r"#(VALUE!|REF!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|FORMULA NOT CALCULATED)"
)
_SSRU = re.compile(r"88[. ]?([123])[ _-]?([A-Za-z])|(48[. ]?6|58\.?4\.?[1-4][ab]?)[ _-]?([A-Z])")
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\u2060\ufeff\ufffe\uffff]"
)


def tidy(text: str) -> str:
    """Text without stray, doubled or invisible spaces."""
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split())


def is_missing(text: str) -> bool:
    return text.casefold() in _MISSING


@lru_cache(4096)
def squeezed(text: str) -> str:
    """What is left of a name when case, spacing and punctuation do not count."""
    return "".join(
        letter for letter in unicodedata.normalize("NFKC", text).casefold() if letter.isalnum()
    )


def area_label(text: str) -> str:
    """CCAMLR's spelling of an SSRU (`88.1H` is `881H`); any other label as it stands."""
    label = tidy(text)
    return (
        re.sub(r"[. _-]", "", label[:-1]) + label[-1].upper() if _SSRU.fullmatch(label) else label
    )


def natural(label: str) -> tuple[tuple[str | int, ...], str]:
    """A sort key that puts area 2 before area 10."""
    parts = re.split(r"([0-9]{1,18})", label.casefold())
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts)), label


def area_list(text: str, known: Collection[str]) -> list[str]:
    """The areas in a cell such as `1 2 3`, `1-5, 6` or `North Bank; South Bank`."""
    if area_label(text) in known:
        return [area_label(text)]
    areas: list[str] = []
    for piece in filter(None, map(str.strip, re.split(r"[,;|]", text))):
        words = re.sub(r"(?<=\d) ?[-–] ?(?=\d)", "-", piece).split()
        # Spaces part codes and known labels, but not the words of a name such as North Bank.
        codes = all(len(word) <= 2 or re.search(r"\d", word) for word in words)
        parted = area_label(piece) not in known and (codes or any(w in known for w in words))
        for word in words if parted else [piece]:
            ends = re.fullmatch(r"([0-9]{1,3})-([0-9]{1,3})", word)
            if ends and word not in known and int(ends[1]) < int(ends[2]):
                areas += map(str, range(int(ends[1]), int(ends[2]) + 1))
            else:
                areas.append(area_label(word))
    return areas


def vessel_numbers(first_seen: Mapping[str, Any]) -> dict[str, str]:
    """A number for each vessel, by when it first appears, so that it hints at no name."""
    order = sorted(
        first_seen, key=lambda name: (first_seen[name], zlib.crc32(name.encode("utf-8")))
    )
    return {name: str(number) for number, name in enumerate(order, 1)}
