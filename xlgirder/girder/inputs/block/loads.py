"""Reading the table Loads: the loads to analyse, or the point loads whose effects are in a table of forces."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from xlgirder.calc.inputs import fold, suggestion
from xlgirder.girder.inputs import description
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.rows import Extent, Row, same_place
from xlgirder.girder.model import LEVELS, PERMANENT, Load

_ACTIONS = {action: action for action in fields.ACTIONS} | {"live": "imposed"}
#: The actions that gravity causes.
_WEIGHTS = (*PERMANENT, "imposed", "roof", "snow")


def _action(row: Row, cases: dict[tuple[str, str], str]) -> tuple[str, str]:
    """Return the action and case in a row of Loads: "wind: uplift" gives ("wind", "uplift") and "dead" ("dead", "").

    `cases` records each case's first spelling, which later rows then share. Raises InputError for an unknown action,
    or for a named case of a permanent one.
    """
    written, _, case = (part.strip() for part in row.word("action").partition(":"))
    action = _ACTIONS.get(fold(written))
    if not action:
        fault = (
            f"'{written}' is not an action.{suggestion(written, _ACTIONS)}"
            if written
            else "the action is empty."
        )
        raise row.error("action", f"{fault} Give each row one of {', '.join(_ACTIONS)}.")
    if case and action in PERMANENT:
        raise row.error(
            "action",
            f"a name after the colon makes cases that exclude each other, but all {action} load acts together. "
            f"Type {action} alone, and put '{case}' in the column note.",
        )
    return action, cases.setdefault((action, fold(case)), case)


def _line_load(row: Row, w: float, extent: Extent) -> Load:
    """Return the distributed load in a row of Loads, which starts with the intensity `w`.

    With no x and 'to', it covers the whole girder. Its action, such as dead or wind, is left for the caller to fill
    in. Raises InputError for a bad row.
    """
    if name := row.first_filled("force", "moment"):
        raise row.error(name, f"this row has both a {name} and a line load. Give each its own row.")
    if row.has("bearing length"):
        raise row.error("bearing length", "only a force has a bearing length. Clear it.")
    if row.has("x") != row.has("to"):
        raise row.error(
            "to" if row.has("x") else "x",
            "a line load needs both x and 'to'. Give both, or neither for the whole girder. A concentrated load "
            "goes in the column force.",
        )
    start, end = (row.position(name, extent) for name in ("x", "to")) if row.has("x") else extent[:2]
    if end - start < same_place(extent.system):
        raise row.error("to", f"the line load runs from {start:g} to {end:g}. Make 'to' greater than x.")
    w_end = row.number("w_end")
    return Load("", start, end, w=w, w_end=w if w_end is None else w_end)


def _point_load(row: Row, extent: Extent) -> Load:
    """Return the concentrated force and moment in a row of Loads, as one `Load`.

    Its action, such as dead or wind, is left for the caller to fill in. Raises InputError for a bad row.
    """
    if row.has("w_end"):
        raise row.error(
            "w", "w_end is given, but w is empty. Type the line load at its start, even if it is 0."
        )
    if not row.has("force") and not row.has("moment"):
        raise row.error("force", "this row has no force, w or moment. Give one, or clear the row.")
    if row.has("to"):
        raise row.error(
            "to",
            "a force or a moment acts at x alone. Clear 'to'. For a line load, use the column w instead.",
        )
    if row.has("bearing length") and not row.has("force"):
        raise row.error("bearing length", "only a force has a bearing length. Clear it.")
    force, moment = (row.number(name) or 0.0 for name in ("force", "moment"))
    return Load(
        "",
        row.position("x", extent),
        force=force,
        moment=moment,
        length=row.detail("bearing length", "ss", extent),
    )


def read_actions(rows: Sequence[Row], extent: Extent, hinges: Sequence[float]) -> tuple[Load, ...]:
    """Return the loads to analyse, one for each row of the table Loads, with its action, such as dead or wind.

    Raises InputError for a bad row, such as a moment at one of the `hinges`, or an uplift case with no upward load.
    """
    found: list[Load] = []
    cases: dict[tuple[str, str], str] = {}
    for row in rows:
        row.refuse_too_many("action", "loads", len(found) + 1)
        action, case = _action(row, cases)
        w = row.number("w")
        load = _point_load(row, extent) if w is None else _line_load(row, w, extent)
        if load.moment and any(abs(load.x - x) < same_place(extent.system) for x in hinges):
            raise row.error(
                "moment", "a hinge cannot carry a moment. Move it a little, onto the side where it acts."
            )
        level = next(level for level in LEVELS if level == (row.word("flange") or "top"))
        found.append(load._replace(action=action, case=case, level=level))
    for row, load in zip(rows, found, strict=True):
        alike = (one for one in found if (one.action, one.case) == (load.action, load.case))
        if "uplift" in fold(load.case) and all(min(one.force, one.w, one.w_end) >= 0 for one in alike):
            raise row.error(
                "w" if row.has("w") else "force",
                f"the case '{load.case}' has no upward load. Loads are positive downward, so give uplift a minus "
                "sign. If it does act downward, give the case another name.",
            )
    return tuple(found)


def _cancel(one: Load, other: Load) -> bool:
    """Return whether two line loads of the same case overlap along the girder and act in opposite directions."""
    overlap = one.to is not None and other.to is not None and min(one.to, other.to) > max(one.x, other.x)
    return overlap and one.case == other.case and (one.w + one.w_end) * (other.w + other.w_end) < 0


def doubts(loads: Sequence[Load]) -> Iterator[str]:
    """Yield a warning for each likely slip in the loads, such as dead load that acts upward."""
    if not loads:
        yield "The girder has no load but its own weight."
    winds = [load for load in loads if load.action == "wind"]
    if any(_cancel(*pair) for pair in combinations(winds, 2)):
        yield (
            "Wind loads of opposite sign lie on the same length, and are added. If they are two cases, name them, "
            "as in wind: pressure and wind: uplift."
        )
    for action in _WEIGHTS:
        own = [load for load in loads if load.action == action]
        if sum(one.force + (one.w + one.w_end) / 2 * ((one.to or 0.0) - one.x) for one in own) < 0:
            yield f"The {action} load acts upward as a whole. Loads are positive downward, so check their signs."
        if len(cases := list(dict.fromkeys(load.case for load in own if load.case))) > 1:
            yield (
                f"The {action} cases {', '.join(cases)} exclude each other, so they are never added. If they act "
                f"together, type {action} alone in each row."
            )


def read_pressing(rows: Sequence[Row], extent: Extent) -> tuple[description.Load, ...]:
    """Return the concentrated loads that press on a flange, for a girder that has a table of forces."""
    found: list[description.Load] = []
    for row in rows:
        row.refuse_too_many("x", "loads", len(found) + 1)
        if name := row.first_filled("to", "w", "w_end", "moment"):
            raise row.error(
                name,
                "with a table of Forces, Loads lists only the concentrated loads that press on a flange. Clear "
                "this row. To have the loads analysed instead, give every load an action and remove the Forces.",
            )
        if row.word("flange") == "centre":
            raise row.error(
                "flange",
                "with a table of Forces, a load must press on a flange, not the centre. Choose top or bottom.",
            )
        load = description.Load(row.position("x", extent), row.number("bearing length"), row.number("force"))
        found.append(load._replace(flange="bottom") if row.word("flange") == "bottom" else load)
    return tuple(found)
