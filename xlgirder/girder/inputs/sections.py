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
    """Return a dict from each input's name, such as "hw", to its values in the table's rows, leaving out the forces."""
    return {name: x for name, x in schedule.entries.items() if name not in ("V_Ed", "M_Ed", *UNCHECKED)}


def refuse_sections(schedule: Schedule) -> None:
    """Raise InputError if a table of forces has a filled column of any input but a force, such as a plate's size.

    Call this if the girder has its own table of Sections, where such inputs belong.
    """
    for name, column in _given(schedule).items():
        if filled := [at for at, entry in enumerate(column) if entry is not None]:
            at = filled[0]
            raise InputError(
                f"{schedule.records.place(at, name)}: {name} is not a force. Take it out of the table of forces, "
                "and give it with the girder's sections."
            )


def _pass_over(schedule: Schedule, method: Method, name: str, column: list[Entry]) -> None:
    """Add a note that the filled column `name` is not used by the method, or raise InputError if that could mislead.

    The error is for a load or a material that the method cannot take, and for an input that follows from the
    stiffeners, such as the panel's length.
    """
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
    """Return the value of the input `name` in row `at` as a number, a standard word or None, however it was spelt.

    Two spellings of one value then give the same cross-section. Raises InputError for a bad value.
    """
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
    """Return a list of the distinct cross-sections in these rows of a table, and each row's index into that list.

    A cross-section is a dict of inputs by name, such as hw and tw.
    """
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
    """Return a dict from each name of a steel grade that these rows state for one plate to that grade.

    `strength` names the plate's yield stress, such as "fyw" for the web. A grade is left out if it is unknown, or if
    it is weaker than the yield stress that the section has for that plate.
    """
    stress = size(section.entries, strength, strength.removesuffix("_t"))
    stress *= MPA.factor(schedule.systems[rows[0]])
    texts = dict.fromkeys(schedule.grades[strength][at] for at in rows)
    found = {text: find_grade(text, schedule.grade_rule) for text in texts}
    return {text: grade for text, grade in found.items() if grade and stress <= 1.01 * grade.stresses[0]}


def graded(section: Section, schedule: Schedule, rows: Iterable[int]) -> Section:
    """Return the section with the data of its steel grades added: yield stress by thickness, and strength for welds.

    `rows` are the table's rows that have this section. If they state different grades, the weakest is used for the
    welds and for the steel of the web.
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
