"""What the papers' tables share: marks, optional columns and totals."""

import pandas as pd

from wgfsa.paper.table import TOTAL, Column, Mark, Table, with_totals

FRAME = pd.DataFrame({"year": [2, 1, 2], "sets": [1, 5, 20], "few": [True, True, None], "km": None})


def cells(table):
    return [row["cells"] for row in table.block()["rows"]]


def test_a_row_takes_its_first_mark_and_only_marks_that_occur_are_explained():
    marks = [Mark("*", FRAME.sets == 1, "One."), Mark("#", "few", "Few."), Mark("!", FRAME.sets > 99, "Many.")]  # fmt: skip
    table = Table(FRAME, [Column("sets", "Sets", mark=marks), Column("km", "km")], signs={"–": "None."})  # fmt: skip
    assert [row[0] for row in cells(table)] == ["1*", "5#", "20\u2007"]
    block = table.block()
    assert [note["markdown"].replace("\\", "") for note in block["notes"]] == ["* One.", "# Few.", "– None."]  # fmt: skip
    assert block["data"]["columns"] == ["Sets", "Sets: note", "km"]


def test_a_column_can_be_left_out():
    columns = [Column(key, key, shown="if filled") for key in ("few", "km")]
    table = Table(FRAME, [Column("year", "Year", shown=False), *columns])
    assert [column.key for column in table.columns] == ["few"]


def test_totals_come_last_or_after_each_group():
    assert with_totals(FRAME, {"sets": 26})[TOTAL].tolist() == [False, False, False, True]
    frame = with_totals(FRAME, FRAME.groupby("year", as_index=False).sets.sum(), by="year")
    assert frame.sets.tolist() == [5, 5, 1, 20, 21]
    kinds = [row["kind"] for row in Table(frame, totals=TOTAL).block()["rows"]]
    assert kinds == ["body", "total", "body", "body", "total"]
