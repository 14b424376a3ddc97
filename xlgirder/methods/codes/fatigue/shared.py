"""The inputs that every code's check of fatigue takes."""

from dataclasses import replace

from xlgirder.calc import MPA, Input
from xlgirder.calc.units import Unit
from xlgirder.methods.common.panel import FYW

WHOLE = Unit("", "", decimals=(0, 0))
RANGE = Input("stress_range", "Δσ", "Nominal stress range, with no load factor", MPA, 0, 10_000)
CYCLES = Input("cycles", "n", "Cycles of Δσ in the design life", WHOLE, 1, 1e13)
FY = replace(FYW, name="fy", symbol="f_y", title="Yield stress", blank="its limit on stress is not checked")
#: The name of the check of the code's limit on stress, beyond which its curves do not hold.
LIMIT = "stress limit for fatigue"
NOMINAL = (
    "The stress range is the nominal one at the detail, from an elastic analysis. The category must suit the "
    "detail as it is made and inspected."
)
NOT_CHECKED = ("static strength", "corrosion", "cracking from distortion")
