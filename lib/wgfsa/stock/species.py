"""The names by which tables and parameter files call the two toothfishes."""

from wgfsa.inputs.spelling.labels import squeezed

# Under their FAO codes.
_NAMES = {
    "TOA": ("Antarctic toothfish", "Dissostichus mawsoni", "D. mawsoni"),
    "TOP": ("Patagonian toothfish", "Dissostichus eleginoides", "D. eleginoides"),
}


def toothfish_code(name: str) -> str | None:
    """TOA or TOP, for either's code, common name or scientific name."""
    codes = (
        code for code, names in _NAMES.items() if squeezed(name) in map(squeezed, (code, *names))
    )
    return next(codes, None)
