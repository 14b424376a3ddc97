"""Converting between a form's cells `fy` and `grade`, which cover several plates, and each plate's yield stress."""

import math
from collections.abc import Collection, Mapping

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import INCH, KSI, MPA, System
from xlgirder.schedule.grades import RULES, Grade, find_grade
from xlgirder.schedule.panels import Schedule
from xlgirder.tables.table import text_of

#: Each strength's plate: what it is called, its thickness, and its column of grades.
PLATES = {
    "fyw": ("web", "tw", "web_grade"),
    "fyf": ("flange", "tf", "flange_grade"),
    "fyf_t": ("tension flange", "tf_t", "flange_grade"),
}
#: The strengths that each cell speaks for.
CELLS = {"fy": (*PLATES,), "grade": (*PLATES,), "web_grade": ("fyw",), "flange_grade": ("fyf", "fyf_t")}


def in_use(row: Mapping[str, Entry], name: str) -> Entry:
    """Return a schedule row's value of the input `name`. A blank bf_t, tf_t or fyf_t gives the other flange's."""
    value = row.get(name)
    return row.get(name[:-2]) if value is None and name in ("bf_t", "tf_t", "fyf_t") else value


def covered(cell: str, others: Collection[str]) -> list[str]:
    """Return the names of the yield stresses, among fyw, fyf and fyf_t, that a form's cell `fy` or `grade` stands for.

    `others` names the form's cells. A plate with a separate cell, such as fyw, is left out, unless every plate has
    one.
    """
    if cell == "fy":
        own = [name for name in PLATES if name in others or name.removesuffix("_t") in others]
    else:
        own = [name for name, plate in PLATES.items() if cell == "grade" and plate[2] in others]
    return [name for name in CELLS[cell] if name not in own] or list(CELLS[cell])


def stress_of(grade: str, rule: str, thickness: Entry, system: System) -> float | None:
    """Return a grade's yield stress for a plate's thickness, both in the units of `system`.

    None means that the grade is not known, the thickness is not a number, or the plate is too thick for the grade.
    """
    found = find_grade(grade, rule)
    if not found or not isinstance(thickness, float):
        return None
    step = found.step(thickness * (INCH if system == "US" else 1))
    if step == len(found.stresses):
        return None
    return round(found.stresses[step] / (KSI if system == "US" else 1), 12)


def grades_in_use(schedule: Schedule, at: int) -> dict[str, Grade]:
    """Return a dict from each yield stress's name, such as fyw, to the steel grade that gave its value in row `at`.

    A yield stress that differs from its grade's is left out. A stiffener (fys) is taken to be of the web's grade.
    """
    names = {strength: column[at] for strength, column in schedule.grades.items()}
    if not any(names.values()):
        return {}
    row = {name: column[at] for name, column in schedule.entries.items()}
    plates = [(strength, plate, in_use(row, strength)) for strength, (_, plate, _) in PLATES.items()]
    names.setdefault("fys", names["fyw"])
    plates.append(("fys", "tp" if row.get("tp") else "tw", row.get("fys") or row.get("fyw")))
    found = {}
    for strength, plate, stress in plates:
        name = names[strength] or names[strength.removesuffix("_t")]
        for rule in dict.fromkeys((schedule.grade_rule, *RULES)):
            due = stress_of(name, rule, in_use(row, plate), schedule.systems[at])
            grade = find_grade(name, rule)
            if grade and due and isinstance(stress, float) and math.isclose(stress, due):
                found[strength] = grade
                break
    return found


def fits(grade: str, row: Mapping[str, Entry], strength: str, system: System) -> bool:
    """Return whether a row's yield stress `strength`, such as fyw, is within 1% of the grade's at some thickness.

    The result is true for a grade that is not known.
    """
    stress = in_use(row, strength)
    known = [found for rule in RULES if (found := find_grade(grade, rule))]
    if not isinstance(stress, float) or not known:
        return not known
    stress *= KSI if system == "US" else 1
    return any(math.isclose(stress, own, rel_tol=0.01) for found in known for own in found.stresses)


def _each(shown: Mapping[str, Entry]) -> Entry:
    """Return the yield stress or grade that all the plates share, or else a text such as "web 275, flange 355"."""
    if len(set(shown.values())) == 1:
        return next(iter(shown.values()))
    same = shown.get("fyf_t") == shown.get("fyf")
    names = [name for name in shown if not (same and name == "fyf_t")]
    return ", ".join(f"{PLATES[name][0]} {text_of(shown[name])}" for name in names)


def shown_fy(row: Mapping[str, Entry], strengths: Collection[str], scale: float = 1.0) -> Entry:
    """Return the value for a form's cell `fy`: a number, or a text such as "web 275, flange 355" if the plates differ.

    `strengths` names the yield stresses that the cell stands for. `scale` turns the row's unit into the cell's.
    """
    values = {name: value for name in strengths if isinstance(value := in_use(row, name), float)}
    return _each({name: float(f"{value * scale:.12g}") for name, value in values.items()}) or None


def shown_grade(
    row: Mapping[str, Entry], grades: Mapping[str, str], strengths: Collection[str], system: System
) -> Entry:
    """Return the text for a form's cell `grade`, naming each plate if the plates differ.

    A plate whose yield stress is not its grade's is shown by that stress instead, as in "fy = 300 MPa".
    """
    shown: dict[str, Entry] = {}
    for name in strengths:
        grade, stress = grades.get(name) or grades.get(name.removesuffix("_t")), in_use(row, name)
        if grade and fits(grade, row, name, system):
            shown[name] = grade
        elif isinstance(stress, float):
            shown[name] = f"fy = {stress:.4g} {MPA.label(system)}"
    return _each(shown) or None
