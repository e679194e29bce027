"""`wgfsa new-season`: next season's parameter files, each a few lines that extend this season's."""

import json
import re
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.frames.fingerprints import NO_SEASON
from wgfsa.inputs.keys import located
from wgfsa.inputs.parameter_files import yaml_text
from wgfsa.inputs.reports import MANIFEST
from wgfsa.inputs.spelling.dates import parse_season
from wgfsa.inputs.text import shown
from wgfsa.paper.history.provenance import paths_in
from wgfsa.runs.jobs import Job, outline, parameter_files, report_name, revision_of
from wgfsa.runs.revising import first_version, latest_version
from wgfsa.runs.scaffolding import create

Short = list[tuple[str, Path, int]]
"""Each table that stops before the new season: its key, its file and its last season."""


def new_season(file: Path, text: str) -> None:
    """Roll forward a file, or the latest file of each paper in a folder, or else write nothing."""
    try:
        season = parse_season(text)
    except ValueError as error:
        raise InputError(str(error)) from None
    path = file.resolve()
    jobs = [outline(each) for each in parameter_files([path])]
    if path.is_file() and (revised := latest_version(jobs[0])).file != path:
        print(f"{shown(path)} has been revised, so the new paper follows {shown(revised.file)}.")
        jobs = [revised]
    latest = _latest(jobs, season)
    moved = {job.folder: _next_report(job, season) for job in latest}
    there = {job.folder: job.file for job in jobs}
    due = [job for job in latest if moved[job.folder] not in there]
    if not due:
        raise InputError(f"{shown(path)} is already for {season} or later. Give a later season.")
    short = {job.file: _short_of(job, season) for job in due}
    for job in latest:
        moved[job.file] = there.get(moved[job.folder]) or _next_file(job, season, path.is_dir())
    # Another paper may still name a version that has since been revised.
    for job, revised in product(jobs, latest):
        if _first_report(job) == _first_report(revised):
            moved |= {job.folder: moved[revised.folder], job.file: moved[revised.file]}
    for job in due:
        moved = _already_rolled(job, season) | moved
    create(
        Path(), {str(moved[job.file]): _text(job, season, short[job.file], moved) for job in due}
    )
    for job in due:
        label = job.parameters.season_label
        print(f"Wrote {shown(moved[job.file])}")
        if short[job.file]:
            print(f"These inputs need rows for {label(season)}, where there are any:")
        for key, table, last in short[job.file]:
            print(f"  {key}: {shown(table)} (ends with {label(last)})")
        if linked := [shown(f) for f in job.parameters.reports_used() if f not in moved]:
            print(f"It still reads {', '.join(linked)}. Point it at this season's reports.")
    if missing := [shown(job.folder) for job in due if not (job.folder / MANIFEST).is_file()]:
        print(f"Not written yet: {', '.join(missing)}. First: wgfsa run {shown(path)}")


def _latest(jobs: list[Job], season: int) -> list[Job]:
    """Each paper's last job before `season`. A paper is an analysis and a variant of a project."""
    latest: dict[Path, Job] = {}
    for job in sorted(jobs, key=lambda job: (job.parameters.season, revision_of(job.parameters))):
        if job.parameters.season < season:
            other = latest.get(paper := _next_report(job, season))
            if other and other.folder == job.folder:
                raise InputError(
                    f"{shown(other.file)} and {shown(job.file)} both write {shown(job.folder)}. "
                    "Give one of them a 'variant'."
                )
            latest[paper] = job
    return sorted(latest.values(), key=lambda job: job.file)


def _next_report(job: Job, season: int) -> Path:
    return job.folder.with_name(report_name(season, job.parameters.variant))


def _first_report(job: Job) -> Path:
    """The same for a paper and each of its revisions."""
    return _next_report(job, job.parameters.season)


def _next_file(job: Job, season: int, of_folder: bool) -> Path:
    """Named like its report. A folder's papers may lie side by side, so they keep their names."""
    if not of_folder:
        return job.file.with_name(f"{_next_report(job, season).name}.yaml")
    return _renamed(first_version(job), job.parameters.season, season)


def _renamed(file: Path, old: int, season: int) -> Path:
    stem, changed = re.subn(rf"(?<!\d){old}(?!\d)", str(season), file.stem)
    return file.with_name(f"{stem}.yaml" if changed else f"{stem}-{season}.yaml")


def _already_rolled(job: Job, season: int) -> dict[Path, Path]:
    """The new season's files of the other papers whose parameters `job` names, where they exist."""
    named = (path for _, path in paths_in(job.parameters) if path.suffix in (".yaml", ".yml"))
    later = {path: _renamed(path, job.parameters.season, season) for path in named}
    return {path: new for path, new in later.items() if new.is_file()}


def _text(job: Job, season: int, short: Short, moved: Mapping[Path, Path]) -> bytes:
    """`moved` gives the new place of each report and parameter file that is rolled forward."""
    last, target, schema = job.parameters, moved[job.file], job.file.parents[1] / "schema.json"
    keys = dict.fromkeys(key.partition(".")[0] for key, path in paths_in(last) if path in moved)
    links = [key for key in keys if key not in last.NOT_INHERITED]

    def quoted(path: Path) -> str:
        return yaml_text.path_from(target, path)

    lines = [
        *([f"# yaml-language-server: $schema={quoted(schema)}"] if schema.is_file() else []),
        f"# The paper for {last.season_label(season)}. Whatever is not set here is as in "
        f"{job.file.name}.",
        f"extends: {quoted(job.file)}",
        f"analysis: {last.analysis}",
        f"season: {season}",
        f"previous: {quoted(job.folder)}  # for the section on what has changed",
    ]
    paper_lines = last.next_season_lines(quoted(job.file))
    lines += [line for line in paper_lines if line.lstrip("# ").partition(":")[0] not in links]
    if last.title and re.search(r"\b(19|20)\d\d\b", last.title):
        lines.append("title: null  # the last one named a year; this gives the default")
    # A list is replaced whole, so the whole of any key that holds a link is written again.
    paths = {path: quoted(moved.get(path, path)) for _, path in paths_in(last)}
    for key in links:
        if isinstance(value := job.request.tree[key], list):
            lines += [f"{key}:", *(f"  - {_flow(item, paths)}" for item in value)]
        else:
            lines.append(f"{key}: {_flow(value, paths)}")
    if short:
        lines += ["", "# These need rows for the new season. To leave the last paper verifiable,",
                  "# keep each old file as it is, and name the new one here."]  # fmt: skip
    for key, path, _ in short:
        *outer, inner = key.split(".")
        if outer and any(step.isdecimal() for step in outer):
            lines.append(f"# ({key}, in a list: copy the whole list here to change it)")
            continue
        lines += [f"# {'  ' * depth}{step}:" for depth, step in enumerate(outer)]
        copy = quoted(path.with_stem(f"{path.stem.removesuffix(f'-{last.season}')}-{season}"))
        lines.append(f"# {'  ' * len(outer)}{inner}: {{file: {copy}}}")
    if last.acknowledge:
        lines += ["", "# Last season's reasons, which are not inherited:", "# acknowledge:"]
        reasons = last.acknowledge.items()
        lines += [f"#   {name}: {json.dumps(why, ensure_ascii=False)}" for name, why in reasons]
    lines += [
        "",
        "# Your discussion and recommendations for this season:",
        f"# commentary: {target.stem}.md",
    ]
    return "\n".join([*lines, ""]).encode("utf-8")


def _flow(value: Any, paths: Mapping[Path, str]) -> str:
    """A value as one line of YAML, with the new spelling of any of `paths` that it names."""
    if isinstance(value, dict):
        return (
            "{"
            + ", ".join(f"{yaml_text.scalar(k)}: {_flow(v, paths)}" for k, v in value.items())
            + "}"
        )
    if isinstance(value, list):
        return "[" + ", ".join(_flow(item, paths) for item in value) + "]"
    try:
        return "null" if value is None else paths[located(value)]
    except (KeyError, ValueError):
        return yaml_text.scalar(value)


def _short_of(job: Job, season: int) -> Short:
    """None can be found for a paper that waits for another's report."""
    if not all((folder / MANIFEST).is_file() for folder in job.needs):
        return []
    reading, short = job.checked().reading, []
    assert reading is not None
    for key, path in paths_in(job.parameters):
        parts = reading.fingerprints.get(path, {})
        seasons = [int(part) for part in parts if part != NO_SEASON]
        if not seasons and any("set_id" in part["columns"] for part in parts.values()):
            seasons = [job.parameters.season]  # rows that belong to sets take their seasons
        if seasons and max(seasons) < season and not key.startswith(job.parameters.NO_NEW_ROWS):
            short.append((key, path, max(seasons)))
    return short
