"""The table of vehicles, wheels beside a table of forces, and the rating of a girder."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import xlgirder
from tests.girder import members
from tests.girder.blocks import loaded, rows, setup
from xlgirder.cli import main
from xlgirder.errors import InputError
from xlgirder.girder.analysis import analyse
from xlgirder.girder.model import Load, Vehicle
from xlgirder.girder.rating import rate, scaled

EXAMPLES = Path(__file__).parents[2] / "workbooks"
ASKED = "the web under the moving wheels"


def vehicles(text):
    return loaded(("", f"Vehicles\n{text}")).effects.analysis.loading.vehicles


def test_axles_and_gaps_take_their_units():
    (one,) = vehicles("name,axles (kip),gaps (mm),factor\nCrane,10 20.5 30,3600; 1200,0.5")
    assert (*one.axles, *one.gaps, one.factor) == pytest.approx(
        (44.482, 91.189, 133.447, 3.6, 1.2, 0.5), rel=1e-5
    )
    assert vehicles("axles,gaps\n180 180,3600 mm") == (Vehicle("Vehicle 1", (180, 180), (3.6,)),)
    assert vehicles("axles,gaps\n100 200 300 kN,1 2 m")[0].axles == (100, 200, 300)
    assert [one.standard for one in vehicles("name\nhl93\nLM1: wide\nFLM 3")] == ["HL-93", "LM1", "FLM3"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nHL-39", "has no axles"),
        ("name,axles,gaps\nA,180 180,", "2 axles and 0 gaps"),
        ("name,axles,gaps\nA,180 180,3600", "a gap of 3600 m between axles is not likely"),
        ("name,axles,gaps\nA,180 -180,3", "is not a list of forces"),
        ("name,axles,gaps\nA,180 180 m,3", "is not a list of forces"),
        ("name,axles\nLM1,300", "defined by its code"),
        ("name,axles\ndead,300", "already names"),
        ("name,factor\nLM1,0", "factor is 0, but must be from"),
        ("name,axles,dynamic\nA,100,0.25", "1.25 adds 25%"),
        ("name,axles,rail inertia\nA,100,5e6", "the rail has no height"),
        ("name,axles,rail height,rail inertia\nA,100,85,640", "against the rail's height"),
    ],
)
def test_a_bad_vehicle_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=f"row 24.*{message}"):
        vehicles(text)


@pytest.mark.parametrize(("name", "vehicle"), [("crane", "Crane"), ("bridge", "HL-93")])
def test_the_examples_pass_and_read_back(name, vehicle):
    result = xlgirder.check_girder(EXAMPLES / f"example-{name}-girder.csv")
    assert result.status == "PASS" and max(result.envelopes[vehicle].M_max) > 0
    assert xlgirder.check_girder(result.girder).checks == result.checks


def envelope(tmp_path, supports, *loads, vehicles=(), stations=20):
    """Return the command that checks the strength envelope of some loads, as a table rounded to one decimal."""
    effects = analyse(members.girder(supports), members.loading(*loads, vehicles=vehicles))
    lines, found = (
        ["x (m),V_max (kN),V_min (kN),M_max (kNm),M_min (kNm)"],
        effects.analysis.envelopes["strength"],
    )
    for start, end in pairwise(supports):
        sides = [one.x + side for one in loads if one.force and start < one.x < end for side in (-1e-7, 1e-7)]
        for x in sorted([*np.linspace(start, end, stations + 1), *sides]):
            within = np.clip(x, start + 1e-7, end - 1e-7)
            lines.append(
                ",".join([f"{x:g}", *(f"{members.at(effects, one, within):.1f}" for one in found[:4])])
            )
    (path := tmp_path / "forces.csv").write_text("\n".join(lines))
    sizes = "hw=1200 tw=8 bf=550 tf=30 grade=S355 bt=150 tp=20 zg=destabilising ss=50 weld=6"
    stiffeners = [f"{x}:150x20" if x in supports else str(x) for x in range(0, supports[-1] + 1, 3)]
    flags = [word for text in sizes.split() for word in ("--set", text)]
    flags += [
        "--supports",
        *map(str, supports),
        "--restraints",
        "6",
        "--stiffeners",
        *stiffeners,
        "--sagging",
        "positive",
    ]
    return ["girder", str(path), "--method", "en1993", *flags, "--strict", "--format", "json"]


def run(capsys, *command):
    code = main(list(command))
    printed = capsys.readouterr()
    assert code < 2, printed.err
    return code, json.loads(printed.out)


def test_an_envelope_of_wheels_asks_for_them(tmp_path, capsys):
    crane = Vehicle("Crane", (520 / 1.35,) * 2, (3.6,), length=50.0)
    command = envelope(tmp_path, [0, 12], members.line("dead", 0, 12, 2.5), vehicles=[crane])
    code, result = run(capsys, *command)
    assert (code, result["status"]) == (1, "PASS") and result["not_checked"][0].startswith(ASKED)
    code, result = run(capsys, *command, "--wheels", "none")
    assert code == 0 and ["wheels", "none"] in result["girder"]
    code, result = run(capsys, *command, "--wheels", "520", "3.6", "520")
    worst = max(result["checks"], key=lambda check: check["utilisation"] or 0)
    assert (code, worst["check"]) == (1, "web-to-flange welds") and worst["utilisation"] > 2
    assert xlgirder.check_girder(result["girder"]).utilisation == pytest.approx(result["utilisation"])


@pytest.mark.parametrize("supports", [[0, 12], [0, 12, 24], [0, 18, 24, 42], [0, 9, 21, 33, 42]])
@pytest.mark.parametrize("stations", [pytest.param(4, marks=pytest.mark.slow), 10])
def test_only_wheels_are_taken_for_wheels(tmp_path, capsys, supports, stations):
    def asks(*loads, **rest):
        dead = members.line("dead", 0, supports[-1], 10)
        command = envelope(tmp_path, supports, dead, *loads, stations=stations, **rest)
        return any(text.startswith(ASKED) for text in run(capsys, *command)[1]["not_checked"])

    imposed, wind = (
        members.line(action, 0, supports[-1], w) for action, w in (("imposed", 30), ("wind", -12))
    )
    assert not asks(imposed) and not asks(imposed, wind)
    assert not asks(imposed, Load("imposed", 3.9, force=200)) and not asks(Load("imposed", 4.1, force=300))
    assert asks(vehicles=[Vehicle("Crane", (150.0, 150.0), (3.0,))])


def test_the_rating_factors_follow_the_manual():
    """RF = (C - 1.25 DC - 1.5 DW)/(γ LL), with the resistance and the moments at the middle of a simple span."""
    beam = members.girder([0, 30], "aashto", plates={"tw": 16.0}, deflection_limit=1500)
    loads = (
        members.line("dead", 0, 30, 20),
        members.line("surfacing", 0, 30, 4),
        members.line("imposed", 0, 30, 25),
    )
    result = members.assess(beam, members.loading(*loads))
    C = next(one.check.resistance for one in result.governing if one.check.name == "bending")
    found, spare = rate(result), (C - (1.25 * 20 + 1.5 * 4) * 112.5) / (25 * 112.5)
    assert (found.inventory, found.operating) == pytest.approx((spare / 1.75, spare / 1.35), rel=1e-3)
    assert (found.check, found.place, found.strength_check) == ("deflection", "D1", "bending in P1")
    assert found.factor == pytest.approx(1 / members.utilisations(result)["deflection"], rel=1e-3)


@pytest.mark.parametrize("wheel", [100.0, 900.0])
def test_the_girder_passes_at_its_rating_and_fails_just_above(wheel):
    beam = members.girder([0, 15], restraints=[])
    loads = members.loading(
        members.line("dead", 0, 15, 20), vehicles=[Vehicle("A", (wheel,) * 2, (3.0,), length=80.0)]
    )
    found = rate(members.assess(beam, loads))
    above = members.assess(beam, scaled(loads, 1.001 * found.factor))
    assert members.assess(beam, scaled(loads, found.factor)).status == "PASS" and found.inventory is None
    assert (above.status, above.worst.check.name) == ("FAIL", found.check)


@pytest.mark.slow
def test_a_rating_is_in_the_text_the_data_and_the_workbook(tmp_path, capsys):
    assert xlgirder.check_girder(rows()).rating is None
    assert xlgirder.check_girder(rows(setup("rate,yes"), ("dead,,,,30", "dead,,,,300"))).rating.factor == 0
    with pytest.raises(InputError, match="there are none"):
        xlgirder.check_girder(rows(setup("rate,yes"), ("imposed,4", "dead,4")))
    main(["girder", str(EXAMPLES / "example-crane-girder.csv"), "--rate", "-o", str(tmp_path / "G.xlsx")])
    (said,) = (line for line in capsys.readouterr().out.splitlines() if line.startswith("Rating:"))
    assert said in [cell.value for cell in openpyxl.load_workbook(tmp_path / "G.xlsx")["Girder"]["A"]]
