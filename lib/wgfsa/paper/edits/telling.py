"""What the terminal says of a run's edits."""

from collections.abc import Iterator, Sequence

from wgfsa.paper.edits.applying import Outcome
from wgfsa.paper.words import listing


def told(outcomes: Sequence[Outcome], file: str, *, results_changed: bool) -> Iterator[str]:
    for edit in outcomes:
        where = f"{file}, line {edit.line}"
        if edit.state != "applied":
            texts = {
                "You quoted": edit.was,
                "It now says": edit.generated or "(nothing like it)",
                "You wrote": " ".join(edit.now.split()) or "(nothing, to delete it)",
            }
            reason = edit.reason if edit.reason.endswith("?") else f"{edit.reason}."
            lines = [f"  {lead + ':':<13}{text}" for lead, text in texts.items()]
            yield "\n".join([f"{where}: this edit was set aside, because {reason}", *lines])
            continue
        if edit.warnings:
            verb, names = "rewords" if edit.now else "deletes", listing(edit.warnings)
            yield f"{where}: this edit {verb} the warning {names}: {edit.generated}"
        if edit.moved:
            moves = "; ".join(edit.moved)
            yield f"{where}: read this again, since its values moved ({moves}): {edit.printed}"
        if edit.typed and results_changed:
            typed = listing(edit.typed)
            yield f"{where}: you typed {typed}, which no run will update: {edit.printed}"
