"""The annual cycle of a configuration, as native time steps."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from wgfsa.stock_assessment.method.model.annual_cycle import DEATHS
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Common, Configuration
from wgfsa.stock_assessment.reading.casal2.vocabulary import KEYS

_PROCESSES = {
    "recruitment_beverton_holt": "recruitment",
    "mortality_instantaneous": "mortality",
    "tag_by_length": "tag_release",
    "tag_loss": "tag_loss",
    "tag_loss_empirical": "tag_loss",
    "ageing": "ageing",
}
Listed = list[tuple[str, Block]]


@dataclass(frozen=True)
class Cycle:
    recruitment: Block
    mortality: Block
    ageing: Block
    releases: list[tuple[Block, str]]
    """Each with the name of its step."""
    losses: list[Block]
    steps: list[dict[str, Any]]
    """The native keys. One of Casal2's steps may become several, of which one keeps its label."""
    origins: list[str]
    """Casal2's label for each."""
    of_2019: bool

    def step(self, block: Block, label: str | None = None) -> dict[str, Any]:
        label = label or block.word("time_step")
        if label not in self.origins:
            raise block.fault("time_step", f"'{label[:80]}' is not among the model's time_steps.")
        return next(step for step in self.steps if step["name"] == label)

    @property
    def usual(self) -> str:
        """The step that native keys need not name."""
        return str(next(step["name"] for step in self.steps if "mortality" in step["processes"]))

    def as_timing(self) -> dict[str, float] | None:
        """The shares that make the annex's cycle the same as this one, if any do."""
        order = [(name, step) for step in self.steps for name in step["processes"]]
        names = [name for name, _ in order]
        main = [name for name in names if name != "tag_loss"]
        summer = ["recruitment", "mortality"]
        if self.releases:
            summer.append("tag_release")
        if main != [*summer, "mortality", "ageing"] or names[: len(summer)] != summer:
            return None
        first, second = (at for at, name in enumerate(names) if name == "mortality")
        mixed = any(
            {a, b} == set(DEATHS) and one is other for (a, one), (b, other) in pairwise(order)
        )
        if mixed or "spawning" not in order[second][1] or any(s.get("growth") for s in self.steps):
            return None
        early = [step["tag_loss"] for name, step in order[:second] if name == "tag_loss"]
        return {
            "summer_mortality": order[first][1]["natural_mortality"],
            "spawning": order[second][1]["spawning"],
            "summer_tag_loss": min(sum(early), 1),
        }


def read_cycle(configuration: Configuration) -> Cycle:
    model = configuration.only("model")
    listed = {label: _processes(configuration, label) for label in model.words("time_steps")}
    if len(listed) < len(model.words("time_steps")):
        raise model.fault("time_steps", "a step is listed twice. Keep one.")
    everything = [pair for processes in listed.values() for pair in processes]

    def only(name: str) -> Block:
        blocks = [block for kind, block in everything if kind == name]
        if len({block.label for block in blocks}) != 1 or (name != "mortality" and blocks[1:]):
            raise model.unsupported("time_steps", f"The cycle needs one process of {name}.")
        return blocks[0]

    recruitment, mortality, ageing = map(only, ("recruitment", "mortality", "ageing"))
    old = "ycs_values" in recruitment.keys and "relative_m_by_age" not in mortality.keys
    pieces = [
        (label, *piece) for label in listed for piece in _pieces(label, listed[label], old=old)
    ]
    steps: list[dict[str, Any]] = [
        {"name": name, "processes": list(dict.fromkeys(kind for kind, _ in piece))}
        for _, name, piece in pieces
    ]
    losses = list({block.label: block for kind, block in everything if kind == "tag_loss"}.values())
    common = Common()
    for process in (mortality, *losses):
        key = "natural_mortality" if process is mortality else "tag_loss"
        places = [
            at for at, (*_, piece) in enumerate(pieces) for _, block in piece if block is process
        ]
        if len({pieces[at][0] for at in places}) < len(places):
            raise process.unsupported("", "List it only once in a time step.")
        shares = dict(zip(places, _shares(process, len(places)), strict=True))
        for at, share in common.agree(f"the timing of {key}", shares, process.start).items():
            steps[at][key] = share
    releases = [
        (b, name) for _, name, piece in pieces for kind, b in piece if kind == "tag_release"
    ]
    if len({block.label for block, _ in releases}) < len(releases):
        raise model.unsupported("time_steps", "List each release only once.")
    origins = [label for label, *_ in pieces]
    return Cycle(recruitment, mortality, ageing, releases, losses, steps, origins, old)


def _processes(configuration: Configuration, label: str) -> Listed:
    step = configuration.named("time_step", label, configuration.only("model").line("time_steps"))
    line, processes = step.line("processes"), []
    for name in step.words("processes"):
        process = configuration.named("process", name, line)
        # A type that is not understood is already among the faults.
        if (kind := process.word("type").lower()) in KEYS["process"] and kind != "null_process":
            processes.append((_PROCESSES[kind], process))
    return processes


def _pieces(label: str, listed: Listed, *, old: bool) -> list[tuple[str, Listed]]:
    """A native step has each process once. In 2019 tag loss was apart from a step's mortality."""
    pieces: list[Listed] = [[]]
    for kind, block in listed:
        kinds = [earlier for earlier, _ in pieces[-1]]
        if (
            kinds
            and kind != kinds[-1]
            and (kind in kinds or (old and {kind, kinds[-1]} == {*DEATHS}))
        ):
            pieces.append([])
        pieces[-1].append((kind, block))
    deadly = (at for name in DEATHS for at, piece in enumerate(pieces) if name in dict(piece))
    main = next(deadly, len(pieces) - 1)
    return [
        (label if at == main else f"{label}_{at + 1}", piece) for at, piece in enumerate(pieces)
    ]


def _shares(process: Block, steps: int) -> list[float]:
    key = process.spelling("time_step_proportions", "time_step_ratio")
    shares = process.numbers(key, steps) if key in process.keys or steps > 1 else [1.0]
    if abs(sum(shares) - 1) > 1e-5 or not 0 <= min(shares) <= max(shares) <= 1:
        raise process.fault(key, "give a share for each time step that lists it, adding up to 1.")
    return shares
