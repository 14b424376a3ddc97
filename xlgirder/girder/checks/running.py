"""Leaves a longitudinal stiffener out of a panel's checks unless it runs the panel's whole length."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.entries import Entry, Flags
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.model import DEPTHS, Section, taken_by

_SIZES = ("long_h", "long_t", "long_sides")
_CUT_SHORT = "A longitudinal flat stops or changes size between stiffeners here, so it is not counted."


class Running(NamedTuple):
    """The changes to a section's inputs that leave out any longitudinal stiffener which stops within the panel.

    `remarks` tells the checker if a stiffener was left out.
    """

    entries: dict[str, Entry]
    remarks: tuple[str, ...]


def _has(other: Section, own: Section, y: float) -> bool:
    """Return whether the section `other` has a longitudinal stiffener at depth `y`, of the same size as in `own`."""
    return y in other.levels and all(other.entries.get(name) == own.entries.get(name) for name in _SIZES)


def _whole(layout: Layout, section: int) -> Flags:
    """Return whether each longitudinal stiffener runs the whole of each panel, with the axes (stiffener, panel)."""
    sections, holding = layout.girder.sections, np.array(layout.holding)
    own = sections[section]
    lacking = np.array([[not _has(other, own, y) for other in sections] for y in own.levels])
    found: Flags = ~(lacking @ holding)
    # A symmetric section is checked for one sense of moment only, so it must stay symmetric.
    return found & found[::-1] if own.symmetric else found


def _only(own: Section, method: Method, kept: Flags, hogging: bool) -> Running:
    """Return the changes to a section's calc sheet inputs that keep only the longitudinal stiffeners marked in `kept`.

    If any is left out, a remark for the calc sheet says so.
    """
    if kept.all():
        return Running({}, ())
    given, in_order = own.under(hogging), kept[::-1] if hogging else kept
    levels = [given[name] for name, keep in zip(DEPTHS, in_order, strict=False) if keep]
    entries: dict[str, Entry] = dict.fromkeys(DEPTHS if levels else (*DEPTHS, "long_h", "long_t"))
    return Running(taken_by(method, entries | dict(zip(DEPTHS, levels, strict=False))), (_CUT_SHORT,))


def _takes_flats(layout: Layout, method: Method, section: int) -> bool:
    return bool(layout.girder.sections[section].levels) and DEPTHS[0] in method.inputs


def by_panel(layout: Layout, method: Method, section: int, hogging: bool) -> Iterator[tuple[Flags, Running]]:
    """Yield a pair for each set of panels through which the same longitudinal stiffeners run from end to end.

    The pair is a mask of those panels, and the changes to the section's calc sheet inputs that leave out its other
    longitudinal stiffeners.
    """
    if not _takes_flats(layout, method, section):
        yield np.ones(len(layout.a), dtype=bool), Running({}, ())
        return
    whole = _whole(layout, section)
    for kept in np.unique(whole, axis=1).T:
        yield (kept == whole.T).all(axis=1), _only(layout.girder.sections[section], method, kept, hogging)


def throughout(layout: Layout, method: Method, section: int, hogging: bool, panels: Flags) -> Running:
    """Return the changes to a section's inputs that keep only the longitudinal stiffeners running through all `panels`.

    `panels` is a mask. The changes also set the panel length `a` to that of the longest of them. There are no changes
    if the section has no longitudinal stiffeners, or if the method takes none.
    """
    if not _takes_flats(layout, method, section):
        return Running({}, ())
    # A section beside a force on a stiffener may lie in the other panel alone.
    own = panels & layout.holding[section]
    panels = own if own.any() else panels
    kept = np.asarray(_whole(layout, section)[:, panels].all(axis=1))
    entries, remarks = _only(layout.girder.sections[section], method, kept, hogging)
    a = None if layout.open[panels].any() else float(layout.a[panels].max())
    return Running(entries | {"a": a}, remarks)
