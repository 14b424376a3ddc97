"""Each program's table of one girder gives that girder's forces by statics, or a refusal that names the cause."""

import random
import re

import numpy as np
import pytest

from tests.girder.exports.programs import DATA
from tests.girder.exports.reading import NODES, extremes, is_the_girder, read, statics, stations, write
from xlgirder import InputError
from xlgirder.girder.inputs.exports.joining import Members
from xlgirder.remedies import from_a_button

CSI = ["P", "V2", "V3", "T", "M2", "M3"]
CSI_UNITS = ["KN"] * 3 + ["KN-m"] * 3
SIDES = np.array([0, 20, 26.0])


def sap(rows=None):
    head = [
        ["TABLE:  Element Forces - Frames"],
        ["Frame", "Station", "OutputCase", "CaseType", "StepType", *CSI, "FrameElem", "ElemStation"],
        ["Text", "m", "Text", "Text", "Text", *CSI_UNITS, "Text", "m"],
    ]
    return head + [
        [m + 1, x, "ULS", "Combination", step[0] if step else "", 0, -V, 0, 0, 0, M, f"{m + 1}-1", x]
        for m, x, V, M, *step in rows or stations()
    ]


def etabs():
    names = ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Step Type", "Station"]
    rows = [
        ["TABLE:  Element Forces - Beams"],
        [*names, *CSI, "Element", "Elem Station", "Location"],
        [*[None] * 6, "mm", *["kN"] * 3, *["kN-m"] * 3, None, "mm"],
    ]
    for story, factor in ((1, 1), (2, 3)):
        rows += [
            [
                f"L{story}",
                f"B{m + 1}",
                10 * story + m,
                "ULS",
                "Combination",
                None,
                1e3 * x,
                0,
                -V,
                0,
                0,
                0,
                M,
                7,
                0,
            ]
            for m, x, V, M in stations(factor)
        ]
    return rows


def csibridge():
    names = ["BridgeObj", "SectCutNum", "Girder", "Distance", "LocType", "OutputCase", "CaseType", "StepType"]
    rows = [["TABLE:  Bridge Object Girder Forces"], names + CSI]
    rows.append(["Text", "Unitless", "Text", "m", *["Text"] * 4, *CSI_UNITS])
    for girder, factor in (("Left Exterior Girder", 2), ("Interior Girder 1", 1)):
        for m, start in enumerate(NODES[:-1]):
            for n, side in (
                (n + ahead, side) for n in range(4) for ahead, side in enumerate(("After", "Before"))
            ):
                x, V, M = statics(m, n / 4, factor)
                labels = ["BOBJ1", len(rows), girder, start + x, side, "STR1", "Combination"]
                rows += [[*labels, step, 0, -V, 0, 0, 0, M] for step in ("Max", "Min")]
    return rows


def staad():
    rows = [["Beam", "L/C", "Dist m", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"]]
    for m in range(3):
        for case in ("101 ULS A", "102 ULS B"):
            for n in range(5):
                x, V, M = statics(m, n / 4)
                first = not n and case.endswith("A")
                rows.append([m + 1 if first else "", "" if n else case, x, 0, V, 0, 0, 0, -M])
    return rows


def midas(parts=range(5), cases=("cLCB1",)):
    forces = [
        "Axial (kN)",
        "Shear-y (kN)",
        "Shear-z (kN)",
        "Torsion (kN·m)",
        "Moment-y (kN·m)",
        "Moment-z (kN·m)",
    ]
    rows = [["Elem", "Load", "Part", *forces]]
    for case in cases:
        for m in range(3):
            for n in parts:
                _, V, M = statics(m, n / 4)
                part = {0: f"I[{m + 1}]", 4: f"J[{m + 2}]"}.get(n, f"{n}/4")
                rows.append([m + 1, case, part, 0, 0, -V, 0, abs(M) if "all" in case else M, 0])
    return rows


def saf():
    names = [
        "Result on",
        "Member",
        "Member Rib",
        "Result for",
        "Load case",
        "Load combination",
        "Combination key",
    ]
    forces = ["N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]"]
    rows = [[*names, "Section at [m]", "Index", *forces]]
    for labels in (["Load case", "LC1", None, None], ["Load combination", None, "CO1", "1*LC1"]):
        rows += [
            ["On beam", f"B{m + 1}", None, *labels, x, n % 5 + 1, 0, 0, V, 0, M, 0]
            for n, (m, x, V, M) in enumerate(stations())
        ]
    return rows


def test_sap2000_members_are_joined_where_the_moment_runs_through(tmp_path):
    forces = read(write(tmp_path, sap()))
    assert is_the_girder(forces, V=-1)
    assert (forces.joints, forces.points, forces.warnings, forces.not_checked) == ([12, 20], [20], [], [])
    assert [(case.name, case.together) for case in forces.cases] == [("ULS", True)]
    assert "'V2' is the shear and 'M3' is the moment" in forces.explained[0]


def test_a_table_without_its_row_of_units_is_warned_of(tmp_path):
    rows = sap()
    assert "read in m, kN, kNm" in read(write(tmp_path, rows[:2] + rows[3:])).warnings[0]


@pytest.mark.parametrize(
    ("cases", "kind", "refused"),
    [
        (["DEAD", "LIVE"], "Combination", True),
        (["DEAD", "MODAL"], "LinStatic", True),
        (["SLS1"], "Combination", True),
        (["DEAD", "COMB1"], "Combination", False),
        (["DEAD", "ULS"], "NonStatic", False),
    ],
)
def test_parts_of_a_load_are_not_checked_as_the_whole(tmp_path, cases, kind, refused):
    rows = sap()
    path = write(
        tmp_path, rows[:3] + [[*row[:2], case, kind, *row[4:]] for case in cases for row in rows[3:]]
    )
    if refused:
        with pytest.raises(InputError, match="Give the design combinations"):
            read(path)
    else:
        assert [case.name for case in read(path).cases] == cases[1:]


def test_max_and_min_rows_are_one_envelope(tmp_path):
    rows = sorted(
        (
            (m, x, V, M, step)
            for step, factor in (("Max", 1), ("Min", 0.5))
            for m, x, V, M in stations(factor)
        ),
        key=lambda row: row[0],
    )
    (case,) = read(write(tmp_path, sap(rows))).cases
    assert not case.together
    assert extremes(case.moments, np.array([3.0, 9])) == pytest.approx(np.array([[1140], [4140]]))
    only = read(write(tmp_path, sap([row for row in rows if row[-1] == "Max"])))
    assert not only.cases[0].together and "give its Max and Min" in only.not_checked[0]


def test_other_tables_in_the_sheet_are_left(tmp_path):
    joints = [
        ["TABLE:  Joint Reactions"],
        ["Joint", "OutputCase", "F3"],
        ["Text", "Text", "Kip"],
        [1, "ULS", 9],
    ]
    assert is_the_girder(read(write(tmp_path, [*joints, *sap(), *joints, ["END TABLE DATA"]])), V=-1)
    assert is_the_girder(read(write(tmp_path, sap(stations()[:5]) + sap(stations()[5:]))), V=-1)
    with pytest.raises(InputError, match="each head a table of forces"):
        read(write(tmp_path, Beams=etabs(), Frames=sap()))


@pytest.mark.parametrize("members", [["L1/B1", "l1/b2", "L1/B3"], ["L1/B1:L1/B3"], ["10,11,12"], ["10:12"]])
def test_etabs_members_by_storey_or_unique_name(tmp_path, members):
    path = write(tmp_path, **{"Program Control": [["Name", "Units"], ["ETABS", "kN"]], "Beams": etabs()})
    assert is_the_girder(read(path, *members), V=-1)


def test_csibridge_has_one_girder_of_several(tmp_path):
    path = write(tmp_path, csibridge())
    assert is_the_girder(read(path, "Interior Girder 1"), V=-1)
    with pytest.raises(InputError, match="lie side by side"):
        read(path)


def test_staad_names_beam_and_case_on_their_first_rows(tmp_path):
    forces = read(write(tmp_path, staad()))
    assert is_the_girder(forces, M=-1) and [case.name for case in forces.cases] == ["101 ULS A", "102 ULS B"]
    assert is_the_girder(read(write(tmp_path, staad()), renames={"Fy": "V", "Mz": "M", "L/C": "case"}), M=-1)


def test_staad_with_headings_above_and_units_below(tmp_path):
    head = [
        ["Beam Force Detail"],
        ["", "", "", "Axial", "Shear", "", "Torsion", "Bending", ""],
        ["Beam", "L/C", "d", "Fx", "Fy", "Fz", "Mx", "My", "Mz"],
        ["", "", "(m)", *["(MN)"] * 3, *["(kNm)"] * 3],
    ]
    rows = [[*row[:4], row[4] / 1e3, *row[5:]] for row in staad()[1:]]
    assert is_the_girder(read(write(tmp_path, head + rows)), M=-1)


@pytest.mark.parametrize(
    ("units", "length", "force", "moment"),
    [
        (("in", "Kip", "Kip-in"), 0.0254, 4.4482216, 0.11298483),
        (("m", "Tonf", "Tonf-m"), 1, 9.80665, 9.80665),
    ],
)
def test_a_model_in_other_units(tmp_path, units, length, force, moment):
    rows = sap([(m, x / length, V / force, M / moment) for m, x, V, M in stations()])
    rows[2] = ["Text", units[0], *["Text"] * 3, *[units[1]] * 3, *[units[2]] * 3, "Text", units[0]]
    sizes = {"hw": "1500 mm", "tw": "10 mm", "bf": "400 mm", "tf": "30 mm", "fy": "355 MPa"}
    assert is_the_girder(read(write(tmp_path, rows), section=sizes), V=-1)


def test_midas_lengths_are_given_or_shown_by_statics(tmp_path):
    forces = read(write(tmp_path, midas()))
    assert is_the_girder(forces, V=-1) and "add up to 26 m" in forces.warnings[0]
    envelope = midas(cases=("ENV(max)", "ENV(min)", "ENV(all)"))
    assert is_the_girder(read(write(tmp_path, envelope), "1@12", "2@8", "3@6"), V=-1)
    lengths = [[*row, {1: 12, 2: 8, 3: 6}.get(row[0], "Length (m)")] for row in envelope]
    assert is_the_girder(read(write(tmp_path, lengths)), V=-1)


def test_the_saf_workbook(tmp_path):
    members = [["Name", "Cross section", "Length [m]"], ["B1", "CS1", 12]]
    forces = read(write(tmp_path, StructuralCurveMember=members, ResultInternalForce1D=saf()))
    assert is_the_girder(forces) and [case.name for case in forces.cases] == ["CO1"]
    assert "no load factor" in read(write(tmp_path, saf()[:16])).warnings[0]


def test_pycba_without_its_rows_of_zeros():
    forces = read(DATA / "pycba.csv")
    assert extremes(forces.shears, SIDES) == pytest.approx(np.array([[-1090, 0], [910, 600]]), abs=1e-3)
    assert forces.cases[0].together and forces.points == [20]
    assert extremes(forces.moments, np.array([19.99, 20.01]))[1] < -1780


def test_pycba_envelope_through_pandas():
    """Live load on the span alone leaves 100·10 − 40·6²/(2·20) = 964 kN at its far end."""
    forces = read(DATA / "pycba-envelope.csv")
    assert extremes(forces.shears, SIDES) == pytest.approx(np.array([[-1090, 0], [964, 600]]), abs=1e-3)
    assert not forces.cases[0].together


@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("station-at-support", {}),
        ("support-between", {"supports": [0, 20]}),
        ("support-between", {"stiffeners": [20]}),
    ],
)
def test_pynite_gives_one_side_of_a_support_or_neither(name, known):
    forces = read(DATA / f"pynite-{name}.csv", **known)
    assert extremes(forces.shears, SIDES) == pytest.approx(np.array([[-1090, 0], [910, 600]]), abs=1e-3)
    assert extremes(forces.moments, SIDES)[1] == pytest.approx([1800, 1800])
    assert forces.points == [20] and "reaches 1090 kN" in forces.warnings[-1]


@pytest.mark.parametrize("known", [{}, {"supports": [19.5]}, {"stiffeners": [19.5]}])
def test_a_support_between_stations_must_be_where_statics_puts_it(known):
    with pytest.raises(InputError, match="peak shear and moment are missing"):
        read(DATA / "pynite-support-between.csv", **known)


def turned_on_its_side():
    rows = sap()
    rows[1][5:11] = ["P", "V3", "V2", "T", "M3", "M2"]
    return rows


def test_the_axis_is_asked_for_and_the_advice_is_right(tmp_path):
    path = write(tmp_path, turned_on_its_side())
    with pytest.raises(InputError, match="about which axis") as refusal:
        read(path)
    assert is_the_girder(
        read(path, renames=dict(re.findall(r'--column "(.+?)=(.+?)"', str(refusal.value)))), V=-1
    )
    with from_a_button(), pytest.raises(InputError, match="rename 'V3' as V and 'M2' as M"):
        read(path)
    rows = turned_on_its_side()
    rows[1][6], rows[1][10] = "V", "M"
    assert is_the_girder(read(write(tmp_path, rows)), V=-1)
    with pytest.raises(InputError, match="'P' is the axial force"):
        read(path, renames={"P": "V_Ed"})


def test_other_forces_are_listed_unless_negligible(tmp_path):
    def listed(P, V3, T, M2):
        rows = sap()
        rows[5][5], rows[5][7:10] = P, (V3, T, M2)
        return read(write(tmp_path, rows)).not_checked

    assert listed(-12.5, 0.8, 0.1, 0.9) == []
    assert listed(-400, 30, 5, 60) == [
        "axial force (up to 400 kN)",
        "torsion (up to 5 kNm)",
        "minor-axis bending (up to 60 kNm)",
        "minor-axis shear (up to 30 kN)",
    ]


@pytest.mark.parametrize("seed", range(12))
def test_members_in_any_order_and_direction_give_the_same_girder(tmp_path, seed):
    draw, rows = random.Random(seed), []
    turned = [draw.random() < 0.5 for _ in range(3)]
    for m in draw.sample(range(3), 3):
        own, length = [row for row in stations() if row[0] == m], statics(m, 1)[0]
        rows += [(m, length - x, -V, M) for _, x, V, M in reversed(own)] if turned[m] else own
    path = write(tmp_path, sap(rows))
    forces = read(path, *(f"{m + 1}{'-' * turned[m]}" for m in range(3)))
    assert is_the_girder(forces, V=-1) and forces.cases[0].together and not forces.warnings
    if rows != stations():
        with pytest.raises(InputError, match="Name all the girder's members"):
            read(path)


def test_a_range_follows_the_names_as_they_are_written():
    members = Members([("L1", name, alias) for name, alias in (("B08", "7"), ("B09", "3"), ("B11", "5"))])
    for item, expected in (
        ("B08:B11", [0, 1, 2]),
        ("B11:B08", [2, 1, 0]),
        ("3:7", [1, 2, 0]),
        ("5:7", [2, 0]),
    ):
        assert [pick.member for pick in members.picked([item])] == expected


def test_a_wrong_order_is_warned_of(tmp_path):
    assert "jumps between the members 1 and 3" in read(write(tmp_path, sap()), "1", "3", "2").warnings[0]


def test_stations_that_stop_short_of_the_ends(tmp_path):
    rows = [(m, *statics(m, share)) for m in range(2) for share in np.linspace(0.025, 0.975, 9)]
    path = write(tmp_path, sap(rows))
    guessed, told = read(path, "1", "2"), read(path, "1@12", "2@8")
    assert guessed.joints == told.joints == [12] and guessed.end == pytest.approx(19.8)
    assert "start clear of their ends" in guessed.warnings[0] and not told.warnings


@pytest.mark.parametrize(
    ("rows", "members", "reason"),
    [
        (sap(), ["1", "7"], "'7' is none of 1, 2, 3"),
        (sap(), ["1:3", "2"], "'2' is named twice"),
        (sap(), ["1@10"], "its stations run to 12"),
        (sap(), ["1@0"], "a length of zero"),
        (etabs(), ["B1"], "could be any of L1/B1, L2/B1"),
        (etabs(), ["L1/B1:L2/B3"], "not a range of members"),
        (etabs(), [], "do not show that L2/B1 continues L1/B3"),
        (staad()[:-5], [], "'102 ULS B' has no rows for the member 3"),
        ([["Beam", "L/C", "Node", "Fy kN", "Mz kNm"], [1, 1, 1, 5, 5]], [], "STAAD's end forces"),
        (midas(parts=(0, 4)), [], "gives no lengths"),
        (midas(parts=(1, 2, 3, 4)), [], "lacks its part I or J"),
        (midas(cases=["ENV(all)"]), ["1:3@8"], "Export its (max) and (min)"),
        ([[x.replace("1/4", "04-Jan") if x == "1/4" else x for x in row] for row in midas()], [], "as text"),
        ([["x", "V"], [0, 1], [9, 1]], ["1"], "no column of them"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(tmp_path, rows, members, reason):
    with from_a_button(), pytest.raises(InputError, match=re.escape(reason)) as refusal:
        read(write(tmp_path, rows), *members)
    assert "--" not in str(refusal.value)
