"""The end post option and the distance between flange hinges, which Höglund's method and the Eurocodes share."""

from xlgirder.calc import Value, choice
from xlgirder.methods.common.panel import Panel

END_POST = choice("end_post", "End post", "non-rigid", "rigid")


def _hinge_distance(p: Panel, M_pf: Value, least: float, growth: float) -> Value:
    """Return the distance between a flange's plastic hinges by Alsulami and Elamary's eq 25: a·(least +
    growth·4·M_pf/(tw·hw²·fyw)).

    M_pf is the flange plate's plastic moment. `least` and `growth` are constants that differ for steel and aluminium.
    """
    return (least + growth * 4 * M_pf / (p.tw * p.hw**2 * p.fyw)) * p.a


def steel_hinge_distance(p: Panel, M_pf: Value) -> Value:
    """Return the distance c between the hinges of a steel flange plate whose plastic moment is M_pf."""
    return _hinge_distance(p, M_pf, 0.25, 1.6)


def aluminium_hinge_distance(p: Panel, M_pf: Value) -> Value:
    """Return the distance c between the hinges of an aluminium flange plate whose plastic moment is M_pf."""
    return _hinge_distance(p, M_pf, 0.08, 4.4)
