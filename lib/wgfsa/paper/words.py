"""Words that depend on numbers, so that a sentence stays true for any season."""

from collections.abc import Iterable

from wgfsa.paper.markup import Markup, escape
from wgfsa.paper.numbers import number

NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_SMALL = ("no", *NUMBER_WORDS)


def plural(n: float, one: str, many: str | None = None) -> str:
    """The form of a word for `n` things: `plural(2, "was", "were")`."""
    return one if n == 1 else many or f"{one}s"


def count(n: int, one: str, many: str | None = None) -> str:
    """`no incidents`, `one incident`, `1 204 incidents`."""
    return f"{_SMALL[int(n)] if 0 <= n < len(_SMALL) else number(n)} {plural(n, one, many)}"


def how_many(n: int) -> str:
    """`none`, `three` or `12`."""
    return count(n, "", " ").strip() if n else "none"


def listing(items: Iterable[object], last: str = "and") -> str:
    """`a, b and c`. It is Markup only if one of the items is."""
    given = list(items)
    marked = any(isinstance(item, Markup) for item in given)
    texts = [escape(item) if marked else str(item) for item in given]
    joined = f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)
    return Markup(joined) if marked else joined


def some(items: Iterable[object], most: int = 6) -> str:
    """`a, b and c`, or past `most` items `a, b and 12 others`."""
    given = list(items)
    rest = len(given) - most + 1
    return listing(given if rest < 2 else [*given[: most - 1], count(rest, "other")])


def named(noun: str, items: Iterable[object], many: str | None = None) -> str:
    """`area 6`, or `areas 1, 3 and 6`."""
    given = list(items)
    names = listing(given)
    text = f"{plural(len(given), noun, many)} {names}"
    return Markup(text) if isinstance(names, Markup) else text


def sentence(text: str) -> str:
    """`text` with its first letter a capital and the rest as it is."""
    return type(text)(text[:1].upper() + text[1:])


def joined(*parts: str, between: str = " ") -> str:
    """The parts that say anything, one after another. It is Markup only if one of them is."""
    text = ""
    for part in filter(None, parts):
        text = text + between + part if text else part
    return text


def sentences(*parts: str) -> Markup:
    """The same, for a result that is always `Markup`."""
    return escape(joined(*parts))


def compared(new: float, old: float, digits: int = 0) -> str:
    """`higher than`, `lower than` or, where the two print alike, `the same as`."""
    if number(new, digits) == number(old, digits):
        return "the same as"
    return "higher than" if new > old else "lower than"


def ranged(lowest: float, highest: float, digits: int = 0) -> str:
    """`ranged from 0.6 to 0.9` or, where the two print alike, `was 0.6`."""
    low, high = number(lowest, digits), number(highest, digits)
    return f"was {low}" if low == high else f"ranged from {low} to {high}"


def ordinal(n: int) -> str:
    suffix = "th" if 10 <= n % 100 <= 20 else {1: "st", 2: "nd", 3: "rd"}.get(n % 10, "th")
    return f"{n}{suffix}"


def runs(labels: Iterable[str]) -> str:
    """Labels in a short form: `1–4, 6` for 1, 2, 3, 4 and 6."""
    groups: list[list[str]] = []
    for label in labels:
        follows = groups and groups[-1][-1].isdecimal() and label == str(int(groups[-1][-1]) + 1)
        if follows:
            groups[-1].append(label)
        else:
            groups.append([label])
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in groups)
