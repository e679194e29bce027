import pytest

from support import run, write
from wgfsa import source_code
from wgfsa.lost_gear.method import bootstrap
from wgfsa.paper.running import cache

SETS = (
    "season,vessel,ssru,hooks_set,hooks_lost,catch_kg\n2021,A,X,1000,10,500\n2021,A,X,1000,30,500\n"
)


@pytest.fixture
def computed(tmp_path, monkeypatch):
    """Runs a small paper, and says whether its bootstrap had to be computed."""
    monkeypatch.setenv("WGFSA_CACHE", str(tmp_path / "cache"))
    calls, real = [], bootstrap.resampled_sums
    monkeypatch.setattr(bootstrap, "resampled_sums", lambda *given: calls.append(1) or real(*given))
    text = "analysis: lost_gear\nseason: 2021\nsets: s.csv\ndraws: 50\ncommentary: c.md"
    file = write(tmp_path, {"p.yaml": text, "s.csv": SETS, "c.md": "First."})

    def again(*changes):
        calls.clear()
        run(file, tmp_path / "out", *changes)
        return bool(calls)

    assert again()
    return again


def test_prose_is_a_hit_and_any_change_that_matters_is_a_miss(computed, tmp_path):
    write(tmp_path, {"c.md": "Second."})
    assert not computed("title=Another")
    assert computed("seed=2")
    assert computed("draws=51")
    write(tmp_path, {"s.csv": SETS.replace(",30,", ",31,")})
    assert computed()


def test_edited_code_or_a_damaged_entry_is_a_miss(computed, tmp_path, monkeypatch):
    (entry,) = (tmp_path / "cache").iterdir()
    entry.write_bytes(entry.read_bytes()[:-9])
    assert computed()
    monkeypatch.setattr(source_code, "digest", lambda **_: "edited")
    assert computed()
    monkeypatch.setattr(cache, "_SOURCE_AT_IMPORT", {True: "edited"})
    assert computed()
    assert not computed()


def test_a_notebooks_own_function_is_never_cached(tmp_path, monkeypatch):
    monkeypatch.setenv("WGFSA_CACHE", str(tmp_path))
    values = iter([1, 2])
    assert [cache.cached(lambda: next(values)) for _ in range(2)] == [1, 2]
