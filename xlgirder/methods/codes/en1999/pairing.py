"""EN 1999's checks of bending, added to the research methods that give only the shear strength of aluminium."""

from xlgirder.calc import KNM, NONE, Check, Value, minimum, step, use
from xlgirder.methods.codes.en1999.bending import Bending
from xlgirder.methods.codes.en1999.source import EN1999
from xlgirder.methods.common.panel import M_ED

PAIRING = (
    "For aluminium, the moment is checked by EN 1999-1-1, with its interaction on this method's shear strength. "
    "That pairing is xlgirder's, not the authors'. b_f and t_f must be those of the flange in compression."
)
_BENDING, _TOGETHER = EN1999.at("6.7.2"), EN1999.at("6.7.6")


def checks(b: Bending, U_V: Value, gamma: Value, when: Value, suffix: str = "") -> list[Check]:
    """Return EN 1999's checks of bending and of shear with bending, which apply only where `when` holds.

    `U_V` is the utilisation in shear without the flanges' help, `gamma` is the partial factor, and `suffix` ends each
    check's name.
    """
    M = abs(use(M_ED))
    M_Rd = step("M_Rd,a", KNM, "Design bending resistance", _BENDING, b.M_c / gamma)
    U_M = step("U_M,a", NONE, "Bending", _BENDING, M / M_Rd)
    both = (gamma * M + b.M_f) / (2 * b.M_pl) + U_V * (1 - b.M_f / b.M_pl)
    U_MV = step("U_MV,a", NONE, "Shear with bending", _TOGETHER, both)
    return [
        Check(f"bending{suffix}", U_M, M, M_Rd, applies=when),
        Check(f"shear and bending{suffix}", U_MV, applies=when & (gamma * M > b.M_f)),
    ]


def outline(b: Bending, V_w: Value) -> tuple[list[Value], list[Value]]:
    """Return the moments and the shears of three points on the unfactored interaction diagram.

    They run from the moment of the flanges alone, with the web's shear resistance `V_w`, to pure bending.
    """
    shear = V_w * minimum((b.M_pl - (b.M_c + b.M_f) / 2) / (b.M_pl - b.M_f), 1)
    return [minimum(b.M_f, b.M_c), b.M_c, b.M_c], [V_w, shear, 0]
