"""Catches, tag releases and tag loss, from a configuration."""

from typing import Any

from wgfsa.stock.settings import Tagging
from wgfsa.stock_assessment.method.model.keys import CohortLoss
from wgfsa.stock_assessment.reading.casal2.blocks import Block, UnsupportedError
from wgfsa.stock_assessment.reading.casal2.categories import Categories
from wgfsa.stock_assessment.reading.casal2.draft import Draft
from wgfsa.stock_assessment.reading.casal2.vocabulary import kind_of

_METHOD_COLUMNS = {"method", "category", "selectivity", "u_max", "time_step", "penalty"}


def find_cohorts(releases: list[Block], categories: Categories) -> None:
    """Note the categories to which each year's tagged fish go."""
    for block in releases:
        year, *others = block.years("years")
        sources, targets = (categories.listed(block, key) for key in ("from", "to"))
        if others:
            raise block.unsupported("years", "Give each year's releases their own process.")
        if sorted(sources) != sorted(categories.untagged) or len(targets) != len(sources):
            raise block.unsupported("from", "Tag the untagged of every sex, each to a category.")
        cohort = [targets[sources.index(name)] for name in categories.untagged]
        if cohort != categories.cohorts.get(year):
            if year in categories.cohorts or set(cohort) & set(categories.used):
                raise block.unsupported("to", "Each release year needs one category for each sex.")
            categories.cohorts[year] = cohort


def read_catches(draft: Draft) -> None:
    block, categories = draft.cycle.mortality, draft.categories
    header, *lines = block.table("method")
    columns = [word.lower() for word in header.words]
    if sorted(columns) != sorted(_METHOD_COLUMNS):
        raise UnsupportedError(
            header, "table method", f"Give {', '.join(sorted(_METHOD_COLUMNS))}."
        )
    methods: dict[str, dict[str, str]] = {}
    described = {}
    for line in lines:
        if len(line.words) != len(columns):
            raise line.fault(f"this row has {len(line.words)} values, and needs {len(columns)}.")
        row = dict(zip(columns, line.words, strict=True))
        if "mortality" not in draft.cycle.step(block, row["time_step"])["processes"]:
            raise line.fault(f"the time step {row['time_step']} does not list {block.label}.")
        penalty = draft.penalty(block, row["penalty"], line.as_number(row["u_max"]), line)
        keys: dict[str, Any] = (
            {"step": row["time_step"]} if row["time_step"] != draft.cycle.usual else {}
        )
        keys |= (
            {"catch_penalty": penalty}
            if draft.keys.setdefault("catch_penalty", penalty) != penalty
            else {}
        )
        draft.common.agree(f"the step, u_max or penalty of {row['method']}", keys, line)
        described[row["method"]] = keys
        listed = row["category"].split(",")
        words = listed if set(listed) <= set(categories.names) else [row["category"]]
        chosen = [name for word in words for name in categories.chosen(line, word)]
        labels = block.budget.expanded(line, [row["selectivity"]])
        selectivities = methods.setdefault(row["method"], {})
        if len(labels) not in (1, len(chosen)) or selectivities.keys() & set(chosen):
            raise line.fault("give each category of a method one selectivity.")
        selectivities |= zip(chosen, labels * (len(chosen) // len(labels)), strict=True)
    for name, selectivities in methods.items():
        labels = categories.by_sex(header, f"the selectivity of {name}", selectivities)
        if draft.fleets.add(name, labels, header) != name:
            raise header.fault(f"another method differs from '{name}' only in case. Rename one.")
        draft.fleets.describe(block, name, **described[name])

    header, *lines = block.table("catches")
    names = header.words[1:]
    if header.words[0].lower() != "year" or not names or sorted(names) != sorted(methods):
        raise header.fault("this header must be 'year', and then each method once.")
    catches = {}
    for line in lines:
        year = line.as_whole(line.words[0])
        if year in catches or year < draft.seasons[0]:
            raise line.fault(f"{year} is repeated, or is before start_year. Correct it.")
        catches[year] = block.row(line, [len(names)], 1)
    draft.rows["catches"] = [
        {"season": year, "fishery": name, "catch_t": catch}
        for year in draft.seasons
        for name, catch in zip(names, catches.get(year, [0] * len(names)), strict=True)
    ]


def read_release(draft: Draft, event: int) -> None:
    (block, step), bins = draft.cycle.releases[event], len(draft.edges) - 1
    years = draft.check_years(block, block.years("years"))
    if len(draft.fleets.sexes) > 1:
        casal, line = block.word("compatibility_option", "").lower() == "casal", block.start
        draft.common.agree("how tags go to sexes", "by_abundance" if casal else "as_ages", line)
    name = "numbers" if "numbers" in block.tables else "proportions"
    first = block.table(name)[0]
    headed = first.words[0].lower() == "year"
    if headed and block.row(first, [bins], 1) != draft.edges[:-1]:
        raise first.fault("these are not the model's length_bins. Correct one.")
    line, shares = block.by_year(name, years, bins, skip_header=headed)[years[0]]
    total = 1 if name == "numbers" else block.number("n")
    if total < 0 or (name == "proportions" and abs(sum(shares) - 1) > 0.05):
        raise line.fault("the proportions must add up to 1, and n must not be negative.")
    sources, where = draft.categories.listed(block, "from"), block.line("selectivities")
    given = dict(zip(sources, block.words("selectivities", len(sources)), strict=True))
    labels = [given[name] for name in draft.categories.untagged]
    cap = block.number("u_max", 0.99)
    penalty = draft.penalty(block, block.word("penalty", "none"), cap, block.line("penalty"))
    draft.common.agree("the u_max or penalty of tags", penalty, block.start)
    dying = block.settings(Tagging, initial_mortality=block.number("initial_mortality", 0))
    release = {
        "season": years[0],
        "fishery": draft.fleets.having(labels, where, labels[0]),
        "initial_mortality": dying.initial_mortality,
        "event": event + 1,
        "step": step if step != draft.cycle.releases[0][1] else None,
    }
    draft.rows["tag_releases"] += [
        release | {"length_cm": edge, "released": total * share}
        for edge, share in zip(draft.edges, shares, strict=False)
        if share or edge == draft.edges[0]
    ]


def read_loss(draft: Draft, block: Block) -> None:
    categories, by_cohort = draft.categories, draft.keys["cohort_loss"]
    draft.fleets.require_one(block, "selectivities")
    listed, common = categories.listed(block, "categories"), {"start": block.whole("year")}
    by_category: list[dict[str, Any]]
    if kind_of(block) == "tag_loss_empirical":
        years = block.years("years_at_liberty")
        rates = dict(zip(years, block.numbers("tag_loss_rate", len(years)), strict=True))
        by_category = [{"by_years": rates}] * len(listed)
    else:
        common |= {"tags": 2} if block.word("tag_loss_type", "").lower() == "double" else {}
        by_category = [{"rate": rate} for rate in block.numbers("tag_loss_rate", len(listed))]
    losses = dict(zip(listed, by_category, strict=True))
    if losses.keys() & set(categories.untagged):
        raise block.unsupported("categories", "List only tagged fish.")
    for year, names in categories.cohorts.items():
        first, *others = (losses.get(name) for name in names)
        if any(other != first for other in others) or (first and year in by_cohort):
            raise block.unsupported("categories", "A release year can have only one rate.")
        if first:
            by_cohort[year] = block.settings(CohortLoss, **first, **common)
