"""The manual's commands, run in order as a reader would type them."""

import re
import shlex
import shutil

import pytest

from support import EXAMPLES, ROOT, module, write
from wgfsa.runs.review import review_copy

FENCE = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
PAGES = sorted(
    page.name for page in (ROOT / "docs").glob("*.md") if "```sh" in page.read_text("utf-8")
)
# Installing, benchmarks, clusters and the example project have tests of their own, or take too long
# for one.
ELSEWHERE = re.compile(
    r"pip |make |python -m |dask |.* --scheduler |wgfsa run parameters/toothfish"
)
MODULES = {"wgfsa": ["wgfsa"], "papermill": ["papermill"], "jupyter": []}


@pytest.mark.long
@pytest.mark.parametrize("page", PAGES)
def test_the_commands_work(page, tmp_path, monkeypatch):
    monkeypatch.setenv("WGFSA_CACHE", str(tmp_path / "cache"))
    text, here = (ROOT / "docs" / page).read_text(encoding="utf-8"), tmp_path
    blocks = FENCE.findall(text)
    # Only the examples that its commands name, so that running the whole folder is quick.
    typed = "".join(body for language, _, body in blocks if language == "sh")
    for name in set(re.findall(r"parameters/(\w+)/", typed)):
        if (EXAMPLES / name).is_dir():
            shutil.copytree(EXAMPLES / name, here / "parameters" / name)
    for base in EXAMPLES.glob("_*.yaml"):
        write(here, {f"parameters/{base.name}": base.read_text("utf-8")})
    shutil.copytree(ROOT / "notebooks", here / "notebooks")
    for language, title, body in blocks:
        if title:
            write(here, {title: body})
        for line in body.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line, comments=True)
            if program == "cd":
                here /= arguments[0]
            elif arguments[0] == "review":
                # test_browser.py does this in JupyterLab.
                review_copy(here / arguments[1])
            elif not ELSEWHERE.match(line):
                done = module(*MODULES[program], *arguments, cwd=here)
                assert done.returncode == 0, f"{line}\n{done.stderr}"


def test_the_links_between_pages_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        prose = FENCE.sub("", page.read_text("utf-8"))
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8"))
                assert anchor in [
                    re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles
                ]
