"""A concentrated force on an unstiffened web, by AISC 360-22 J10 and by AASHTO D6.5, which shares its equations."""

from dataclasses import replace
from typing import NamedTuple

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Check,
    Example,
    Function,
    Input,
    Method,
    Value,
    Verdict,
    choice,
    equation,
    given,
    minimum,
    not_above,
    piecewise,
    quantity,
    section,
    sqrt,
    step,
    use,
    verdict,
)
from xlgirder.calc.trace import main_inputs, subject
from xlgirder.calc.units import KSI
from xlgirder.methods.codes import common
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC, DESIGN
from xlgirder.methods.codes.details import drawings, shared
from xlgirder.methods.common import cross_section
from xlgirder.methods.common.cross_section import neutral_axis
from xlgirder.methods.common.panel import M_ED, Flange, Panel, tension_flange

LOAD_TYPE = choice("load_type", "The force is on one flange (a), or passes through both (b)", "a", "b")
RESTRAINT = choice(
    "restraint",
    "Restraint at the force: none, loaded flange held from rotation, or both flanges braced",
    "none",
    "rotation",
    "braced",
)
UNBRACED = Input(
    "Lb", "L_b", "Longest unbraced length of either flange", MM, 20, 500_000, blank="sidesway is not checked"
)
_WELD = replace(shared.WELD, default=0)


@equation("R_ny", KN, "Nominal web local yielding")
def local_yielding(at_end: Value, fyw: Value, tw: Value, k: Value, lb: Value) -> Value:
    return piecewise(
        ("near an end", at_end, fyw * tw * (2.5 * k + lb)),
        ("away from the ends", OTHERWISE, fyw * tw * (5 * k + lb)),
    )


@equation("R_nc", KN, "Nominal web crippling")
def crippling(at_end: Value, S: Value, r: Value, lb: Value, d: Value) -> Value:
    return piecewise(
        ("away from the ends", ~at_end, 0.8 * S * (1 + 3 * r * lb / d)),
        ("near an end, short bearing", not_above(lb, 0.2 * d), 0.4 * S * (1 + 3 * r * lb / d)),
        ("near an end, long bearing", OTHERWISE, 0.4 * S * (1 + r * (4 * lb / d - 0.2))),
    )


class _Nominal(NamedTuple):
    p: Panel
    tension: Flange
    yielding: Value
    crippling: Value


def _nominal(yields: str, cripples: str) -> _Nominal:
    subject("Concentrated force on an unstiffened web")
    p, tension = common.steel_panel(common.US_MODULUS), tension_flange()
    lb, at_end = use(shared.SS), shared.at_end()
    main_inputs(shared.PLACE, shared.LOADED_FLANGE, _WELD)
    drawings.force_on_web(p, tension, lb, at_end)

    section("Local yielding and crippling")
    t = step("t", MM, "Thickness of the loaded flange", yields, shared.of_loaded_flange(p.tf, tension.t))
    k = step("k", MM, "From the flange's face to the weld's toe", yields, t + use(_WELD))
    R_ny = local_yielding.named(source=yields)(at_end, p.fyw, p.tw, k, lb)
    d = step("d", MM, "Overall depth", cripples, p.hw + p.tf + tension.t)
    S = step(
        "S", KN, "Base force in the formula for crippling", cripples, p.tw**2 * sqrt(p.E * p.fyw * t / p.tw)
    )
    r = step("r", NONE, "Web to flange thickness factor", cripples, (p.tw / t) ** 1.5)
    return _Nominal(p, tension, R_ny, crippling.named(source=cripples)(at_end, S, r, lb, d))


def _check(name: str, mark: str, clause: str, strength: Value, **when: Value) -> Check:
    """Return the check of the concentrated force F_Ed against the design resistance `strength`.

    The resistance R and the utilisation U are added to the calc sheet, with `mark` as their subscript.
    """
    F = abs(use(shared.F_ED))
    R = step(f"R_{mark}", KN, f"Resistance to {name}", clause, strength)
    return Check(name, step(f"U_{mark}", NONE, name.capitalize(), clause, F / R), F, R, **when)


def _sidesway(p: Panel, tension: Flange) -> Check:
    """Return the check of web sidesway buckling by AISC J10.4, with the narrower and the thinner flange where they
    differ.
    """
    clause, length, restraint = AISC.at("J10.4"), use(UNBRACED), use(RESTRAINT)
    held = restraint == "rotation"
    section("Web sidesway buckling", otherwise="This check does not apply, or no unbraced length is given.")
    x = p.hw / p.tw / (length / minimum(p.bf, tension.b))
    x = piecewise(("no L_b given", ~given(length), 1), ("L_b given", OTHERWISE, x))
    x = step("x", NONE, "Web slenderness over flange slenderness", clause, x)
    z, inertia, *_ = neutral_axis(p, p.compression, tension)
    M_y = cross_section.yield_moment(p.hw, p.compression, tension, z, inertia)
    M = piecewise(("LRFD", use(DESIGN) == "LRFD", abs(use(M_ED))), ("ASD", OTHERWISE, 1.5 * abs(use(M_ED))))
    M = step("M", KNM, "Moment at the strength level", AISC.at("J10.4 (R)"), M)
    C_r = piecewise(
        ("flanges elastic", M_y > M, quantity(960_000 * KSI, MPA)),
        ("a flange has yielded", OTHERWISE, quantity(480_000 * KSI, MPA)),
    )
    C_r = step("C_r", MPA, "Sidesway constant", AISC.at("J10.4 (R)"), C_r)
    B = step(
        "B",
        KN,
        "Base force in the formula for sidesway",
        clause,
        C_r * p.tw**3 * minimum(p.tf, tension.t) / p.hw**2,
    )
    R_n = piecewise(
        ("flange held from rotation", held, B * (1 + 0.4 * x**3)),
        ("flange free to rotate", OTHERWISE, 0.4 * B * x**3),
    )
    R_n = step("R_ns", KN, "Nominal web sidesway buckling", clause, R_n)
    sways = shared.on_compression_flange() & (use(LOAD_TYPE) == "a") & (restraint != "braced")
    return _check(
        "web sidesway buckling",
        "s",
        clause,
        shared.available(R_n, 0.85, 1.76),
        applies=sways & (not_above(x, 1.7) | (held & not_above(x, 2.3))),
        missing=~given(length),
        needs="Lb",
    )


def aisc() -> Verdict:
    """Check an unstiffened web under a concentrated force by AISC 360-22 J10.2 to J10.5."""
    yields, cripples, buckles = (AISC.at(f"J10.{n}") for n in (2, 3, 5))
    p, tension, R_ny, R_nc = _nominal(yields, cripples)
    main_inputs(DESIGN, LOAD_TYPE, RESTRAINT, UNBRACED)
    R_n = step("R_n", KN, "Nominal strength, by yielding or crippling", AISC.at("J10"), minimum(R_ny, R_nc))
    checks = [
        _check("web local yielding", "y", yields, shared.available(R_ny, 1, 1.5)),
        _check("web crippling", "c", cripples, shared.available(R_nc, 0.75, 2)),
        _sidesway(p, tension),
    ]
    section("Web compression buckling")
    column = p.tw**3 * sqrt(p.E * p.fyw) / p.hw
    R_nb = piecewise(
        ("near an end", shared.at_end(), 12 * column), ("away from the ends", OTHERWISE, 24 * column)
    )
    R_nb = step("R_nb", KN, "Nominal web compression buckling", buckles, R_nb)
    through = use(LOAD_TYPE) == "b"
    checks.append(
        _check("web compression buckling", "b", buckles, shared.available(R_nb, 0.9, 1.67), applies=through)
    )
    section("Check")
    return verdict(R_n, checks, use(shared.F_ED) != 0)


def aashto() -> Verdict:
    """Check an unstiffened web under a concentrated force by AASHTO D6.5, for local yielding and crippling."""
    yields, cripples = AASHTO.at("D6.5.2"), AASHTO.at("D6.5.3")
    _, _, R_ny, R_nc = _nominal(yields, cripples)
    R_n = step(
        "R_n", KN, "Nominal resistance, by yielding or crippling", AASHTO.at("D6.5"), minimum(R_ny, R_nc)
    )
    section("Check")
    checks = [
        _check("web local yielding", "y", yields, 1.0 * R_ny),
        _check("web crippling", "c", cripples, 0.8 * R_nc),
    ]
    return verdict(R_n, checks, use(shared.F_ED) != 0)


FUNCTIONS = (
    Function(
        "AISC_RN",
        "Nominal strength of an unstiffened web under a force on a bearing of length lb, in kN, with no φ or Ω: "
        "the lesser of AISC 360-22 J10.2 and J10.3, or AASHTO D6.5. Their factors differ: see CONCENTRATED_LOAD.",
        aisc,
        ("R_n",),
        AISC,
        Example(
            (10, None, 42, 0.5, 16, 1.25, 50, 50, None, "units=US; place=interior; weld=0.3125; tf_t=1.125"),
            445,
            "FHWA Steel Bridge Design Handbook, Example 2A",
            0.01,
        ),
        arguments=("ss", *PANEL_ARGUMENTS),
        asked={"ss": "lb"},
    ),
)
_ASSUMED = (
    f"{shared.PRESSES} b_f and t_f are those of the compression flange.",
    "A force within one overall depth of the girder's end is at the end, for every limit state.",
    common.RESTATED,
)
_OUTSIDE = ("bending and shear", "forces that pull on a flange", "a group of close forces")
_SAMPLE: shared.Sample = {"SI": {"F_Ed": 100, "ss": 150}, "US": {"F_Ed": 25, "ss": 6}}
AISC_METHOD = Method("aisc-load", "AISC 360-22 J10", aisc, (AISC,), None, _ASSUMED, _OUTSIDE, sample=_SAMPLE)
AASHTO_METHOD = Method(
    "aashto-load", "AASHTO LRFD D6.5", aashto, (AASHTO,), None, _ASSUMED, _OUTSIDE, sample=_SAMPLE
)
