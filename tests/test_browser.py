"""The pages and the notebook in a real browser."""

import itertools
import re
import shutil
import socket
import subprocess
import sys
import time

import nbformat
import psutil
import pytest

from support import EXAMPLES, ROOT, html_text, run, wgfsa, write
from wgfsa.runs.index import write_index
from wgfsa.runs.new_season import new_season
from wgfsa.runs.review import review_copy

playwright = pytest.importorskip("playwright.sync_api")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
AXE = ROOT / "node_modules/axe-core/axe.min.js"
PATIENCE_MS = 120_000
ALL_HAVE_RUN = """() => {
    const cells = [...jupyterapp.shell.currentWidget.model.cells].filter(c => c.type == "code");
    const [first, last] = [cells[0].executionCount, cells.at(-1).executionCount];
    return first > 1 && last == first + cells.length - 1;
}"""
pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH"),
]


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def project(tmp_path):
    shutil.copytree(EXAMPLES / "iuu", tmp_path / "parameters" / "iuu")
    (tmp_path / "parameters/iuu/2025-simulated.yaml").unlink()
    return tmp_path


def test_the_index_and_a_paper_work_offline_and_a_reference_leads_to_its_table(browser, project):
    done = wgfsa("run", "parameters", "--format", "html", "--set", "draws=500", cwd=project)
    assert done.returncode == 0, done.stderr
    page = browser.new_context(offline=True).new_page()
    asked, complaints = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto((project / "reports/index.html").as_uri())
    page.get_by_role("link", name="Estimates of IUU catch").click()
    table = page.locator("#tbl-6")
    playwright.expect(table).not_to_be_in_viewport()
    page.locator('p a[href="#tbl-6"]').first.click()
    playwright.expect(table).to_be_in_viewport()
    assert table.inner_text().startswith("Table\u00a06. IUU catch")
    drawn = page.evaluate("[...document.images].map(image => image.naturalWidth > 0)")
    assert all(drawn) and len(drawn) == len(list(project.glob("reports/iuu/2001/figures/*.svg")))
    assert page.locator(".equation math").first.bounding_box()["height"] > 10
    assert [url for url in asked if not url.startswith(("file:", "data:"))] == complaints == []


@pytest.mark.skipif(not AXE.exists(), reason="run: npm install --no-save axe-core")
def test_the_index_and_a_paper_pass_axe_on_a_desk_and_a_telephone(browser, tmp_path):
    folder = run(EXAMPLES / "iuu/2025-simulated.yaml", tmp_path / "iuu/2025", "draws=200").folder
    write_index(tmp_path)
    for path, width in itertools.product(
        (tmp_path / "index.html", folder / "paper.html"), (1400, 360)
    ):
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.goto(path.as_uri())
        page.evaluate(AXE.read_text(encoding="utf-8"))
        found = page.evaluate("axe.run()")
        assert found["passes"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in found["violations"]] == []


@pytest.fixture
def lab(browser, project, monkeypatch):
    """A page with `wgfsa review` of the IUU example open in it."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(project / "jupyter"))
    settings = "jupyter/lab/user-settings/@jupyterlab/docmanager-extension"
    write(project, {f"{settings}/plugin.jupyterlab-settings": '{"autosave": false}'})
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=t",
        "--expose-app-in-browser",
    ]  # fmt: skip
    command = [sys.executable, "-m", "wgfsa", "review", "parameters/iuu/2001.yaml", *options]
    review = psutil.Popen(
        command, cwd=project, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        for _ in range(1800):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"http://127.0.0.1:{port}/doc/tree/reviews/iuu-2001.ipynb?token=t")
        page.get_by_text("(ipykernel) | Idle").wait_for()
        yield page
    finally:
        for process in (*review.children(recursive=True), review):
            process.kill()


def type_into(page, cell, line):
    """Unfold a cell, add a line to it, and run it."""
    cell.locator(".jp-InputPlaceholder .jp-Placeholder-content").click()
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+End")
    page.keyboard.insert_text(f"\n{line}")
    page.keyboard.press("Control+Enter")


def test_review_opens_on_the_finished_paper_and_follows_each_change(lab, project):
    expect, copy = playwright.expect, project / "reviews/iuu-2001.ipynb"
    expect(lab.get_by_role("heading", name="Estimates of IUU catch")).to_be_in_viewport()
    expect(lab.locator(".abstract p").first).to_be_in_viewport(ratio=1)
    assert not lab.locator(".jp-CodeCell .cm-content:visible").count()
    lab.screenshot(path=project / "opened.png")

    def table():
        outputs = (o for c in nbformat.read(copy, 4).cells for o in c.get("outputs", []))
        return next(
            h for o in outputs if 'id="tbl-6"' in (h := o.get("data", {}).get("text/html", ""))
        )

    before = table()
    # One cell alone, in a kernel that has run nothing.
    first = lab.locator(".jp-CodeCell", has_text="%%prose").first
    sentence = lab.locator(
        f"[data-windowed-list-index='{first.get_attribute('data-windowed-list-index')}']"
    )
    type_into(lab, sentence, "It took {{ given.draws }} draws, as @tbl:parameters-used shows.")
    expect(sentence.locator(".jp-OutputArea")).to_contain_text(
        re.compile(r"It took \d+ draws, as Table\s\d+ shows"), timeout=PATIENCE_MS
    )

    # A paragraph is reworded as it is printed.
    data = lab.locator(".jp-CodeCell", has=lab.locator("p", has_text="An incident is a patrol"))
    data = lab.locator(
        f"[data-windowed-list-index='{data.get_attribute('data-windowed-list-index')}']"
    )
    data.get_by_role("button", name="Reword").first.click()
    box = data.locator("textarea").first
    box.fill(box.input_value().replace("Patrols sighted", "Our patrols came upon"))
    lab.screenshot(path=project / "rewording.png")
    data.get_by_role("button", name="Save wording").click()
    expect(data).to_contain_text("Saved to", timeout=PATIENCE_MS)
    expect(data.locator("p").first).to_contain_text("Our patrols came upon")

    type_into(lab, lab.locator(".jp-CodeCell").first, "draws = 200")
    update = lab.get_by_role("button", name="Update the paper")
    update.wait_for()
    mark = "part => getComputedStyle(part, '::before').content"
    assert lab.locator(".wgfsa-part").first.evaluate(mark) == '"Out of date"'
    lab.screenshot(path=project / "stale.png")
    update.click()
    lab.wait_for_function(ALL_HAVE_RUN, polling=500)
    assert not update.count() and not lab.locator(".jp-OutputArea textarea").count()
    # JupyterLab writes the file in place, so it is saved once, and read only when that is over.
    with lab.expect_response(
        lambda answer: answer.request.method == "PUT" and "/api/contents/" in answer.url
    ):
        lab.keyboard.press("Control+s")
    assert table() != before
    saved = copy.read_bytes()
    assert review_copy(project / "parameters/iuu/2001.yaml").read_bytes() == saved
    assert wgfsa("render", copy, "--format", "html").returncode == 0
    assert "It took 200 draws" in html_text(copy.with_suffix(".html").read_text("utf-8"))

    run(project / "parameters/iuu/2001.yaml", project / "reports/iuu/2001", "draws=200")
    new_season(project / "parameters/iuu/2001.yaml", "2002")
    later = run(project / "parameters/iuu/2002.yaml", project / "next", "draws=200", formats="pdf")
    text = " ".join(" ".join(page.extract_text() for page in later.pdf.pages).split())
    assert re.search(r"Our patrols came upon \w+ incidents in 1998/99 to 2001/02", text)
