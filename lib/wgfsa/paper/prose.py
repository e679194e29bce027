"""Prose with computed numbers in it: Markdown whose `{{ values }}` are filled in by Jinja."""

import math
import numbers as number_types
import re
from collections.abc import Callable, Mapping
from datetime import date
from functools import cache, lru_cache
from typing import Any

import jinja2

from wgfsa.paper import numbers, words
from wgfsa.paper.markup import Markup, escape, italic

_VOCABULARY = (
    numbers.number, numbers.significant, numbers.exact, numbers.percent, numbers.span,
    numbers.interval, numbers.day, words.plural, words.count, words.listing, words.named,
    words.sentence, words.compared, words.ranged,
    words.some, words.ordinal, words.runs, italic,
)  # fmt: skip
# A line with only a tag leaves no blank line. Jinja's trim_blocks would also join two words
# wherever a line of text ends in a tag.
_TAG_ALONE = re.compile(r"^[ \t]*(\{%(?:(?!%\}).)*%\})[ \t]*\n", re.MULTILINE)
# Nor does a line whose phrases are all empty, which would otherwise end its paragraph.
_NOTHING = "\x00"
# The spaces before those that end a line go too, since two would break it.
_EMPTY = re.compile(r"^[ \t]*\x00[ \t\x00]*\n|[ \t]*\x00[ \t\x00]*$|\x00", re.MULTILINE)


def _printed(value: Any) -> str:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        raise ValueError(f"the prose was about to print '{value}'")
    if isinstance(value, date):
        return numbers.day(value)
    if isinstance(value, number_types.Real) and not isinstance(value, number_types.Integral):
        return numbers.significant(float(value))
    return value if isinstance(value, Markup) else str(value)


def _as_text(value: Any) -> Any:
    return value if isinstance(value, jinja2.Undefined) else escape(_printed(value)) or _NOTHING


_ENVIRONMENT = jinja2.Environment(
    undefined=jinja2.StrictUndefined,
    finalize=_as_text,
    # Jinja's own comments would swallow a label such as {#eq:catch}.
    comment_start_string="{##",
    comment_end_string="##}",
)
_ENVIRONMENT.globals.update({function.__name__: function for function in _VOCABULARY})
_ENVIRONMENT.filters.update({function.__name__: function for function in _VOCABULARY})


def fill(template: str, names: Mapping[str, Any]) -> Markup:
    """Fill in `template`. The vocabulary of numbers and words wins over a variable of its name."""
    context = {name: value for name, value in names.items() if name not in _ENVIRONMENT.globals}
    return Markup(_EMPTY.sub("", _template(template).render(context)).strip())


@lru_cache(1024)
def _template(source: str) -> jinja2.Template:
    return _ENVIRONMENT.from_string(_TAG_ALONE.sub(r"\1", source))


def evaluate(expression: str, values: Mapping[str, Any]) -> str:
    """What `{{ expression }}` prints, before it is escaped."""
    return _printed(_compiled(expression)(values))


@cache
def _compiled(expression: str) -> Callable[[Mapping[str, Any]], Any]:
    return _ENVIRONMENT.compile_expression(expression, undefined_to_none=False)
