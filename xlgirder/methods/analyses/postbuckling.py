"""First yield of the middle plane by large-deflection theory (Massonnet, section 7; Selberg's conclusion)."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from xlgirder.calc import (
    KN,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Example,
    Function,
    Input,
    Label,
    Method,
    Series,
    Value,
    Verdict,
    chart,
    choice,
    maximum,
    minimum,
    piecewise,
    section,
    sqrt,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.methods.analyses.buckling import EDGE_ASSUMPTION
from xlgirder.methods.analyses.plate import (
    SHEET_SIZES,
    Entries,
    load_of,
    pictured,
    plate_of,
    sheet_entries,
    solved,
    stress_entries,
    used,
    web_entries,
)
from xlgirder.methods.codes.en1993.source import EN1993
from xlgirder.methods.common import basics, panel
from xlgirder.methods.common.sources import MASSONNET, SELBERG
from xlgirder.plates.model import Framing, Problem

if TYPE_CHECKING:
    from xlgirder.plates.postbuckling import Path
    from xlgirder.plates.state import State

FRAMING = choice("framing", "Edges in the web's own plane", "safe", *(framing.value for framing in Framing))
W0 = Input(
    "w0",
    "w_0",
    "Initial deflection",
    MM,
    0.0001,
    400,
    lambda: minimum(use(panel.A), use(panel.HW)) / 200,
    blank="the shorter side / 200",
)
RESIDUAL = Input("residual", "σ_r", "Residual compression at mid-depth", MPA, 0, 750, default=0)
_SERVICE = Input("service", "r_s", "Service load over design load", low=0.01, high=1, default=0.7)

STRESS_ARGUMENTS = ("a", "hw", "tw", "sigma", "psi", "tau", "fyw", "E", "options")
_THEORY = MASSONNET.eq("7.4")
_HOW = "Kármán-Marguerre equations, followed in steps of load"
#: Equal steps of load in a table or chart of the path.
STEPS = 20
#: The slenderness √(τy/τcr) between which buckling and yield interact.
_TRANSITION = (0.7, 1.4)
#: About how long the paths of one panel take.
SECONDS = 0.6


def paths(e: Entries) -> list[Path]:
    """Return one panel's load-deflection paths by large-deflection analysis, with the one that yields first at the
    front.

    The option framing says which edges are held straight in the web's plane. Its default, safe, gives two paths: one
    with no edge held and one with the two ends held. Any other value gives one path.
    """
    from xlgirder.plates.postbuckling import follow

    # Neither of these two always yields before the other.
    framings = (Framing.FREE, Framing.ENDS) if e["framing"] == "safe" else (Framing(e["framing"]),)
    plate = plate_of(e, () if "sigma" in e else SHEET_SIZES)
    problem = Problem(plate, load_of(e), e["fyw"], e["w0"], residual=e["residual"])
    found = [follow(replace(problem, framing=framing)) for framing in framings]
    return sorted(found, key=lambda path: path.first_yield.factor)


def curve(path: Path) -> list[State]:
    """Return the web's deflected state at each of `STEPS` + 1 equally spaced loads along a load-deflection path, from
    no load to first yield.
    """
    end = path.first_yield
    return [*(path.at(end.factor * n / STEPS) for n in range(STEPS)), end]


def _first_yield(e: Entries) -> tuple[float, float, float, float, float, float]:
    found = paths(e)
    end, first_snap = found[0].first_yield, min((f for path in found for f in path.snaps), default=0.0)
    snap = first_snap / end.factor if first_snap <= end.factor else 0.0
    terms = end.added.coefficients.size
    return end.factor, found[0].critical, end.greatest_deflection, snap, terms, 100 * found[0].change


def _in_service(e: Entries, factor: float) -> tuple[float, ...]:
    states = [path.at(factor) for path in paths(e)]
    results = [(s.greatest_deflection, s.greatest_membrane[0], s.greatest_surface_stress) for s in states]
    return tuple(map(max, zip(*results, strict=True)))


_SERVICE_LABELS = (
    Label("w_s", MM, "Greatest total deflection in service", _THEORY),
    Label("σ_m,s", MPA, "Greatest von Mises stress of the middle plane in service", _THEORY),
    Label("σ_f,s", MPA, "Greatest von Mises stress at a face in service", _THEORY),
)


def _limit(e: Entries, *, shear: bool, when: Value = True, listed: bool = True) -> tuple[Value, Value]:
    """Return the load at first yield of the web's middle plane and the load at elastic buckling, by a large-deflection
    analysis that is added to the calc sheet.

    If `shear` is true, both are shear stresses acting alone. Otherwise both are factors on the stresses in the inputs
    `e`.
    """
    letter, unit, what, mark = ("τ", MPA, "Shear stress", ",τ") if shear else ("α", NONE, "Load factor", "")
    limit, critical, _, snap, *_ = solved(
        _first_yield,
        e,
        Label(f"{letter}_y", unit, f"{what} at first yield of the middle plane", _THEORY),
        Label(f"{letter}_cr", unit, f"{what} at elastic buckling", MASSONNET.eq("4.1")),
        Label(f"w_y{mark}", MM, "Greatest total deflection at first yield", _THEORY),
        Label(f"r_snap{mark}", NONE, "Load at the first snap over that at first yield", listed=False),
        Label(f"n_w{mark}", replace(NONE, decimals=(0, 0)), "Terms in the deflection", _THEORY, listed),
        Label(f"Δ_y{mark}", NONE, "Convergence: last change of the load, in %", _THEORY, listed),
        how=_HOW,
        seconds=SECONDS,
        when=when,
    )
    warn(
        "Snap in shear alone" if shear else "Snap",
        snap > 0 if when is True else piecewise(("", when, snap), ("", OTHERWISE, 0)) > 0,
        "The buckles jump to another shape at {0} of the load at first yield. Beyond that the result is "
        "sensitive to the initial deflection, so try other values of w0.",
        snap,
    )
    return limit, critical


def _material() -> dict[str, Value]:
    return used(panel.FYW, FRAMING, W0, RESIDUAL)


def _shear_strength(e: Entries, listed: bool = True) -> tuple[Value, Value]:
    """Return the shear forces at first yield of the web's middle plane and at elastic buckling, under shear alone."""
    tau_y, tau_cr = _limit(e, shear=True, listed=listed)
    area, lam = e["hw"] * e["tw"], sqrt(e["fyw"] / (sqrt(3) * tau_cr))
    warn(
        "Buckling near yield",
        (lam > _TRANSITION[0]) & (lam < _TRANSITION[1]),
        "At a web slenderness of {0}, the faces of the web yield early, and it can collapse about 10% below the "
        "shear at first yield of its middle plane. Check the panel by the collapse analysis or a design code.",
        lam,
    )
    return step(
        "V_ult", KN, "Shear at first yield, acting alone", SELBERG.at("conclusion"), tau_y * area
    ), tau_cr * area


def _yielding_while_buckling(V_cr: Value, V_yw: Value) -> Check:
    """Return a check of the design shear against EN 1993-1-5's shear curve, which applies below a web slenderness of
    1.4.

    Such a web buckles near yield, and the yielding of its faces can make it collapse before its middle plane yields.
    The elastic analysis misses that.
    """
    V_Ed, source = use(panel.V_ED), "EN 1993-1-5 Table 5.1"
    lam = step("λ_w", NONE, "Slenderness in shear", source, sqrt(V_yw / V_cr))
    chi = minimum(maximum(0.83 / lam, minimum(1.37 / (0.7 + lam), 0.83 / 1.08)), 1)
    V_Rd = step(
        "V_Rd", KN, "Resistance where buckling and yield meet", source, chi * V_yw / use(panel.GAMMA_M)
    )
    U = step("U_w", NONE, "Buckling with yield", source, abs(V_Ed) / V_Rd)
    return Check("buckling with yield", U, abs(V_Ed), V_Rd, applies=(V_Ed != 0) & (lam < _TRANSITION[1]))


def _shear_alone() -> None:
    e = web_entries() | _material()
    use(panel.FYF)
    _shear_strength(e)


def stressed_entries() -> dict[str, Value]:
    """Return the inputs of a large-deflection analysis under given stresses, by name."""
    return web_entries() | _material() | stress_entries()


def under_stresses() -> dict[str, Value]:
    """Calculate the factor on given stresses at first yield of the web's middle plane (POSTBUCKLING_FACTOR), and the
    web's greatest deflection and stresses under them (POSTBUCKLING_SERVICE). Return the inputs by name.
    """
    e = stressed_entries()
    _limit(e, shear=False)
    solved(lambda values: _in_service(values, 1.0), e, *_SERVICE_LABELS, how=_HOW, seconds=SECONDS)
    return e


def _points(e: Entries, mark: str, title: str, when: Value = True) -> tuple[Value, ...]:
    labels = [Label(f"w_{mark}{n}", MM, title, listed=False) for n in range(STEPS + 1)]
    deflections: tuple[Value, ...] = solved(
        lambda values: [state.greatest_deflection for state in curve(paths(values)[0])],
        e,
        *labels,
        how=_HOW,
        seconds=SECONDS,
        when=when,
    )
    return deflections


def _path_series(deflections: tuple[Value, ...], limit: Value, critical: Value) -> list[Series]:
    return [
        Series("Path to first yield", deflections, [limit * n / STEPS for n in range(STEPS + 1)]),
        Series("Elastic buckling", [0, deflections[-1]], [critical, critical], "dashed"),
    ]


def _deflection(e: Entries) -> bytes:
    from xlgirder.plates.pictures import deflection_picture

    return deflection_picture(paths(e)[0].first_yield)


def _membrane(e: Entries) -> bytes:
    from xlgirder.plates.pictures import membrane_picture

    return membrane_picture(paths(e)[0].first_yield, e["fyw"], paths(e)[0].problem.framing)


def procedure() -> Verdict:
    """Check a web against first yield of its middle plane, and its section against first yield in bending. Return the
    verdict.
    """
    p, e, stresses, sigma_eq, bending = sheet_entries()
    loaded = sigma_eq > 0
    e |= _material()
    together = e | stresses._asdict()

    section("Shear alone")
    V_ult, V_cr = _shear_strength(e, listed=False)

    section("All the stresses, growing together")
    alpha_y, alpha_cr = _limit(together, shear=False, when=loaded)

    section("In service")
    ratio = use(_SERVICE)
    at = piecewise(("loaded", loaded, minimum(ratio, alpha_y)), ("no load", OTHERWISE, 0))
    alpha_s = step("α_s", NONE, "Load factor in service, not beyond first yield", MASSONNET.at("§7"), at)
    w_s, _, face = solved(
        lambda values: _in_service(values, values["alpha_s"]),
        together | {"alpha_s": alpha_s},
        *_SERVICE_LABELS,
        how=_HOW,
        seconds=SECONDS,
    )

    section("Check")
    transition = _yielding_while_buckling(V_cr, p.hw * p.tw * p.fyw / sqrt(3))
    usage = piecewise(("loaded", loaded, use(panel.GAMMA_M) / alpha_y), ("no load", OTHERWISE, 0))
    U = step("U_y", NONE, "Design load over the load at first yield", MASSONNET.at("§7"), usage)
    warn(
        "Service load",
        loaded & (alpha_y < ratio),
        "The middle plane yields below the service load, so the service figures are those at first yield.",
    )
    warn(
        "Surface stress",
        face > p.fyw,
        "In service the faces of the web reach {0}, above yield: expect permanent buckles.",
        face,
    )

    deflection = ("Greatest deflection", MM)
    given_path = _path_series(_points(together, "p", "Chart of the design load", loaded), alpha_y, alpha_cr)
    service = Series("In service", [w_s], [alpha_s], "points")
    chart("Load and deflection", deflection, ("Factor on the design load", NONE), *given_path, service)
    chart(
        "Shear alone",
        deflection,
        ("Shear", KN),
        *_path_series(_points(e, "v", "Chart of shear alone"), V_ult, V_cr),
    )
    pictured("Buckled shape at first yield (in shear alone if there is no load)", _deflection, together)
    pictured("Membrane stresses at first yield", _membrane, together)
    return verdict(V_ult, [Check("first yield of the middle plane", U), transition, bending], loaded)


#: A square panel of hw/tw = 200, the first of the shell models that the tests keep.
SHELL = "A CalculiX shell model of the panel"
SHELL_PANEL = (1000, 1000, 5, 0, None, 55, 355, None, "framing=free")
VULT = Function(
    "POSTBUCKLING_VULT",
    "Shear at first yield of the web's middle plane, by large-deflection analysis, in kN. No safety factor.",
    _shear_alone,
    ("V_ult",),
    MASSONNET,
    Example((1000, 1000, 5, 300, 20, 355, 355, None, "framing=free"), 501.5, SHELL, 0.01),
)
FACTOR = Function(
    "POSTBUCKLING_FACTOR",
    "The factor on the given stresses at first yield of the web's middle plane, by large-deflection analysis.",
    under_stresses,
    ("alpha_y",),
    MASSONNET,
    Example(SHELL_PANEL, 1.824, SHELL, 0.01),
    STRESS_ARGUMENTS,
)
FUNCTIONS = (
    VULT,
    FACTOR,
    Function(
        "POSTBUCKLING_SERVICE",
        "Under the given stresses, the row {deflection in mm, middle-plane stress, surface stress in MPa}: "
        "the greatest of each, by large-deflection analysis.",
        under_stresses,
        tuple(label.key for label in _SERVICE_LABELS),
        MASSONNET,
        Example(SHELL_PANEL, 12.847, SHELL, 0.01, at=(0, 0)),
        STRESS_ARGUMENTS,
    ),
)
METHODS = (
    Method(
        "postbuckling",
        "first yield by large-deflection theory",
        procedure,
        (MASSONNET, SELBERG, EN1993),
        VULT,
        (
            "The web is elastic. Its limit is first yield of the middle plane, as Skaloud and Selberg propose; "
            "the faces may yield earlier. A slender web collapses later, but one that buckles near yield can collapse "
            "sooner, so up to λ_w = 1.4 the shear is also held to the curve of EN 1993-1-5.",
            "Framing: free lets all four edges pull in; ends holds the two ends straight; safe takes the worse of "
            "those two. Straight holds all four edges straight, which Massonnet warns is optimistic.",
            "The top is the flange that M_Ed compresses. The web sheds none of its moment to the flanges.",
            EDGE_ASSUMPTION,
            "The initial deflection has the shape of the first buckling mode. Residual stress is a parabola "
            "over the depth, with twice its mid-depth compression as tension at the flanges.",
            "The Ritz series is extended until two extensions in a row each change the load at first yield by less "
            "than 0.5%. A total deflection includes the initial deflection.",
            "This is an analysis, not a design code. The partial factor is the designer's choice.",
        ),
        ("lateral buckling", *basics.BEYOND_THE_PLATES),
        materials=("steel", "aluminium"),
        sample={"SI": {"V_Ed": 350, "M_Ed": 500}, "US": {"V_Ed": 85, "M_Ed": 400}},
        compared=False,
    ),
)
