"""One girder, and reading tables of its forces. It is 26 m long, on supports at 0 and 20 m, under 100 kN/m."""

import csv

import numpy as np
from openpyxl import Workbook

from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.schedule.panels import Settings
from xlgirder.tables.records import Reading

SECTION = {"hw": "1500", "tw": "10", "bf": "400", "tf": "30", "fy": "355"}
#: The start and length of each member.
MEMBERS = ((0, 12), (12, 8), (20, 6))
NODES = np.array([0, 12, 20, 26.0])
#: The least and greatest shear and moment in each member, by statics.
SHEARS, MOMENTS = [[-290, -1090, 0], [910, -290, 600]], [[0, -1800, -1800], [4140.5, 3720, 0]]


def statics(member, share, factor=1):
    """The station in a member, numbered from 0, and the shear and sagging moment there."""
    start, length = MEMBERS[member]
    x = start + share * length
    V, M = (910 - 100 * x, 910 * x - 50 * x**2) if member < 2 else (100 * (26 - x), -50 * (26 - x) ** 2)
    return share * length, factor * V, factor * M


def stations(factor=1):
    return [(member, *statics(member, n / 4, factor)) for member in range(3) for n in range(5)]


def write(folder, rows=None, **sheets):
    """A CSV of these rows, or a workbook of these sheets."""
    if rows:
        with (folder / "forces.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return folder / "forces.csv"
    book = Workbook()
    book.remove(book.active)
    for title, content in sheets.items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    book.save(folder / "forces.xlsx")
    return folder / "forces.xlsx"


def read(path, *members, renames=None, supports=(), stiffeners=(), section=SECTION, **more):
    settings = Settings(more.pop("method", "en1993"), values=section, cases=more.pop("cases", ()))
    reading = Reading(more.pop("sheet", None), renames=renames or {})
    forces = Forces(path, reading, settings, members=members, **more)
    forces.complete(supports, stiffeners)
    return forces


def extremes(lines, nodes=NODES):
    found = np.array([line.extremes(nodes) for line in lines])
    return np.array([found[:, 0].min(axis=0), found[:, 1].max(axis=0)])


def is_the_girder(forces, V=1, M=1, nodes=NODES):
    """Return whether these are the example girder's forces, once the given signs or scales are allowed for."""
    expected = (np.sort(V * np.array(SHEARS), axis=0), np.sort(M * np.array(MOMENTS), axis=0))
    found = (extremes(forces.shears, nodes), extremes(forces.moments, nodes))
    assert np.allclose(found, expected, atol=0.01, rtol=1e-5), found
    return True
