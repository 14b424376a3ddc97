"""The printed package of a girder: every number of the summary can be traced in the working."""

import math
import re
from functools import cache
from io import BytesIO

import pytest
from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from tests.girder.blocks import rows, setup
from tests.girder.support import WORKBOOKS, job, uniform
from xlgirder.calc import KN, KNM, MM
from xlgirder.girder.inputs.block.finding import from_rows
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.job import Job
from xlgirder.girder.report.classes import section_classes
from xlgirder.girder.report.rules import digest
from xlgirder.girder.report.workbook import Context, workbook
from xlgirder.girder.report.working import blocks
from xlgirder.methods.registry import find
from xlgirder.sheets.binder import without_calc_sheets
from xlgirder.sheets.derivation import Derivation, Line
from xlgirder.xlsx.package import Package

UNEQUAL = (
    "bf (mm),tf (mm),grade,weld (mm)\n0,12,1000,12,400,25,S355,6",
    "bf_top (mm),tf_top (mm),bf_bot (mm),tf_bot (mm),grade,weld (mm)\n"
    "0,5,1000,8,300,20,450,20,S355,6\n5,12,1000,10,350,25,450,30,S355,6",
)
OVERHANG = ("12,support,200", "9,support,200")
FLATS = "Longitudinals\nfrom (m),to (m),y (mm),bt (mm),tp (mm)\n0,12,360,120,12\n"
CHANGES = {
    "stepped": (UNEQUAL, OVERHANG, ("dead,,,,30", "dead,,,,160"), setup("max depth (mm),1100")),
    "buckled": (("0,12,2,top", "0,12,12,top"), ("400,25", "150,12")),
    "aashto": (("en1993", "aashto"), UNEQUAL, OVERHANG),
    "flats": (("1000,12,", "1800,8,"), ("Loads\n", FLATS + "Loads\n")),
    "cardiff": (("en1993", "cardiff"),),
    "heavy": (("1000,12,", "1800,8,"), ("dead,,,,30", "dead,,,,160")),
}
EXAMPLES = ("girder-si.xlsx", "girder-us.xlsx", "crane-girder.csv", "bridge-girder.csv", "two-spans.csv")
GIRDERS = (*(f"example-{name}" for name in EXAMPLES), *CHANGES)
QUICK = ("example-girder-si.xlsx", "stepped")
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
NUMBER = r"-?\d+\.?\d*(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"


@cache
def checked(name):
    source = from_rows(rows(*CHANGES[name]), "The block") if name in CHANGES else WORKBOOKS / name
    return Job(Request(source))


def written(done):
    titles = dict.fromkeys(("project", "element", "made_by", "checked_by", "job", "revision", "date"), "")
    return workbook(done.result, done.resistances, Context("G1", titles, done._layout, [], [], []))


@cache
def data(name):
    return written(checked(name))


@cache
def printed(name):
    """The rows of each sheet that --pdf prints."""
    book = load_workbook(BytesIO(without_calc_sheets(data(name))), data_only=True, read_only=True)
    areas = {
        one.sheet: one.refers_to for one in Package(data(name)).names() if one.name == "_xlnm.Print_Area"
    }
    found = {}
    for sheet in (sheet for sheet in book if sheet.sheet_state == "visible"):
        area = areas.get(sheet.title, "!A1:Z999").partition("!")[2]
        _, _, columns, last = range_boundaries(area)
        found[sheet.title] = [
            row for row in sheet.iter_rows(1, last, 1, columns, values_only=True) if any(row)
        ]
    return found


def calculated(text):
    """What a pocket calculator makes of a printed line of numbers."""
    text = re.sub(r"(\d) (MPa|ksi|mm|in|kN|kip)\b", r"\1", text).replace("°", "*pi/180")
    text = re.sub(r"(sin|cos|tan|cot)([²³])(\([^()]*\))", r"\1\3\2", text)
    text = re.sub(r"[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: f"**({found[0].translate(RAISED)})", text)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√(\d+)", r"√(\1)", text))
    for sign, python in (("×", "*"), ("−", "-"), ("^", "**"), ("√", "sqrt"), ("π", "pi")):
        text = text.replace(sign, python)
    return eval(text, vars(math) | {"cot": lambda x: 1 / math.tan(x)})


@pytest.mark.parametrize(
    "name", [one if one in QUICK else pytest.param(one, marks=pytest.mark.slow) for one in GIRDERS]
)
def test_every_demand_and_resistance_of_the_summary_is_in_the_working_of_its_place(name):
    working, block = {}, None
    for first, *rest in printed(name)["Working"]:
        if found := re.match(r"(W\d+)   ", first):
            block = working[found[1]] = []
        if block is not None:
            block.append([first, *(text or "" for text in rest)])
    summary = [row for row in printed(name)["Girder"] if row[7] in ("PASS", "FAIL")]
    assert len(summary) == sum(one.check.status != "NOT CHECKED" for one in checked(name).result.governing)
    for check, where, _, demand, resistance, unit, U, status, _ in (row[:9] for row in summary):
        place, number = where.split(", ")
        heading, *own = working[number]
        assert place == "Girder" or f" {place} (" in heading[0]
        last = next(at for at, row in enumerate(own) if row[0].lower() == check.lower() and status in row[2])
        if demand == "Does not arise":
            assert own[last][1].startswith(demand)
            continue
        if demand == "Interaction":
            demand, resistance = U, 1
        sides = [
            calculated(re.findall(NUMBER, side.split("=")[-1])[0])
            for side in re.split("  [≤>]  ", own[last][1])
        ]
        assert sides == pytest.approx([demand, resistance], rel=6e-4) and own[last][2].startswith(f"{U:.3f}")
        if unit:
            # A force or a size must also stand above, as an input or as the result of a step.
            above = " ".join(f"{row[0]} {row[2]}" for row in own[:last])
            values = [abs(calculated(text)) for text in re.findall(rf"= ({NUMBER}) {unit}", above)]
            for value, side in zip((demand, resistance), re.split("  [≤>]  ", own[last][1]), strict=True):
                is_worked_there = side.count("=") == 2 or (check == "overall depth" and value == 1100)
                assert is_worked_there or pytest.approx(value, rel=6e-4) in values, (check, value)


def test_the_basis_names_each_plates_yield_stress_once():
    text = " ".join(str(row[0]) for row in printed("example-girder-si.xlsx")["Basis"])
    assert (
        "Table 3.1: web 355 MPa (S355, t ≤ 40 mm), top flange 355 MPa (S355, t ≤ 40 mm), bottom flange 355"
        in text
    )


@pytest.mark.parametrize("name", GIRDERS)
def test_a_calculator_gets_each_printed_result_from_the_printed_numbers(name):
    result = checked(name).result
    scales = {unit.label(result.girder.system): unit.scale(result.girder.system) for unit in (KN, KNM, MM)}
    lines = [row for block in blocks(result) for row in block.rows if isinstance(row, Line) and row.numbers]
    assert len(lines) > 20
    for line in lines:
        number, _, unit = line.result.partition(" ")
        expected = calculated(number) * scales.get(unit, 1)
        assert calculated(line.numbers) == pytest.approx(expected, rel=3e-3, abs=1e-4), line


@pytest.mark.parametrize("name", GIRDERS)
def test_a_step_is_printed_once_and_each_symbol_is_given_before_it_is_used(name):
    found, lines = blocks(checked(name).result), []
    for block in (block for block in found if block.worked):
        known = set(re.findall(r"([^\s,]+(?:,\S+)?) = ", " ".join([*block.given, *block.quoted])))
        symbols = {one.data.symbol for one in block.worked.working.method.trace.steps.values()}
        symbols |= {one.symbol for one in block.worked.working.method.inputs.values()}
        for line in (row for row in block.rows if isinstance(row, Line)):
            used = set(re.split(r"[\s·/()|²³⁴^√−]+|, ", line.formula if line.numbers else "")) & symbols
            assert used <= known, (block.name, line)
            known.add(line.symbol)
            lines.append(line)
    assert len(set(lines)) == len(lines)


@pytest.mark.parametrize("name", QUICK)
def test_the_package_has_no_calc_sheet_raw_name_or_word_for_the_screen(name):
    assert list(printed(name)) == ["Girder", "Loads", "Diagrams", "Places", "Working", "Basis"]
    texts = [x for own in printed(name).values() for row in own for x in row if isinstance(x, str)]
    unwanted = r"right-click|Reapply|[A-Za-z]_[A-Za-z]|Section with|section against twist|x = [\d.]+ \d"
    assert [text for text in texts if re.search(unwanted, text)] == []
    assert any(digest("en1993") in text for text in texts)
    package = Package(data(name))
    links = re.findall(r"location=\"'(.+?)'!", package.text(package.sheet("Working").part))
    assert links and not any(package.sheet(title).hidden for title in links)


def test_a_case_that_other_numbers_chose_is_not_quoted():
    method, plates = find("en1993"), {"a": 1500, "hw": 1000, "tw": 8, "bf": 300, "fyw": 355, "fyf": 355}
    one, other = (
        Derivation(method, plates | {"tf": tf, "V_Ed": 100, "M_Ed": 100}, "SI").line(
            method.trace.steps["rho_f"]
        )
        for tf in (25, 30)
    )
    assert one.result == other.result == "1" and one.content != other.content


def test_a_check_of_a_stiffener_says_which_stiffener_and_a_check_of_sizes_names_no_load():
    found = {one.check.name: block for block in blocks(checked(QUICK[0]).result) for one in block.findings}
    # Panel 1 has a bearing pair of 200 × 25 at x = 0, and one flat of 150 × 15 at x = 2.
    rigidity, strut = found["stiffener rigidity"], found["stiffener strut"]
    assert "0×10³" not in str(found["stiffener welds"].rows)
    assert rigidity.heading == "P1 (end panel), x = 0 to 2 m: stiffener rigidity; stiffener torsion"
    assert rigidity.remarks == "This checks the stiffener at x = 2 m."
    assert strut.remarks.startswith('Load case "6.10:') and strut.remarks.endswith("stiffener at x = 0 m.")


@pytest.mark.slow
def test_a_panel_whose_plates_change_shows_the_shear_resistance_of_each_part():
    name = "example-girder-us.xlsx"
    # From 56 to 64 ft, P6 has the plates of P5 and the same length, so it has P5's resistance there.
    same, stepped = checked(name).resistances[4:6]
    assert min(one.V_Rd for one in stepped.shears.values()) == pytest.approx(same.V, rel=1e-4)
    note = next(row[0] for row in printed(name)["Places"] if row[0].startswith("P6: The plates change"))
    V_Ed, V_Rd = map(float, re.findall(r"([\d.]+) kip", note))
    row = next(row for row in printed(name)["Places"] if row[0] == "P6")
    assert V_Ed / V_Rd == pytest.approx(row[7], abs=1e-3)
    plates = [x for x in next(row for row in printed(name)["Girder"] if row[0] == "64 to 96") if x]
    assert plates[1:5] == ["60 × 1/2", "16 × 1 1/2", "16 × 1 1/2", "5/16"]


def test_the_first_page_has_the_plates_their_class_and_the_governing_case():
    first = printed("example-girder-si.xlsx")["Girder"]
    plates = [x for x in next(row for row in first if "1400 × 14" in row) if x]
    # hw/tw = 100 is within 124ε = 100.9.
    assert plates == ["0 to 16", "1400 × 14", "550 × 40", "550 × 40", "8", "S355, fy = 355", "Class 3"]
    assert "under 6.10: 1.35 dead + 1.5 imposed" in first[2][1] and "incomplete" not in first[3][0]


@pytest.mark.parametrize(
    ("method", "tw", "tf", "expected"),
    [
        # With ε = 0.814, a web is class 2 up to hw/tw = 67.5 and class 3 up to 101.
        ("en1993", 16, 25, "Class 1 or 2"),
        ("en1993", 12, 25, "Class 3"),
        ("en1993", 7, 25, "Class 4"),
        ("en1993", 16, 11, "Class 4"),
        # With √(E/Fy) = 23.7, a web is compact up to 89 and slender from 135. A flange is compact up to 9.0.
        ("aisc", 12, 25, "Compact web, compact flange"),
        ("aisc", 9, 14, "Noncompact web, noncompact flange"),
        ("aashto", 7, 25, "Slender web, compact flange"),
    ],
)
def test_the_class_of_a_section(tmp_path, method, tw, tf, expected):
    assert section_classes(job(tmp_path / "f.csv", uniform(30), method, tw=tw, tf=tf).result) == {0: expected}


def test_an_interior_panel_names_no_end_post_and_the_strut_carries_the_thrust(tmp_path):
    places = {"stiffeners": (1, 3, 5, 7, 9), "bt": 100, "tp": 10, "stiffener": "single"}
    found = blocks(job(tmp_path / "f.csv", uniform(130), **places).result)
    assert any("interior" in block.heading and "End post" not in str(block.given) for block in found)
    block, strut = next((b, one) for b in found for one in b.findings if one.check.name == "stiffener strut")
    entries = block.worked.working.entries
    # 9.3.3(3): the shear, less the panel's buckling shear.
    k = 5.34 + 4 * (1000 / entries["a"]) ** 2
    tau = k * math.pi**2 * 210_000 / 10.92 * (7 / 1000) ** 2
    assert strut.check.demand == pytest.approx(entries["V_Ed"] - 7 * tau / 0.76**2 / 3**0.5)
    assert strut.check.utilisation == pytest.approx(strut.check.demand / strut.check.resistance)


def test_a_pass_with_a_check_left_undone_says_so_on_the_first_page(tmp_path):
    done = job(tmp_path / "f.csv", uniform(30))
    book = load_workbook(BytesIO(written(done)), data_only=True, read_only=True)
    assert book["Girder"]["A3"].value == "PASS"
    assert book["Girder"]["A4"].value.startswith("This PASS is incomplete")
    assert "This PASS is incomplete" in done.outcome(None, False, tables=False).results[-1]
