"""Looking up a steel grade's yield stress, which falls as the plate gets thicker, and recognising aluminium alloys."""

import re
from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import INCH, KSI
from xlgirder.schedule.columns import inputs

_UNKNOWN = "unknown"


class Grade(NamedTuple):
    """A steel grade: its yield stresses in MPa, each of which holds up to a thickness in mm."""

    name: str
    source: str
    thicknesses: tuple[float, ...]
    stresses: tuple[float, ...]

    def step(self, thickness: float) -> int:
        """Return which of the grade's thickness bands holds this thickness in mm, as an index into `stresses`.

        The index is `len(stresses)` if the plate is thicker than the grade allows.
        """
        return bisect_left(self.thicknesses, round(thickness, 6))


def _table(source: str, thicknesses: tuple[float, ...], **grades: tuple[float, ...]) -> dict[str, Grade]:
    return {name: Grade(name, source, thicknesses, stresses) for name, stresses in grades.items()}


_ASTM = _table("ASTM", (4 * INCH,), A36=(36 * KSI,), Gr50=(50 * KSI,), HPS70W=(70 * KSI,))
_ASTM |= _table("ASTM", (100,), A709M250=(250,), A709M345=(345,), HPS485W=(485,))
RULES = {
    "EN1993": _ASTM
    | _table(
        "EN 1993-1-1:2005 Table 3.1",
        (40, 80),
        S235=(235, 215),
        S275=(275, 255),
        S355=(355, 335),
        S420=(420, 390),
        S450=(440, 410),
        S460=(460, 430),
        S460Q=(460, 440),
    ),
    "EN10025": _ASTM
    | _table(
        "EN 10025",
        (16, 40, 63, 80, 100),
        S235=(235, 225, 215, 215, 215),
        S275=(275, 265, 255, 245, 235),
        S355=(355, 345, 335, 325, 315),
        S420=(420, 400, 390, 370, 360),
        S450=(450, 430, 410, 390, 380),
        S460=(460, 440, 420, 400, 390),
    )
    | _table("EN 10025-6", (50, 100, 150), S460Q=(460, 440, 400)),
}
KNOWN = "S235, S275, S355, S420, S450, S460, A36, A572-50, A588, A992, A709-50, M270-50W and HPS 70W"
_EUROPEAN = re.compile(r"(S\d{3})(?:J[R0O2]|K2|NL?|ML?|QL?1?)?W?(?:\+(?:N|M|AR))?(?:\+?Z\d\d)?")
_AMERICAN = re.compile(
    r"(A572M?|A709M?|M270M?)?(?:GR|GRADE)?(HPS)?(36|50|70|250|345|485)[WS]?(?:[TF][123]?)?"
)
_BY_NUMBER = {"36": "A36", "50": "Gr50", "70": "HPS70W", "485": "HPS485W"}


@lru_cache(maxsize=256)
def find_grade(text: str, rule: str) -> Grade | None:
    """Return the grade that is written as S355, s 355 J2+N, ASTM A572 Gr. 50 and so on, or None if it is not known.

    `rule` is "EN1993" or "EN10025", and decides how the yield stress falls with thickness. Qualities such as J2, N
    and ML change nothing. AASHTO M270 grades are read as A709 grades.
    """
    name = re.sub(r"^(ASTM|AASHTO)", "", re.sub(r"[\s.,-]", "", text.upper()))
    if found := _EUROPEAN.fullmatch(name):
        name = "S460Q" if name.startswith("S460Q") else found[1]
    elif name in ("A992", "A588"):
        name = "Gr50"
    elif (found := _AMERICAN.fullmatch(name)) and not name.isdecimal():
        standard, quenched, number = found.groups()
        # Other standards have a Grade 36, 70 or 250 too, which is weaker.
        if standard or number == "50" or (quenched and number != "36"):
            name = _BY_NUMBER.get(number, f"A709M{number}")
    return RULES[rule].get(name)


def read_alloys(column: list[Entry], notes: dict[int, list[str]]) -> list[Entry]:
    """Return each aluminium alloy in a column under the name that the methods use, such as 6082-T6.

    An alloy that is not listed becomes "unknown", which is cautious, and its row gets a note in `notes`.
    """
    choices = {fold(choice): choice for choice in inputs()["alloy"].choices}
    known = ", ".join(choice for choice in choices.values() if choice != _UNKNOWN)
    found: list[Entry] = []
    for at, text in enumerate(column):
        name = re.sub(r"^(enaw|aw|aa)|(?<=t6)51\d?$|/", "", fold(str(text)))
        found.append(text and choices.get(name, _UNKNOWN))
        if text and name not in choices:
            notes.setdefault(at, []).append(
                f"The alloy '{text}' is not one of {known}, so it is taken as unknown."
            )
    return found
