"""The checks of wheels that run on the top flange: the web and welds under them, and their sideways force."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.calc import MM, MM4
from xlgirder.calc.entries import Array, Numbers
from xlgirder.calc.units import figure
from xlgirder.girder.checks import running
from xlgirder.girder.checks.bearings import NO_LENGTH, Bearing
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Finding, Indexes, Place, Trials, compared, left_out, undominated
from xlgirder.girder.effects import Force, Wheels, compressing, rounded
from xlgirder.girder.model import Girder, Vehicle, size
from xlgirder.methods.codes import sideways
from xlgirder.methods.codes.details import rails
from xlgirder.methods.codes.details.by_code import Details

SIDEWAYS_DEFLECTION = "sideways deflection"
#: The default limit on a runway's sideways deflection by each code. 600 allows span/600.
_LIMITS = {"en1993": 600, "aisc": 400}


def bearing_length(girder: Girder, details: Details, vehicle: Vehicle, section: int) -> tuple[float, str]:
    """Return the length of stiff bearing under a wheel in mm or inches, and a sentence on how it was found.

    It is the vehicle's given length, or else follows from its rail, or else is the section's input `ss` or zero. The
    sentence is empty if the user gave the length.
    """
    rail, plates = vehicle.rail, girder.sections[section].plates
    if vehicle.length is not None:
        return vehicle.length, ""
    if rail is None:
        given = girder.entries(details.load, section)
        return size(given, "ss"), NO_LENGTH if given.get("ss") is None else ""
    if rail.inertia is None or girder.method.name != "en1993":
        return float(
            rails.by_height.plain(rail.height)
        ), "The bearing length is twice the rail's height, for a spread at 45° (R)."
    sizes = rail.inertia, rail.height, rail.foot, plates.bf_top, plates.tf_top, plates.tw
    how = (
        "The bearing length is 3.25·(I_rf/t_w)^(1/3) − 2·t_f under a loose rail, by EN 1993-6 5.7.1 and 6.5.2 (R). "
        f"I_rf is the rail's {figure(rail.inertia)} {MM4.label(girder.system)} plus the second moment of area of the "
        f"flange over a width of {figure(min(rail.foot + rail.height + plates.tf_top, plates.bf_top))} "
        f"{MM.label(girder.system)}."
    )
    return round(float(rails.by_stiffness(*sizes)), 3), how


class _Rows(NamedTuple):
    """Wheel loads to check, each with its shear, moment, position and load case."""

    F: Numbers
    V: Numbers
    M: Numbers
    x: Numbers
    cases: Indexes


class _Wheel(Bearing):
    """Builds the checks of the web and its welds under a wheel that stands at each station of one length of girder.

    The rules for the whole length, such as those for a load near an end, are those that apply at the position of
    `force`.
    """

    def __init__(
        self,
        layout: Layout,
        details: Details,
        force: Force,
        place: Place,
        rows: _Rows,
        remarks: tuple[str, ...],
    ) -> None:
        super().__init__(layout, details, force, place)
        self._rows, self._remarks = rows, remarks

    def _beside_it(self) -> tuple[Numbers, Numbers]:
        return self._rows.V, self._rows.M[None]

    def _groups(self) -> Iterator[tuple[Numbers, float, tuple[str, ...]]]:
        yield self._rows.F, self.force.length or 0.0, self._remarks

    def checks(self) -> Iterator[Trials]:
        for trials in self.on_web():
            yield trials._replace(cases=self._rows.cases[trials.cases], x=self._rows.x[trials.cases])


def _zones(layout: Layout) -> Iterator[tuple[slice, float, tuple[float, float]]]:
    """Yield each length of girder over which the same rules hold for checking the web under a wheel.

    The lengths end at stiffeners, changes of section and the like, and one depth from each end or hinge. Each item is
    a slice of the intervals between stations, the position at which to decide the rules, and the positions of the
    hinges or girder ends on either side.
    """
    girder, x = layout.girder, layout.x
    reach = max(section.overall_depth for section in girder.sections) / girder.per_position
    for start, end in girder.pieces:
        places = np.clip([*girder.landmarks, *layout.nodes, start + reach, end - reach], start, end)
        for first, last in pairwise(np.unique(np.searchsorted(x, places - 1e-9)).tolist()):
            # The rules for an end are the more severe, and most so at the end itself.
            inset = 1e-6 * (x[last] - x[first])
            nearest = x[first] + inset if x[first] - start < end - x[last] else x[last] - inset
            yield slice(first, last), float(nearest), (start, end)


def _rows(layout: Layout, wheels: Sequence[Wheels]) -> list[Numbers]:
    """Return four arrays for checking the web under these wheels: the wheel's load, shear, moment and load case number.

    Each has the axes (loading, interval between stations, end), where a loading is one wheel in one load case or
    pattern of loads. The shear and moment are those under the wheel as it stands there.
    """
    V = layout.cut(np.concatenate([one.V for one in wheels]))
    M = layout.cut(np.concatenate([one.M for one in wheels]))
    F = np.concatenate([np.full(len(one.cases), one.F) for one in wheels])
    cases = np.concatenate([one.cases for one in wheels])
    return [np.broadcast_to(F[:, None, None], V.shape), V, M, np.broadcast_to(cases[:, None, None], V.shape)]


def _how_loaded(girder: Girder, vehicle: Vehicle, spread: float) -> str:
    """Return the calc sheet's sentence on how the design force F_Ed follows from a vehicle's wheel loads and factors.

    `spread` is the length over which close wheels are taken together, or 0 for a single wheel.
    """
    own = {"its multiplier": vehicle.factor, "its dynamic factor": vehicle.dynamic}
    factors = [f"{name} of {value:g}" for name, value in own.items() if value != 1]
    times = " and ".join([*factors, "its factor in the load case"])
    if not spread:
        return f"F_Ed is the load of one wheel of {vehicle.name}, times {times}."
    return (
        f"F_Ed is the sum of the wheels of {vehicle.name} that lie within {spread:g} {girder.unit}, times {times}. "
        "It is spread over that length."
    )


def under_wheels(layout: Layout) -> Iterator[Trials | Finding]:
    """Yield the inputs for checking the web and its welds under each wheel, at every station of each panel.

    No stiffener is counted on to carry a wheel. So by AISC, a wheel within one depth of an end takes the rules for an
    end, even beside a stiffener. A research method gives a result of "not checked" instead.
    """
    girder, details = layout.girder, layout.details
    alike: dict[tuple[Vehicle, float], list[Wheels]] = {}
    for one in layout.effects.wheels:
        alike.setdefault((one.vehicle, round(one.spread, 9)), []).append(one)
    if details is None:
        if alike:
            yield left_out(layout.whole, "the web under the wheels", "a design code")
        return
    places = np.column_stack([layout.x[:-1], layout.x[1:]])
    for (vehicle, spread), wheels in alike.items():
        F, V, M, cases = _rows(layout, wheels)
        said = _how_loaded(girder, vehicle, spread)
        for cells, x, piece in _zones(layout):
            loads, shears, moments = (rounded(values[:, cells].ravel()) for values in (F, V, M))
            rows = _Rows(
                loads,
                shears,
                moments,
                np.tile(places[cells].ravel(), len(F)),
                cases[:, cells].ravel().astype(np.intp),
            )
            panel = layout.panels[int(np.searchsorted(layout.cells, cells.start, side="right")) - 1]
            for section in np.flatnonzero(layout.present[:, cells.start]).tolist():
                ss, how = bearing_length(girder, details, vehicle, section)
                ss = max(ss, round(spread * girder.per_position, 6))
                force = Force(x, piece, rows.F, ss, ("top",), support=False, through=False, reach=-1.0)
                wheel = _Wheel(layout, details, force, panel, rows, (said, how) if how else (said,))
                wheel.sections = [section]
                yield from wheel.checks()


def on_trial(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking each candidate panel of a search for stiffener positions under the wheels.

    Each vehicle's heaviest wheel is taken with the panel's greatest sagging moment. Only EN 1993 has such a check,
    since its resistance depends on the panel's length.
    """
    girder, details = layout.girder, layout.details
    if details is None or "load_type" not in details.load.inputs:
        return
    for vehicle in dict.fromkeys(one.vehicle for one in layout.effects.wheels):
        F, _, M, _ = _rows(
            layout, [one for one in layout.effects.wheels if one.vehicle == vehicle and not one.spread]
        )
        for section, present in enumerate(layout.holding):
            at, entries = np.flatnonzero(present), girder.entries(details.load, section)
            entries |= {"F_Ed": float(F.max()), "ss": bearing_length(girder, details, vehicle, section)[0]}
            own: dict[str, Array] = {
                "a": layout.a[at],
                "M_Ed": layout.greatest(compressing(M, False), section)[at],
            }
            yield Trials(details.load, layout.panels, at, entries, own, section)


def sideways_force(layout: Layout) -> Iterator[Trials | Finding]:
    """Yield the inputs for checking each panel's cross-sections under vertical and sideways bending together.

    The sideways moment at a section is the greatest under any position of the vehicle. `lateral_buckling` checks the
    same moment together with buckling.
    """
    girder, effects = layout.girder, layout.effects
    if effects.M_z is None:
        return
    method = sideways.SECTIONS.get(girder.method.name)
    if method is None or not effects.has_moments:
        yield left_out(layout.whole, sideways.SECTION, "the moments" if method else "the code en1993 or aisc")
        return
    across, places = layout.cut(effects.M_z), np.column_stack([layout.x[:-1], layout.x[1:]])
    for place, (first, last) in zip(layout.panels, pairwise(layout.cells.tolist()), strict=True):
        for section in np.flatnonzero(layout.present[:, first:last].any(axis=1)).tolist():
            cells = first + np.flatnonzero(layout.present[section, first:last])
            M_z, x = rounded(across[:, cells].ravel()), places[cells].ravel()
            for hogging in (False, True):
                M = rounded(compressing(layout.M[:, cells], hogging).ravel())
                if not M_z.any() or (hogging and not M.any()):
                    continue
                rows = undominated(M, M_z)
                # Unless the sign of a sagging moment is known, the top flange is taken to be in compression.
                flange = "tension" if hogging and effects.signed else "compression"
                flats = running.throughout(layout, method, section, hogging, layout.starts == place.start)
                yield Trials(
                    method,
                    [place],
                    np.zeros(len(rows), np.intp),
                    girder.entries(method, section, hogging) | flats.entries | {"loaded_flange": flange},
                    {"M_Ed": M[rows], "M_z": M_z[rows]},
                    section,
                    rows // len(x),
                    (HOGGING,) if hogging and not girder.sections[section].symmetric else (),
                    x=x[rows % len(x)],
                )


def sideways_deflection(layout: Layout) -> Iterator[Finding]:
    """Yield the check of the top flange's sideways deflection in each span, under each vehicle with a sideways force.

    An overhang counts as a span of twice its length, and is not checked if it is shorter than the web's depth.
    """
    girder, effects, held = layout.girder, layout.effects, {one.x for one in layout.girder.supports}
    for sway in effects.sways:
        limit = sway.vehicle.lateral_limit or _LIMITS.get(girder.method.name)
        if effects.analysis is None or limit is None:
            needs = "a lateral limit" if effects.analysis else "the loads in place of a table of forces"
            if effects.analysis or sway.vehicle.lateral_limit:
                yield left_out(layout.whole, SIDEWAYS_DEFLECTION, needs)
            continue
        for number, (start, end) in enumerate(girder.spans, 1):
            overhang = not {start, end} <= held
            w = sway.w[(start <= effects.x) & (effects.x <= end)].max()
            if overhang and end - start < girder.depth:
                continue
            allowed = (end - start) * girder.per_position * (2 if overhang else 1) / limit
            place = Place(f"D{number}", start, end, "span", "overhang" if overhang else "span")
            clause = f"{'2 × overhang' if overhang else 'Span'}/{limit:g}"
            check = compared(SIDEWAYS_DEFLECTION, float(w), allowed, MM.label(girder.system), clause)
            yield Finding(place, check, case=sway.vehicle.name)
