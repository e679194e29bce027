"""Writing the assessment again after an edit, against writing the IUU paper."""

import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import ROOT, Figure, python


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        examples = shutil.copytree(ROOT / "parameters", folder / "parameters")
        assessment = ("-m", "wgfsa", "run", examples / "stock_assessment" / "2021.yaml")
        python(*assessment, cache=folder / "cache")
        (folder / "edits.md").write_text("> Results\n\nFindings\n", encoding="utf-8")
        edited = (*assessment, "--set", f"edits={folder / 'edits.md'}")
        iuu = ("-m", "wgfsa", "run", examples / "iuu" / "2001.yaml")
        pairs = [(python(*edited, cache=folder / "cache")[0], python(*iuu)[0]) for _ in range(3)]
    again, plain = (statistics.median(times) for times in zip(*pairs, strict=True))
    yield Figure("The assessment after an edit, with its chains in the cache", again, "s")
    yield Figure("The IUU paper", plain, "s")
    yield Figure("The first over the second", again / plain, "", at_most=2)
