"""What a run would refuse in a commentary, as far as that can be known without running."""

import ast
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

import nbformat

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly import citations, pandoc
from wgfsa.paper.assembly.joining import APPENDIX
from wgfsa.paper.assembly.numbering import slug
from wgfsa.paper.edits.passages import label_of
from wgfsa.paper.running.commentary import CITED, Section, no_such_number
from wgfsa.paper.running.preparation import Prepared

ANY = "*"
_KEY = re.compile(r"(?<![\w\\])@(\w+(?:[:.#$%&+?<>~/-]\w+)*)")
_LABEL = re.compile(r"\{[^{}]*?#(?:(eq|sec|tbl|fig):)?([\w-]+)")
_HEADING = re.compile(r"#{1,6} +(.+?)(?: *\{#.*\})?$|^(.+)\n[=-]+$", re.MULTILINE)
_PRINTS_OTHERWISE = re.compile(r"\{\{.*?\}\}|[{$\[~^*&].*")
"""In a title: a value, or markup such as a formula."""
_WRITTEN_BY_PAPER = (
    "tbl:parameters-used", "tbl:input-files", "tbl:changes-*", "tbl:revision-*",
    "sec:parameters-and-provenance", "sec:notes-on-the-data", "sec:changes-*",
)  # fmt: skip
_NOUNS = {"sec": "section", "eq": "equation", "tbl": "table", "fig": "figure"}
_FAMILIAR = {"wgfsa", "numpy", "pandas", "matplotlib", "scipy", *sys.stdlib_module_names}


@dataclass
class Offered:
    """What a paper may turn out to have, with `ANY` for whatever depends on the run."""

    values: list[str]
    labels: list[str] = field(default_factory=lambda: list(_WRITTEN_BY_PAPER))


def check_commentary(prepared: Prepared, notebook: Path) -> None:
    """Refuse each number, reference and citation that `notebook` cannot give, whatever the data."""
    if not prepared.commentary or not prepared.parameters.commentary:
        return
    file = shown(prepared.parameters.commentary)
    offered = offered_by(notebook, prepared.parameters.analysis)
    offered.labels += [label for s in prepared.commentary for label in _labels_of(s)]
    if prepared.edits.edits:  # an edit can add a heading or an equation
        offered.labels += [f"sec:{ANY}", f"eq:{ANY}"]
    works = [*citations.source_keys(), *(entry["id"] for entry in prepared.bibliography)]
    faults = []
    for section in prepared.commentary:
        for line, cited in section.find(CITED):
            if not matches(cited[1], offered.values):
                where = f"{file}, line {line}"
                faults.append(no_such_number(where, cited[1], _definite(offered.values)))
        unknown = {
            match[1]: line
            for line, match in section.find(_KEY)
            if match[1] not in works and not matches(match[1], offered.labels)
        }
        if unknown or "![" in section.body:
            faults += _confirmed(section, unknown, file, works, offered.labels)
    if faults:
        raise InputError("\n".join(faults))


def _citable(analysis: str) -> list[str]:
    """The names that one of our papers may give its numbers."""
    file = Path(__file__).parents[2] / analysis / "writing" / "citable.txt"
    lines = file.read_text(encoding="utf-8").splitlines() if file.is_file() else []
    return [name for line in lines if not line.startswith("#") for name in _expanded(line)]


def matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _expanded(pattern: str) -> list[str]:
    """`a_{b,c}` stands for `a_b` and `a_c`."""
    if not (choice := re.search(r"\{(.*?)\}", pattern)):
        return [pattern]
    before, after = pattern[: choice.start()], pattern[choice.end() :]
    return [name for word in choice[1].split(",") for name in _expanded(before + word + after)]


def _definite(patterns: Sequence[str]) -> list[str]:
    return [pattern for pattern in dict.fromkeys(patterns) if ANY not in pattern]


def _confirmed(
    section: Section, unknown: dict[str, int], file: str, works: list[str], labels: list[str]
) -> Iterator[str]:
    """Only pandoc knows that an at sign is not in code or a link, but it is slow to start."""
    prose = [b["markdown"] for b in section.blocks(heading=True) if b["kind"] == "prose"]
    whole, *passages = pandoc.parse([section.text, *prose])
    for image in _elements(passages, "Image"):
        name = image["c"][2][0]
        line = next((n for n, _ in section.find(re.compile(re.escape(name)))), section.line)
        yield f"{file}, line {line}: give the picture '{name}' a paragraph of its own."
    cited = {work["citationId"] for cite in _elements(whole, "Cite") for work in cite["c"][0]}
    for key in filter(cited.__contains__, unknown):
        kind = key.partition(":")[0]
        if kind in _NOUNS:
            alike = [label for label in _definite(labels) if label.startswith(f"{kind}:")]
            cause = f"this paper has no such {_NOUNS[kind]}"
            advice = suggestion(key, alike)
        else:
            cause = "no work in the bibliography has this key"
            advice = f"{suggestion(key, works)} For a plain at sign, write \\@."
        yield f"{file}: @{key}: {cause} (line {unknown[key]}). {advice}"


def _elements(tree: list[pandoc.Node] | list[list[pandoc.Node]], kind: str) -> list[pandoc.Node]:
    every: list[pandoc.Node] = []
    pandoc.walk(tree, every.append)
    return [element for element in every if element["t"] == kind]


def _labels_of(section: Section) -> Iterator[str]:
    yield from _labels_in(section.text)
    yield from filter(None, map(label_of, section.blocks(heading=True)))


def _labels_in(markdown: str) -> Iterator[str]:
    yield from (f"{kind or 'sec'}:{name}" for kind, name in _LABEL.findall(markdown))
    for heading in _HEADING.finditer(markdown):
        title = heading[1] or heading[2]
        for wording in (title, APPENDIX.sub("", title, count=1)):
            yield "sec:" + ANY.join(map(slug, _PRINTS_OTHERWISE.split(wording)))


def offered_by(notebook: Path, analysis: str) -> Offered:
    unknowable = Offered([ANY], [f"{kind}:{ANY}" for kind in _NOUNS])
    offered = Offered(["season", *_citable(analysis)])
    try:
        cells = nbformat.reader.reads(notebook.read_text(encoding="utf-8-sig")).cells
        code = [c.source for c in cells if c.cell_type == "code" and c.source[:2] != "%%"]
        nodes = [node for source in code for node in ast.walk(ast.parse(source))]
    except (OSError, ValueError, AttributeError, SyntaxError, nbformat.ValidationError):
        return unknowable
    offered.labels += [label for cell in cells for label in _labels_in(cell.source)]
    for node in nodes:
        match node:
            case ast.ImportFrom(module=str(name)) | ast.Import(names=[ast.alias(name=name), *_]):
                if name.partition(".")[0] not in _FAMILIAR:
                    return unknowable  # the user's own module may write anything
            case ast.Call(func=ast.Attribute(attr="values")):
                offered.values += [keyword.arg or ANY for keyword in node.keywords]
            case ast.Call(func=ast.Attribute(attr="table" | "figure" as call)):
                label = _pattern(node.args[0]) if node.args else ANY
                offered.labels.append(f"{'tbl' if call == 'table' else 'fig'}:{label}")
            case ast.Call(func=ast.Attribute(attr="text", value=ast.Name(id="paper"))):
                offered.labels += [f"sec:{ANY}", f"eq:{ANY}"]
    return offered


def _pattern(label: ast.expr) -> str:
    if isinstance(label, ast.JoinedStr):
        return "".join(map(_pattern, label.values))
    return str(label.value) if isinstance(label, ast.Constant) else ANY
