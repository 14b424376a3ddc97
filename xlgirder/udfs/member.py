"""The MEMBER_ worksheet functions, which give a whole girder's verdict, checks, forces and notes.

Each takes the girder's block: the range of titled tables that describes the girder and its loads.
"""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from xlgirder.calc import Example
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.memory import Memory
from xlgirder.calc.work import MOST_SECONDS, TooMuchWorkError
from xlgirder.errors import InputError
from xlgirder.remedies import from_a_button
from xlgirder.udfs.cells import CORNER, Answer, Cell, FailedCellError, Given, Single, cell, grid, single
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.function import BLOCK, Argument, WorksheetFunction

if TYPE_CHECKING:
    from xlgirder.girder.job import Job

HEADINGS = (
    *("Check", "Place", "From", "To", "Combination", "Demand", "Resistance", "Unit"),
    *("Utilisation", "Status", "Clause", "Note"),
)
_NONE = CellError("#N/A", "This number does not apply to this row.")
#: The longest text that Excel takes in an array from VBA.
_LONGEST = 255
#: The filled cells of a block, each with its row and column.
_Cells = tuple[tuple[int, int, Single], ...]


class _Refusal(NamedTuple):
    """The reason why a girder's input range could not be checked. It is cached, as a result would be."""

    reason: str


#: The blocks that were checked last, so that the functions share one analysis of each.
_CHECKED: Memory[Job | _Refusal] = Memory(32)


def _filled(block: Given) -> _Cells:
    """Return (row, column, value) for each filled cell of the range that describes a girder, counting from 0.

    From Python, the rows may differ in length. Raises InputError if the argument is a single cell.
    """
    if isinstance(block, list | tuple) and all(isinstance(row, list | tuple) for row in block):
        rows = block
    else:
        flat, (height, width) = grid(block, BLOCK)
        if not isinstance(flat, list | np.ndarray):
            single(block, BLOCK)
            raise InputError(
                "The argument block is one cell. Give the whole range that describes the girder, with its titles."
            )
        rows = [flat[start : start + width] for start in range(0, height * width, width)]
    return tuple(
        (down, across, cell(value))
        for down, row in enumerate(rows)
        for across, value in enumerate(row)
        if value is not None and value != ""
    )


def _check(cells: _Cells, corner: tuple[int, int] | None) -> Job:
    """Read a girder from the (row, column, value) of the filled cells of its input range, and return it checked.

    `corner` is the worksheet row and column where the range starts, if known, so that messages can name a cell.
    """
    # These take longer to import than all the other functions together.
    from xlgirder.girder.inputs.block.finding import from_rows
    from xlgirder.girder.inputs.request import Request
    from xlgirder.girder.job import Job
    from xlgirder.xlsx.cells import ErrorValue

    rows: list[list[object]] = [[] for _ in range(cells[-1][0] + 1 if cells else 0)]
    for down, across, value in cells:
        rows[down] += [None] * (across - len(rows[down]))
        rows[down].append(ErrorValue(value.code) if isinstance(value, CellError) else value)
    place = "The block" if corner else "Counted from the block's first cell"
    with from_a_button():
        return Job(Request(from_rows(rows, place, corner or (1, 1))))


def _job(block: Given) -> Job:
    """Return the checked girder that the input range `block` describes, or raise InputError if it cannot be checked.

    The outcome is cached, so the MEMBER_ functions share one analysis. If the cause of a refusal is a cell that
    holds an Excel error, a FailedCellError passes that error on.
    """
    cells, corner = _filled(block), CORNER.get()
    # The text of a value tells 1 from TRUE.
    key = ascii((cells, corner))
    if (found := _CHECKED.recall(key)) is None:
        try:
            found = _check(cells, corner)
        except InputError as error:
            found = _Refusal(str(error))
        except TooMuchWorkError:
            found = _Refusal(
                f"This girder would take more than the {MOST_SECONDS} s that one formula may have. Use the ribbon's "
                "Check a girder, or the girder command."
            )
        _CHECKED.keep(key, found)
    if not isinstance(found, _Refusal):
        return found
    for _, _, value in cells:
        if isinstance(value, CellError) and value.code in found.reason:
            raise FailedCellError(BLOCK, value, found.reason)
    raise InputError(found.reason)


def _utilisation(block: Given) -> Answer:
    result = _job(block).data
    if result.status == "NO LOAD":
        raise InputError("The girder has no load, so it has no utilisation. Add its loads.")
    return result.utilisation


def _number(value: float | None) -> Cell:
    return _NONE if value is None else value


def _checks(block: Given) -> Answer:
    """Return the table of MEMBER_CHECKS for a girder, as rows under a row of headings.

    The verdict comes first, then each check at its worst place along the girder, and then the checks at other
    places.
    """
    job = _job(block)
    result, worst = job.data, {id(finding) for finding in job.result.governing}
    start, end = job.result.girder.start, job.result.girder.end
    note = f"Not checked: {'; '.join(result.not_checked)}."
    U = result.utilisation if result.status != "NO LOAD" else _NONE
    title = job.result.girder.method.title
    table: list[list[Cell]] = [
        list(HEADINGS),
        ["verdict", "Girder", start, end, "", U, 1.0, "", U, result.status, title, note],
    ]
    ranked = sorted(
        zip(job.result.findings, result.checks, strict=True),
        key=lambda pair: (
            id(pair[0]) not in worst,
            ("FAIL", "PASS", NOT_CHECKED).index(pair[1].status),
            pair[0].rule,
            -(pair[1].utilisation or 0) if id(pair[0]) in worst else 0,
        ),
    )
    for _, one in ranked:
        numbers = [_number(one.demand), _number(one.resistance), one.unit, _number(one.utilisation)]
        table.append(
            [one.check, one.place, *one.x, one.combination, *numbers, one.status, one.clause, one.note]
        )
    return table


def _forces(block: Given, name: Given) -> Answer:
    from xlgirder.girder.report.data import named_envelope

    wanted, job = single(name, "name"), _job(block)
    # Excel makes a number of the name 6.10.
    if wanted == 6.1:
        text = "6.10"
    elif isinstance(wanted, float):
        text = f"{wanted:g}"
    else:
        text = str(wanted or "")
    envelope, units = named_envelope(job.result.effects, text.strip()), job.data.units
    kinds = {"x": "x", "V": "force", "M": "moment", "w": "deflection"}
    columns = {f"{key} ({units[kinds[key[0]]]})": values for key, values in vars(envelope).items()}
    filled = [values or [_NONE] * len(envelope.x) for values in columns.values()]
    return [list(columns), *map(list, zip(*filled, strict=True))]


def _design(block: Given) -> Answer:
    job = _job(block)
    if job.designed and job.result.status == "FAIL":
        raise InputError(job.designed.summary)
    width = max(map(len, job.data.girder))
    table: list[list[Cell]] = [["" if entry is None else entry for entry in row] for row in job.data.girder]
    for row in table:
        row += [""] * (width - len(row))
    return table


def _lines(block: Given) -> list[str]:
    """Return the lines of MEMBER_NOTES for the girder that the input range `block` describes.

    They give what was not checked, a summary of any sizes that were designed, the cells that were not read, and the
    warnings and notes. If the girder cannot be checked, the only line is the reason.
    """
    try:
        result = _job(block).data
    except InputError as error:
        return [f"Error: {error}"]
    found = [f"Not checked: {'; '.join(result.not_checked)}."]
    found += [result.design.summary] if result.design else []
    found += [f"Not read: {', '.join(result.not_read)}."] if result.not_read else []
    return [
        *found,
        *(f"Warning: {text}" for text in result.warnings),
        *(f"Note: {text}" for text in result.notes),
    ]


def _notes(block: Given) -> Answer:
    return [[part] for line in _lines(block) for part in textwrap.wrap(line, _LONGEST)]


_BLOCK = Argument(
    BLOCK,
    "The range that describes the girder: the tables Setup, Supports, Sections, Restraints, Stiffeners and Loads, "
    "one under another, each below its title.",
)
_ROWS: tuple[tuple[float | str, ...], ...] = (
    ("Setup",),
    ("code", "en1993"),
    ("self weight", "no"),
    ("Supports",),
    ("x",),
    (0,),
    (20,),
    ("Sections",),
    ("hw", "tw", "bf", "tf", "fy"),
    (800, 12, 300, 25, 235),
    ("Loads",),
    ("action", "w"),
    ("design", 30),
)
_EXAMPLE = tuple((*row, *[None] * (5 - len(row))) for row in _ROWS)
_OPEN = tuple(
    (*row, *[None] * (5 - len(row)))
    for row in (
        *_ROWS[:9],
        (800, 12, 300, "auto", 235),
        ("Restraints",),
        ("x", "to", "spacing"),
        (0, 20, "continuous"),
        *_ROWS[10:12],
        ("design", 36),
    )
)
_BY_HAND = "By hand: wL²/8 = 1500 kNm, against a plastic moment of 1905.3 kNm"
WORKSHEET_FUNCTIONS = (
    WorksheetFunction(
        "MEMBER_UTILISATION",
        "Utilisation of a whole girder, from its description and its loads. Above 1 it fails. MEMBER_NOTES says "
        "what was not checked, and why there is an error.",
        (_BLOCK,),
        "The design code that the block names",
        Example((_EXAMPLE,), 0.78728, _BY_HAND, tolerance=1e-4),
        _utilisation,
        _lines,
    ),
    WorksheetFunction(
        "MEMBER_CHECKS",
        "A whole girder's checks as a table, with the place, combination, demand, resistance and clause of each. "
        "The verdict comes first, then each check at its worst place, and then the other places.",
        (_BLOCK,),
        "Each row names its clause",
        Example((_EXAMPLE,), 1500, _BY_HAND, tolerance=1e-4, at=(2, 5)),
        _checks,
        _lines,
    ),
    WorksheetFunction(
        "MEMBER_FORCES",
        "The greatest and least shear, moment and deflection along a whole girder, as a table to chart: x, V_max, "
        "V_min, M_max, M_min, w_max and w_min. Sagging and downward deflection are positive.",
        (
            _BLOCK,
            Argument(
                "name",
                'Optional. "strength" (the default) for all design combinations; an action such as "dead", without '
                "its factor; or a combination as MEMBER_CHECKS names it.",
                optional=True,
            ),
        ),
        "Elastic beam theory",
        Example((_EXAMPLE,), 300, "By hand: wL/2 = 300 kN", at=(1, 1)),
        _forces,
    ),
    WorksheetFunction(
        "MEMBER_DESIGN",
        "A whole girder's block, with the lightest plates, stiffeners and welds that pass in place of each auto. "
        "It is an error if nothing in the stock passes, and MEMBER_NOTES then says why.",
        (_BLOCK,),
        "The design code that the block names",
        Example(
            (_OPEN,),
            25,
            "By hand: flanges of 20 mm give a plastic moment of 1607 kNm, and 25 mm give 1905, for 1800",
            at=(12, 5),
        ),
        _design,
        _lines,
    ),
    WorksheetFunction(
        "MEMBER_NOTES",
        "What was not checked in a whole girder, with its warnings and notes, as a column of text. If the block "
        "gives an error, this names the cell at fault and the remedy.",
        (_BLOCK,),
        "The design code that the block names",
        Example(
            ((("Setup", None), ("self weight", "no")),),
            "Error: The Setup names no code. Add a row named code, with one of these values: en1993, aisc, aashto.",
            "A block with no code",
            at=(0, 0),
        ),
        _notes,
    ),
)
