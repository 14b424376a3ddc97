"""The alloy, and the strength of the metal that welding has softened: the heat-affected zone, or HAZ."""

from typing import NamedTuple

from xlgirder.calc import (
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Input,
    Value,
    choice,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    quantity,
    refuse,
    step,
    use,
    warn,
)
from xlgirder.methods.codes.en1999.source import EN1999
from xlgirder.methods.common.panel import Flange, Panel


class _Alloy(NamedTuple):
    """An alloy's strengths in MPa: its greatest proof stress, and the proof and tensile strengths beside a MIG weld
    in metal up to 15 mm thick.
    """

    fo: int
    fo_haz: int
    fu_haz: int
    confirmed: bool = False


_ALLOYS = {
    "6082-T6": _Alloy(260, 125, 185, confirmed=True),
    "6061-T6": _Alloy(240, 115, 175, confirmed=True),
    "6005A-T6": _Alloy(225, 115, 165),
    "7020-T6": _Alloy(290, 205, 280),
    "5083-H111": _Alloy(125, 110, 270),
}
#: The one alloy that is not hardened by heat treatment.
_ANNEALED = "5083-H111"
#: The softened strengths over the parent metal's proof stress, for about the alloy that softens most, 6063-T6.
_CAUTIOUS = {"fo_haz": 0.4, "fu_haz": 0.6}

ALLOY = choice("alloy", "Aluminium alloy and temper", "unknown", *_ALLOYS)
WELDED = choice("welded", "The aluminium girder is welded", "yes", "no")
_FROM_ALLOY = "the alloy's, or a cautious value"
# No alloy reaches the upper limits, which catch MPa typed under US units.
FO_HAZ = Input("fo_haz", "f_o,haz,in", "Proof stress beside a weld", MPA, 10, 400, blank=_FROM_ALLOY)
FU_HAZ = Input("fu_haz", "f_u,haz,in", "Tensile strength beside a weld", MPA, 10, 450, blank=_FROM_ALLOY)
BUCKLING_CLASS = choice(
    "buckling_class", "Buckling class of the alloy (B if it is unknown)", "by-alloy", "A", "B"
)
_TABLE = EN1999.at("Table 3.2")
_THICK = "thick plate (R)"


class Softened(NamedTuple):
    """A strength of aluminium beside a weld. `strength` is the value in use: the user's, or else the alloy's or a
    cautious one. `entered` is the user's value, which may be blank.
    """

    strength: Value
    entered: Value

    def thick(self, t: Value) -> Value:
        """Return the condition that the default strength beside a weld must be reduced by a fifth for a plate `t`
        thick.

        It holds above 15 mm, unless the user gave the strength or the alloy is 5083-H111.
        """
        return ~given(self.entered) & (use(ALLOY) != _ANNEALED) & ~not_above(t, quantity(15, MM))


def welded() -> Value:
    return use(WELDED) == "yes"


def class_a() -> Value:
    """Return the condition that the alloy is of buckling class A, as the user chose or as its temper implies."""
    chosen, alloy = use(BUCKLING_CLASS), use(ALLOY)
    return (chosen == "A") | ((chosen == "by-alloy") & (alloy != "unknown") & (alloy != _ANNEALED))


def warn_if_too_strong(p: Panel, tension: Flange) -> None:
    """Warn if any plate's proof stress is more than 10% above the alloy's tabulated value, or above the strongest
    listed alloy's by as much if the alloy is unknown. The margin allows for rounding and for other product forms.
    """
    listed = ((name, use(ALLOY) == name, quantity(alloy.fo, MPA)) for name, alloy in _ALLOYS.items())
    most = piecewise(*listed, ("any alloy", OTHERWISE, quantity(max(x.fo for x in _ALLOYS.values()), MPA)))
    strongest = maximum(p.fyw, p.fyf, tension.fy)
    warn(
        "Proof stress",
        strongest > 1.1 * most,
        "A proof stress (fyw = {0}, fyf = {1}) is more than the alloy's design value. Check it, and the alloy.",
        p.fyw,
        p.fyf,
    )


def _strength(declared: Input, parent: Value, when: Value) -> Softened:
    entered, alloy = use(declared), use(ALLOY)
    refuse(
        given(entered) & ~welded(),
        f"{declared.name} is given but welded is no. It is the {declared.title.lower()}, so set welded to yes, "
        f"or clear {declared.name}.",
    )
    table = {name: getattr(one, declared.name) for name, one in _ALLOYS.items()}
    listed = (
        (name if one.confirmed else f"{name} (R)", alloy == name, quantity(table[name], MPA))
        for name, one in _ALLOYS.items()
    )
    # A strong parent metal is no stronger beside a weld, so the guess stays within the table.
    cautious = minimum(_CAUTIOUS[declared.name] * parent, quantity(min(table.values()), MPA))
    value = piecewise(
        ("given", given(entered), entered), *listed, ("alloy unknown: cautious", OTHERWISE, cautious)
    )
    value = step(declared.symbol.removesuffix(",in"), MPA, declared.title, _TABLE, value)
    warn(
        declared.title,
        when & welded() & ~given(entered) & (alloy == "unknown"),
        f"Welding softens aluminium, and the alloy is unknown, so the {declared.title.lower()} "
        f"({declared.name}) is taken as a cautious {{0}}. Give the alloy or that strength, or set welded to no.",
        value,
        about=value,
    )
    return Softened(value, entered)


def proof_stress(p: Panel, when: Value = True) -> Softened:
    """Return aluminium's proof stress beside a weld, f_o,haz, and add it to the calc sheet.

    It is the user's value, or else the alloy's. If the alloy is unknown too, a cautious value is used, with a warning
    where `when` holds.
    """
    return _strength(FO_HAZ, minimum(p.fyw, p.fyf), when)


def tensile_strength(p: Panel, when: Value = True) -> Value:
    """Return the web's tensile strength beside a weld."""
    fo, fu = use(FO_HAZ), use(FU_HAZ)
    refuse(
        given(fo) & (given(fu) & (fu < fo)),
        "fu_haz = {0} is less than fo_haz = {1}. The tensile strength beside a weld cannot be below the proof "
        "stress there, so check whether they are swapped.",
        fu,
        fo,
    )
    warn(
        "Softened strengths",
        when & (use(ALLOY) != "unknown") & (given(fo) != given(fu)),
        "Only one of the proof stress (fo_haz) and the tensile strength (fu_haz) beside a weld is given, so the "
        "other is the alloy's value for a MIG weld. Give both.",
    )
    table = _strength(FU_HAZ, p.fyw, when)
    value = piecewise(
        (_THICK, table.thick(p.tw), 0.8 * table.strength),
        ("thin plate", OTHERWISE, table.strength),
    )
    return step("f_u,w", MPA, "Softened tensile strength of the web", _TABLE, value)


def factor(symbol: str, plate: str, fo_haz: Softened, t: Value, fo: Value) -> Value:
    """Return one plate's softening factor ρ_o,haz: its proof stress beside a weld over that of the parent metal."""
    rho = piecewise(
        ("not welded", ~welded(), 1),
        (_THICK, fo_haz.thick(t), minimum(0.8 * fo_haz.strength / fo, 1)),
        ("welded", OTHERWISE, minimum(fo_haz.strength / fo, 1)),
    )
    return step(symbol, NONE, f"Softening factor of the {plate}", EN1999.at("6.1.6.2"), rho)


def extent(thickest: Value) -> Value:
    """Return the distance from a MIG weld over which aluminium is softened: 20 to 40 mm, by the thickness of the
    `thickest` plate. It is 0 if the girder is not welded.
    """
    steps = (
        (f"{kind} plates", not_above(thickest, quantity(t, MM)), quantity(reach, MM))
        for kind, t, reach in (("thin", 6, 20), ("medium", 12, 30), ("thick", 25, 35))
    )
    reach = piecewise(
        ("not welded", ~welded(), 0), *steps, ("very thick plates", OTHERWISE, quantity(40, MM))
    )
    return step("b_haz", MM, "Extent of the heat-affected zone", EN1999.at("6.1.6.3"), reach)
