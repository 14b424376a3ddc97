"""A sheet prints the working that applies, and hides nothing that the verdict depends on without saying so."""

from functools import cache
from io import BytesIO

import numpy as np
import pytest
from openpyxl import load_workbook

from tests.methods.variations import pool
from xlgirder.calc.expr import Expr, node, walk
from xlgirder.calc.plan import Plan
from xlgirder.calc.program import Program
from xlgirder.methods.registry import find, methods
from xlgirder.sheets.calc_sheet.printing import page_ends
from xlgirder.sheets.calc_sheet.reading import reading
from xlgirder.sheets.calc_sheet.template import sample, single_sheet

QUICK = [name for name, method in methods().items() if not method.slow]


@cache
def made(name, **entries):
    return single_sheet(find(name), sample(find(name), "SI") | entries)


def rows(name, **entries):
    """Each row that is not hidden, as one text."""
    sheet = load_workbook(BytesIO(made(name, **entries)), data_only=True).active
    shown = [row for row in sheet.iter_rows(max_col=7) if not sheet.row_dimensions[row[0].row].hidden]
    return [" | ".join(str(cell.value) for cell in row if cell.value not in (None, "")) for row in shown]


def has(texts, *words):
    return any(all(word in text for word in words) for text in texts)


@pytest.mark.parametrize("name", QUICK)
def test_no_hidden_step_can_change_the_verdict(name):
    """Each step is given a false value wherever it is hidden. Every check must come out as before."""
    method = find(name)
    read, entries = reading(method), {key: list(column)[::7] for key, column in pool(method).items()}
    results = [method.results["V_ult"], *(node(check.counted) for check in method.checks)]
    used = set(walk(results))
    steps = [step for step in read.wanted if step in used]
    whens = [form.when for step in steps for form in read.variants[step]]
    leaves = [expr for expr in used if expr.op == "input"] + [s for s in steps if s.args[0].op == "item"]
    wanted = [read.wanted[step] for step in steps]
    run = Plan(
        method.trace, method.plan.results, [*results, *wanted, *whens, *leaves], needs=method.plan.uses
    ).run(entries)
    good = [at for at in range(run.size) if at not in run.errors]
    sources, spoilt = {}, {}

    def given(values):
        sources[len(sources)] = values
        return Expr("raw", data=len(sources) - 1)

    for expr in walk(results, stop=("input", "item")):
        if expr.op == "input" or (expr.op == "step" and expr.args[0].op == "item"):
            spoilt[expr] = given(run[expr][good])
        elif expr.op != "item":
            spoilt[expr] = Expr(expr.op, tuple(spoilt[arg] for arg in expr.args), expr.data)
        if expr.op == "step":
            forms = read.variants[expr]
            printed = run[read.wanted[expr]][good].astype(bool)
            assert (sum(run[form.when][good].astype(int) for form in forms) == 1).all(), expr.data.symbol
            # A term that is absent is zero, and the printed sum leaves it out.
            for form in forms:
                printed |= form.is_zero & run[form.when][good].astype(bool)
            spoilt[expr] = Expr("piecewise", (given(printed), spoilt[expr], node(-12345.6)))
    for expr, found in zip(results, Program([spoilt[expr] for expr in results])(sources), strict=True):
        assert np.array(found, float) == pytest.approx(run[expr][good], rel=1e-12)


@pytest.mark.slow
def test_a_part_that_does_not_apply_is_one_line():
    plain, stiffened = rows("en1993"), rows("en1993", bt=100, tp=10)
    assert has(plain, "Transverse stiffener | No stiffener is given.") and not has(plain, "| Ist |")
    assert has(stiffened, "| Ist |") and not has(stiffened, "No stiffener is given")
    assert has(plain, "Stiffener | Not checked | Give bt and tp")
    assert has(
        stiffened,
        "Other options that differ from their defaults. ",
        ": 100 mm; ",
        "Thickness of the stiffener: 10 mm.",
    )
    assert not has(stiffened, "bt = ")


@pytest.mark.slow
def test_an_option_that_has_no_effect_is_not_printed():
    assert has(rows("en1993"), "End post", "non-rigid")
    assert not has(rows("en1993", panel="interior"), "non-rigid")
    for title in (
        "Aluminium alloy",
        "Proof stress beside a weld",
        "girder is welded",
        "aluminium web",
        "factor for welded",
    ):
        assert not has(rows("hoglund"), title)
        assert has(rows("hoglund", material="aluminium", fyw=250, fyf=250, alloy="6082-T6"), title)


def test_the_cardiff_sheet_says_why_its_strength_is_not_the_functions():
    assert has(rows("cardiff"), "CARDIFF_VULT takes the angle of greatest strength")


@pytest.mark.slow
def test_a_pass_with_a_check_left_undone_says_so_until_the_input_is_given(calc):
    assert has(rows("en1993"), "This PASS is incomplete") and not has(rows("en1993"), "No warnings")
    assert not has(rows("en1993", V_Ed=4000), "incomplete")
    edited, _ = calc.refold(made("en1993"), {"in_bt": 100, "in_tp": 10, "in_Lb": 0})
    printed = [" | ".join(filter(None, row)) for row in edited.printed]
    assert edited["out_status"] == "PASS" and has(printed, "No warnings") and not has(printed, "incomplete")


def test_only_the_option_in_force_is_printed():
    design, given = rows("cardiff"), rows("cardiff", theta=20, ef=50)
    assert has(design, "| θ | 2·θd/3 |") and has(design, "| Vcr + Vt + Vh |") and not has(design, "| Vf |")
    assert has(given, "| θ | θin |") and has(given, "| Vcr + Vt + Vh + Vf |") and has(given, "| Vf |")
    assert not has(design + given, "if θin") and not has(design, "| θm |")


def test_a_range_check_has_its_value_and_limits():
    assert has(rows("cardiff"), "Aspect ratio | 0.5 ≤ α ≤ 3 | 1.5 (limits 0.5 and 3) | OK")
    long = rows("cardiff", a=4000)
    assert has(long, "4 (limits 0.5 and 3) | Warning") and has(long[:20], "a/hw = 4 is outside 0.5 to 3")


@pytest.mark.slow
def test_an_edit_that_needs_hidden_working_counts_it_and_says_how_to_show_it(calc):
    edited, refolded = calc.refold(made("en1993"), {"in_bt": 200, "in_tp": 8})
    before, after = ([" | ".join(filter(None, row)) for row in cells.printed] for cells in (edited, refolded))
    assert edited["out_status"] == refolded["out_status"] == "FAIL"
    assert has(before[:12], "is hidden", "Data > Reapply") and has(
        before, "Transverse stiffener", "is hidden"
    )
    assert not has(before, "| Ist |") and not has(before, "No stiffener is given")
    assert has(after, "| Ist |") and has(after[:25], "Stiffener", "FAIL") and not has(after, "is hidden")


def test_a_small_edit_hides_nothing(calc):
    for cells in calc.recalculate(made("hoglund"), [{}, {"in_a": 900}, {"in_tw": 8, "in_V_Ed": 500}]):
        assert not has(cells.texts(), "is hidden")


def test_pages_break_between_steps_and_after_the_first_page():
    # Rows 2 and 3 are repeated. Row 5 ends the front, rows 6 and 7 are one step, and row 8 is hidden.
    heights = [10, 5, 5, 10, 10, 30, 30, 0, 20, 20]
    joined = [False, True, False, False, False, True, False, False, True, False]
    assert page_ends(heights, joined, 5, 110) == (5,)
    assert page_ends(heights, joined, 5, 35) == (4, 5, 7)
    # The working starts on the first page where that saves one.
    assert page_ends(heights, joined, 5, 100) == (7,)
    assert page_ends(heights, joined, 5, 140) == ()


def test_a_last_page_that_would_be_nearly_empty_starts_at_a_heading():
    heights, joined = [10] * 20, [row in (2, 14, 17, 19) for row in range(1, 21)]
    assert page_ends(heights, joined, 10, 100) == (10, 18)
    assert page_ends(heights, joined, 10, 100, headings=[14, 17, 19]) == (10, 16)


def test_a_sub_panel_that_does_not_exist_has_no_rows():
    assert not has(rows("cooper"), "sub-panel given")
    three = rows("cooper", h_sub=500, h_sub2=300)
    assert has(three, "second sub-panel given", "300") and not has(three, "third sub-panel given")


def test_an_interaction_that_does_not_arise_is_said_in_words():
    assert has(rows("en1993"), "Shear and bending | Does not arise | – | PASS")
    assert not has(rows("en1993", M_Ed=2300), "Does not arise")


def test_a_long_limit_is_printed_in_symbols():
    assert has(rows("cardiff"), "Flange outstand", "0.466·√(E/fyf)", "(limit 11.334)")


def test_a_reason_leaves_out_the_comparisons_that_follow_from_it():
    thick = [text for text in rows("en1999", tf=32) if "bhaz | 40 mm" in text]
    assert has(thick, "since max(tw, tf, tft) > 25 mm") and not has(thick, "> 12 mm")


def test_a_source_is_not_named_twice():
    assert has(rows("mai"), "• Mai (2024), ") and not has(rows("mai"), "Mai: Mai")


def test_a_count_is_whole_and_an_analysis_that_did_not_run_has_no_row():
    assert not has(rows("plate-buckling"), "stiffener: bending")
    assert has(rows("plate-buckling"), "Terms in the deflection | n | solved together with αcr")
    sheet = load_workbook(BytesIO(made("plate-buckling"))).active
    count = next(row[4] for row in sheet.iter_rows(max_col=5) if row[0].value == "Terms in the deflection")
    assert count.number_format == "0"
    assert not any(
        count.coordinate in rules.sqref for rules in sheet.conditional_formatting if rules.rules[0].dxf.numFmt
    )


def test_the_working_of_a_slender_flange_is_printed_only_for_one():
    assert not has(rows("cardiff"), "Effective fraction of the flange width")
    assert has(rows("cardiff", bf=600), "Effective fraction of the flange width")
