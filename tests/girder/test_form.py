"""The input workbook of format 1: that it is read whole, means what the flags mean, and refuses what it cannot read."""

from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.girder.support import named
from xlgirder import InputError
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.job import Job, check_file, result_path, write_template
from xlgirder.remedies import from_a_button

STORED = Path(__file__).parents[1] / "data" / "girder-format-1.xlsx"


@pytest.fixture
def edited(tmp_path):
    """The SI example with cells typed over, given as {"Sheet!A1": value} or {"Setting": value}."""

    def save(changes=(), action=None):
        book = load_workbook(STORED)
        settings = {row[0].value: f"Setup!B{row[0].row}" for row in book["Setup"]}
        for place, value in dict(changes).items():
            sheet, _, cell = settings.get(place, place).partition("!")
            book[sheet][cell] = value
        if action:
            action(book)
        book.save(path := tmp_path / "girder.xlsx")
        return path

    return save


def result_of(path):
    return Job(Request(path)).result


def test_every_sheet_reaches_the_checks(edited):
    result = result_of(edited({"factors": "bridges", "Supports!D4": 3000}))
    reactions = [one.check.demand for one in named(result, "stiffener bearing")]
    assert (reactions[1], reactions[3]) == (3000, 400)
    assert [one.x for one in result.stiffeners] == [0, 2, 5, 8, 12, 16, 20, 24, 28, 32, 35, 38, 40]
    assert {one.worked.working.entries["Lb"] for one in named(result, "lateral buckling")} == {2000, 4000}
    assert [result.web(place)[0].working.entries["tw"] for place in result.layout.panels[4:8]] == [
        10,
        12,
        12,
        10,
    ]
    assert named(result, "web-to-flange welds")[0].check.resistance == 8
    assert (
        "for bridges, with γM0 = 1, γM1 = 1.1"
        in Job(Request(edited({"factors": "bridges"}))).lines(tables=False)[0]
    )


@pytest.mark.slow
def test_the_button_writes_the_result_and_tells_the_verdict_with_no_flag(edited, tmp_path):
    path = edited({"Sections!D4": 6})
    with from_a_button():
        told = check_file(path, result_path(path))
    assert (
        told.exit_code == 1
        and told.results[-1].startswith("FAIL by en1993")
        and "--" not in " ".join(told.results)
    )
    assert (
        load_workbook(tmp_path / "girder-result.xlsx", True, data_only=True)["Girder"]["A3"].value == "FAIL"
    )
    assert check_file(path, path).exit_code == 2 and "Setup" in load_workbook(path, True)
    with pytest.raises(InputError, match="already exists"):
        write_template(path)


def test_a_workbook_with_only_sections_and_forces_is_inferred_and_proposed(edited):
    def clear(book):
        for title in ("Supports", "Stiffeners", "Restraints", "Loads"):
            book[title].delete_rows(3, 30)

    result = result_of(edited({"Propose": "yes"}, clear))
    assert result.status == "PASS" and {8, 20} <= {one.x for one in result.stiffeners}
    assert result.skipped == ["lateral buckling (give the restraints)"]


def test_columns_that_are_put_in_before_the_tables_change_nothing(edited):
    def shift(book):
        for sheet in book:
            for cells in list(sheet.merged_cells.ranges):
                sheet.unmerge_cells(str(cells))
            sheet.insert_cols(1, 2)

    plain = Job(Request(edited())).lines(tables=True)
    assert Job(Request(edited(action=shift))).lines(tables=True) == plain


def test_a_hidden_sheet_is_still_read_and_an_extra_one_is_named(edited):
    def change(book):
        book["Loads"].sheet_state = "hidden"
        book.create_sheet("Forces old")["A1"] = 1

    job = Job(Request(edited({"Loads!B3": 410}, change)))
    assert (
        named(job.result, "stiffener bearing")[3].check.demand == 410
        and job.data.not_read == ["sheet 'Forces old'"]
        and "The sheet 'Loads' is hidden, but it is still read as input." in job.data.warnings
    )


def test_an_end_with_no_stiffener_bears_on_the_web_and_anchors_nothing(edited):
    result = result_of(edited({"Stiffeners!D3": "none", "Stiffeners!E3": None, "Stiffeners!F3": None}))
    found = named(result, "transverse force")[0].worked.working.entries
    assert (found["load_type"], found["ss"], found["c"]) == ("c", 300, 0)
    assert [place.detail for place in result.layout.panels[:3]] == ["end", "end", "interior"]
    assert "a" not in result.web(result.places[0])[0].working.entries


def test_under_uplift_the_bottom_flange_is_compressed_in_the_spans(edited):
    result = result_of(edited({"Sagging": "negative", "Uplift": "yes"}))
    assert (result.worst.check.name, result.worst.place.detail) == ("lateral buckling", "bottom flange")


def test_a_load_that_hangs_from_the_bottom_flange_does_not_destabilise(edited):
    def heights(flange):
        result = result_of(edited({"zg": None, "Restraints!C3": 20, "Restraints!C4": 32, "Loads!D3": flange}))
        found = named(result, "lateral buckling")[0].worked.working.entries
        return found["C_cr"], "the pull on the flange at x = 8 m" in result.not_checked

    (pressed, pushes), (hung, pulls) = heights("top"), heights("bottom")
    assert hung > 1.3 * pressed and (pushes, pulls) == (False, True)


def test_a_sections_own_bearing_length_is_used(edited):
    column = {"Sections!K2": "ss", "Sections!K3": 150}
    result = result_of(edited({"Loads!C3": None, "Stiffeners!D5": "pair"} | column))
    assert named(result, "transverse force")[0].worked.working.entries["ss"] == 150


def test_a_load_that_is_described_beside_its_step_takes_the_size_of_the_step(edited):
    result = result_of(edited({"Loads!A3": 8.1, "Loads!B3": 100}))
    assert named(result, "transverse force")[0].check.demand == pytest.approx(400, abs=0.2)


def test_a_load_over_a_support_is_added_to_its_reaction(edited):
    plain, loaded = (result_of(edited(changes)) for changes in ({}, {"Loads!A4": 20, "Loads!B4": 700}))
    before, after = (named(one, "stiffener bearing")[1].check.demand for one in (plain, loaded))
    assert after == pytest.approx(before + 700)


def test_a_reaction_below_what_the_shear_shows_is_not_believed(edited):
    result = result_of(edited({"Supports!D4": 100}))
    assert (
        named(result, "stiffener bearing")[1].check.demand > 2000 and "given as 100 kN" in result.warnings[0]
    )


def test_a_stiffener_with_no_kind_is_still_there(edited):
    blank = result_of(edited({"Stiffeners!D4": None, "Stiffeners!D5": " "}))
    assert [(one.x, one.kind) for one in blank.stiffeners[:4]] == [
        (0, "bearing"),
        (2, ""),
        (5, ""),
        (8, "bearing"),
    ]
    assert blank.utilisation == result_of(edited()).utilisation


def test_the_setup_may_fill_a_blank_or_lower_a_yield_stress(edited):
    changes = {"Setup!A34": "fy", "Setup!B34": 345, "Sections!K2": "factors", "Sections!K4": "Buildings"}
    sections = result_of(edited(changes)).girder.sections
    assert {(one.entries["fyw"], one.entries["factors"]) for one in sections} == {(345, "buildings")}


def test_the_uk_annex_is_an_option(edited):
    entries = result_of(edited({"Setup!A34": "annex", "Setup!B34": "UK"})).girder.sections[0].entries
    assert (entries["fyw"], entries["fyf"], entries["eta"]) == (355, 345, 1)


def test_a_hidden_row_counts_and_is_named(edited):
    def hide(book):
        book["Restraints"].row_dimensions[4].hidden = True

    assert "Hidden rows of Restraints still count: 4." in " ".join(result_of(edited(action=hide)).warnings)


@pytest.mark.parametrize(
    ("sheet", "title"), [("Forces", "ULS2"), ("Forces", "Forces 2"), ("Loads", "Loads (2)")]
)
def test_a_second_sheet_of_forces_or_loads_is_refused_unless_it_is_hidden(edited, sheet, title):
    def copy(book, state="visible"):
        second = book.copy_worksheet(book[sheet])
        second.title, second.sheet_state, second["C3"] = title, state, 12345

    with pytest.raises(InputError, match=f"seems to hold {sheet.lower()}"):
        result_of(edited(action=copy))
    assert result_of(edited(action=lambda book: copy(book, "hidden"))).status == "PASS"


def test_remarks_and_the_source_of_the_forces_are_no_reason_to_refuse(edited):
    def copy(book):
        book.copy_worksheet(book["Forces"]).title = "From the model"

    result = Job(
        Request(edited({"Setup!A34": "Design notes", "Setup!A35": "Grade: as on drawing 12"}, copy))
    ).data
    assert (result.status, result.not_read) == ("PASS", ["sheet 'From the model'"])


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"Sections!A4": 17}, "row 4, column A (from (m)): this section leaves a gap"),
        ({"Sections!A4": 15}, "overlaps the one before"),
        ({"Sections!B5": 39}, "the sections reach x = 39 m, but the forces reach 40 m"),
        ({"Sections!D3": None}, "sheet 'Sections', row 3, column D"),
        ({"Supports!B3": "pin"}, "row 3, column B (kind): 'pin' is not one of"),
        ({"Supports!B4": "support and hinge"}, "the moment there is"),
        ({"Supports!E2": "uplift", "Supports!E3": 50}, "'uplift' is not a column of Supports"),
        ({"Supports!A4": None}, "row 4, column A (x (m)): the position is empty"),
        ({"Stiffeners!F4": None}, "only one of bt and tp"),
        ({"Stiffeners!C6": 3}, "3 does not step evenly from 12 to 16"),
        ({"Restraints!C3": None}, "needs both 'to' and a spacing"),
        ({"Loads!C3": -5}, "-5 is negative"),
        ({"Loads!A3": 50}, "off the girder"),
        ({"Loads!B3": "=1+1"}, "the formula has no stored value"),
        ({"Sagging": None}, "Add the row sagging to the Setup"),
        ({"Sagging": "negative"}, "these forces have it positive"),
        ({"Setup!C20": 1.1}, "row 20, column C: 1.1 is not beside a name"),
        ({"Loads!A4": 30, "Loads!B4": 300}, "the shear steps by only 0 kN there"),
        ({"Supports!A6": 30}, "no reaction at the support at x = 30 m"),
        ({"Sagging": "up"}, "Choose positive or negative"),
        ({"Code": "BS 5950"}, "There is no method"),
        ({"gamma_m1": "high"}, "gamma_m1"),
        ({"gamma_m1": 0.5}, "gamma_m1 = 0.5 is out of range"),
        ({"Setup!A34": "gama_m1", "Setup!B34": 1.1}, "Did you mean gamma_m1?"),
        ({"Setup!A34": "gamma_m1 = 1.1"}, "row 34, column A: 'gamma_m1 = 1.1' has a name and its value"),
        ({"Setup!A34": "gamma_m1 1.1"}, "has a name and its value"),
        ({"Setup!A34": "factors: bridges"}, "has a name and its value"),
        ({"Setup!A34": "gamma_m0=1; gamma_m1=1.1"}, "has a name and its value"),
        ({"Setup!A34": "gama_m1=1.1"}, "is not an option"),
        ({"Setup!C34": "gamma_m1=1.1"}, "has a name and its value"),
        ({"Setup!A34": "factors", "Setup!C34": "bridges"}, "'bridges' is not beside a name"),
        ({"Setup!A34": "fy", "Setup!B34": 355, "Sections!I4": "S235"}, "row 34, column B: The yield stress"),
        ({"Setup!A34": "grade", "Setup!B34": "S460"}, "but the Setup makes it 460"),
        (
            {"Sections!K2": "factors", "Sections!K4": "bridges"},
            "column K (factors): this section has factors",
        ),
        ({"Stiffeners!B6": 40, "Stiffeners!C6": 0.01}, "2,805 stiffeners, and may have no more than 2,000"),
        ({"Forces!E1": "tw", "Forces!E2": 12}, "tw"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place_and_no_flag(edited, changes, reason):
    with from_a_button(), pytest.raises(InputError) as error:
        check_file(edited(changes))
    assert reason in str(error.value) and "--" not in str(error.value)
