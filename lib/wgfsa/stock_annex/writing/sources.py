"""What has been adopted, in words, and where each value comes from."""

from collections.abc import Sequence

from wgfsa.paper import Markup
from wgfsa.paper.numbers import exact
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys, Topic
from wgfsa.stock_annex.writing.phrases import NAMES, for_each_sex, in_sex

say = Wording("wgfsa.stock_annex", "sources")

_NAMES = NAMES | {"natural_mortality": Markup("$M$")}
# Each curve's leading parameter and its unit.
_LEADS: dict[Topic, tuple[str, str]] = {
    "length_weight": ("b", ""),
    "growth": ("linf", " cm"),
    "maturity": ("a50", " years"),
}
_TAG_LOSSES = {"initial_loss": "only the initial loss", "loss_rate": "only the ongoing rate"}


def credit(given: Keys, topic: Topic) -> str:
    """Words to follow "from", for the adopted values. One that was changed cites no old source."""
    if topic in given.sources:
        return given.sources[topic]
    return published(given, topic) if _is_inherited(given, topic) else say("source", "unstated")


def _is_inherited(given: Keys, topic: Topic) -> bool:
    # Another species can have a steepness of 0.75 without owing it to toothfish.
    return given.species_code == "TOA" and adopted.is_published(given, topic)


def published(given: Keys, topic: Topic) -> str:
    """Words to follow "from", for the values of the 2021 annex."""
    if given.is_ross_sea_toothfish:
        return _origin(topic)
    return say("source", "published for another stock", origin=_origin(topic))


def _origin(topic: Topic) -> str:
    return say("origin", adopted.ORIGINS[topic].source)


def _parameters(entries: Sequence[tuple[str, str]], given: Keys) -> list[str]:
    """The name of each key among `entries`, with its sex unless it is listed for every sex."""
    sexes_by_key: dict[str, list[str]] = {}
    for sex, key in entries:
        sexes_by_key.setdefault(key, []).append(sex)
    return [
        _NAMES[key] if len(sexes) == len(given.biology.sexes) else in_sex(_NAMES[key], sexes[0])
        for key, sexes in sexes_by_key.items()
    ]


def _source(given: Keys, topic: Topic) -> str:
    """As `credit`, but the author's source is not credited with what was left as it was."""
    source, kept = credit(given, topic), adopted.unchanged(given, topic)
    if given.is_ross_sea_toothfish and 0 < len(kept) < len(adopted.values(given, topic)):
        names, origin = _parameters(kept, given), _origin(topic)
        return say("source", "partly changed", source=source, parameters=names, origin=origin)
    return source


def _not_adopted(given: Keys, topic: Topic) -> str:
    lacking = adopted.lacking(given, topic)
    return say("not_adopted", parameters=_parameters(lacking, given)) if lacking else ""


def _by_sex(given: Keys, topic: Topic, key: str, unit: str) -> str:
    values = adopted.values(given, topic).items()
    return for_each_sex({sex: exact(value) + unit for (sex, name), value in values if name == key})


def adopted_curve(given: Keys, topic: Topic) -> str:
    """What has been adopted for length-weight, growth or maturity, and from where."""
    if not (entries := list(adopted.values(given, topic))):
        return say("adopted_curve", "none")
    (lead, unit), keys = _LEADS[topic], {key for _, key in entries}
    leading, form = "", ""
    if lead in keys:
        by_sex = _by_sex(given, topic, lead, unit)
        leading = say("adopted_curve", parameter=_NAMES[lead], by_sex=by_sex)
    if adopted.lacking(given, topic):
        form = "one parameter adopted" if len(keys) == 1 else "some parameters adopted"
    names, source = _parameters(entries, given), _source(given, topic)
    whose = say("whose_curve", form, parameters=names, source=source)
    return sentences(leading, whose, _not_adopted(given, topic))


def adopted_mortality(given: Keys) -> str:
    topic: Topic = "natural_mortality"
    if not has_adopted(given, topic):
        return say("adopted_mortality", "none")
    by_sex = _by_sex(given, topic, topic, " a year")
    rates = say("adopted_mortality", by_sex=by_sex, source=_source(given, topic))
    return sentences(rates, _not_adopted(given, topic))


def adopted_value(given: Keys, topic: Topic, form: str = "") -> str:
    """The steepness, sigma_r or ageing_cv with its source, or nothing if it was not adopted."""
    if not has_adopted(given, topic):
        return ""
    value = adopted.value(given, "combined", topic)
    return say.markup(topic, form, value=value, source=_source(given, topic))


def adopted_recruitment(given: Keys) -> str:
    """The steepness and sigma_r, with their source named once if they share it."""
    topics: tuple[Topic, ...] = ("steepness", "sigma_r")
    origins = {(given.sources.get(topic), _is_inherited(given, topic)) for topic in topics}
    is_stated = "steepness" in given.sources or _is_inherited(given, "steepness")
    is_shared = has_adopted(given, "steepness") and is_stated and len(origins) == 1
    return sentences(
        adopted_value(given, "steepness"),
        adopted_value(given, "sigma_r", "the source of the steepness" if is_shared else ""),
    )


def adopted_tagging(given: Keys) -> str:
    """A list of the tagging values that were adopted, or a sentence if none was."""
    items = []
    for topic in adopted.TAGGING:
        if values := {key: value for (_, key), value in adopted.values(given, topic).items()}:
            form = _TAG_LOSSES[next(iter(values))] if adopted.lacking(given, topic) else ""
            items.append(say(topic, form, source=_source(given, topic), **values))
    if not items:
        return say("adopted_tagging", "none")
    return say("adopted_tagging") + Markup("\n\n") + joined(*items, between=Markup("\n"))


def has_adopted(given: Keys, *topics: Topic) -> bool:
    """Whether any value of `topics`, by default of any at all, has been adopted."""
    return any(adopted.values(given, topic) for topic in topics or adopted.ORIGINS)


def default_form(given: Keys, key: str) -> str:
    """The form for a sentence on `key`, which another stock may have only by default."""
    return "toothfish default" if key in given.toothfish_defaults else ""
