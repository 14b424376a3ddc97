"""Mistakes in a girder's input tables that would turn a FAIL into a PASS unseen."""

import pytest

from tests.girder.blocks import rows
from xlgirder import InputError, check_girder

HEAD = "Setup\ncode,en1993\nself weight,no\nSections\nfrom,to,hw,tw,bf,tf,grade\n0,18,1000,10,350,25,S355\n"


def checked(text, supports="0\n18"):
    return check_girder(rows(text=f"{HEAD}Supports\nx\n{supports}\n{text}"))


def test_uplift_that_acts_downward_is_refused():
    with pytest.raises(InputError, match="give uplift a minus sign"):
        checked("Loads\naction,w\ndead,5\nwind: uplift,8")
    assert checked("Loads\naction,w\ndead,5\nwind: uplift,-8").reactions["strength"].R_min[
        0
    ] == pytest.approx(-63)


def test_wind_loads_that_cancel_get_a_warning():
    unnamed, named = (
        checked(f"Loads\naction,w\ndead,9\nwind{a},4\nwind{b},-8") for a, b in (("", ""), (": A", ": B"))
    )
    assert [any("opposite sign" in text for text in one.warnings) for one in (unnamed, named)] == [
        True,
        False,
    ]


def test_a_restraint_that_names_no_flange_gets_a_warning_where_the_girder_hogs():
    def warned(flange, supports):
        text = f"Restraints\nx,to,spacing,flange\n0,18,continuous,{flange}\nLoads\naction,w\ndead,20"
        return any("names no flange" in one for one in checked(text, supports).warnings)

    assert (warned("", "0\n12"), warned("both", "0\n12"), warned("", "0\n18")) == (True, False, False)


def test_a_bearing_length_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="3000 is more than 2 times the depth"):
        checked("Loads\naction,x,force,bearing length\ndead,9,100,3000")


@pytest.mark.parametrize(("tip", "lifts"), [(90, False), (102, True)])
def test_a_support_that_lifts_by_static_equilibrium_needs_a_hold_down(tip, lifts):
    """The span gives 60 kN, and the tip takes off half its load. They balance at 2 x 60 x 0.9/1.1 = 98.2 kN."""
    result = checked(f"Loads\naction,x,to,w,force\ndead,0,12,10,\ndead,18,,,{tip}", "0\n12")
    assert result.reactions["strength"].R_min[0] > 0
    assert ("the hold-down at x = 0 m" in result.not_checked) == lifts


BRIDGE = """\
Setup
code,aashto
self weight,no
Supports
x
0
30
Sections
hw,tw,bf,tf,fy
2400,12,600,40,345
Stiffeners
x,to,spacing
0,30,2.5
Longitudinals
y,bt,tp
{y},200,20
Loads
action,w
dead,70
imposed,35
"""


@pytest.mark.parametrize(("y", "k", "status"), [(480, 5.17 * 25, "PASS"), (1920, 36, "FAIL")])
def test_a_flat_in_tension_does_not_stop_a_slender_web_from_buckling_in_service(y, k, status):
    inertia = 12 * 2400**3 / 12 + 2 * 600 * 40 * (1220**2 + 40**2 / 12)
    stress = (70 + 1.3 * 35) * 30_000**2 / 8 * 1240 / inertia
    result = check_girder(rows(text=BRIDGE.format(y=y)))
    worst = max(
        (one for one in result.checks if one.check == "bend buckling in service"), key=lambda one: one.demand
    )
    assert (worst.demand, worst.resistance) == pytest.approx(
        (stress, min(0.9 * 199_948 * k / 200**2, 345)), rel=1e-4
    )
    assert worst.status == status
