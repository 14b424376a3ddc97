"""The checks of whether a support may go without a bearing stiffener, by EN 1993 and AASHTO.

AISC has no such rule: it checks the web under the reaction.
"""

from xlgirder.calc import (
    NONE,
    OTHERWISE,
    Check,
    Input,
    Method,
    Verdict,
    main_inputs,
    piecewise,
    section,
    step,
    subject,
    use,
    verdict,
)
from xlgirder.methods.codes import common
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.en1993.shear import ETA
from xlgirder.methods.codes.en1993.source import EN1993, epsilon

PROVIDED = Input("n_st", "n_st", "Pairs of bearing stiffeners at the support", low=0, high=10, default=0)
_NAME, _SUBJECT = "stiffener at a support", "Support without a stiffener"


def en1993() -> Verdict:
    """Check that a web with no stiffener at a support is too stocky to buckle in shear."""
    subject(_SUBJECT)
    p, clause = common.steel_panel(), EN1993.at("5.1(2) (R)")
    main_inputs(ETA)
    section("Slenderness of the web")
    slenderness = step("s_w", NONE, "Web's depth over its thickness", clause, p.hw / p.tw)
    limit = step("s_max", NONE, "Greatest h_w/t_w with no stiffener", clause, 72 * epsilon(p.fyw) / use(ETA))
    return verdict(limit, [common.against(_NAME, "U_s", clause, slenderness, limit, rule=True)], True)


def aashto() -> Verdict:
    """Check that a support has a bearing stiffener, which AASHTO always requires of a built-up girder."""
    subject(_SUBJECT)
    common.steel_panel(common.US_MODULUS)
    provided, clause = use(PROVIDED), AASHTO.at("6.10.11.2.1 (R)")
    main_inputs(PROVIDED)
    section("Bearing stiffeners")
    needed = step("n_req", NONE, "Pairs of bearing stiffeners needed", clause, 1)
    U = piecewise(
        ("no stiffener: a failure, shown as 2", provided < 1, 2), ("provided", OTHERWISE, needed / provided)
    )
    U = step("U_s", NONE, "Pairs needed over pairs provided", clause, U)
    return verdict(needed, [Check(_NAME, U, needed, provided, rule=True)], True)


_OUTSIDE = ("the web under the reaction",)
EN1993_METHOD = Method(
    "en1993-support",
    "EN 1993-1-5 5.1",
    en1993,
    (EN1993,),
    None,
    (
        "A web that can buckle in shear needs a transverse stiffener at each support. The limit is that of a web "
        "with no intermediate stiffeners.",
        common.RESTATED,
    ),
    _OUTSIDE,
    sample={"SI": {"tw": 25}, "US": {"tw": 1}},
)
AASHTO_METHOD = Method(
    "aashto-support",
    "AASHTO LRFD 6.10.11.2",
    aashto,
    (AASHTO,),
    None,
    (
        "A built-up girder needs a bearing stiffener at each support, whatever its reaction. The rule has no "
        "ratio of its own, so a support with none is shown with a utilisation of 2.",
        common.RESTATED,
    ),
    _OUTSIDE,
    sample={"SI": {"n_st": 1}, "US": {"n_st": 1}},
)
