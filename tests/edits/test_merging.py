"""One edit at a time, on papers of a sentence or two."""

import pandas as pd
import pytest

from wgfsa.errors import InputError
from wgfsa.paper import Table, new_figure
from wgfsa.paper.assembly.document import assemble
from wgfsa.paper.assembly.pandoc import words_of
from wgfsa.paper.edits.applying import Editor, edited
from wgfsa.paper.edits.carrying import Edits
from wgfsa.paper.edits.file import Edit, read_edits
from wgfsa.paper.edits.telling import told
from wgfsa.paper.session import say

NAMES = ["N70", "S70", "School shark", "Gummy shark", "A", "B"]
RATES = "The rate was highest in 2008/09, at 0.063, and lowest in 2009/10, at 0.024."
FRONT = {
    "kind": "front", "title": "Lost gear", "authors": [], "notice": None, "simulated": True,
    "document_number": None, "abstract": {"markdown": "Gear was lost."},
}  # fmt: skip


def prose(markdown):
    return {"kind": "prose", "markdown": markdown}


def table(label, caption="Losses in 2010/11."):
    frame = pd.DataFrame({"Season": ["2010/11"], "Hooks": [1204], "2011": [3]})
    return {"kind": "table", "label": label, "caption": caption} | Table(frame, notes=["Few sets."]).block()  # fmt: skip


def reworded(today, was, now, place=""):
    editor = Editor([prose(today)], {}, NAMES)
    return editor.reword(Edit(was, now, place)), editor.blocks[0]["markdown"]


def paper(edits, *blocks):
    attached = Edits(read_edits(edits, "edits.md"), NAMES).attached([FRONT, *blocks])
    changed, outcomes = edited(attached)
    return assemble(changed), outcomes


def words(document):
    texts = (words_of(getattr(part, "blocks", None) or getattr(part, "title", "")) for part in document.parts)  # fmt: skip
    return " ".join(" ".join(texts).split())


@pytest.mark.parametrize(
    ("was", "now", "today", "printed"),
    [
        (RATES, "Losses were least in 2009/10 (0.024) and peaked in 2008/09 (0.063).",
         "The rate was highest in 2011/12, at 0.071, and lowest in 2007/08, at 0.020.",
         "Losses were least in 2007/08 (0.020) and peaked in 2011/12 (0.071)."),
        ("It took 1 204 t.", "In all, 1,204 t went.", "It took 12\u202f345 t.", "In all, 12,345 t went."),
        ("It took 1 204 t.", "In all, 1204 t went.", "It took 987 t.", "In all, 987 t went."),
        ("There were three sets.", "Three sets were made.", "There were five sets.", "Five sets were made."),
        ("There were three sets.", "We saw 3 sets.", "There were five sets.", "We saw 5 sets."),
        ("There were three sets.", "Three sets were made.", "There were 14 sets.", "14 sets were made."),
        ("It lost 6.4%.", "Only 6.4% went.", r"It lost \<0\.1\%.", r"Only \<0.1\% went."),
        ("It ran from 10–20 m.", "Depths were 10 to 20 m.", "It ran from 12–31 m.", "Depths were 12 to 31 m."),
        ("The trend was -0.3.", "A trend of −0.3 was seen.", "The trend was −0.5.", "A trend of −0.5 was seen."),
        ("Most was in N70.", "N70 had most.", "Most was in S70.", "S70 had most."),
        ("Most was in area A.", "A lot was in area A.", "Most was in area B.", "A lot was in area B."),
        ("It began on 3 May 1999.", "On 3 May 1999 it began.", "It began on 14 June 2001.", "On 14 June 2001 it began."),
        ("𝐵₀ was 5 t.", "We put B0 at 5 t.", "$B_0$ was 7 t.", "We put $B_0$ at 7 t."),
        ("Here ρ = 0.3 holds.", "We took ρ = 0.3.", r"Here $\rho = 0.4$ holds.", r"We took $\rho = 0.4$."),
        ("It is D. mawsoni, at 5 m.", "At 5 m is D. mawsoni.", "It is *D. mawsoni*, at 6 m.", "At 6 m is *D. mawsoni*."),
        ("It is 5 km² wide.", "It spans 5 km2.", "It is 9 km^2^ wide.", "It spans 9 km^2^."),
        ("It was 5 t.", "It was *5* t, **in all**.", "It was 6 t.", "It was *6* t, **in all**."),
        ("It's 5 in 5 sets.", "It's 5 in 5 sets. We agree.", "It’s 6 in 7 sets.", "It's 6 in 7 sets. We agree."),
        ("It was 5 t. It had 9 sets.", "Its 9 sets gave 5 t.", "So. It was 6 t.\nIt had 8 sets. End.", "So. Its 8 sets gave 6 t. End."),
        ("It was 5 t. It had 9 sets.", "Its 9 sets gave 5 t.", "It was 6 t.\n\nIt had 8 sets. End.", "Its 8 sets gave 6 t.\n\nEnd."),
        ("It was 5 t.", "", "So. It was 6 t. End.", "So. End."),
        ("two of 5 t;", "", "They are:\n\n- one thing;\n- two of 6 t;\n- a last.", "They are:\n\n- one thing;\n- a last."),
        ("Gummy shark gave 5 t.", "From Gummy shark came 5 t.", "School shark gave 5 t. Gummy shark gave 8 t.", "School shark gave 5 t. From Gummy shark came 8 t."),
    ],
)  # fmt: skip
def test_kept_values_stay_live(was, now, today, printed):
    outcome, markdown = reworded(today, was, now)
    assert (outcome.state, markdown) == ("applied", printed)


@pytest.mark.parametrize(
    ("was", "now", "today", "reason"),
    [
        ("The catch rose from 80 to 153 t.", "It grew, from 80 to 153 t.", "The catch fell from 80 to 53 t.", "now says something else"),
        ("There were three incidents.", "We saw three incidents.", "There were no incidents.", "now says something else"),
        ("It was 5 t in 5 sets.", "Its 5 sets gave 5 t.", "It was 6 t in 5 sets.", "more than one value, which are now 6 and 5"),
        ("It was 5 t.", "It was 5 t, from 5 vessels.", "It was 6 t.", "your 5 may be another value"),
        ("It had two sets.", "The two methods agree.", "It had four sets.", "your two may be another value"),
        ("It was 1 204 t.", "It was about 1 200 t.", "It was 1 900 t.", "may describe the old value"),
        ("It lost 49%.", "It lost half.", "It lost 12%.", "may describe the old value"),
        ("Most was in N70.", "Most was in the north.", "Most was in S70.", "N70 has become S70"),
        ("It was 5 t, against 3 t.", "At 5 t it exceeds 3 t.", "It was 2 t, against 3 t.", "'exceeds' may no longer be true"),
        ("The trend was 0.3.", "It rose by 0.3.", "The trend was −0.3.", "'rose' may no longer be true"),
        ("It was 5 t.", "Just 5 t.", "## North\n\nIt was 6 t.\n\n## South\n\nIt was 7 t.", "'@sec:north: ' or '@sec:south: '"),
        ("School shark gave 5 t.", "School shark, which is rare, gave 5 t.", "## School shark\n\nNone.\n\n## Gummy shark\n\nGummy shark gave 8 t.", "something else of School shark"),
        ("was highest in 2008/09", "peaked in 2008/09", RATES, "only part of a sentence"),
        ("It was 5 t.", "It was 5 t (@tbl:gone).", "It was 5 t.", "cite @tbl:gone"),
    ],
)  # fmt: skip
def test_an_edit_that_might_be_false_is_set_aside(was, now, today, reason):
    outcome, markdown = reworded(today, was, now)
    assert (outcome.state, markdown) == ("set_aside", today) and reason in outcome.reason


def test_a_place_chooses_among_sentences_that_are_alike():
    today = "## North\n\nIt was 6 t.\n\n## South\n\nIt was 7 t."
    assert reworded(today, "It was 5 t.", "Just 5 t.", "sec:south")[1].endswith("6 t.\n\n## South\n\nJust 7 t.")  # fmt: skip


def test_an_edit_does_not_stray_to_its_neighbour_when_its_own_sentence_has_gone():
    edits = "> It was 5 t.\n\nHooks took 5 t.\n\n> It was 9 t.\n\nPots took 9 t.\n"
    document, outcomes = paper(edits, prose("It was unknown. It was 8 t."))
    assert words(document) == "It was unknown. It was 8 t."
    assert all("another edit quotes the same words" in outcome.reason for outcome in outcomes)


def test_references_and_citations_follow_the_paper():
    edits = "> Table 1 gives 5 t (Webber and Parker, 2012).\n\nAs in Table 1 (Webber and Parker, 2012), 5 t."
    text = prose("@tbl:second gives 6 t [@webber2012].")
    document, _ = paper(edits, text, table("first"), table("second"), {"kind": "references"})
    assert words(document) == "As in Table 2 (Webber and Parker, 2012), 6 t. References"
    assert len(document.parts[-1].entries) == 1


def test_every_kind_of_text_is_reworded_but_no_cell():
    pairs = {
        "Lost gear": "Gear *lost*", "Gear was lost.": "We lost gear.", "Results": "Findings\n\nA new paragraph.",
        "Losses in 2009/10.": "Hooks lost, 2009/10.", "Season": "Year", "Few sets.": "Too few sets.",
        "1 204": "1 205", "2011": "2012",
    }  # fmt: skip
    edits = "".join(f"> {was}\n\n{now}\n\n" for was, now in pairs.items())
    document, outcomes = paper(edits, prose("## Results\n\nSee @sec:results."), table("a"))
    assert [outcome.state for outcome in outcomes] == ["applied"] * 6 + ["set_aside"] * 2
    assert document.front.title == "Gear lost" and words_of(document.front.abstract).startswith("We lost")  # fmt: skip
    assert words(document) == "Findings A new paragraph. See Section 1."
    (edited_table,) = document.tables
    assert (
        words_of([edited_table.caption, edited_table.notes]) == "Hooks lost, 2010/11.Too few sets."
    )
    cells = [words_of(c.content) for row in (*edited_table.head, *edited_table.rows) for c in row.cells]  # fmt: skip
    assert cells == ["Year", "Hooks", "2011", "2010/11", "1\u202f204", "3"]


def test_a_deleted_table_takes_its_bracketed_references_with_it():
    text = "It fell (@tbl:a). So [@tbl:a; @tbl:b]. Both (Tables -@tbl:a and -@tbl:b). Thus (n = 3; see @tbl:a)."
    edits = "> It fell.\n\nIt dropped.\n\n> @tbl:a\n"
    document, _ = paper(edits, prose(text), table("a"), table("b"))
    assert words(document) == "It dropped. So (Table 1). Both (Table 1). Thus (n = 3)."
    assert [t.label for t in document.tables] == ["b"] and len(document.by_block) == 4


def test_a_table_that_a_sentence_needs_stays_until_the_sentence_goes():
    blocks = prose("@tbl:a has them. Good."), table("a")
    document, (outcome,) = paper("> @tbl:a", *blocks)
    assert document.tables and outcome.generated == "Table\u00a01 has them."
    document, _ = paper("> @tbl:a\n\n> Table 1 has them.", *blocks)
    assert not document.tables and words(document) == "Good."
    assert "Did you mean '@tbl:a'?" in paper("> @tbl:aa", *blocks)[1][0].reason


def test_the_mark_of_simulated_data_stays():
    front = FRONT | {"abstract": {"markdown": f"Gear was lost. {say('simulated')}"}}
    for was in (say("simulated"), f"Gear was lost. {say('simulated')}"):
        assert "simulated must stay" in Editor([front], {}, ()).reword(Edit(was, "Real.")).reason


def test_an_axis_label_is_reworded_before_it_is_drawn():
    figure, axes = new_figure()
    axes.set(xlabel="Season", ylabel="Catch in 2011 (t)")
    edits = Edits(read_edits("> Catch in 2010 (t)\n\nTonnes, 2010\n", "edits.md"))
    block = {"kind": "figure", "label": "a", "caption": "", "alt": "", "svg": "", "png": "", "width_mm": 1}  # fmt: skip
    block |= edits.reword_labels("a", figure)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Season", "Tonnes, 2011")
    assert edited(edits.attached([FRONT, block]))[1][0].moved == ["2010 to 2011"]


def test_what_the_terminal_says():
    warning = "The catches stop in 2009/10, short of 2010/11."
    end = {"kind": "end", "warnings": [{"name": "short", "warning": warning, "reason": None}]}
    edits = f"> {warning}\n\n> It rose to 5 t.\n\nUp to 5 t.\n\n> It had 9 sets.\n\nOf 12 planned, 9 sets.\n"
    _, outcomes = paper(edits, prose(f"It fell to 4 t. It had 8 sets.\n\n- {warning}"), end)
    assert outcomes[0].warnings == ["short"]
    lines = [
        f"e.md, line 1: this edit deletes the warning short: {warning}",
        "e.md, line 3: this edit was set aside, because the paper now says something else there.\n"
        "  You quoted:  It rose to 5 t.\n  It now says: It fell to 4 t.\n  You wrote:   Up to 5 t.",
        "e.md, line 7: read this again, since its values moved (9 to 8): Of 12 planned, 8 sets.",
        "e.md, line 7: you typed 12, which no run will update: Of 12 planned, 8 sets.",
    ]
    assert list(told(outcomes, "e.md", results_changed=True)) == lines
    assert list(told(outcomes, "e.md", results_changed=False)) == lines[:-1]


def test_the_file_however_it_was_typed():
    text = "<!-- a note\n> not this -->\r\n> It was\r\n>   5 t.\r\nJust 5 t.\r\n\r\n >@tbl:a: Season\n\nYear\n> Gone.\n"
    edits = read_edits(text, "e.md")
    assert edits == [Edit("It was 5 t.", "Just 5 t."), Edit("Season", "Year", "tbl:a"), Edit("Gone.", "")]  # fmt: skip
    assert [edit.line for edit in edits] == [3, 7, 10]
    assert read_edits("".join(edit.written("From a --> b") for edit in edits), "e.md") == edits


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nMy words.\n> Theirs.", "line 2: this text follows no quotation"),
        (">\n\nMine.", "line 1: the quotation is empty"),
        ("> @tbl:a\n\nA caption.", "line 1: quoting @tbl:a deletes it"),
        ("> The rate was\nhighest in May.\n\nMine.", "line 1: it is not clear where the quotation ends"),
    ],
)  # fmt: skip
def test_a_fault_in_the_file_is_named(text, message):
    with pytest.raises(InputError, match=f"e.md, {message}"):
        read_edits(text, "e.md")
