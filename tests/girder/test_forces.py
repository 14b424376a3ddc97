"""Tables of forces in our own headers: cases, jumps, service loads, and what no real girder has."""

import numpy as np
import pytest

from tests.girder.exports.reading import NODES, SECTION, extremes, is_the_girder, read, stations, write
from tests.girder.support import named, span_rows, statics, step, table
from xlgirder import InputError
from xlgirder.cli import main

EN = ["--method", "en1993", *(f"--set={name}={value}" for name, value in SECTION.items())]
SPAN = [(x, 1440 - 120 * x, 60 * x * (24 - x)) for x in range(0, 25, 3)]
CSI = ["P", "V2", "V3", "T", "M2", "M3"]


def overhung(side):
    """Return a table with a row every metre. The support's row is that of the span (-1) or of the overhang (1)."""
    span = [(x, 910 - 100 * x, 910 * x - 50 * x**2) for x in range(20 + (side < 0))]
    return span + [(x, 100 * (26 - x), -50 * (26 - x) ** 2) for x in range(20 + (side < 0), 27)]


@pytest.mark.parametrize(
    "rows",
    [
        [["Story", "Label", "Output Case", "Station", *CSI]]
        + [["L1", "B1", "ULS1", x, -12.5, -V, 0.8, 0.1, 1.9, M] for x, V, M in SPAN],
        [["Frame", "Station", "OutputCase", *CSI], ["Text", "m", "Text", *["KN"] * 3, *["KN-m"] * 3]]
        + [
            [1 + half, x - 12 * half, "ULS1", 0, -V, 0, 0, 0, M]
            for half in (0, 1)
            for x, V, M in SPAN[4 * half :][:5]
        ],
        [["Beam", "L/C", "Dist m", "Fy kN", "Mz kNm"]]
        + [
            ["" if x else 1, "" if x else case, x, V / case, -M / case] for case in (1, 2) for x, V, M in SPAN
        ],
    ],
    ids=["axial force first", "stations restart", "case on the first row"],
)
def test_an_export_gives_the_verdict_of_the_clean_table(tmp_path, capsys, rows):
    def panel(table):
        assert main(["girder", str(write(tmp_path, table)), *EN]) == 1
        return [line for line in capsys.readouterr().out.splitlines() if line.startswith("P1 ")]

    assert panel(rows) == panel([["x", "V", "M"], *SPAN]) != []


def test_set_follows_the_units_of_the_table(tmp_path):
    rows = [
        ["x (ft)", "V (kip)", "M (kip-ft)"],
        *((x, 200 - 5 * x, 2.5 * x * (80 - x)) for x in range(0, 81, 10)),
    ]
    forces = read(write(tmp_path, rows), section={"hw": "60", "tw": "0.5", "bf": "16", "tf": "1", "fy": "50"})
    assert (forces.system, forces.depth, forces.end, forces.shears[0].y[0]) == ("US", 5, 80, 200)


def test_tenth_points_are_not_taken_for_metres(tmp_path):
    rows = [(n / 10, 1300 - 260 * n) for n in range(11)]
    with pytest.raises(InputError, match="shares of a span"):
        read(write(tmp_path, [["Location", "V (kN)"], *rows]))
    with pytest.raises(InputError, match="shares of a span"):
        read(
            write(tmp_path, [["Point", "V"], *((1 + n / 10, 100) for n in range(21))]), renames={"Point": "x"}
        )
    for header, scale, warned in (("x (m)", 1, True), ("x", 4.4, True), ("x", 4.6, False)):
        forces = read(write(tmp_path, [[header, "V"], *((x * scale, V) for x, V in rows)]))
        assert any("shorter than three web depths" in text for text in forces.warnings) == warned


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("width", "known"), [(3, {}), (2, {"stiffeners": [20]}), (2, {"supports": [20]})])
def test_one_row_at_a_support_is_completed(tmp_path, side, width, known):
    forces = read(write(tmp_path, [row[:width] for row in (("x", "V", "M"), *overhung(side))]), **known)
    assert extremes(forces.shears, NODES[[0, 2, 3]]) == pytest.approx(
        np.array([[-1090, 0], [910, 600]]), abs=1e-3
    )
    assert forces.points == [20] and "both sides of x = 20 m" in forces.warnings[-1]


def test_an_envelope_is_completed_line_by_line(tmp_path):
    rows = [["x", "V_max", "V_min"], *((x, V + 50, V - 50) for x, V, _ in overhung(1))]
    assert extremes(read(write(tmp_path, rows), supports=[20]).shears, NODES[[0, 2]])[0] == pytest.approx(
        -1140
    )
    with pytest.raises(InputError, match="peak shear and moment are missing"):
        read(write(tmp_path, rows))


def test_an_envelope_with_no_station_at_a_support(tmp_path):
    """An envelope's shear can be extrapolated to the support, but statics cannot give its moment there."""
    clear = [row for row in overhung(1) if row[0] != 20]
    shears = [["x", "V_max", "V_min"], *((x, V + 50, V - 50) for x, V, _ in clear)]
    assert extremes(read(write(tmp_path, shears), supports=[20]).shears, NODES[[0, 2]])[0] == pytest.approx(
        -1140
    )
    rows = [
        (case, x, f * V, f * M) for case, f in (("A", 1), ("B max", 0.9), ("B min", 0.5)) for x, V, M in clear
    ]
    with pytest.raises(InputError, match="no station at the support or load at x = 20 m"):
        read(write(tmp_path, [["case", "x", "V", "M"], *rows]), supports=[20])


@pytest.mark.parametrize(
    ("length", "moment", "factor"), [(10 / 24, 1, "2.4"), (1, 1e-3, "0.001"), (1, 12, "12")]
)
def test_moments_out_of_scale_with_the_shears_are_refused(tmp_path, length, moment, factor):
    with pytest.raises(InputError, match=f"The moments are {factor} times what the shears give"):
        read(write(tmp_path, [["x", "V", "M"], *((x * length, V, M * moment) for x, V, M in SPAN)]))


def test_moments_a_little_out_of_scale_are_warned_of(tmp_path):
    forces = read(write(tmp_path, [["x", "V", "M"], *((x, V, M * 1.35) for x, V, M in SPAN)]))
    assert forces.warnings == [
        "The moments are 1.35 times what the shears give. Check the units of x, V and M."
    ]


def test_a_place_with_no_jump_is_left_alone(tmp_path):
    forces = read(write(tmp_path, [["x", "V", "M"], *SPAN]), supports=[0, 6, 10, 24], stiffeners=[3])
    assert forces.shears[0].y.tolist() == [V for _, V, _ in SPAN] and not forces.warnings


def test_moments_act_together_only_where_statics_agrees(tmp_path):
    def together(header, rows):
        return [case.together for case in read(write(tmp_path, [header, *rows])).cases]

    moving = [(x, 1000 * (1 - x / 24), 1000 * x * (1 - x / 24)) for x in range(25)]
    assert (
        together(["x", "V", "M"], SPAN)
        == together(["x", "V", "M"], [(x, V, -M) for x, V, M in SPAN])
        == [True]
    )
    assert together(["x", "V", "M"], moving) == together(["x", "V_max", "M_max"], SPAN) == [False]
    both = [(case, *row) for case, rows in (("A", SPAN), ("B", moving)) for row in rows]
    assert together(["case", "x", "V", "M"], both) == [True, False]


def test_spans_of_a_plain_table_are_members(tmp_path):
    assert is_the_girder(read(write(tmp_path, [["Span", "x", "V", "M"], *stations()])))
    along = [(f"part {m % 2}", NODES[m] + x, V, M) for m, x, V, M in stations()]
    assert is_the_girder(read(write(tmp_path, [["Member", "x", "V", "M"], *along])))
    simple = [["Span", "x", "V", "M"], *((n, *row) for n in (1, 2) for row in SPAN)]
    with pytest.raises(InputError, match="Name all the girder's members"):
        read(write(tmp_path, simple))
    assert read(write(tmp_path, simple), "1", "2").points == [24]


def test_a_member_that_runs_backwards_is_named(tmp_path):
    rows = [(m, 6 - x, -V, M) if m == 2 else (m, x, V, M) for m, x, V, M in stations()]
    path = write(tmp_path, [["Member", "x", "V", "M"], *sorted(rows, key=lambda row: row[:2])])
    with pytest.raises(InputError, match="only if 2 is turned end for end"):
        read(path, "0:2")
    assert is_the_girder(read(path, "0", "1", "2-"))


def test_sections_come_from_the_members_in_use(tmp_path):
    rows = [["Member", "x", "V", "M", "tw"], *((*row, 8 + row[0]) for row in stations())]
    forces = read(
        write(tmp_path, rows), "1", "2", section={"hw": "1500", "bf": "400", "tf": "30", "fy": "355"}
    )
    assert ([section["tw"] for section in forces.sections], forces.end) == ([9, 10], 14)


def test_service_loads_and_sections_given_elsewhere(tmp_path):
    rows = [
        ["x", "V", "V_fat_max", "V_fat_min", "M_ser (kNm)"],
        *((x, V, V / 2, V / 4, M) for x, V, M in SPAN),
    ]
    forces = read(write(tmp_path, rows), section={}, depth=1.5)
    assert {name: max(line.y.max() for line in lines) for name, lines in forces.service.items()} == {
        "V_fat": 720,
        "M_ser": 8640,
    }
    with pytest.raises(InputError, match="tw is not a force"):
        read(write(tmp_path, [["x", "V", "tw"], [0, 1, 8], [9, 1, 8]]), section={}, depth=1.5)


def test_fy_beside_a_shear_is_the_yield_stress(tmp_path):
    rows = [["x", "V", "Mz", "Fy"], *((*row, 275) for row in SPAN)]
    sizes = {"hw": "1500", "tw": "10", "bf": "400", "tf": "30"}
    assert read(write(tmp_path, rows), renames={"Mz": "M"}, section=sizes).sections[0]["fyw"] == 275


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("count", [3, 4, 6])
def test_the_moment_is_curved_between_few_stations(tmp_path, count, sign):
    rows = [(x, V, sign * M) for x, V, M in span_rows(72, 30, stations=count)]
    (line,) = read(write(tmp_path, [["x", "V", "M"], *rows])).moments
    x = np.linspace(0, 30, 61)
    assert np.abs(line.y).max() == pytest.approx(72 * 30**2 / 8)
    assert np.interp(x, *line) == pytest.approx(sign * 36 * x * (30 - x), abs=10)


def test_few_stations_do_not_raise_the_gradient_factor(check):
    """AISC's Cb is 1.136 for a uniform load, and 1.316 for the triangle through its three stations."""
    result = check(table(span_rows(20, stations=3)), "aisc", supports=[0, 10], restraints=[])
    assert step(named(result, "lateral buckling")[0], "C_b_max") == pytest.approx(1.136, abs=0.001)


def test_a_sparse_envelope_is_widened(tmp_path):
    rows = [(x, V + 50, V - 50, M, M / 2) for x, V, M in span_rows(72, 30, stations=4)]
    forces = read(write(tmp_path, [["x", "V_max", "V_min", "M_max", "M_min"], *rows]))
    assert extremes(forces.moments, np.array([10, 20.0])).ravel() == pytest.approx([3600, 8100])


@pytest.mark.parametrize(
    "rows", [span_rows(72, 30, stations=2), [(0, 450, 0), (20, -750, 3000), (20, 750, 3000), (40, -450, 0)]]
)
def test_a_peak_that_no_station_comes_near_is_refused(tmp_path, rows):
    with pytest.raises(InputError, match="peak there that no station shows"):
        read(write(tmp_path, [["x", "V", "M"], *rows]))


@pytest.mark.parametrize("width", [2, 3])
def test_shears_without_signs_keep_their_supports_and_reactions(check, width):
    rows = [(x, abs(V), M)[:width] for x, V, M in statics(44, 60, {0: 414, 20: 1661, 44: 565}, 44)]
    result = check(table(rows, "x,V,M"[: 2 * width - 1]))
    found = [(force.x, round(force.F), force.support) for force in result.effects.forces]
    assert found == [(0, 414, True), (20, 1661, True), (44, 565, True)]
    assert any("no signs" in text for text in result.warnings)


def test_a_cantilevers_shear_truly_has_one_sign(tmp_path):
    rows = [(x, 100 + 50 * (8 - x), -100 * (8 - x) - 25 * (8 - x) ** 2) for x in range(9)]
    for width in (2, 3):
        forces = read(write(tmp_path, [row[:width] for row in (("x", "V", "M"), *rows)]))
        assert [line.y.tolist() for line in forces.shears] == [[row[1] for row in rows]]


def test_half_an_envelope_stands_beside_the_verdict(check):
    result = check(table(span_rows(20), "x,V,M_max"))
    assert "the other half of the envelope (give M_min)" in result.skipped


@pytest.mark.parametrize(
    ("rows", "peak"),
    [
        ([(0, 600, 0), (6, 600, 3600), (12, 0, 3600), (18, -600, 0)], 3600),
        ([(0, 330, 0), (10, -270, 2700), (20, -270, 0)], 330 * 9),
    ],
    ids=["one row at each load", "a load at 9"],
)
def test_point_loads_make_no_curve(tmp_path, rows, peak):
    assert read(write(tmp_path, [["x", "V", "M"], *rows])).moments[0].y.max() == pytest.approx(peak)


def test_the_command_chooses_cases_and_names_what_it_did_not_read(tmp_path, capsys):
    rows = [(case, x, f * V, f * M, 120) for case, f in (("ULS1", 0.5), ("ULS2", 1)) for x, V, M in SPAN]
    path = str(write(tmp_path, [["case", "x", "V", "M", "w (kN/m)"], *rows]))
    assert (main(["girder", path, *EN]), main(["girder", path, *EN, "--cases", "ULS1"])) == (1, 0)
    assert "Not read: w (kN/m)." in capsys.readouterr().out.splitlines()[-1]
