"""Designs of the sizes that are auto, against trying every combination and against the ordinary check."""

import json
from dataclasses import asdict

import openpyxl
import pytest

import xlgirder
from tests.girder.blocks import rows, setup, write_csv
from tests.girder.designs import Seeded
from xlgirder import udfs
from xlgirder.cli import main
from xlgirder.errors import InputError

SIZES, STIFFENERS = "1000,12,400,25,S355,6", "0,12,4,bearing,150,20"
STOCK = setup("thicknesses,8 12 20 30", "widths,200 to 400", "width step,100", "depths,700; 900")
OPEN = SIZES, "auto,auto,auto,auto,S355,auto"


def designed(*changes):
    return xlgirder.check_girder(rows(*changes))


def table(result, title):
    """The rows of one table of the completed block, by the names of their columns."""
    at = result.girder.index([title])
    header, *body = result.girder[at + 1 : [*result.girder, []].index([], at)]
    return [{name.split(" (")[0]: cell for name, cell in zip(header, row, strict=True)} for row in body]


def assert_checks_the_same(result):
    again = xlgirder.check_girder(result.girder)
    assert again.design is None and "auto" not in str(result.girder)
    assert (again.status, again.mass, again.checks) == (result.status, result.mass, result.checks)


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] if seed > 1 else []) for seed in range(50)]
)
def test_a_design_passes_and_has_the_least_mass_of_every_combination(seed):
    least, result = Seeded(seed).least_mass(), xlgirder.check_girder(Seeded(seed).block())
    assert_checks_the_same(result)
    if least is None:
        assert result.status == "FAIL" and "in the stock" in result.design.summary
    else:
        assert result.status == "PASS" and result.mass == pytest.approx(least, abs=0.01)
        assert result.design.optimal or "not proven" in result.design.summary


def test_given_sizes_stay_and_the_open_one_is_the_thinnest_that_passes():
    result = designed((SIZES, "1000,12,400,auto,S355,6"))
    (section,) = table(result, "Sections")
    assert [section[name] for name in ("hw", "tw", "bf", "weld")] == [1000, 12, 400, 6]
    assert result.design.optimal and [one["x"] for one in table(result, "Stiffeners")] == [0, 4, 8, 12]
    stock = [6, 8, 10, 12, 15, 20]
    passing = [t for t in stock if designed((SIZES, f"1000,12,400,{t},S355,6")).status == "PASS"]
    assert section["tf"] == passing[0]


@pytest.fixture(scope="module")
def all_open():
    return designed(OPEN, STOCK, (STIFFENERS, "auto"), ("imposed,4,,300", "imposed,6,,500"))


def test_all_that_is_open_is_sized_and_checked_and_a_symmetric_girder_stays_so(all_open):
    assert all_open.status == "PASS" and not [text for text in all_open.not_checked if "give" in text]
    stiffeners = table(all_open, "Stiffeners")
    assert [one | {"x": round(12 - one["x"], 9)} for one in stiffeners[::-1]] == stiffeners
    assert_checks_the_same(all_open)


def test_the_plates_add_up_to_the_mass_and_each_depth_has_its_row(all_open):
    by_hand = sum(one.count * one.length * one.width * one.thickness * 7.85e-6 for one in all_open.plates)
    assert by_hand == pytest.approx(all_open.mass) == sum(one.mass for one in all_open.plates)
    assert [one.hw for one in all_open.design.depths] == [700, 900]
    assert min(one.mass for one in all_open.design.depths) == all_open.mass
    assert json.loads(all_open.to_json())["design"] == asdict(all_open.design)


def test_a_price_on_stiffeners_buys_a_thicker_web():
    heavy = (SIZES, "1200,auto,400,25,S355,auto"), (STIFFENERS, "auto"), ("dead,,,,30", "dead,,,,120")
    free, priced = designed(*heavy), designed(*heavy, setup("stiffener price,300 kg"))
    assert table(priced, "Sections")[0]["tw"] > table(free, "Sections")[0]["tw"]
    assert len(table(priced, "Stiffeners")) < len(table(free, "Stiffeners")) and priced.mass > free.mass


def test_flanges_change_on_request_unless_the_splices_cost_too_much():
    common = (SIZES, "800,10,auto,auto,S355,6"), ("imposed,4,,300", "imposed,6,,500"), (STIFFENERS, "auto")
    changed = designed(*common, setup("flange changes,yes"))
    dear = designed(*common, setup("flange changes,yes", "splice price,1000"))
    first, middle, last = table(changed, "Sections")
    assert first["to"] == 12 - last["from"] and first["bf"] * first["tf"] < middle["bf"] * middle["tf"]
    assert changed.status == "PASS" and changed.mass < dear.mass and len(table(dear, "Sections")) == 1
    assert not changed.design.optimal and "not proven" in changed.design.summary


def test_with_no_restraints_only_the_supports_hold_the_girder():
    unheld = "x (m),to (m),spacing (m),flange\n0,12,2,top\n", ""
    result = designed((SIZES, "1000,12,auto,25,S355,6"), unheld)
    assert "held sideways only at its supports" in result.warnings[0]
    assert [one.x for one in result.checks if one.check == "lateral buckling"] == [(0, 12)]


def test_the_yield_stress_follows_the_thickness_that_is_chosen():
    # The moment is 370·12²/8 = 6660 kNm. With a web of 1000 × 20, flanges of 300 × 45 have a plastic moment of
    # 1775 + 335·13.5·1.045 = 6501 kNm, though they would have 6783 at 355 MPa. Those of 300 × 50 have 7051.
    load = "dead,,,,30\nimposed,4,,300,,,,200", "design,,,,370"
    held, stiffeners = ("0,12,2,top", "0,12,continuous,top"), (STIFFENERS, "0,12,12,bearing,140,40")
    result = designed((SIZES, "1000,20,300,auto,S355,10"), load, held, stiffeners)
    assert table(result, "Sections")[0]["tf"] == 50 and result.status == "PASS"


def test_us_units_have_their_fractions():
    block = rows(
        setup("units,US", 'thicknesses,"3/8, 1/2, 1 1/4 in"', "depths,36 to 38", "widths,14"),
        ("en1993", "aisc"),
    )
    block[block.index(["Sections"]) + 2][2:6] = ["auto"] * 4
    result = xlgirder.check_girder(block)
    assert result.status == "PASS" and {one.thickness for one in result.plates[:3]} <= {0.375, 0.5, 1.25}


def test_a_longitudinal_flat_gets_a_place_and_a_size():
    result = designed(("Loads\n", "Longitudinals\ny,bt,tp\nauto,100,auto\nLoads\n"))
    (flat,) = table(result, "Longitudinals")
    assert flat["y"] in (200, 330, 500) and (flat["bt"], flat["tp"]) == (100, 10) and result.status == "PASS"


def test_if_nothing_passes_it_says_what_prevents_it_and_exits_with_1(tmp_path, capsys):
    block = rows(OPEN, setup("max depth,350", "thicknesses,10 20", "widths,200 300"))
    assert main(["girder", str(write_csv(tmp_path / "G.csv", block))]) == 1
    out = capsys.readouterr().out
    assert "Nothing in the stock passes" in out and "deflection in D1" in out and "held by max depth" in out


@pytest.mark.slow
def test_the_workbook_has_the_depths_their_chart_and_the_plates(tmp_path):
    source = write_csv(tmp_path / "G.csv", rows(OPEN, STOCK))
    assert main(["girder", str(source), "-o", str(tmp_path / "out.xlsx")]) == 0
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Design"]
    assert {700, 900, "web", "top flange", "Total"} <= {cell.value for cell in sheet["A"]} and len(
        sheet._charts
    ) == 1


def test_member_design_spills_a_block_that_gives_the_same_utilisation():
    block = rows((SIZES, "1000,12,400,auto,S355,6"))
    assert udfs.MEMBER_UTILISATION(udfs.MEMBER_DESIGN(block)) == udfs.MEMBER_UTILISATION(block) <= 1


def test_a_plate_just_past_a_step_gets_a_warning():
    # AISC G2.2 takes the full tension field only while 2·Aw/(Afc + Aft) is at most 2.5: here, for tw up to 7.9 mm.
    common = ("en1993", "aisc"), ("dead,,,,30", "dead,,,,10"), ("imposed,4,,300", "imposed,3,,560")
    stiffeners = STIFFENERS, "0,12,12,bearing,140,20\n0.6,,,pair,120,12\n3,,,bearing,140,20"
    past, clear = (designed((SIZES, f"1470,{tw},300,16,S355,6"), stiffeners, *common) for tw in (8.2, 7.8))
    assert [text for text in past.warnings if "web's thickness of 8.2 mm is just past a step" in text]
    assert not [text for text in clear.warnings if "past a step" in text]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            [OPEN, setup("thicknesses,12 10")],
            "row 5, column B: thicknesses is '12 10'. List the sizes in rising order",
        ),
        ([OPEN, setup("depths,1 2")], "depths must be from 20 to 20000 mm"),
        ([OPEN, setup("width step,0")], "Give 2.5 or more"),
        ([OPEN, setup("splice price,£40")], "Give a mass of steel"),
        ([OPEN, ("en1993", "cardiff")], "auto needs a design code"),
        ([(SIZES, "1000,12,400,25,auto,6")], "column G: this cell cannot be auto"),
        ([(STIFFENERS, "auto,,,bearing")], "is for intermediate stiffeners"),
        ([(STIFFENERS, "auto\nauto")], "only one row of Stiffeners"),
    ],
)
def test_bad_input_names_its_cell_and_the_remedy(changes, message):
    with pytest.raises(InputError, match=message):
        designed(*changes)
