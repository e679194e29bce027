"""The order of a paper's parts on its pages.

Nothing floats, so a figure or table can never rise above its paragraph or fall into a table. Where
one would leave a hole at the foot of a page, the text that follows goes ahead of it, or the figure
is made a little smaller, or the table is divided. The choice with the least cost in all is taken.
A format that then breaks its pages elsewhere loses only some of that fullness.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from wgfsa.paper.assembly import pandoc
from wgfsa.paper.assembly.pandoc import Node, words_of
from wgfsa.paper.assembly.parts import Equation, FigurePart, Front, Heading, Prose
from wgfsa.render.layout import Item, Panel, leads_in

PAGE_PT = 247 / 25.4 * 72
# Each cost is on the scale of a hole, which costs 1 for a tenth of a page and 9 for three tenths.
_SHRINKING = {1.0: 0, 0.92: 1.5, 0.85: 4}
_DIVIDING = 6
_BARELY_STARTING = 10  # a divided table, whose first rows LibreOffice may then give a page alone
_PASSING_A_PAGE = 6
_PASSING_A_HEADING = {1: 20, 2: 3, 3: 2}
_OVERTAKING = 1.5
_KEPT = 8  # ways of reaching each point of the paper
_POINTS = 16  # followed at once, so that the time grows only with the length


@dataclass(frozen=True)
class Box:
    """The room that an item takes, in points."""

    slices: Sequence[float]
    """The heights between the places where a page may end."""
    above: float
    below: float
    resumed: float = 0
    """What it adds to the top of a further page, such as a table's header."""


class Placed(NamedTuple):
    """Which item comes next, and how it is set."""

    position: int
    whole: bool = True
    scale: float = 1
    at_foot: bool = False
    """A divided table that starts where its first rows may or may not fit."""


class _Way(NamedTuple):
    cost: float = 0
    used: float = 0
    """Of the present page."""
    below: float = 0
    held: float = 0
    """The height of headings and paragraphs that must stay with what follows."""
    order: tuple[Placed, ...] = ()


def paginate(items: Sequence[Item], boxes: Sequence[Box], doubt_pt: float) -> list[Placed]:
    """The items in order. `doubt_pt` is how far a page's heights may be out in all."""
    return _Pages(items, boxes, doubt_pt).best()


def page_runs(items: Sequence[Item], order: Sequence[Placed]) -> list[tuple[bool, list[Placed]]]:
    """Runs of items that are on landscape pages, or are not."""
    runs = groupby(order, lambda placed: _is_sideways(items[placed.position]))
    return [(sideways, list(run)) for sideways, run in runs]


def line_slices(height: float, lines: int, pitch: float) -> list[float]:
    """A paragraph, which leaves no line alone at the foot or head of a page."""
    if lines < 4:
        return [height]
    return [height - (lines - 2) * pitch, *[pitch] * (lines - 4), 2 * pitch]


class _Pages:
    def __init__(self, items: Sequence[Item], boxes: Sequence[Box], doubt_pt: float) -> None:
        self.items, self.boxes, self.doubt = items, boxes, doubt_pt
        self.figures = [n for n, item in enumerate(items) if isinstance(item, FigurePart)]
        self.tables = [n for n, item in enumerate(items) if isinstance(item, Panel)]
        self.text = [n for n, item in enumerate(items) if not isinstance(item, FigurePart | Panel)]
        self.text.append(len(items))
        self.may_part = [self._may_part(*pair) for pair in pairwise([self.text[0], *self.text])]
        self.held = [
            isinstance(item, Heading) or leads_in(items, n) for n, item in enumerate(items)
        ]
        links = [_linked(item) for item in items]
        self.after = {n: self._follows(n, links) for n in (*self.figures, *self.tables)}

    def _follows(self, position: int, links: Sequence[set[str]]) -> int:
        """Where a figure or table belongs: where it is, or after its section first cites it."""
        item = self.items[position]
        anchor = item.table.anchor if isinstance(item, Panel) else getattr(item, "anchor", "")
        first = next((n for n, anchors in enumerate(links) if anchor in anchors), 0)
        between = self.items[position:first]
        elsewhere = any(isinstance(part, Heading) and part.level == 1 for part in between)
        return position if elsewhere else max(position, first)

    def best(self) -> list[Placed]:
        ways = {(0, 0, 0): [_Way()]}
        for _ in self.items:
            further: dict[tuple[int, int, int], list[_Way]] = {}
            for point, reached in ways.items():
                for following, position, cost in self._choices(*point):
                    for way in reached:
                        paid = _Way(way.cost + cost, *way[1:])
                        further.setdefault(following, []).extend(self._settings(paid, position))
            least = min(way.cost for ways_there in further.values() for way in ways_there)
            ways = {
                point: _cheapest(ways_there, least + 150) for point, ways_there in further.items()
            }
            live = [point for point, ways_there in ways.items() if ways_there]
            best = set(sorted(live, key=lambda point: ways[point][0].cost)[:_POINTS])
            ways = {point: ways[point] for point in live if point in best}
        return list(min(way for ways_there in ways.values() for way in ways_there).order)

    def _choices(
        self, text: int, figures: int, tables: int
    ) -> Iterator[tuple[tuple[int, int, int], int, float]]:
        """What may come next once so many of each are placed, and the cost of choosing it."""
        coming, last = self.text[text], self.text[max(text - 1, 0)]
        due = [
            [n for n in queue if self.after[n] < coming and self.after[queue[0]] < coming]
            for queue in (self.figures[figures:], self.tables[tables:])
        ]
        waiting = [*due[0], *due[1]]
        under_heading = isinstance(self.items[last], Heading) and last + 1 in waiting
        if due[1] and getattr(self.items[due[1][0]], "continued", False):
            yield (text, figures, tables + 1), due[1][0], 0  # nothing parts a table's panels
            return
        if waiting and (under_heading or self.may_part[text]):
            points = ((text, figures + 1, tables), (text, figures, tables + 1))
            for queue, point in zip(due, points, strict=True):
                if queue:
                    # The larger of two should seldom go first.
                    extra = max(self._passing(queue[0]) - self._passing(min(waiting)), 0)
                    cost = _OVERTAKING + extra
                    yield point, queue[0], cost * (queue[0] != min(waiting))
            # Nothing drifts into the references, or leaves its heading bare.
            ahead = self.items[coming : coming + 1]
            if under_heading or not ahead or getattr(ahead[0], "anchor", "") == "references":
                return
        if coming < len(self.items):
            item = self.items[coming]
            cost = self._passing(coming)
            cost += _PASSING_A_HEADING[item.level] if isinstance(item, Heading) else 0
            yield (text + 1, figures, tables), coming, cost * len(waiting)

    def _passing(self, position: int) -> float:
        return _PASSING_A_PAGE * sum(self.boxes[position].slices) / PAGE_PT

    def _may_part(self, last: int, coming: int) -> bool:
        """Whether a figure or table may stand between two pieces of text."""
        before, after = self.items[last], self.items[min(coming, len(self.items) - 1)]
        if coming == len(self.items) or isinstance(after, Heading):
            is_bare = isinstance(before, Heading) and coming == last + 1 < len(self.items)
            return not is_bare or getattr(after, "anchor", "") == "references"
        if isinstance(before, Heading) or isinstance(after, Equation):
            return coming > last + 1
        return not isinstance(after, Prose) or (
            after.blocks[0]["t"] == "Para" and not words_of(after.blocks)[:1].islower()
        )

    def _settings(self, way: _Way, position: int) -> Iterator[_Way]:
        """`way` with one more item, for each manner in which that can be set."""
        item, box = self.items[position], self.boxes[position]
        height = sum(box.slices)
        if self.held[position]:
            space = max(way.below, box.above)
            order = (*way.order, Placed(position))
            yield way._replace(held=way.held + space + height, below=box.below, order=order)
        elif _is_sideways(item):
            cost = way.cost + (_hole(PAGE_PT - way.used - way.held) if way.used else 0)
            yield _Way(cost, order=(*way.order, Placed(position, whole=False)))
        elif isinstance(item, FigurePart):
            picture, caption = box.slices
            for scale, cost in _SHRINKING.items():
                shrunk = Box([picture * scale + caption], box.above, box.below)
                yield self._add(way, shrunk, Placed(position, scale=scale), cost)
        elif isinstance(item, Panel):
            fits = height + way.held + self.doubt < PAGE_PT
            if fits:
                yield self._add(way, Box([height], box.above, box.below), Placed(position), 0)
            if len(box.slices) > 1 or not fits:
                yield self._add(way, box, Placed(position, whole=False), _DIVIDING * fits)
        else:
            yield self._add(way, box, Placed(position), 0)

    def _add(self, way: _Way, box: Box, placed: Placed, cost: float) -> _Way:
        used, space = way.used, max(way.below, box.above)
        for count, height in enumerate(box.slices):
            needed = height if count else way.held + height + space * bool(used or way.held)
            spare = PAGE_PT - used - needed
            if not (count or placed.whole) and used < PAGE_PT - self.doubt:
                placed = placed._replace(at_foot=spare < 3 * self.doubt)
            if spare < 0 and used:
                cost += _hole(PAGE_PT - used)
                used = (
                    box.resumed + height if count else height + (way.held and way.held + box.above)
                )
            else:
                if used and spare < self.doubt:  # it may turn out not to fit
                    cost += _hole(PAGE_PT - used) * (1 - spare / self.doubt)
                if used and not (count or placed.whole) and spare < 1.5 * self.doubt:
                    cost += _BARELY_STARTING
                used += needed
        return _Way(way.cost + cost, used, box.below, 0, (*way.order, placed))


def _hole(height: float) -> float:
    share = max(height / PAGE_PT, 0)
    return 100 * share**2 + 300 * min(max(share - 0.35, 0), 0.2)


def _cheapest(ways: list[_Way], most: float) -> list[_Way]:
    """The cheapest way to each of a few depths of the page."""
    depths: dict[int, _Way] = {}
    for way in sorted(ways, key=lambda way: way.cost):
        if way.cost <= most and len(depths) < _KEPT:
            depths.setdefault(int(way.used // 12), way)
    return list(depths.values())


def _is_sideways(item: Item) -> bool:
    return isinstance(item, Panel) and item.landscape


def _linked(item: Item) -> set[str]:
    """The anchors to which a piece of text refers."""
    anchors = set()

    def note(element: Node) -> None:
        if element["t"] == "Link":
            anchors.add(element["c"][2][0][1:])

    if isinstance(item, Prose | Front):
        pandoc.walk(item.blocks if isinstance(item, Prose) else item.abstract, note)
    return anchors
