"""The references to the parts of EN 1993, the inputs for their partial factors, and the factor ε."""

from xlgirder.calc import MPA, OTHERWISE, Input, Source, Value, choice, piecewise, quantity, sqrt, use

EN1993 = Source(
    "EN 1993-1-5", "EN 1993-1-5:2006, Eurocode 3: Design of steel structures, plated structural elements"
)
EN1993_GENERAL = Source(
    "EN 1993-1-1", "EN 1993-1-1:2005, Eurocode 3: Design of steel structures, general rules"
)
EN1993_CRANES = Source(
    "EN 1993-6", "EN 1993-6:2007, Eurocode 3: Design of steel structures, crane supporting structures"
)
FACTORS = choice("factors", "Partial factors recommended for", "buildings", "bridges")
GAMMA_M0 = Input("gamma_m0", "γ_M0", "Partial factor γ_M0, a national choice", low=1, high=3, default=1)
GAMMA_M1 = Input(
    "gamma_m1",
    "γ_M1",
    "Partial factor γ_M1, a national choice",
    low=1,
    high=3,
    default=lambda: piecewise(("buildings", use(FACTORS) == "buildings", 1), ("bridges", OTHERWISE, 1.1)),
    blank="1.0 for buildings, 1.1 for bridges",
)


def epsilon(fy: Value) -> Value:
    return sqrt(quantity(235, MPA) / fy)
