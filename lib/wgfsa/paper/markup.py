"""The line between our Markdown and everybody's text: a plain string is always shown as typed."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Markup(str):
    """Markdown that is meant as Markdown: italics, mathematics, references and citations."""

    def format(self, *values: object, **named: object) -> "Markup":
        """As `str.format`, with each value that is not itself `Markup` kept as text."""
        escaped = {name: escape(value) for name, value in named.items()}
        return Markup(super().format(*map(escape, values), **escaped))

    def __add__(self, other: str) -> "Markup":
        return Markup("{}{}").format(self, other) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Markup":
        return Markup("{}{}").format(other, self) if isinstance(other, str) else NotImplemented


def printable(text: str) -> str:
    """Text without the control characters that Word's XML cannot hold."""
    return _CONTROL.sub("", text)


def escape(value: object) -> Markup:
    """Markdown that shows `value` as it is."""
    if isinstance(value, Markup):
        return value
    one_line = re.sub(r"[ \t\r\n]+", " ", printable(str(value)))
    return Markup(_PUNCTUATION.sub(r"\\\g<0>", one_line))


def italic(text: str) -> Markup:
    return Markup("*{}*").format(text.strip())


def plain(text: str) -> str:
    """The words of `text` without their Markdown, for a spreadsheet or a terminal."""
    if not isinstance(text, Markup):
        return text
    return re.sub(r"\\(\W|_)|[*$^~\\{}]", lambda match: match[1] or "", str(text))
