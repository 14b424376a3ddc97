"""Headers, units, grades and options."""

import pytest

from tests.support.office import HEADER, PANEL, check, schedule_file
from xlgirder.methods import registry
from xlgirder.schedule.columns import columns
from xlgirder.schedule.doubts import AMBIGUOUS
from xlgirder.schedule.panels import Schedule, Settings
from xlgirder.tables.headers import Column, Vocabulary
from xlgirder.tables.records import read_records

ROW = f"G1,{PANEL},500,900"
SIZES = "id,a,hw,tw,bf,tf"


def same_as_clean(tmp_path, header, row, *options):
    outcome = check(schedule_file(tmp_path, row, header=header), *options)
    assert outcome.code == 0, outcome.err
    (found,), (clean,) = outcome.rows, check(schedule_file(tmp_path, ROW)).rows
    assert (found["id"], found["status"]) == ("G1", "PASS")
    for name in ("V_ult", "utilisation"):
        assert float(found[name]) == pytest.approx(float(clean[name]), rel=1e-6)
    return outcome


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (" ID , A,H_W,t w,B_f,T_F,f_yw,FYF,VEd,m ed", ROW),
        (
            "Mark,Panel length,Web depth,Web thickness,Flange width,Flange thickness,Web yield,fy flange,Shear,Moment",
            ROW,
        ),
        ('id,a,Web depth hw (mm),Web thickness (tw),"bf, mm",tf / mm,fyw in MPa,fyf_MPa,"V,Ed",M*', ROW),
        (
            "id,a (m),hw [cm],tw,bf,tf,fyw (N/mm2),fyf (GPa),V_Ed [kip],M_Ed (MNm)",
            "G1,1.5,100,6,300,20,355,0.355,112.40447,0.9",
        ),
        (HEADER, "G1,1.5 m,1000mm,6,300,20,355 MPa,355,-0.5 MN,(900)"),
        (
            HEADER,
            f"-,m,m,,,,,,kN,kNm\nG1,1.5,1,6,300,20,355,355,500,900\n{HEADER}\nTotal,1.5,1,6,300,20,355,355,500,900",
        ),
        (f"{SIZES},fy,V_Ed,M_Ed", "G1,1500,1000,6,300,20,355,500,900"),
        (f"{SIZES},Steel grade,V_Ed,M_Ed", "G1,1500,1000,6,300,20,s355 J2+N,500,900"),
        (f"{SIZES},Material,V_Ed,M_Ed", "G1,1500,1000,6,300,20,S355,500,900"),
        (f"{HEADER},grade", "G1,1500,1000,6,300,20,S355,355,500,900,S235"),
        (f"Girder,{HEADER},Span (m),Weight (kN),V_Rd (kN),d,γM,θ", f"North,{ROW},24,80,670,1040,1.1,Design"),
    ],
)
def test_headers_and_units(tmp_path, header, row):
    same_as_clean(tmp_path, header, row)


def test_column_and_set(tmp_path):
    options = ["--column", "d=hw (m)", "--column", "Querkraft=V_Ed", "--column", "N_Ed=ignore"]
    options += ["--set", "a=1.5 m", "--set", "grade=S355", "--set", "M_Ed=900"]
    outcome = same_as_clean(
        tmp_path, "id,d,tw,bf,tf,fyw,Querkraft (MN),N_Ed,M_Ed", "G1,1,6,300,20,235,0.5,7,1", *options
    )
    assert "replaces the column 'M_Ed'" in outcome.err and "N_Ed" not in outcome.err


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        (HEADER.replace("hw", "d"), [], "row 1, column C: 'd' is ambiguous"),
        (HEADER.replace("bf", "b"), [], '--column "b=bf"'),
        (HEADER.replace("hw", "Steg"), [], "no column for hw"),
        (HEADER.replace("hw", "hw (kN)"), [], "column C: 'hw (kN)' has a unit of force, not of length"),
        (HEADER.replace("V_Ed", "V_Ed (tons)"), [], "'tons' is not a known unit"),
        (HEADER.replace("V_Ed", "Q (tons)"), ["--column", "Q=V_Ed"], "'tons' is not a known unit"),
        (HEADER.replace("M_Ed", "Shear"), [], "'V_Ed' and 'Shear' both give V_Ed"),
        (HEADER.replace("V_Ed", "Pier shear"), [], '--column "Pier shear=V_Ed" to use it'),
        (HEADER.replace("V_Ed", "Querkraft [kN]"), [], "is not recognised, and may be V_Ed"),
        (HEADER.replace("V_Ed", ""), [], "(no header)' is not recognised, and may be V_Ed"),
        (HEADER.replace("M_Ed", "M_total"), [], '--column "M_total=M_Ed"'),
        (HEADER, ["--column", "Depth=hw"], "--column names 'Depth', but the headers are"),
        (HEADER, ["--column", "hw=hww"], "Did you mean hw?"),
        (HEADER, ["--column", "hw"], "Write it like"),
        (HEADER, ["--set", "gama_m=1"], "Did you mean gamma_m?"),
        (HEADER, ["--set", "a=1,500"], "--set a=1,500: '1,500' is ambiguous"),
        (HEADER, ["--set", "a=5 kN"], "a length is needed"),
        (HEADER, ["--method", "cardif"], "Did you mean cardiff?"),
        (
            "id,a (in),hw (in),tw (in),bf (in),tf (in),fyw (ksi),fyf (ksi),V_Ed,M_Ed",
            [],
            "no unit is stated for 'V_Ed', 'M_Ed'",
        ),
    ],
)
def test_what_is_not_understood_is_refused(tmp_path, header, options, message):
    outcome = check(schedule_file(tmp_path, ROW, header=header), *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("second", [HEADER.replace("V_Ed,M_Ed", "M_Ed,V_Ed"), ",,,,,,,,kip,kip-ft"])
def test_a_second_table_with_other_columns_or_units_is_refused(tmp_path, second):
    outcome = check(schedule_file(tmp_path, ROW, second, ROW))
    assert (outcome.code, outcome.out) == (2, "") and "row 3: a second header or row of units" in outcome.err


def test_an_ambiguous_number_names_its_place_and_remedy(tmp_path):
    path = schedule_file(tmp_path, ROW.replace("1500", '"1,500"'))
    assert f"{path}, row 2, column B (a): '1,500' is ambiguous" in check(path).rows[0]["notes"]
    same_as_clean(tmp_path, HEADER, ROW.replace("1500", '"1,500"'), "--decimal", "point")


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        (HEADER, "G1,60,40,1/4,12,0.75,50,50,90,700", ["--units", "us"]),
        (f"{HEADER},units", "G1,60,40,0.25,12,0.75,A992,A572 Gr. 50,90,700,US", []),
        (f"{HEADER},options", "G1,60,40,0.25,12,0.75,50,50,90,700,units=US", []),
        (
            "id,a (ft),hw (in),tw (in),bf (in),tf (in),fyw (ksi),fyf (psi),Vu (kips),Mu (kip-in)",
            "G1,5,40,.25,12,3/4,50,50000,90,8400",
            [],
        ),
    ],
)
def test_us_units(tmp_path, header, row, options):
    (metric,) = check(
        schedule_file(tmp_path, "G1,1524,1016,6.35,304.8,19.05,344.73786,344.73786,400.33995,949.07256")
    ).rows
    (found,) = check(schedule_file(tmp_path, row, header=header), *options).rows
    assert found["units"] == "US"
    assert float(found["V_ult"]) * 4.448222 == pytest.approx(float(metric["V_ult"]), rel=1e-6)
    assert float(found["utilisation"]) == pytest.approx(float(metric["utilisation"]), rel=1e-6)


@pytest.mark.parametrize(("rule", "stresses"), [("EN1993", [355, 355, 335]), ("EN10025", [355, 345, 325])])
def test_each_plate_takes_the_step_of_its_own_thickness(tmp_path, rule, stresses):
    path = schedule_file(tmp_path, "G1,1500,1000,16,300,40,64,S355", header=f"{SIZES},tf_t,grade")
    schedule = Schedule(path, settings=Settings(grade_rule=rule))
    assert [schedule.entries[name][0] for name in ("fyw", "fyf", "fyf_t")] == stresses


@pytest.mark.parametrize("rule", ["EN1993", "EN10025"])
def test_a_stiffener_takes_the_webs_grade_at_its_own_thickness_but_no_more_than_the_web(tmp_path, rule):
    lines = [
        f"G{n},1500,1000,20,300,20,S355,150,{own}" for n, own in enumerate(("12,", "50,", "50,275", "120,"))
    ]
    path = schedule_file(tmp_path, *lines, header=f"{SIZES},grade,bt,tp,fys")
    schedule = Schedule(path, settings=Settings(method="en1993", grade_rule=rule))
    assert schedule.entries["fys"][:3] == [None, 335, 275]
    assert "fys = 335 MPa (S355, 40 < t" in schedule.notes[1][0]
    assert "Give fys as a number" in check(path, "--method", "en1993", "--grade-rule", rule).rows[3]["notes"]


def test_grades_state_their_rule_or_fail(tmp_path):
    lines = ["A,1500,1000,6,300,45,S355", "B,1500,1000,6,300,90,S355", "C,1500,1000,6,300,20,S999"]
    first, thick, unknown = (
        row["notes"] for row in check(schedule_file(tmp_path, *lines, header=f"{SIZES},grade")).rows
    )
    assert (
        "Table 3.1: web fyw = 355 MPa (S355, t ≤ 40 mm), flange fyf = 335 MPa (S355, 40 < t ≤ 80 mm)" in first
    )
    assert "row 3, column G (grade)" in thick and "up to 80 mm thick" in thick
    assert "'S999' is not a known grade" in unknown


def test_options_in_columns_and_in_text(tmp_path):
    lines = [
        f"{ROW},max,",
        f"{ROW},,theta=max; nu=0.3",
        f"{ROW},,thetta=max",
        f"{ROW},max,theta=30",
        f"{ROW},best,",
    ]
    rows = check(schedule_file(tmp_path, *lines, header=f"{HEADER},theta,options")).rows
    assert [float(row["V_ult"]) for row in rows[:2]] == pytest.approx([745.7] * 2, abs=0.05)
    for row, message in zip(
        rows[2:], ("Did you mean theta?", "options and in its own column", "enter design, max"), strict=True
    ):
        assert row["status"] == "ERROR" and message in row["notes"]


def test_every_input_of_every_method_is_a_column_with_one_meaning():
    vocabulary = Vocabulary(list(columns().values()))
    for method in registry.methods().values():
        for name, declared in method.inputs.items():
            column = vocabulary.match(name).column
            assert column.name == name
            assert not declared.numeric or column.unit == declared.unit.si, (method.name, name)
    assert not [header for headers in AMBIGUOUS.values() for header in headers if vocabulary.match(header)]


def test_any_table_can_be_read_against_its_own_columns(tmp_path):
    wanted = [Column("x", "m", "ft", ["chainage"], required=True), Column("V", "kN", "kip")]
    records = read_records(schedule_file(tmp_path, "304.8,1", ",2", header="Chainage (mm),V"), wanted)
    assert (records.numbers("x", us=True)[0], records.numbers("V").tolist()) == (1, [1, 2])
    with pytest.raises(ValueError, match=r"row 3, column A \(Chainage \(mm\)\): the cell is empty"):
        records.raise_first()


@pytest.mark.parametrize(
    ("header", "cell", "meant"),
    [
        ("Bending", 5000, "M_max"),
        ("Design code", "EN 1993-1-5", "method"),
        ("Safety factor", 1.5, "gamma_m"),
    ],
)
def test_a_column_that_would_change_the_verdict_stops_the_run(tmp_path, header, cell, meant):
    outcome = check(schedule_file(tmp_path, f"{ROW},{cell}", header=f"{HEADER},{header}"))
    assert outcome.code == 2 and f'"{header}={meant}"' in outcome.err


def test_girders_that_number_their_own_panels_stay_apart(tmp_path):
    rows = [f"{girder},1,ULS,{PANEL},400," for girder in ("G1", "G2")]
    path = schedule_file(tmp_path, *rows, header=f"Girder,Panel,case,{HEADER.removeprefix('id,')}")
    assert [row["id"] for row in check(path, "--method", "aisc").rows] == ["G1-1", "G2-1"]


def test_an_aluminium_method_takes_no_steel_grade(tmp_path):
    path = schedule_file(tmp_path, "G1,1500,1000,6,300,20,S355,100", header=f"{SIZES},grade,V_Ed")
    assert "en1999 is for aluminium" in check(path, "--method", "en1999").rows[0]["notes"]
