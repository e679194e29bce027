"""The paper's chapters: one for each fishery, and one for all together."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.categories import NOT_ASSESSABLE
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.paper import Markup

AT_RISK, OVERRIDDEN = "At potential risk", "Overridden by experts"
LOW, NEAREST = "Low risk", "The low risks nearest to their limit"
_ALL_UP_TO, _AT_LEAST = 15, 5


@dataclass(frozen=True)
class Chapter:
    name: str
    label: str
    risk: pd.DataFrame
    """Every species of the chapter."""

    def ref(self, kind: str, what: str) -> Markup:
        """How the prose refers to the chapter's table or figure."""
        return Markup(f"@{kind}:{what}-{self.label}")

    @cached_property
    def assessed(self) -> pd.DataFrame:
        return self.risk[self.risk.category != NOT_ASSESSABLE]

    @property
    def lacking(self) -> int:
        """The number of species that could not be assessed."""
        return len(self.risk) - len(self.assessed)

    @cached_property
    def standing(self) -> pd.DataFrame:
        """The species at potential risk that no expert has overridden."""
        return self.risk[self.risk.at_risk & ~self.risk.overridden]

    @cached_property
    def overfished(self) -> pd.DataFrame:
        """Those of them at medium risk or above."""
        return self.standing[self.standing.level != "L"]

    @cached_property
    def spared(self) -> pd.DataFrame:
        """The species whose F is at medium risk or above, but that experts have overridden."""
        return self.assessed[self.assessed.overridden & (self.assessed.level != "L")]

    @cached_property
    def judged(self) -> pd.DataFrame:
        """The species that experts have themselves put in a category above low."""
        return self.risk[self.risk.overridden & ~self.risk.set_aside]

    @cached_property
    def listed(self) -> pd.DataFrame:
        """The rows of its table: those at risk or overridden, and in a short table low ones too."""
        risk = self.assessed
        low = risk[~risk.at_risk & ~risk.overridden]
        room = len(low) if len(risk) <= _ALL_UP_TO else max(_AT_LEAST - len(self.standing), 0)
        nearest = low.iloc[np.argsort(-(low.f / low.f_msm).to_numpy(), kind="stable")[:room]]
        parts = (
            self.standing.assign(part=AT_RISK),
            nearest.assign(part=LOW if room >= len(low) else NEAREST),
            risk[risk.overridden].assign(part=OVERRIDDEN),
        )
        rows = pd.concat(parts, ignore_index=True)
        return rows.assign(number=rows.index + 1)


def of_fisheries(risk: pd.DataFrame, names: pd.Series) -> list[Chapter]:
    slugs = ["-".join(re.findall(r"[a-z0-9]+", name.lower()))[:30].strip("-") for name in names]
    if (
        not all(slugs)
        or len(set(slugs)) < len(slugs)
        or any(s.startswith(CUMULATIVE) for s in slugs)
    ):
        slugs = [f"fishery-{number}" for number in range(1, len(slugs) + 1)]
    return [
        Chapter(name, slug, risk[risk.fishery == name])
        for name, slug in zip(names, slugs, strict=True)
    ]


def cumulative(risk: pd.DataFrame) -> Chapter:
    return Chapter("bycatch species", CUMULATIVE, risk[risk.fishery == CUMULATIVE])


def by_group(total: Chapter) -> list[Chapter]:
    """Cumulative risk for each taxonomic group with a species assessed, as in the source."""
    assessed = total.assessed
    if assessed.group.isna().any() or len(assessed) <= _ALL_UP_TO:
        return [total] if len(assessed) else []
    return [
        Chapter(f"{group}s", f"{CUMULATIVE}-{group}s", rows)
        for group, rows in assessed.groupby("group")
    ]
