"""Lets a reviewer run any one cell of a paper that opened already run, in a kernel that is new.

Before a cell runs, the cells that it may depend on are run quietly, from the saved notebook or as
they were last run.
"""

import json
import sys
from pathlib import Path
from typing import Any

from IPython.utils.capture import capture_output

from wgfsa.paper.running.display import REPLAYED_CELL


class CatchingUp:
    def __init__(self, shell: Any, path: Path) -> None:
        self._shell, self._path = shell, path
        self._last_run: dict[str, str] = {}
        self._fresh: set[str] = set()
        """The cells that have run since any step above them did."""
        shell.events.register("pre_run_cell", self.before)

    def before(self, info: Any) -> None:
        cells = self.cells()
        if info.cell_id is None or not cells:
            return
        order = list(cells)
        # A new cell is not in the saved notebook yet, and may need any of it.
        position = order.index(info.cell_id) if info.cell_id in cells else len(order)
        if not self._fresh.issuperset(order[:position]):
            self._replay({key: text for key, text in cells.items() if key not in self._fresh})
        self._last_run[info.cell_id] = info.raw_cell
        self._fresh.add(info.cell_id)
        if not info.raw_cell.startswith("%%prose"):
            self._fresh -= set(order[position + 1 :])

    def cells(self) -> dict[str, str]:
        try:
            saved = json.loads(self._path.read_bytes())["cells"]
        except (OSError, ValueError):
            return {}
        code = [cell for cell in saved if cell["cell_type"] == "code" and "id" in cell]
        texts = {c["id"]: self._last_run.get(c["id"], "".join(c["source"])) for c in code}
        return {key: text for key, text in texts.items() if text.strip()}

    def _replay(self, cells: dict[str, str]) -> None:
        """To the end of the paper, so that the abstract and later tables can be referred to."""
        shell = self._shell
        for key, text in cells.items():
            setattr(shell, REPLAYED_CELL, key)
            try:
                with capture_output():
                    exec(shell.transform_cell(text), shell.user_ns)
            except Exception as error:  # the reviewer's own code may raise anything
                first = text.removeprefix("%%prose").strip().partition("\n")[0][:60]
                print(f"The cell that starts '{first}' failed: {error}", file=sys.stderr)
                return
            finally:
                setattr(shell, REPLAYED_CELL, None)
            self._fresh.add(key)
