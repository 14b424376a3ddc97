"""The check of a slender web under a line load that presses on a flange between stiffeners.

No code has a rule for a line load as such. EN 1993-1-5 6.3 takes closely spaced forces together, so by that code the
loads on a panel are summed and checked as one force. That is safe against our collapse analysis, but too severe for a
light load. It is therefore applied only where the line load comes near to buckling the web elastically.
"""

from collections.abc import Iterator

import numpy as np

from xlgirder.calc import KN, METRE, MM
from xlgirder.calc.entries import Array, Entry, Flags, Numbers
from xlgirder.girder import steel
from xlgirder.girder.checks import running
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Indexes, Trials
from xlgirder.girder.effects import compressing, rounded
from xlgirder.girder.model import FLANGES, Flange

#: A line load is heavy if it is above this share of the load that buckles the web elastically.
HEAVY = 0.6
#: Loads are summed over no more than this many web depths, the longest panel that the collapse analysis takes.
_LONGEST = 6
#: The bearing stiffener under a load carries the line load along that load's bearing, up to this many web depths.
_CARRIED = 0.5
_CODE = "en1993"
_HOW = (
    "F_Ed is the sum of the line loads and point loads on the {} flange in this panel, over at most "
    f"{_LONGEST}·h_w, taken as closely spaced forces by EN 1993-1-5 6.3 (R). They are summed because the line load "
    f"exceeds {HEAVY:g} of the one that buckles the web elastically, (2 + 4·(h_w/a)²)·0.904·E·t_w³/h_w². F_Ed and "
    "M_Ed are each the greatest in any load case, and M_Ed compresses that flange."
)


def _towards_web(loads: Numbers, flange: Flange) -> Numbers:
    """Return the part of `loads`, whose axes are (case, level, position), that presses a flange onto the web."""
    return np.maximum(loads[:, 0] if flange == "top" else -loads[:, 2], 0)


def _pressing(layout: Layout, flange: Flange) -> Numbers:
    """Return the line load that presses on a flange, with the axes (case, interval between stations, end).

    It is zero along the bearing of a load that a bearing stiffener carries.
    """
    girder, bare = layout.girder, layout.on_bare_web
    found = layout.cut(_towards_web(layout.effects.heights.q, flange)[..., None].repeat(2, axis=2))
    middles = (layout.x[1:] + layout.x[:-1]) / 2
    for force in layout.effects.forces:
        if force.length and not force.support and force not in bare:
            length = min(force.length / girder.per_position, _CARRIED * girder.depth)
            found[:, np.abs(middles - force.x) < length / 2] = 0
    return found


def _of_buckling(layout: Layout, pressing: Numbers) -> Numbers:
    """Return a line load's greatest value over the load that buckles the web, with the axes (section, panel).

    The buckling load is Basler's (1961), for a flange that is free to rotate and a web with no other stress. A panel
    with no stiffener at one end counts as infinitely long.
    """
    girder, found = layout.girder, []
    a = np.where(layout.open, np.inf, layout.a) * MM.factor(girder.system)
    scale = KN.factor(girder.system) / METRE.factor(girder.system)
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


def _totals(layout: Layout, flange: Flange, pressing: Numbers) -> Numbers:
    """Return the greatest sum, in any load case, of the loads that press on a flange in each panel.

    They are the line load `pressing` and the point loads with no bearing stiffener, over at most `_LONGEST` web depths.
    """
    x, effects = layout.x, layout.effects
    loads, points = pressing.mean(axis=2) * np.diff(x), _towards_web(effects.heights.P, flange)
    for place in {force.x for force in layout.on_bare_web if not (force.support or force.through)}:
        cell = min(int(np.searchsorted(x, place, side="right")), len(x) - 1) - 1
        loads[:, cell] += points[:, np.abs(effects.x - place) < 1e-9].sum(axis=1)
    summed = np.pad(np.cumsum(loads, axis=1), ((0, 0), (1, 0)))
    at_stiffeners = summed[:, layout.cells]
    whole = (at_stiffeners[:, layout.last] - at_stiffeners[:, layout.first]).max(axis=0)
    onward = np.max([np.interp(x + _LONGEST * layout.girder.depth, x, one) - one for one in summed], axis=0)
    return np.minimum(rounded(whole), layout.greatest(np.column_stack([onward[:-1], onward[1:]])[None]))


def heavy_line_loads(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking each panel's web under the sum of its loads, by EN 1993, if a line load is heavy.

    The sum is paired with the panel's greatest moment that compresses the loaded flange.
    """
    girder = layout.girder
    if not (layout.details and layout.effects.analysis) or girder.method.name != _CODE:
        return
    method = layout.details.load
    for flange in FLANGES:
        pressing, hogging = _pressing(layout, flange), flange == "bottom"
        for section, heavy in enumerate(_of_buckling(layout, pressing) > HEAVY):
            if not heavy.any():
                continue
            remarks: tuple[str, ...] = (_HOW.format(flange),)
            if hogging and not girder.sections[section].symmetric:
                remarks += (HOGGING,)
            loads = {
                "F_Ed": _totals(layout, flange, pressing),
                "M_Ed": layout.greatest(compressing(layout.M, hogging), section),
                "ss": np.minimum(layout.a, girder.sections[section].plates.hw),
                "a": layout.a,
            }
            for panels, flats in running.by_panel(layout, method, section, hogging):
                shared = girder.entries(method, section, hogging) | flats.entries
                for at, own, ends in _by_ends(layout, heavy & panels, loads):
                    told = remarks + flats.remarks
                    yield Trials(method, layout.panels, at, shared | ends, own, section, remarks=told)


def _by_ends(
    layout: Layout, panels: Flags, loads: dict[str, Numbers]
) -> Iterator[tuple[Indexes, dict[str, Array], dict[str, Entry]]]:
    """Yield the marked `panels` in two groups, each with its part of `loads` and the inputs that its panels share.

    Panels between stiffeners take load type a of EN 1993-1-5 Figure 6.1. Those with an unstiffened end take type c.
    """
    for kind, chosen in (("a", ~layout.open), ("c", layout.open)):
        if len(at := np.flatnonzero(panels & chosen)):
            own: dict[str, Array] = {name: values[at] for name, values in loads.items()}
            if kind == "c":
                del own["a"]
            yield at, own, {"load_type": kind, "loaded_flange": "compression", "c": None, "a": None}
