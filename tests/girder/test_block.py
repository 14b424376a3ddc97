"""The block: that it means the same however it is laid out, and that a bad cell is named with its remedy."""

import json
import subprocess
from contextlib import suppress
from itertools import product

import openpyxl
import pytest

from tests.girder.blocks import SPAN, changed, loaded, rows, setup, write_csv, write_xlsx
from tests.support.office import xlgirder
from xlgirder import InputError, check_girder
from xlgirder.girder.inputs.block.finding import from_rows
from xlgirder.girder.inputs.loader import load
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.job import Job
from xlgirder.girder.model import Load, Restraint, Segment, Support
from xlgirder.schedule.panels import Settings

SECTION = "0,12,1000,12,400,25,S355,6"
FORCES = "Forces\nx,V,M\n" + "\n".join(f"{x},{50 * (6 - x)},{25 * x * (12 - x)}" for x in range(13))
WITHOUT_LOADS = (SPAN[SPAN.index("Loads") :], "")


@pytest.fixture(scope="module")
def plain():
    return check_girder(rows())


def test_a_block_becomes_the_model_and_obeys_statics(plain):
    found = loaded()
    assert found.girder.supports == (Support(0, 200), Support(12, 200))
    assert [one.x for one in found.girder.stiffeners] == [0, 4, 8, 12]
    assert found.girder.restraints[1] == Restraint(2, 2, ("top",))
    assert found.effects.analysis.loading.loads == (
        Load("dead", 0, 12, w=30, w_end=30),
        Load("imposed", 4, force=300, length=200),
    )
    assert plain.reactions["strength"].R_max == pytest.approx(
        [1.35 * 180 + 1.5 * 200, 1.35 * 180 + 1.5 * 100]
    )
    assert max(plain.envelopes["imposed"].M_max) == pytest.approx(300 * 4 * 8 / 12)


def reordered(block):
    at = block.index(["Sections"])
    return [*block[at:], [], [None, None], *block[:at]]


LAYOUTS = {
    "order and blank rows": reordered(rows()),
    "capitals": rows(text=SPAN.upper()),
    "margin and title": [[], [None, "Mill Lane, girder G1"], [], *([None, None, *row] for row in rows())],
    "numbers as text": [line.split(",") for line in SPAN.splitlines()],
    "units in cells": rows(("4,,300", "4000 mm,,0.3 MN"), (",30\n", ",30 N/mm\n"), ("360", "L/360")),
    "other units in headers": rows(("force (kN)", "force (N)"), (",300,", ",300000,")),
    "live for imposed": rows(("imposed", "Live")),
    "blank extent": rows((SECTION, SECTION.replace("0,12,", ",,", 1))),
    "notes": rows(
        ("Setup", "Setup,,note"),
        ("code,en1993", "code,en1993,agreed"),
        ("length (mm)\n0,support,200", "length (mm),note\n0,support,200,#N/A\n,,,drawn in feet"),
        ("Loads\n", "Note: see sheet 3\nLoads,Note: unfactored\n"),
    ),
    "a line load from end to end": rows(("dead,,,,30", "dead,0,12,,30,30")),
    "a stiffener in two runs": rows(("0,12,4,bearing,150,20", "0,4,4,bearing,150,20\n4,12,4,bearing,150,20")),
}


@pytest.mark.parametrize("block", LAYOUTS.values(), ids=LAYOUTS)
def test_the_layout_does_not_matter(plain, block):
    assert check_girder(block).checks == plain.checks


def test_every_kind_of_file_gives_the_same(tmp_path):
    block = rows(("4,,300", "4.25,,300.5"))
    files = [
        write_csv(tmp_path / "comma.csv", block),
        write_csv(tmp_path / "semicolon.csv", block, ";", ","),
        write_csv(tmp_path / "tab.txt", block, "\t"),
        write_xlsx(tmp_path / "sheet.xlsx", block),
    ]
    assert [check_girder(path).checks for path in files] == [check_girder(block).checks] * len(files)


def test_a_workbook_with_a_sheet_for_each_table_may_have_actions(tmp_path, plain):
    book = openpyxl.Workbook()
    for row in rows():
        if len(row) == 1:
            sheet = book.create_sheet(row[0])
        else:
            sheet.append(row)
    book.save(tmp_path / "sheets.xlsx")
    assert check_girder(tmp_path / "sheets.xlsx").checks == plain.checks


@pytest.mark.parametrize("w", ["2 klf", "2000 plf", "2 kip/ft", "2 k/ft"])
def test_a_line_load_in_us_units(w):
    line = loaded((",30\n", f",{w}\n")).effects.analysis.loading.loads[0]
    assert (line.w, line.w_end) == pytest.approx([2 * 4.4482216 / 0.3048] * 2)


def test_sections_give_overhangs_and_supports_their_kinds():
    girder = loaded(
        (SECTION, "-2,5,1000,12,400,25,S355,6\n5,12,1000,14,400,25,S355,6"),
        ("12,support,200", "12,fixed,200\n9,hinge"),
    ).girder
    assert girder.segments == [Segment(-2, 5, 0), Segment(5, 12, 1)]
    assert ([one.fixed for one in girder.supports], girder.hinges) == ([False, True], (9,))


def test_the_setup_reaches_the_loading_and_the_girder():
    found = loaded(
        setup(
            "combination,6.10a and b", "category,e", "snow,high", "max depth (m),1.2", "stiffener_weld,0.6 cm"
        ),
        ("", "Wind: Uplift,,,,-5,-8\nwind:uplift,6,,,,,40,,bottom"),
    )
    loading = found.effects.analysis.loading
    assert (loading.expression, loading.category, loading.high_snow) == ("6.10ab", "E", True)
    assert loading.loads[2:] == (
        Load("wind", 0, 12, w=-5, w_end=-8, case="Uplift"),
        Load("wind", 6, moment=40, level="bottom", case="Uplift"),
    )
    assert (found.girder.max_depth, found.girder.options["stiffener_weld"]) == (1200, 6)
    american = loaded(("en1993", "aisc"), setup("ASCE 7,7-16", "restraint,rotation"))
    assert (american.effects.analysis.loading.asce, american.girder.options["restraint"]) == (
        "7-16",
        "rotation",
    )


@pytest.mark.parametrize(
    ("changes", "flags", "fyf", "eta"),
    [
        ((), {}, 355, None),
        ((setup("annex,uk"),), {}, 345, 1),
        ((), {"settings": Settings(values={"annex": "UK"})}, 345, 1),
        ((setup("annex,UK", "grade_rule,EN 1993", "eta,1.2"),), {}, 355, 1.2),
        ((setup("annex,UK"), ("weld (mm)", "weld (mm),eta"), ("S355,6", "S355,6,1.1")), {}, 345, 1.1),
        ((setup("annex,UK"),), {"rule_given": True}, 355, 1),
        ((setup("grade_rule,EN10025"),), {}, 345, None),
    ],
)
def test_the_uk_annex_sets_its_choices_together_unless_a_row_says_otherwise(changes, flags, fyf, eta):
    entries = loaded(*changes, **flags).girder.sections[0].entries
    assert (entries["fyf"], entries.get("eta")) == (fyf, eta)


def test_flags_replace_what_the_block_says():
    settings = Settings("aisc", values={"tw": "15", "self_weight": "yes", "deflection limit": "500"})
    found = loaded(
        settings=settings,
        method_given=True,
        supports=["10", "1"],
        stiffeners=["1:100x12"],
        restraints=["top:0..12"],
    )
    girder = found.girder
    assert (girder.method.name, girder.sections[0].plates.tw, girder.deflection_limit) == ("aisc", 15, 500)
    assert (girder.spans, [one.x for one in girder.stiffeners]) == ([(0, 1), (1, 10), (10, 12)], [1])
    assert girder.restraints == (Restraint(0, 12, ("top",)),) and found.effects.analysis.loading.self_weight
    with pytest.raises(InputError, match="--stiffeners: 13 m is off the girder"):
        loaded(stiffeners=["13"])


def test_a_block_may_hold_forces_in_place_of_actions():
    given = check_girder(rows(WITHOUT_LOADS, setup("sagging,positive"), ("", FORCES)))
    worked_out = check_girder(rows(("dead,,,,30\nimposed,4,,300,,,,200", "design,,,,50")))
    assert max(given.envelopes["strength"].M_max) == pytest.approx(900)
    bending = [
        [one.utilisation for one in each.checks if one.check == "bending"] for each in (given, worked_out)
    ]
    assert len(bending[0]) == 3 and bending[0] == pytest.approx(bending[1], rel=1e-3)
    assert check_girder(given.girder).checks == given.checks


def test_loads_that_may_be_meant_otherwise_get_a_warning():
    assert "acts upward as a whole" in " ".join(check_girder(rows((",30\n", ",-30\n"))).warnings)
    cases = rows(("", "imposed: office,,,,5\nimposed: partitions,,,,2"))
    assert "never added" in " ".join(check_girder(cases).warnings)
    alone = rows(WITHOUT_LOADS, ("self weight,no", "self weight,yes"))
    assert "no load but its own weight" in " ".join(check_girder(alone).warnings)


def test_what_is_hidden_or_not_read_stands_beside_the_verdict(tmp_path):
    def hide(book):
        book.active.row_dimensions[14].hidden = True
        book.active.column_dimensions["E"].hidden = True
        book.create_sheet("Take-off")["A1"] = 12

    result = check_girder(write_xlsx(tmp_path / "g.xlsx", rows(), hide))
    assert "Hidden rows of Restraints still count: 14." in " ".join(result.warnings)
    assert "Hidden columns of Loads still count: E." in " ".join(result.warnings)
    assert result.not_read == ["sheet 'Take-off'"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_the_older_and_the_open_format_give_the_same_and_show_what_is_hidden(tmp_path, soffice, plain, kind):
    def hide(book):
        book.active.row_dimensions[14].hidden = True
        book.active.column_dimensions["E"].hidden = True

    given = write_xlsx(tmp_path / "g.xlsx", rows(), hide)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", kind, given.name]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=120, capture_output=True)
    result = check_girder(given.with_suffix(f".{kind}"))
    assert result.checks == plain.checks and result.warnings == check_girder(given).warnings != []


def test_of_two_girders_in_a_workbook_both_are_checked_unless_one_is_chosen(tmp_path):
    def second(book):
        book.copy_worksheet(book.active).title = "G2"
        book["G2"]["E20"] = 300

    path = write_xlsx(tmp_path / "g.xlsx", rows(), second)
    assert "2 girders: " in xlgirder("girder", path, "--jobs", "1").out
    assert [xlgirder("girder", path, "--sheet", name).code for name in ("Sheet", "G2")] == [0, 1]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("", "dead,2,6,100"), "row 22, column C (to (m)): a force or a moment acts at x alone"),
        (("", "dead,2,,,10"), "row 22, column C (to (m)): a line load needs both x and 'to'"),
        (("", "dead,,6,,10"), "row 22, column B (x (m)): a line load needs both"),
        (("", "dead,6,2,,10"), "Make 'to' greater than x"),
        (("", "dead,2,6,,,10"), "row 22, column E (w (kN/m)): w_end is given, but w is empty"),
        (("", "dead,2,6,100,10"), "both a force and a line load"),
        (("", "dead,2,6,,10,,,200"), "only a force has a bearing length"),
        (("", "dead,2"), "no force, w or moment"),
        (("", "dead,,,100"), "row 22, column B (x (m)): the position is empty"),
        (("", ",2,,100"), "row 22, column A (action): the action is empty"),
        (("", "imposd,2,,100"), "Did you mean imposed?"),
        (("", "dead: slab,,,,10"), "all dead load acts together"),
        (("", "dead,13,,100"), "row 22, column B (x (m)): 13 m is off the girder"),
        (("", "dead,2,,#REF!"), "row 22, column D"),
        (("", "dead,2,,nan"), "row 22, column D (force (kN)): the cell shows #NUM!"),
        (("", "dead,,,,5 kN"), "is a force, but a force per length is needed"),
        (("", "dead,2,,100,,,,,web"), "'web' is not one of top, centre, bottom"),
        (("", "dead,2,,100,,,,,top,1.5"), "row 22, column J: '1.5' has no header"),
        (("", "Crane loads"), "row 22, column A: 'Crane loads' is neither a title nor a whole row"),
        (("", "Loads"), "a second table Loads"),
        (("", FORCES), "never both"),
        (WITHOUT_LOADS, "no Loads and no Forces"),
        (("w (kN/m)", "w (kN/m2)"), "row 19, column E"),
        (("w (kN/m)", "udl"), "'udl' is not a column of Loads"),
        (("Loads\n", "Loads,factored\n"), "row 18, column B: 'factored' stands beside the title"),
        (("Loads\n", "Loads\ndead,1,,500\n"), "row 19: 'dead' stands where the header of Loads belongs"),
        (("Stiffeners", "Stifeners"), "Did you mean Stiffeners?"),
        (("Setup\n", ""), "row 1, column A: 'code' is in no table"),
        (("Setup\n", "Setpu\n"), "Did you mean Setup?"),
        (("Supports", "Suports"), "Did you mean Supports?"),
        (
            ("12,support,200", "12,support,200\n12,support,200"),
            "row 9, column A (x (m)): the support at x = 12",
        ),
        (("12,support,200", "12,support,200\n6,hinge"), "row 5, column A: The girder is a mechanism"),
        (("12,support,200\n", ""), "row 5, column A: The girder is a mechanism"),
        (("12,support,200", "12,hinge"), "For a pinned end, make the kind 'support'"),
        (("12,support,200", "14,support,200"), "row 8, column A (x (m)): 14 m is off the girder"),
        (("bearing length (mm)\n0", "reaction\n0"), "the reactions are worked out"),
        (
            (SECTION, "0,7,1000,12,400,25,S355\n6,12,1000,12,400,25,S355"),
            "row 12, column A (from (m)): this section overlaps",
        ),
        ((SECTION, "0,5,1000,12,400,25,S355\n6,12,1000,12,400,25,S355"), "leaves a gap"),
        (("0,support,200", "0,support,auto"), "row 7, column C: this cell cannot be auto"),
        (("1000,12,400", "1000,,400"), "row 11, column D"),
        (("weld (mm)", "paint"), "'paint' is not a column of Sections"),
        (("0,12,2,top", "0,12,,top"), "or the word continuous"),
        (("0,12,2,top", "0,14,2,top"), "row 14, column B (to (m)): 14 m is off the girder"),
        (("0,12,2,top", "0,12,0.001,top"), "12,001 restraints, and may have no more than 2,000"),
        (("0,12,4,bearing", "0,12,1e-12,bearing"), "may have no more than 2,000"),
        (
            ("0,12,4,bearing", "0,12,0.0051,bearing"),
            "row 17, column C (spacing (m)): The girder has 2,354 stiffeners",
        ),
        (("150,20", "150,20\n4,,,single,100,10"), "row 18, column A (x (m)): the stiffener at x = 4"),
        (("150,20", "150,0.02"), "row 17, column F (tp (mm)): tp = 0.02 is out of range"),
        (
            ("4,,300,,,,200", "4,,300,,,,20000"),
            "row 21, column H (bearing length (mm)): bearing length = 20000 is",
        ),
        (("4,,300", "4,,1e300"), "row 21, column D (force (kN)): 1e+300 is too large"),
        (("0,12,1000", "0,12000,1000"), "Check the units of the positions"),
        (("code,en1993\n", ""), "names no code"),
        (("code,en1993", "code,aisc\nannex,UK"), "row 3, column B: the UK's annex applies only to en1993"),
        (("360", "25 mm"), "row 4, column B: the deflection limit is '25 mm'"),
        (setup("annex,FR"), "Choose UK, or leave it blank"),
        (setup("gamma_m1 = 1.1"), "row 5, column A: 'gamma_m1 = 1.1' has a name and its value in one cell"),
        (setup("gamma_m1,,1.1"), "row 5, column C: 1.1 is not beside a name"),
        (setup("gamma_m1,0.5"), "row 5, column B: gamma_m1 = 0.5 is out of range"),
        (setup("gamma_m1,high"), "row 5, column B"),
        (setup("gamma_m1,#DIV/0!"), "row 5, column B: the cell shows #DIV/0!"),
        (setup("stiffener_weld,500"), "row 5, column B: stiffener_weld = 500 is out of range"),
        (setup("max depth,1.5"), "max depth is 1.5 mm, which is too small"),
        (setup("self weight,yes"), "given twice"),
        (setup("uplift,yes"), "Give each upward load a negative sign"),
        (setup("fy,460"), "row 5, column B: The yield stress used is more than S355 has"),
        (setup("tw,15"), "row 12, column D (tw (mm)): this section has tw = 12"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place_and_no_flag(change, reason):
    with pytest.raises(InputError) as error:
        check_girder(rows(change))
    assert reason in str(error.value) and "--" not in str(error.value)


def test_bare_numbers_beside_us_units_need_the_system_stated():
    mixed = (("hw (mm),tw", "hw (in),tw"), ("1000,12", "40,12"), ("force (kN)", "force"))
    with pytest.raises(InputError, match="Add a row named units"):
        check_girder(rows(*mixed))
    assert check_girder(rows(*mixed, setup("units,SI"))).reactions["imposed"].R_max[0] == pytest.approx(200)


def test_a_thousands_comma_that_cuts_a_load_in_two_is_not_read_as_two_cells(tmp_path):
    for header in (
        "action,x,force",
        "action,x,force,note",
        "action,x,force,w",
        "action,x,force,bearing length",
    ):
        path = tmp_path / "g.csv"
        path.write_text(changed(WITHOUT_LOADS, ("", f"Loads\n{header}\ndead,4,800\ndead,8,1,200")))
        with pytest.raises(InputError, match="row 21"):
            check_girder(path)


def test_too_many_named_cases_are_refused():
    named = [f"{action}: {number},,,,1" for action in ("wind", "snow") for number in range(15)]
    with pytest.raises(InputError, match="225 ways"):
        check_girder(rows(("", "\n".join(named))))


@pytest.mark.parametrize("stray", [7.0, "top"])
def test_every_filled_cell_is_used_or_is_an_error(stray):
    def read(block):
        found = load(Request(from_rows(block, "The block")))
        return found.written.rows(found.girder.stiffeners)

    block = [[None, *row, *[None] * (10 - len(row))] for row in rows(("Loads", "\nLoads"))]
    before, unseen = read(block), []
    for down, across in product(range(len(block)), range(11)):
        if block[down][across] is None:
            edited = [list(row) for row in block]
            edited[down][across] = stray
            with suppress(InputError):
                unseen += [(down + 1, across + 1)] if read(edited) == before else []
    # A header over an empty column changes nothing, and a load's flange is the top unless it is said.
    headers = (6, 10, 13, 16, 20)
    assert [place for place in unseen if place[0] not in headers] == (
        [(21, 10), (22, 10)] if stray == "top" else []
    )


def test_a_line_of_several_cells_above_the_block_is_named():
    assert check_girder(rows(("Setup", "Mill Lane,girder G1\nSetup"))).not_read == [
        "row 1 ('Mill Lane girder G1')"
    ]


@pytest.mark.parametrize("fy", [300, 460])
def test_a_yield_stress_from_a_flag_replaces_the_grade_and_is_written_out(fy):
    result = Job(Request(from_rows(rows(), "The block"), settings=Settings(values={"fy": str(fy)}))).data
    bending = next(one for one in result.checks if one.check == "bending")
    assert 0.9 < bending.resistance / (fy * (400 * 25 * 1025 + 12 * 1000**2 / 6) / 1e6) < 1.1
    assert check_girder(result.girder).checks == result.checks


def test_a_plain_table_of_forces_is_written_out_as_a_block(tmp_path):
    lines = [
        f"{case};{x / 2};{w * (6 - x / 2)};{w * x * (24 - x) / 8}"
        for case, w in (("A", 51), ("B", 90))
        for x in range(25)
    ]
    (path := tmp_path / "f.csv").write_text("\n".join(["case;Along;V;M", *lines]).replace(".", ","))
    sizes = [
        part for size in ("hw=1000", "tw=12", "bf=400", "tf=25", "grade=S355") for part in ("--set", size)
    ]
    flags = ["--method", "en1993", "--set", "annex=UK", "--column", "Along=x", "--cases", "A", "--restraints"]
    printed = json.loads(xlgirder("girder", path, *sizes, *flags, "--format", "json").out)
    again = json.loads(check_girder(printed["girder"]).to_json())
    assert again["checks"] == printed["checks"] and ["annex", "UK"] in again["girder"]
    assert max(again["envelopes"]["strength"]["M_max"]) == pytest.approx(51 * 12**2 / 8)
