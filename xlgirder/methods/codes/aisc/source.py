"""The reference to AISC 360-22, and the choice between its design methods LRFD and ASD."""

from xlgirder.calc import OTHERWISE, Source, Value, choice, piecewise, use

AISC = Source("AISC 360-22", "ANSI/AISC 360-22, Specification for Structural Steel Buildings")
DESIGN = choice("design", "Design method of the load combinations", "LRFD", "ASD")


def available(nominal: Value) -> Value:
    """Return AISC's available strength in shear or in flexure: 0.9 times `nominal` for LRFD, or `nominal` over 1.67 for
    ASD, as the user chose.
    """
    return piecewise(
        ("LRFD, φ = 0.90", use(DESIGN) == "LRFD", 0.9 * nominal), ("ASD, Ω = 1.67", OTHERWISE, nominal / 1.67)
    )
