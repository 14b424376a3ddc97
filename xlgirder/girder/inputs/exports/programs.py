"""What each analysis program calls its columns. docs/forces.md says where each layout was taken from."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

#: The standard columns of a table of forces. A program's column with one of these roles is renamed to it.
COLUMNS = ("x", "case", "member", "length", "V_Ed", "M_Ed", "V_minor", "M_minor", "N_Ed", "T_Ed")


class Program(NamedTuple):
    """One analysis program's table: the headers that identify it, and the role of each column.

    Headers are written as `tables.headers.key` gives them, without units, and separated by spaces.

    Besides `COLUMNS`, the roles are these:
    - `group` and `alias` tell members apart, as a storey and a unique name do.
    - `step` tells one case's sets of forces apart, such as Max and Min.
    - `side` is Before or After a station, and `order` numbers the rows of a member.
    - `part` is a place in a member where there is no station, and `compound` has a member, a part and a case.
    - `kind` shows whether a case is a combination, and `harmless` columns change no check.

    If a table has several headers of one role, the first listed is used and the others are ignored. For `case` and
    `member`, the others fill its blanks, and for `step` they all count.
    """

    name: str
    #: A table is this program's if it has at least one header from each of these lists.
    marks: tuple[str, ...]
    roles: Mapping[str, str]
    #: Whether the table's members are whole girders side by side, which must not be joined end to end.
    parallel: bool = False

    def fits(self, keys: Collection[str]) -> bool:
        """Return whether a table with the headers `keys` is this program's: it has one from each list in `marks`.

        The headers must already be simplified by `tables.headers.key`, and have no units.
        """
        return all(any(one in keys for one in mark.split()) for mark in self.marks)


_STATIONS = "x station sectionat dist distance position location locationx dx"
_CSI = {
    "case": "outputcase loadcase/combo loadcase load combo case",
    "step": "steptype stepnum stepnumber steplabel",
    "kind": "casetype",
    "V_Ed": "v2",
    "M_Ed": "m3",
    "V_minor": "v3",
    "M_minor": "m2",
    "N_Ed": "p",
    "T_Ed": "t",
}
_CSI_FORCES = "v2 v3 m2 m3"
_BRIDGE_STATIONS = "girderdistance girderdist distance layoutlinedistance station"
_Y_IS_STRONG = {"V_Ed": "vz", "M_Ed": "my", "V_minor": "vy", "M_minor": "mz", "N_Ed": "n nx", "T_Ed": "mx mt"}
_ROBOT_POINTS = "bar/point/case member/point/case bar/point/case/mode member/point/case/mode"
ROBOT_NODES = "bar/node/case member/node/case bar/node/case/mode member/node/case/mode"

#: Headers that may mean other things, and so stand for a force only in a table that has no other column for it.
SECOND_NAMES = {
    "V": "sf q vz vy fv vx sfd querkraft",
    "M": "bm my mz mx bmd bending biegemoment",
}

PROGRAMS = (
    Program(
        "CSiBridge",
        ("bridgeobj girder loctype", _BRIDGE_STATIONS, _CSI_FORCES),
        _CSI
        | {
            "x": _BRIDGE_STATIONS,
            "member": "girder",
            "group": "bridgeobj",
            "side": "loctype",
            "harmless": "sectcutnum",
        },
        parallel=True,
    ),
    Program(
        "SAP2000 or ETABS",
        ("station loc", _CSI_FORCES),
        _CSI
        | {
            "x": "station loc",
            "member": "frame beam label column brace",
            "group": "story",
            "alias": "uniquename",
            "harmless": "frameelem element elemstation location",
        },
    ),
    Program(
        "STAAD",
        ("l/c", "fy fz mz sheary shearz momentz"),
        {
            "x": f"{_STATIONS} d",
            "member": "beam member",
            "case": "l/c",
            "V_Ed": "fy sheary",
            "M_Ed": "mz momentz",
            "V_minor": "fz shearz",
            "M_minor": "my momenty",
            "N_Ed": "fx axial axialforce",
            "T_Ed": "mx torsion momentx",
        },
    ),
    Program(
        "MIDAS",
        ("elem", "part", "sheary shearz momenty momentz"),
        {
            "part": "part",
            "length": "length",
            "member": "elem",
            "case": "load",
            "step": "component stage step time/step",
            "V_Ed": "shearz",
            "M_Ed": "momenty",
            "V_minor": "sheary",
            "M_minor": "momentz",
            "N_Ed": "axial",
            "T_Ed": "torsion",
            "harmless": "index",
        },
    ),
    Program(
        "SAF",
        ("sectionat", "vz vy my mz"),
        _Y_IS_STRONG
        | {
            "x": "sectionat",
            "member": "member memberrib",
            "case": "loadcombination loadcase",
            "kind": "resultfor",
            "order": "index",
            "harmless": "resulton combinationkey",
        },
    ),
    Program(
        "RFEM",
        ("memberno", _STATIONS, "vz vy", "my mz"),
        _Y_IS_STRONG | {"x": _STATIONS, "member": "memberno", "harmless": "nodeno"},
    ),
    Program(
        "Robot",
        (_ROBOT_POINTS + " " + ROBOT_NODES, "fz fy", "my mz"),
        _Y_IS_STRONG
        | {"compound": _ROBOT_POINTS, "length": "length", "V_Ed": "fz", "V_minor": "fy", "N_Ed": "fx"},
    ),
    Program(
        "FEM-Design",
        ("id", "x", "tz ty", "my mz"),
        _Y_IS_STRONG
        | {"x": "x", "member": "id", "case": "case comb", "V_Ed": "tz", "V_minor": "ty", "T_Ed": "mt mtsv"},
    ),
    Program("y and z axes", (_STATIONS, "vz", "my"), _Y_IS_STRONG | {"x": _STATIONS}),
    Program(
        "PyNite",
        (_STATIONS, "fy vy shearfy", "mz momentmz"),
        {
            "x": _STATIONS,
            "case": "combo comboname",
            "V_Ed": "fy vy shearfy",
            "M_Ed": "mz momentmz",
            "V_minor": "fz vz shearfz",
            "M_minor": "my momentmy",
            "N_Ed": "fx axial",
            "T_Ed": "mx torque",
            "harmless": "dy dz deflection",
        },
    ),
    Program("PyCBA", ("x", "m", "v", "r", "d"), {"harmless": "r d"}),
    Program(
        "PyCBA",
        ("x", "vcommax vcommin mcovmax mcovmin"),
        {"harmless": "vcommax vcommin mcovmax mcovmin"},
    ),
)
