"""Reading a girder's cross-sections and their steel from the columns of a table, or from --set."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from xlgirder.batch.steel import grades_in_use
from xlgirder.calc import MM, MPA, Input, Method
from xlgirder.calc.declare import is_load
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold
from xlgirder.errors import InputError
from xlgirder.girder import model
from xlgirder.girder.inputs.exports.labels import Indexes
from xlgirder.girder.model import Section, size
from xlgirder.methods.codes.details.fillets import weakest
from xlgirder.methods.codes.en1993.lateral_buckling import ZG
from xlgirder.methods.codes.lengths import LATERAL
from xlgirder.schedule.columns import UNCHECKED
from xlgirder.schedule.grades import Grade, find_grade
from xlgirder.schedule.panels import Schedule
from xlgirder.schedule.strengths import STRENGTHS
from xlgirder.schedule.tensile import THICKNESSES, welded

#: The inputs of a panel that follow from the positions of the stiffeners, so that a user may not give them.
DECIDED = ("a", "panel", "anchors")


def _given(schedule: Schedule) -> dict[str, list[Entry]]:
    """Return the table's columns of inputs by name, without those of forces."""
    return {name: x for name, x in schedule.entries.items() if name not in ("V_Ed", "M_Ed", *UNCHECKED)}


def refuse_sections(schedule: Schedule) -> None:
    """Raise InputError if a table of forces has a column of sizes. Call this if the girder has its own Sections."""
    for name, column in _given(schedule).items():
        if filled := [at for at, entry in enumerate(column) if entry is not None]:
            at = filled[0]
            raise InputError(
                f"{schedule.records.place(at, name)}: {name} is not a force. Take it out of the table of forces, "
                "and give it with the girder's sections."
            )


def _pass_over(schedule: Schedule, method: Method, name: str, column: list[Entry]) -> None:
    """Add a note that a column is not used. Raises InputError instead if ignoring the column could mislead."""
    given = [at for at, x in enumerate(column) if x is not None and fold(str(x)) != method.materials[0]]
    if given and (name in (*DECIDED, "material") or is_load(name)):
        reason = "follows from the stiffeners" if name in DECIDED else f"cannot be taken by {method.name}"
        raise InputError(f"{schedule.records.place(given[0], name)}: {name} {reason}. Leave it out.")
    if given:
        schedule.records.notes.append(f"{name} is not used by {method.name}.")


def _inputs(method: Method) -> dict[str, Input]:
    """Return a method's inputs by name. The load's height zg is added if the method checks lateral buckling."""
    return {**method.inputs, **({"zg": ZG} if method.name in LATERAL else {})}


def _plain(schedule: Schedule, method: Method, at: int, name: str, entry: Entry) -> Entry:
    """Return an entry in its standard form, so that two spellings of one value give the same section."""
    if name == "zg" and entry is None:
        return None
    try:
        number, word = _inputs(method)[name].read(entry, schedule.systems[at], name in method.plan.needed)
    except InputError as error:
        raise InputError(f"{schedule.records.place(at, name)}: {error}") from None
    return (word or None) if math.isnan(number) else number


def read_sections(
    schedule: Schedule, method: Method, rows: Indexes
) -> tuple[list[dict[str, Entry]], Indexes]:
    """Return the distinct cross-sections in these rows, as inputs by name, and the index of each row's section."""
    entries, known = _given(schedule), _inputs(method)
    for name, column in entries.items():
        if name in DECIDED or name not in known:
            _pass_over(schedule, method, name, column)
    names = [name for name in entries if name in known]
    written = list(zip(*(entries[name] for name in names), strict=True))
    numbers: dict[tuple[Entry, ...], int] = {}
    different: dict[tuple[Entry, ...], int] = {}
    for at in rows.tolist():
        if written[at] not in numbers:
            plain = tuple(
                _plain(schedule, method, at, *pair) for pair in zip(names, written[at], strict=True)
            )
            numbers[written[at]] = different.setdefault(plain, len(different))
    sections = [dict(zip(names, row, strict=True)) for row in different]
    return sections, np.array([numbers[written[at]] for at in rows.tolist()], dtype=np.intp)


def _grades(section: Section, schedule: Schedule, rows: list[int], strength: str) -> dict[str, Grade]:
    """Return the grades that these rows state for one plate, except any too weak for the plate's yield stress."""
    stress = size(section.entries, strength, strength.removesuffix("_t"))
    stress *= MPA.factor(schedule.systems[rows[0]])
    texts = dict.fromkeys(schedule.grades[strength][at] for at in rows)
    found = {text: find_grade(text, schedule.grade_rule) for text in texts}
    return {text: grade for text, grade in found.items() if grade and stress <= 1.01 * grade.stresses[0]}


def graded(section: Section, schedule: Schedule, rows: Iterable[int]) -> Section:
    """Return the section with its grades' yield stresses by thickness, and their tensile strengths for welds.

    If the section's `rows` state different grades, the weakest is used.
    """
    rows, rule = list(rows), schedule.grade_rule
    length, stress = (unit.factor(schedule.systems[rows[0]]) for unit in (MM, MPA))
    plates = [
        welded(text, rule, size(section.entries, thickness, thickness.removesuffix("_t")) * length)
        for strength, thickness, _ in STRENGTHS
        for text in _grades(section, schedule, rows, strength)
    ]
    in_use = grades_in_use(schedule, rows[0]).items()
    grades = {
        name: model.Grade(one.name, one.thicknesses, one.stresses) for name, one in in_use if name != "fys"
    }
    section = replace(section, welded=weakest(plates) if plates else None, grades=grades)
    webs = _grades(section, schedule, rows, "fyw")
    if not webs:
        return section
    web = min(webs.values(), key=lambda grade: grade.stresses)
    steps = zip(web.thicknesses, web.stresses, strict=True)
    return replace(
        section,
        steel=tuple((most / length, round(fy / stress, 12)) for most, fy in steps),
        tensile=tuple(
            (most / length, weakest(welded(text, rule, most) for text in webs))
            for most in (*THICKNESSES, math.inf)
        ),
    )
