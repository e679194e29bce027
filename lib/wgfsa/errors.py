"""The two ways a run ends without a paper, and help with wording them."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """A fault in what the user gave. The message says where, what and what next; exit status 2."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback through the library.
        return str(self).splitlines()


class RunError(Exception):
    """A run that failed for a known reason other than its input; exit status 1."""


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word most like `word`, whatever its case."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or failing that lists them."""
    names = list(known)
    if match := nearest(word, names):
        return f"Did you mean '{match}'?"
    if not names:
        return "There are none."
    more = ", …" if len(names) > 40 else ""
    return f"Choose from: {', '.join(names[:40])}{more}."
