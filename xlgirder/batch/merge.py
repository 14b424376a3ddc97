"""Carrying the edits on a panel's calc sheet into that panel's rows of the latest schedule.

Each input is compared in three places: on the sheet, in the row that the sheet was made from, and in the latest
schedule. A change on the sheet alone is carried into the schedule, and a change in the schedule alone stays. A
change in both is a conflict. Its cell gets both values, so that the row is an ERROR until the user chooses.

It is also a conflict if an old copy of a sheet is put back, if an edited load case has left the schedule, or if the
moment's sign is changed without swapping unequal flanges.
"""

import re

from xlgirder.batch import steel
from xlgirder.batch.edits import (
    OPPOSITE,
    as_shown,
    converted,
    differences,
    edits_of,
    equal,
    in_use,
    system_of,
)
from xlgirder.batch.readback import Row, Sheet
from xlgirder.batch.summary import SHOWN
from xlgirder.calc.declare import PANEL, is_load
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import INCH
from xlgirder.schedule.columns import TITLES, inputs
from xlgirder.schedule.grades import RULES
from xlgirder.tables.table import text_of

#: The thickness, in mm, above which every rule lowers a grade's yield stress.
_THICK = 40.0


def _said(value: Entry) -> str:
    return f"{value:.10g}" if isinstance(value, float) else value or "blank"


def _is_hogging(row: Row) -> bool:
    moment = row.get("M_Ed")
    return isinstance(moment, float) and moment < 0


def _mirrors(row: Row, other: Row) -> bool:
    """Return whether two schedule rows have the same flanges, in size and yield stress, but the other way round.

    That is, the compression flange of each row is the tension flange of the other.
    """
    return all(equal(steel.in_use(row, name), steel.in_use(other, far)) for name, far in OPPOSITE.items())


def _is_swapped(row: Row, base: Row) -> bool:
    """Return whether one load case of a panel, `row`, has its flanges the other way round from the case `base`.

    `base` is the schedule row that the calc sheet was made from. Swapped means that the compression flange of one is
    the tension flange of the other. The flanges are matched by width, thickness and yield stress. Only if they match
    equally well both ways do the moments decide: opposite signs mean swapped.
    """
    straight = sum(equal(steel.in_use(row, name), steel.in_use(base, name)) for name in OPPOSITE)
    crossed = sum(equal(steel.in_use(row, other), steel.in_use(base, n)) for n, other in OPPOSITE.items())
    return crossed > straight if crossed != straight else _is_hogging(row) != _is_hogging(base)


def _with(row: Row, changes: Row) -> Row:
    """Return a copy of a schedule row with the values in `changes`, keeping its tension flange unless that changes.

    A blank bf_t, tf_t or fyf_t means "as the compression flange". If only the compression flange changes, the blank
    is therefore filled with the old value.
    """
    changed = row | changes
    for name in ("bf_t", "tf_t", "fyf_t"):
        value = changes.get(name, steel.in_use(row, name))
        is_alike = row.get(name) is None and equal(value, changed.get(OPPOSITE[name]))
        changed[name] = None if is_alike else value
    return changed


class Merge:
    """Merges the edits on one panel's calc sheet into `listed`, which are that panel's rows in the latest schedule.

    `rows` is the result, and `failures` has a message for each conflict and each edit that could not be merged.
    `expects_origin` is whether the run stored in each calc sheet the row that it was made from. `is_repeated` is
    whether another panel has the same id.
    """

    def __init__(self, sheet: Sheet, listed: list[Row], *, expects_origin: bool, is_repeated: bool) -> None:
        self._sheet, self.rows = sheet, [dict(row) for row in listed]
        self._is_repeated = is_repeated or bool(sheet.origin and sheet.origin.is_repeated)
        self.failures: list[str] = []
        self.remarks: list[str] = []
        self._rule = text_of(listed[0].get("grade_rule")).upper().replace(" ", "") or "EN1993"
        # The summary marks no case where its run could not replace the sheet.
        marked = next((at for at, row in enumerate(listed) if row.get("shown") == SHOWN), None)
        self._is_older = marked is None
        made_from = sheet.origin.row if sheet.origin else None
        if made_from is None and marked is not None and not expects_origin and not sheet.is_untouched:
            made_from = listed[marked]
        case = text_of(made_from.get("case")) if made_from else sheet.label[1]
        same = [at for at, row in enumerate(listed) if text_of(row.get("case")) == case]
        self._own = marked if marked in same or not same else same[0]
        if self._own is None and (len(listed) == 1 or not (made_from or case)):
            self._own = 0
        if made_from and not self._may_be_another_panel(made_from):
            self._carry(made_from)
        elif not (self._is_older and sheet.is_untouched):
            self._compare()
        self._carry_titles(made_from or {})
        if self._is_older and not self.failures:
            self.remarks.append(
                f"{sheet.place} is from an earlier run, so the newer schedule's values are used."
            )

    def _may_be_another_panel(self, made_from: Row) -> bool:
        """Return whether the calc sheet may have been made for a different panel with the same id.

        That is possible if the id is repeated or is only a row number, and the panel in `made_from`, the row that the
        sheet was made from, has other sizes or yield stresses than in the latest schedule.
        """
        row = self.rows[self._own or 0]
        base = converted(made_from, system_of(row))
        sizes = {name: base.get(name) for name in PANEL}
        is_unsure = self._is_repeated or re.fullmatch(r"row \d+", text_of(row.get("id")))
        return bool(is_unsure and differences(sizes, row, sizes))

    def _name(self, row: Row) -> str:
        return text_of(row.get("id")) + (f", case {text_of(row['case'])}" if row.get("case") else "")

    def _dispute(self, row: Row, name: str, on_sheet: Entry, reason: str) -> str:
        """Record that the schedule and the calc sheet conflict over the input `name`, and return both values as text.

        The text, such as "2100 or 1300?", goes in the schedule's cell, so that the row is an ERROR until the user
        chooses.
        """
        ours, theirs = _said(in_use(row, name)), _said(on_sheet)
        self.failures.append(
            f"Conflict in {self._name(row)}: {name} is {ours} in the schedule and {theirs} on "
            f"{self._sheet.place}. {reason} Its cell has both values: keep the right one."
        )
        return f"{ours} or {theirs}?"

    def _add_case(self, row: Row) -> None:
        self.rows.append(row | {"case": "as on the sheet"})
        self.failures.append(
            f"Conflict in {text_of(row.get('id'))}: {self._sheet.place} has loads of a case that the schedule "
            "no longer has. They are kept as the case 'as on the sheet': delete that row if it is out of date."
        )

    def _compare(self) -> None:
        """Mark each input that differs between the calc sheet and the schedule as a conflict for the user to settle.

        This is for a sheet whose original row is unknown or in doubt, so that an edit cannot be told from an older
        value.
        """
        at = self._own or 0
        row = self.rows[at]
        differing, faults = edits_of(self._sheet, row, self._rule)
        self.failures += faults
        loads = {name: differing.pop(name) for name in list(differing) if self._own is None and is_load(name)}
        reason = "The sheet's value may be an edit, or left from an older schedule."
        self.rows[at] = row | {name: self._dispute(row, name, x, reason) for name, x in differing.items()}
        if loads:
            self._add_case(self.rows[at] | loads)

    def _carry(self, made_from: Row) -> None:
        edits, faults = edits_of(self._sheet, made_from, self._rule)
        self.failures += faults
        edited = made_from | edits
        for at, row in enumerate(self.rows):
            base, now = (converted(each, system_of(row)) for each in (made_from, edited))
            changes = self._changes(row, base, now, at == self._own) if edits else {}
            if at == self._own and self._sheet.origin and not self._is_older:
                reason = "They come from different runs, and either may be the newer."
                apart = differences({name: base.get(name) for name in inputs()}, row, base | row)
                changes |= {
                    name: self._dispute(row, name, in_use(now, name), reason)
                    for name in apart
                    if name not in changes and not equal(in_use(now, name), in_use(row, name))
                }
            self.rows[at] = self._regraded(row, _with(row, changes), changes)
        if self._own is None and any(map(is_load, edits)):
            loads = converted(edited, system_of(self.rows[0]))
            kept = {name: loads.get(name) for name in inputs() if is_load(name)}
            self._add_case(self.rows[0] | kept)
        if edits:
            told = (f"{n} from {_said(in_use(made_from, n))} to {_said(x)}" for n, x in edits.items())
            self.remarks.append(f"{self._sheet.place} was edited: {', '.join(told)}.")

    def _changes(self, row: Row, base: Row, now: Row, is_own: bool) -> Row:
        """Return a dict of the new input values that a calc sheet's edits give to one of its panel's load cases, `row`.

        `base` and `now` are the sheet's inputs before and after the edits. A load changes only if `is_own` is true,
        which means that the sheet shows this load case. An input in conflict gets a text with both values.
        """
        is_swapped = _is_swapped(row, base)
        is_reversed = bool(now.get("M_Ed")) and _is_hogging(now) != _is_hogging(base)
        # Flanges that change places with the moment's sign are the same plates, so no other case changes.
        is_turned = is_reversed and _mirrors(now, base)
        changes: Row = {}
        for name in inputs():
            is_edited = not equal(steel.in_use(now, name), steel.in_use(base, name))
            if not is_edited or (not is_own and (is_load(name) or (is_turned and name in OPPOSITE))):
                continue
            there = OPPOSITE.get(name, name) if is_swapped else name
            held, new = in_use(row, there), in_use(now, name)
            if equal(held, in_use(base, name)) or equal(held, new):
                changes[there] = steel.in_use(now, name)
            elif is_own or self._own is None:
                reason = f"Both were changed from {_said(in_use(base, name))}."
                changes[there] = self._dispute(row, there, new, reason)
            else:
                self.remarks.append(
                    f"{self._name(row)} keeps its own {there} = {_said(held)}, although {name} was changed "
                    f"to {_said(new)} on {self._sheet.place}."
                )
        if is_reversed and not is_turned and "M_Ed" in changes and not _mirrors(now, now):
            reason = (
                "The flanges differ, so with the new sign you must also swap bf and tf with bf_t and tf_t."
            )
            changes["M_Ed"] = self._dispute(row, "M_Ed", now["M_Ed"], reason)
        return changes

    def _regraded(self, old: Row, new: Row, changes: Row) -> Row:
        """Return the edited schedule row `new`, with each yield stress from a grade updated for any new thickness.

        `old` is the row before the edits. A yield stress that was itself edited, and so is in `changes`, is left
        alone.
        """
        system = system_of(old)
        strengths: Row = {}
        for strength, (_, plate, column) in steel.PLATES.items():
            before, after = steel.in_use(old, plate), steel.in_use(new, plate)
            grade, stress = text_of(old.get(column)), steel.in_use(old, strength)
            if strength in changes or equal(before, after) or not isinstance(after, float):
                continue
            rules = [rule for rule in RULES if equal(steel.stress_of(grade, rule, before, system), stress)]
            if grade and rules:
                rule = self._rule if self._rule in rules else rules[0]
                # A plate too thick for its grade gets the grade itself, which is refused with the reason.
                strengths[strength] = steel.stress_of(grade, rule, after, system) or grade
            elif isinstance(before, float) and before <= _THICK / (INCH if system == "US" else 1) < after:
                self.remarks.append(
                    f"{self._name(old)}: {plate} is now {_said(after)}, and {strength} is still "
                    f"{_said(stress)}. Check that the thicker plate has that yield stress."
                )
        return _with(new, strengths)

    def _carry_titles(self, made_from: Row) -> None:
        for name in TITLES:
            shown, before = text_of(self._sheet.row.get(name)), text_of(made_from.get(name))
            if name == "element":
                shown, before = self._sheet.label[0], before.partition(", case ")[0]
            is_edit = shown != before and (bool(made_from) or not self._is_older)
            if name in self._sheet.row:
                for row in self.rows:
                    held = text_of(row.get(name))
                    if (is_edit and (held in ("", before) or not self._is_older)) or not (
                        held or self._is_older
                    ):
                        row[name] = shown or None


def unlisted_row(sheet: Sheet, name: str) -> tuple[Row, list[str]]:
    """Return a schedule row with the id `name` for a calc sheet that no summary lists.

    The second result has a message for each edit on the sheet that cannot be carried into the row.
    """
    made_from = sheet.origin.row if sheet.origin else {}
    if made_from:
        edits, faults = edits_of(sheet, made_from, "EN1993")
        row = made_from | edits | {title: sheet.row[title] for title in TITLES if title in sheet.row}
    else:
        row, faults = sheet.row | as_shown(sheet, sheet.system or "SI"), []
    return row | {
        "id": name,
        "case": sheet.label[1] or made_from.get("case"),
        "element": sheet.label[0],
    }, faults
