"""The paper as the notebook shows it.

Each block is displayed when its cell runs, and its display is updated once what it points to
exists: the abstract, which is written last, or the number of a later table.
"""

import os
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wgfsa.paper.assembly.document import BLOCK_FORMAT, MIME_TYPE, Block, assemble
from wgfsa.paper.assembly.html import to_html
from wgfsa.paper.edits.applying import edited
from wgfsa.paper.edits.carrying import Edits

REPLAYED_CELL = "wgfsa_replayed_cell"
"""The shell's attribute that names a cell which is being run on another's behalf."""
VIEW = "wgfsa_view"
"""The shell's attribute that holds the paper being written."""
SHOWN_LATER = "WGFSA_SHOWN_LATER"
"""Set by `wgfsa run`, which has to assemble a finished paper anyway, and then adds its HTML."""
_PIXELS_PER_MM = 4.4


@dataclass
class _Shown:
    block: Callable[[], Block]
    cell: object
    execution: object
    display_id: str = field(default_factory=lambda: uuid.uuid4().hex)
    sent: dict[str, Any] | None = None


class View:
    def __init__(self, shell: Any, edits: Edits, file: Path | None) -> None:
        self.edits, self.file = edits, file
        self._shell = shell
        self._shown: list[_Shown] = []
        self._rendered: list[Block] = []
        if shell is not None:
            setattr(shell, VIEW, self)

    def __len__(self) -> int:
        return len(self._shown)

    @property
    def blocks(self) -> list[Block]:
        return self.edits.attached([shown.block() for shown in self._shown])

    def positions(self, cell: str) -> list[int]:
        """Those of one cell's blocks."""
        return [position for position, shown in enumerate(self._shown) if shown.cell == cell]

    @property
    def watched(self) -> bool:
        """Whether someone is at the notebook, as against papermill running it."""
        return bool(self._request().get("content", {}).get("allow_stdin"))

    def add(self, block: Block | Callable[[], Block]) -> None:
        """Show a block. A function stands for a block that is not yet complete."""
        current = block if callable(block) else lambda: block
        execution = self._shell.execution_count if self._shell else 0
        replayed = getattr(self._shell, REPLAYED_CELL, None)
        cell = replayed or self._request().get("metadata", {}).get("cellId")
        shown = _Shown(current, cell, (execution, bool(replayed)))
        self._place(shown)
        if self._shell is None:
            return
        first = current()
        if "png" in first:
            self._shell.display_pub.publish(
                {"image/png": first["png"], "text/plain": first["alt"]},
                {"image/png": {"width": round(first["width_mm"] * _PIXELS_PER_MM)}},
            )
        self._send(shown, {"text/plain": first.get("markdown", "…")})

    def refresh(self) -> None:
        """Bring every display up to date."""
        if self._shell is None:
            return
        blocks = self.blocks
        if blocks == self._rendered and all(MIME_TYPE in (s.sent or {}) for s in self._shown):
            return
        self._rendered = blocks
        data: list[Block] = [{MIME_TYPE: {"format": BLOCK_FORMAT, **block}} for block in blocks]
        if not (SHOWN_LATER in os.environ and any(block["kind"] == "end" for block in blocks)):
            pages = to_html(assemble(edited(blocks)[0], strict=False).by_block, notebook=True)
            data = [{"text/html": page, **bundle} for page, bundle in zip(pages, data, strict=True)]
        for shown, bundle in zip(self._shown, data, strict=True):
            self._send(shown, bundle)

    def _place(self, new: _Shown) -> None:
        """A cell that is run again takes the place of its earlier run."""
        same_cell = [
            position
            for position, old in enumerate(self._shown)
            if new.cell is not None and old.cell == new.cell
        ]
        self._shown.insert(same_cell[-1] + 1 if same_cell else len(self._shown), new)
        for position in reversed(same_cell):
            if self._shown[position].execution != new.execution:
                del self._shown[position]

    def _send(self, shown: _Shown, data: dict[str, Any]) -> None:
        if data != shown.sent:
            self._shell.display_pub.publish(
                data, transient={"display_id": shown.display_id}, update=shown.sent is not None
            )
            shown.sent = data

    def _request(self) -> dict[str, Any]:
        return self._shell.get_parent() or {} if hasattr(self._shell, "get_parent") else {}
