"""Commands that lay out files to start from: `init`, `new-paper` and `diff`. None loses an edit."""

import json
import re
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameter_files.own_papers import NAME
from wgfsa.inputs.text import shown
from wgfsa.runs import copies
from wgfsa.runs.jobs import ANALYSES, model_of

_STARTERS = Path(__file__).parent / "starters"


def create(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write all of `files` under `folder`, or none if any is there already."""
    if taken := [folder / name for name in files if (folder / name).exists()]:
        more = f", and {len(taken) - 1} more" if taken[1:] else ""
        raise InputError(
            f"{shown(taken[0].resolve())} exists{more}, so nothing was written. "
            "Move it, or choose another name."
        )
    try:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(
            f"{folder} cannot be written ({error.strerror}). Choose another."
        ) from None


def init(folder: Path) -> None:
    source = project.shipped()
    files = {
        path.relative_to(source).as_posix(): path.read_bytes()
        for top in ("notebooks", "parameters")
        for path in sorted((source / top).rglob("*"))
        if path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(source).parts)
    }
    create(folder, files | {f"notebooks/{name}.ipynb": _stamped(name) for name in ANALYSES})
    (folder / "reports").mkdir(exist_ok=True)
    print(f"Laid out {folder}. From there, write the example papers with: wgfsa run parameters")


def new_paper(name: str) -> None:
    if not NAME.fullmatch(name) or name in ANALYSES:
        cause = "is one of wgfsa's own papers" if name in ANALYSES else "cannot name a paper"
        raise InputError(
            f"'{name}' {cause}. Use small letters, digits and '_', such as tag_returns."
        )
    here, season = Path.cwd(), date.today().year
    root = next((up for up in (here, *here.parents) if (up / "parameters").is_dir()), here)
    places = {
        "paper.ipynb": f"notebooks/{name}.ipynb",
        "parameters.py.txt": f"notebooks/{name}.py",
        "season.yaml": f"parameters/{name}/{season}.yaml",
        "catches.csv": f"parameters/{name}/catches.csv",
    }

    def filled(starter: str) -> bytes:
        text = (_STARTERS / starter).read_text(encoding="utf-8").replace("PAPER_NAME", name)
        return re.sub(r"SEASON(-\d)?", lambda m: str(season + int(m[1] or 0)), text).encode("utf-8")

    create(root, {place: filled(starter) for starter, place in places.items()})
    for place in places.values():
        print(f"Wrote {shown(root / place)}")
    print(f"Run it with: wgfsa run {shown(root / places['season.yaml'])}")


def diff(copy: Path, replace: bool) -> None:
    """Show how the current notebook differs from a copy, or put it in an untouched one's place."""
    text = json.dumps(copies.load(copy)["cells"])
    analyses = [name for name in ANALYSES if copy.stem.startswith(name) or f"/{name}/" in text]
    if not analyses:
        raise InputError(f"{shown(copy)} is not a copy of one of the notebooks that ship.")
    if not replace:
        print(copies.differences(copy, analyses[0]) or f"{shown(copy)} is the current notebook.")
    elif copies.is_untouched(copy, analyses[0]):
        copy.write_bytes(_stamped(analyses[0]))
        print(f"Wrote {shown(copy)}")
    else:
        beside = f"{copy.stem}-current.ipynb"
        create(copy.parent, {beside: _stamped(analyses[0])})
        print(f"{shown(copy)} holds your edits, and is kept. Carry them into {beside}, beside it.")


def _stamped(analysis: str) -> bytes:
    notebook = copies.load(copies.current(analysis))
    notebook["metadata"][copies.STAMP] = copies.stamped(notebook, model_of(analysis))
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode("utf-8")
