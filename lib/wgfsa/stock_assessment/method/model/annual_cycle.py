"""The annual cycle as data: time steps, each a list of processes."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import model_validator

from wgfsa.inputs.keys import Label, Named, Probability, Settings
from wgfsa.stock.plan import STANDARD

Process = Literal["recruitment", "mortality", "tag_release", "tag_loss", "ageing"]
DEATHS = ("mortality", "tag_loss")


class Timing(Settings):
    """The shares of the annex's cycle."""

    summer_mortality: Annotated[
        Probability, Named("Share of natural mortality that falls in summer", "%")
    ] = STANDARD.timing.summer_mortality
    """The summer's share of natural mortality. The rest falls in winter."""
    spawning: Annotated[Probability, Named("Share of the winter’s deaths before spawning", "%")] = (
        STANDARD.timing.spawning
    )
    """The share of the winter's mortality that has passed when SSB is measured."""
    summer_tag_loss: Probability = 0
    """The share of a year's tag loss that comes before winter. The rest follows it."""


class Step(Settings):
    name: Label
    processes: list[Process] = []
    """In their order. `mortality` is natural, with any fishing halfway through it."""
    natural_mortality: Probability = 0
    """This step's share of the year's."""
    tag_loss: Probability = 0
    """Likewise."""
    growth: Probability = 0
    """The part of a year that is added to a fish's age, for its length in this step."""
    spawning: Probability | None = None
    """If SSB is measured in this step, the share of its deaths that have then occurred."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(set(self.processes)) < len(self.processes):
            raise ValueError("a process is listed twice. Give the second a step of its own.")
        for key, process in (("natural_mortality", "mortality"), ("tag_loss", "tag_loss")):
            if getattr(self, key) and process not in self.processes:
                raise ValueError(f"'{key}' needs {process} among the 'processes'. Add it.")
        return self

    @property
    def parts(self) -> tuple[tuple[str, ...], ...]:
        """The processes before, during and after the deaths that an observation falls within.

        Those are the mortality and any tag loss next to it. With neither, it sees the step's end.
        """
        processes = tuple(self.processes)
        start = next(
            (processes.index(name) for name in DEATHS if name in processes), len(processes)
        )
        end = start + 1
        if processes[end : end + 1] == ("tag_loss",):
            end += 1
        if start and processes[start - 1] == "tag_loss":
            start -= 1
        return processes[:start], processes[start:end], processes[end:]


def annex_cycle(timing: Timing) -> list[Step]:
    """Section 5.1 of Grüss, Dunn & Parker (2021)."""
    return [
        Step(
            name="summer",
            processes=["recruitment", "mortality", "tag_release", "tag_loss"],
            natural_mortality=timing.summer_mortality,
            tag_loss=timing.summer_tag_loss,
        ),
        Step(
            name="winter",
            processes=["mortality"],
            natural_mortality=1 - timing.summer_mortality,
            spawning=timing.spawning,
        ),
        Step(
            name="year_end", processes=["tag_loss", "ageing"], tag_loss=1 - timing.summer_tag_loss
        ),
    ]


def events(steps: Sequence[Step]) -> list[tuple[str, Step]]:
    """Every process of the year in its order, with `spawning` where SSB is measured."""
    order = []
    for step in steps:
        before, deaths, after = step.parts
        spawning = [] if step.spawning is None else ["spawning"]
        order += [(name, step) for name in (*before, *deaths, *spawning, *after)]
    return order


def precedes(steps: Sequence[Step], *names: str) -> bool:
    """Whether these processes first come in this order."""
    order = [name for name, _ in events(steps)]
    places = [order.index(name) for name in names]
    return places == sorted(places)


def usual_lag(steps: Sequence[Step], age: int) -> int:
    """The seasons from spawning to recruitment at `age`, as Casal2 counts them."""
    later = precedes(steps, "recruitment", "ageing", "spawning")
    return age + later - precedes(steps, "spawning", "ageing", "recruitment")


def checked(steps: list[Step]) -> list[Step]:
    order = [name for name, _ in events(steps)]
    for name in ("recruitment", "spawning", "ageing"):
        if order.count(name) != 1:
            raise ValueError(f"the cycle has {name} {order.count(name)} times. It needs it once.")
    if len({step.name for step in steps}) < len(steps):
        raise ValueError("two steps have one name. Rename one.")
    for key in ("natural_mortality", *(["tag_loss"] if "tag_loss" in order else [])):
        if abs((total := sum(getattr(step, key) for step in steps)) - 1) > 1e-5:
            raise ValueError(f"the steps' shares of '{key}' add up to {total:g}. Make that 1.")
    return steps
