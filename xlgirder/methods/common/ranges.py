"""The printed assumptions and the range warnings that most tension field methods share."""

from xlgirder.calc import Value, warn
from xlgirder.methods.common.panel import Panel, warn_outside, warn_unless_steel

ANCHORED = "The transverse stiffeners stay straight, and a neighbouring panel or an end post anchors the tension field."
ASSUMPTIONS = (
    ANCHORED,
    "This is a research method, not a design code. The partial factor is the designer's choice.",
)


def warn_if_too_slender(p: Panel) -> None:
    """Warn if the web is more than 400 thicknesses deep."""
    slenderness = p.hw / p.tw
    warn(
        "Web slenderness",
        slenderness > 400,
        "hw/tw = {0} is above 400, so the web is more slender than those of the usual tests.",
        slenderness,
    )


def warn_outside_usual_panels(p: Panel, alpha: Value) -> None:
    """Warn if the panel is unusually short, long or slender, or is not steel.

    This is for a method whose paper states no range.
    """
    warn_outside("Aspect ratio", "a/hw", alpha, 0.5, 3, "the range of normal stiffened panels")
    warn_if_too_slender(p)
    warn_unless_steel(p)
