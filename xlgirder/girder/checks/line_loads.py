"""The check of a slender web under a line load that presses on a flange between stiffeners.

No code has a rule for a line load as such. EN 1993-1-5 6.3 takes closely spaced forces together, so by that code a
panel's whole line load is checked as one force. That is safe against our collapse analysis, but far too severe for a
light load on a long panel. It is therefore applied only where the load comes near to buckling the web elastically.
"""

from collections.abc import Iterator

import numpy as np

from xlgirder.calc import KN, METRE, MM
from xlgirder.calc.entries import Array, Entry, Flags, Numbers
from xlgirder.girder import steel
from xlgirder.girder.checks import running
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Trials
from xlgirder.girder.effects import compressing, rounded
from xlgirder.girder.model import FLANGES, Flange

#: A line load is heavy if it is above this share of the load that buckles the web elastically.
HEAVY = 0.6
_CODE = "en1993"


def _pressing(layout: Layout, flange: Flange) -> Numbers:
    """Return the greatest line load that presses on a flange, with the axes (1, interval between stations, end).

    It is zero along the bearing of each concentrated load, since a short line load is checked as such a load.
    """
    girder, q = layout.girder, layout.effects.heights.q
    towards_web = q[:, 0] if flange == "top" else -q[:, 2]
    found = layout.cut(towards_web.max(axis=0, initial=0)[None, :, None].repeat(2, axis=2))
    middles = (layout.x[1:] + layout.x[:-1]) / 2
    for force in layout.effects.forces:
        if force.length and not force.support:
            found[:, np.abs(middles - force.x) < force.length / girder.per_position / 2] = 0
    return found


def _of_buckling(layout: Layout, pressing: Numbers) -> Numbers:
    """Return a line load's greatest value over the load that buckles the web, with the axes (section, panel).

    The buckling load is Basler's (1961), for a flange that is free to rotate and a web with no other stress.
    """
    girder, found = layout.girder, []
    a, scale = layout.a * MM.factor(girder.system), KN.factor(girder.system) / METRE.factor(girder.system)
    sizes = zip(steel.moduli(girder), *steel.plate_sizes(girder)[:2], strict=True)
    for section, (E, hw, tw) in enumerate(sizes):
        critical = (2 + 4 * (hw / a) ** 2) * 0.904 * E * tw**3 / hw**2
        found.append(layout.greatest(pressing, section) * scale / critical)
    return np.array(found)


def unchecked(layout: Layout) -> Numbers:
    """Return each panel's line load over the load that buckles its web, if an American code leaves that unchecked.

    The values are zero by any other method, and for a table of forces, whose loads are not known.
    """
    if not (layout.details and layout.effects.analysis) or layout.girder.method.name == _CODE:
        return np.zeros(len(layout.a))
    found: Numbers = np.max([_of_buckling(layout, _pressing(layout, one)) for one in FLANGES], axis=(0, 1))
    return found


def _totals(layout: Layout, pressing: Numbers) -> Numbers:
    """Return the sum of a line load along each panel."""
    summed = np.append(0, np.cumsum(pressing[0].mean(axis=1) * np.diff(layout.x)))[layout.cells]
    return rounded(summed[layout.last] - summed[layout.first])


def heavy_line_loads(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking each panel's web under its whole line load, by EN 1993 and where that is heavy.

    The load is paired with the panel's greatest moment that compresses the loaded flange.
    """
    girder = layout.girder
    if not (layout.details and layout.effects.analysis) or girder.method.name != _CODE:
        return
    method = layout.details.load
    for flange in FLANGES:
        pressing, hogging = _pressing(layout, flange), flange == "bottom"
        if not pressing.any():
            continue
        said = (
            f"F_Ed is the whole of the panel's greatest line load on the {flange} flange, taken as closely spaced "
            f"forces by EN 1993-1-5 6.3 (R). It is checked because it exceeds {HEAVY:g} of the line load that buckles "
            "the web elastically, (2 + 4·(h_w/a)²)·0.904·E·t_w³/h_w². M_Ed is the panel's greatest moment that "
            "compresses that flange."
        )
        for section, heavy in enumerate(_of_buckling(layout, pressing) > HEAVY):
            if not heavy.any():
                continue
            remarks = (said, HOGGING) if hogging and not girder.sections[section].symmetric else (said,)
            loads = {
                "F_Ed": _totals(layout, pressing),
                "M_Ed": layout.greatest(compressing(layout.M, hogging), section),
                "ss": np.minimum(layout.a, girder.sections[section].plates.hw),
            }
            for panels, flats in running.by_panel(layout, method, section, hogging):
                shared = girder.entries(method, section, hogging) | flats.entries
                yield from _batches(layout, heavy & panels, section, shared, loads, remarks + flats.remarks)


def _batches(
    layout: Layout,
    panels: Flags,
    section: int,
    shared: dict[str, Entry],
    loads: dict[str, Numbers],
    remarks: tuple[str, ...],
) -> Iterator[Trials]:
    """Yield the inputs for the marked `panels`: one batch for those between stiffeners, and one for any without."""
    assert layout.details
    shared = shared | {"load_type": "a", "loaded_flange": "compression", "c": None, "a": None}
    for is_open in (False, True):
        at = np.flatnonzero(panels & (layout.open == is_open))
        if len(at):
            own: dict[str, Array] = {name: values[at] for name, values in loads.items()}
            if not is_open:
                own["a"] = layout.a[at]
            yield Trials(layout.details.load, layout.panels, at, shared, own, section, remarks=remarks)
