"""The general solution at one ratio of moment to shear: Evans, Porter and Rockey, section 4.

The collapse mechanism checks the flanges only between their hinges. So the moment at the panel's end is also limited
to the ultimate moment (eq 9) and to the plastic section (eq 30). Where the flanges yield before a mechanism can form,
eq 30 applies with the buckling shear, as it does beyond point C of the design procedure.
"""

from typing import NamedTuple

import numpy as np

from xlgirder.calc import (
    DEGREE,
    KN,
    KNM,
    METRE,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    TEXT,
    Label,
    Value,
    band,
    equation,
    hinges,
    maximum,
    minimum,
    not_above,
    pi,
    piecewise,
    refuse,
    section,
    solver,
    sqrt,
    step,
    use,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.cardiff import mechanism, mechanism_search
from xlgirder.methods.cardiff.bending import Bending
from xlgirder.methods.cardiff.mechanism import Chord, Hinge, Web
from xlgirder.methods.cardiff.shear import Buckling, Shear
from xlgirder.methods.common.panel import NU, Flange, Panel
from xlgirder.methods.common.sources import EVANS

#: A solution is refused if the relative error in any of its equations is above this.
TOLERANCE = 1e-6
_RESIDUAL = Unit("", "", decimals=(9, 9))
#: The failure mode is reported as bending once a flange reaches this fraction of its yield stress.
_YIELDING = 0.99
#: Above this ratio of buckling stress to yield stress, the mechanism's shear can rise with the moment.
_NEAR_YIELD = 0.7
#: The lower ratios M/V at which such a web is also solved, as multiples of M_u/V_yw.
_RUNGS = np.arange(16) * 0.045


class Girder(NamedTuple):
    """The sizes, stresses and section properties that the general solution needs, in N and mm.

    `tau` and `sigma_crb` are the buckling stresses in pure shear and in pure bending. `z` is the depth of web in
    compression. The last four fields are the yield force and plastic moment of each flange, compression first.
    """

    a: Value
    hw: Value
    tw: Value
    fyw: Value
    tau: Value
    tau_yw: Value
    V_yw: Value
    sigma_crb: Value
    z: Value
    inertia: Value
    M_F: Value
    M_p: Value
    M_u: Value
    F_yc: Value
    M_pc: Value
    F_yt: Value
    M_pt: Value

    @property
    def chords(self) -> tuple[Chord, Chord]:
        return Chord(self.F_yc, self.M_pc), Chord(self.F_yt, self.M_pt)


@equation("σ_crb", MPA, "Elastic buckling stress in pure bending", EVANS.eq(12))
def critical_bending_stress(E: Value, nu: Value, depth: Value, tw: Value) -> Value:
    return 23.9 * pi**2 * E / (12 * (1 - nu**2)) * (tw / depth) ** 2


def girder(p: Panel, tension: Flange, s: Buckling | Shear, own: tuple[Value, Value], b: Bending) -> Girder:
    """Return the sizes, stresses and section properties of a panel that the Cardiff general solution needs.

    `s` holds the results for shear buckling, and `b` those for pure bending. `own` holds the plastic moments of the
    compression and tension flanges, each about its own axis.
    """
    sigma_crb = critical_bending_stress(p.E, use(NU), b.depth, p.tw)
    flanges = p.bf * p.tf * p.fyf, own[0], tension.b * tension.t * tension.fy, own[1]
    web = p.a, p.hw, p.tw, p.fyw, s.tau, s.tau_yw, s.V_yw, sigma_crb
    return Girder(*web, b.z, b.inertia, b.M_F, b.M_p, b.M_u, *flanges)


def _buckled(g: Girder, Z: Value) -> Web:
    """Return the web's stresses when it buckles, as shear and moment grow in proportion.

    `Z` is M/V at mid-panel. The web takes no more bending stress after it buckles, and keeps no more than would
    yield the edge that is farther from the neutral axis.
    """
    arm = step("Z_e", METRE, "M/V at the end of greater moment", "Statics", Z + g.a / 2)
    ratio = Z * g.hw * g.tw * maximum(g.z, 0) / g.inertia
    ratio = step("ψ", NONE, "Ratio of bending stress to shear stress at mid-panel", "Statics", ratio)
    tau = g.tau / sqrt(1 + (ratio * g.tau / g.sigma_crb) ** 2)
    tau = step("τ_m", MPA, "Shear stress at buckling", EVANS.eq(11), tau)
    far = step(
        "y",
        MM,
        "Distance from the neutral axis to the farther edge of the web",
        "Geometry",
        maximum(g.z, g.hw - g.z),
    )
    elastic = tau * g.hw * g.tw * arm * far / g.inertia
    elastic = step("σ_e", MPA, "Greatest bending stress at buckling", "Statics", elastic)
    room = step(
        "σ_y",
        MPA,
        "Bending stress that yields the web",
        EVANS.at("section 4.3"),
        sqrt(3 * (g.tau_yw**2 - tau**2)),
    )
    kept = piecewise(
        ("web stays elastic", elastic <= room, elastic), ("excess is shed to the flanges", OTHERWISE, room)
    )
    kept = step("σ_b", MPA, "Bending stress in the buckled web", EVANS.at("section 4.3"), kept)
    top = step("σ_top", MPA, "Web's bending stress at the compression flange", "Statics", kept * g.z / far)
    bottom = step(
        "σ_Z", MPA, "Web's bending stress at the tension flange", "Statics", kept * (g.z - g.hw) / far
    )
    return Web(g.a, g.hw, g.tw, g.fyw, Z, arm, tau, top, bottom)


def _on_parabola(V_C: Value, arm: Value, g: Girder) -> Value:
    """Return the shear V at which the load line M = V·arm meets the parabola of Evans' eq 30, V = V_C·√((M_p − M)/(M_p
    − M_F)).

    `V_C` is the parabola's shear at the flanges' plastic moment M_F. M_p is the whole section's plastic moment.
    """
    return 2 * g.M_p / (arm + sqrt(arm**2 + 4 * g.M_p * (g.M_p - g.M_F) / V_C**2))


def _limits(g: Girder, arm: Value) -> tuple[Value, Value]:
    """Add and return the lower and upper limits on the ultimate shear, where `arm` is M/V at the panel's end.

    The lower limit is the strength with no tension field. The upper limit is set by bending of the end section.
    """
    plastic = maximum(g.M_F / arm, _on_parabola(g.V_yw, arm, g))
    plastic = step("V_p", KN, "Shear at which the end section is fully plastic", EVANS.eq(30), plastic)
    most = step(
        "V_max", KN, "Upper limit on shear, set by bending", EVANS.eq(9, 30), minimum(g.M_u / arm, plastic)
    )
    V_cr = step("V_cr0", KN, "Shear at buckling, no bending", EVANS.eq(4), g.tau * g.hw * g.tw)
    least = minimum(V_cr, _on_parabola(V_cr, arm, g))
    return step("V_min", KN, "Lower limit on shear, with no tension field", EVANS.eq(30), least), most


def _strength(V_m: Value, least: Value, most: Value) -> Value:
    return piecewise(
        ("bending governs: upper limit", most <= maximum(V_m, least), most),
        ("bending governs: lower limit", V_m < least, least),
        ("tension field mechanism", OTHERWISE, V_m),
    )


def _solve(g: Girder, Z: Value) -> tuple[mechanism_search.State, Value, Value, Value]:
    """Solve the general solution for 1-D arrays of panels, where `Z` is M/V at mid-panel.

    Return four things: the mechanism, the fraction of the flanges' plastic moments that it uses, its shear after the
    correction below, and the ultimate shear within the limits set by bending.

    In a web near yield, eqs 13 to 23 can give a little more shear with more moment, as the stress on the cut
    outgrows that on the flanges. Such a web is also solved at up to 16 lower ratios M/V, and the least shear counts.
    Any rise that remains is below 0.1%.
    """
    count = len(Z)
    ladder = np.multiply.outer(_RUNGS, g.M_u / g.V_yw)
    rung, below = np.nonzero((g.tau > _NEAR_YIELD * g.tau_yw) & (ladder < Z))
    g, Z = Girder(*np.array(g)[:, np.r_[:count, below]]), np.r_[Z, ladder[rung, below]]
    web = _buckled(g, Z)
    least, most = _limits(g, web.arm)
    # No mechanism is weaker than the web at buckling, so none is sought where the limits already decide.
    wanted = np.maximum(least, web.tau * g.hw * g.tw) < most
    wanted[count:] &= wanted[below]
    state, share = mechanism_search.collapse(web, *g.chords, wanted)
    held, sought = state.V[:count].copy(), wanted[count:]
    np.minimum.at(held, below[sought], np.maximum(state.V, least)[count:][sought])
    V = _strength(held, least[:count], most[:count])
    return mechanism_search.State(*(field[:count] for field in state)), share[:count], held, V


def strengths(g: Girder, Z: Value) -> Value:
    """Return the general solution's ultimate shear in N for 1-D arrays of panels, or NaN where there is no solution.

    `Z` is M/V at mid-panel, in mm.
    """
    return _solve(g, Z)[-1]


_SOLUTION = EVANS.at("section 4.4")


@solver(
    Label("V_m", KN, "Shear at collapse by the mechanism", _SOLUTION),
    Label("θ", DEGREE, "Angle of the tension field", _SOLUTION),
    Label("c_c", MM, "Hinge distance, compression flange", _SOLUTION),
    Label("c_t", MM, "Hinge distance, tension flange", _SOLUTION),
    Label("n_c", NONE, "Mean stress over yield, compression flange", _SOLUTION),
    Label("n_t", NONE, "Mean stress over yield, tension flange", _SOLUTION),
    Label("η", NONE, "Fraction of the flanges' plastic moments in use (0 if no mechanism forms)", _SOLUTION),
    Label("V_l", KN, "Mechanism's shear; for a web near yield, its least value up to this M/V", _SOLUTION),
    how="eqs 13 to 23, at the angle of greatest strength",
    seconds=7e-4,
)
def _collapse(Z: Value, *panel: Value) -> tuple[Value, ...]:
    state, share, held, _ = _solve(Girder(*panel), Z)
    return state.V, state.theta, state.cc, state.ct, state.n_c, state.n_t, share, held


def _check_equilibrium(g: Girder, web: Web, solved: list[Value]) -> None:
    """Check the collapse mechanism that the numerical search found, by putting it back into Evans' equations on the
    calc sheet. The panel is refused if any equation's relative error is above `TOLERANCE`.
    """
    V, theta, cc, ct, n_c, n_t, share = solved
    section("Forces on the cut from W to Y")
    forces = mechanism.cut(theta, cc, ct, web)

    def flange(at: str, side: str, chord: Chord, n: Value, c: Value, sigma_t: Value) -> tuple[Hinge, Value]:
        M = share * chord.M_p * (1 - n**2)
        M = step(f"M'_p{at}", KNM, f"Reduced plastic moment, {side} flange", EVANS.eq(14), M)
        Q = maximum(2 * (M - mechanism.field_moment(sigma_t, g.a, theta, web)) / g.a, 0)
        Q = piecewise(
            ("hinge within the panel", ~not_above(g.a, c), 0), ("hinges at the corners", OTHERWISE, Q)
        )
        Q = step(f"Q_{at}", KN, f"Shear in the {side} flange at the cut", "Statics", Q)
        return Hinge(c, M, Q), (mechanism.field_moment(sigma_t, c, theta, web) + Q * g.a / 2 - M) / chord.M_p

    top, bottom = g.chords
    W, hinge_c = flange("c", "compression", top, n_c, cc, forces.sigma_tc)
    Y, hinge_t = flange("t", "tension", bottom, n_t, ct, forces.sigma_tt)
    N_c = n_c * top.F_y + mechanism.drag(forces.sigma_tc, cc, theta, web)
    N_c = step("N_c", KN, "Force in the compression flange at W", EVANS.eq(16), N_c)
    N_t = n_t * bottom.F_y - mechanism.drag(forces.sigma_tt, ct, theta, web)
    N_t = step("N_t", KN, "Force in the tension flange at Y", EVANS.eq(18), N_t)

    turning = mechanism.turning(V, web, forces, W, Y)
    turning = step("N_O", KN, "N_c + N_t, from moments about O", EVANS.eq(21), turning)
    band(theta, cc, ct, when=share > 0)
    hinges(cc, ct, when=share > 0)

    section("Residuals, which are zero at the solution")
    errors = {
        15: ("Hinge position, compression flange", hinge_c),
        17: ("Hinge position, tension flange", hinge_t),
        19: ("Vertical equilibrium", (V - mechanism.vertical(theta, forces, W, Y)) / V),
        20: ("Horizontal equilibrium", (N_c - N_t - mechanism.horizontal(theta, forces)) / top.F_y),
        21: ("Moments about O", (N_c + N_t - turning) / top.F_y),
    }
    residuals = [step(f"R_{n}", _RESIDUAL, title, EVANS.eq(n), error) for n, (title, error) in errors.items()]
    refuse(
        maximum(*map(abs, residuals)) > TOLERANCE,
        "The general solution is not in equilibrium for these inputs. Use the design procedure (the method cardiff).",
    )


def solution(g: Girder, Z: Value) -> tuple[Value, Value]:
    """Add the general solution's steps, where M/V at mid-panel is Z. Return the ultimate shear and the failure mode.

    The mode is "shear", "shear and bending" or "bending".
    """
    section("Buckling under shear and bending")
    web = _buckled(g, Z)
    section("Limits set by bending")
    least, most = _limits(g, web.arm)
    section("Strongest mechanism")
    *solved, V_l = _collapse(Z, *g)
    _check_equilibrium(g, web, solved)

    section("Strength")
    n_c, n_t, share = solved[-3:]
    V = step("V_ult", KN, "Ultimate shear at this M/V", EVANS.at("section 4"), _strength(V_l, least, most))
    mode = piecewise(
        ("upper or lower limit governs", (V_l >= most) | (V_l < least), "bending"),
        ("a flange yields", (maximum(abs(n_c), abs(n_t)) >= _YIELDING) | (share < 1), "bending"),
        ("no moment at mid-panel", Z == 0, "shear"),
        ("tension field mechanism", OTHERWISE, "shear and bending"),
    )
    return V, step("mode", TEXT, "Failure mode", EVANS.at("section 4"), mode)
