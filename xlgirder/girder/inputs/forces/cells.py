"""Turning a table's shear and moment diagrams into `Effects`: the forces in each short cell of the girder's length."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.checks.lateral import lengths
from xlgirder.girder.effects import Effects, Force, Heights, Notes, cleaned, rounded, with_stations
from xlgirder.girder.inputs.forces import inference
from xlgirder.girder.inputs.forces.diagrams import Diagram
from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.girder.model import Girder
from xlgirder.methods.codes.details.by_code import DETAILS

#: Each span is cut into at least this many cells, so that each shear is paired with the moment at the same place.
_IN_A_SPAN = 100
#: A stiffener this near a force, in web depths, stands under it.
_UNDER = 1 / 50
#: A length between restraints counts as unloaded if its moment departs from a straight line by less than this share.
_UNLOADED = 0.01


class _Cases(NamedTuple):
    names: list[str]
    V: Numbers
    M: Numbers
    concurrent: Flags


def _in_cells(lines: Sequence[Diagram], x: Numbers) -> Numbers:
    """Return each diagram's value at both ends of each interval of `x`, with the axes (diagram, interval, end)."""
    inner = x[:-1, None] + np.diff(x)[:, None] * [0.25, 0.75]
    found: Numbers = np.array([np.interp(inner, *line) for line in lines]) @ [[1.5, -0.5], [-0.5, 1.5]]
    return found


def _bounds(lines: Sequence[Diagram], x: Numbers) -> list[Numbers]:
    if len(lines) < 2:
        return [_in_cells(lines, x)[0] if lines else np.zeros((len(x) - 1, 2))]
    values = _in_cells(lines, x)
    return [values.max(axis=0), values.min(axis=0)]


def _cases(forces: Forces, x: Numbers, sagging: int) -> _Cases:
    """Return each load case's shear and moment at both ends of each interval of `x`, with sagging positive.

    `sagging` is the table's sign for a sagging moment. An envelope gives a case for each pairing of its upper or
    lower shear with its upper or lower moment.
    """
    rows = [
        (case.name, V * (case.slope * sagging or 1), M * sagging, case.together)
        for case in forces.cases
        for V, M in product(_bounds(case.shears, x), _bounds(case.moments, x))
    ]
    names, V, M, together = zip(*rows, strict=True)
    return _Cases(list(names), cleaned(np.array(V)), cleaned(np.array(M)), np.array(together))


def _steps(V: Numbers) -> Numbers:
    """Return how far the shear falls across each station in each case, taking the shear as zero beyond the ends."""
    before, after = np.pad(V[..., 1], ((0, 0), (1, 0))), np.pad(V[..., 0], ((0, 0), (0, 1)))
    found: Numbers = before - after
    return found


def _force(girder: Girder, x: Numbers, cases: _Cases, force: inference.Force) -> Force:
    """Return a reaction or point load in the form that the checks take, with one size for each load case.

    If some case's step in shear there is at least 90% of the greatest size `force.F`, each case that is not an
    envelope is sized from its own step. Otherwise every case gets the greatest size.
    """
    at, (start, end) = int(np.abs(x - force.x).argmin()), force.piece
    before = cases.V[:, at - 1, 1] if x[at] > start else 0
    after = cases.V[:, at, 0] if x[at] < end else 0
    shown = np.abs(np.subtract(before, after)) * cases.concurrent
    sizes = np.full(len(shown), force.F)
    if shown.max() >= 0.9 * force.F:
        sizes = np.where(
            cases.concurrent, np.minimum(shown + max(force.F - shown.max(), 0), force.F), force.F
        )
    reach = min(girder.depth * _UNDER + force.play, girder.depth / 10)
    return Force(
        force.x,
        force.piece,
        rounded(sizes),
        force.length,
        force.flanges,
        force.support,
        force.through,
        reach,
        force.described,
        force.from_shear,
    )


def _loads(girder: Girder, x: Numbers, cases: _Cases) -> tuple[Numbers, Numbers]:
    """Return two arrays of the loads that each case's diagrams imply: line loads by interval, and forces by station.

    Reactions are left out. An envelope comes from no single set of loads, so it gets no line loads. It gets the point
    loads that would kink its moment diagram, keeping only those that act in the prevailing direction.
    """
    inner = ~np.isin(x, [support.x for support in girder.supports])
    q, P = (cases.V[..., 0] - cases.V[..., 1]) / np.diff(x), _steps(cases.V) * inner
    slopes = (cases.M[..., 1:] - cases.M[..., :1]) / np.diff(x)[:, None]
    kinks = _steps(slopes.repeat(2, axis=2)) * inner
    main = np.where(kinks.sum(axis=1, keepdims=True) < 0, -1, 1)
    together = cases.concurrent[:, None]
    return q * together, cleaned(np.where(together, P, main * np.maximum(main * kinks, 0)))


def _pressed(girder: Girder, framing: inference.Framing) -> Iterator[float]:
    """Yield the position of each concentrated load that presses on a flange where it has no lateral restraint."""
    near = girder.depth / 10
    loads = [(one.x, one.flanges) for one in framing.forces if not (one.support or one.through or one.pulls)]
    held = [*(girder.restraints or ()), *((one.x, one.x, ("top", "bottom")) for one in girder.supports)]
    for x, flanges in (*loads, *((x, ("top",)) for x in framing.moving)):
        if {*flanges} - {
            flange for start, end, on in held if start - near <= x <= end + near for flange in on
        }:
            yield x


def _heights(
    girder: Girder, x: Numbers, cases: _Cases, framing: inference.Framing, notes: Notes, wheels: bool
) -> Heights:
    """Return the loads that a table of forces implies, split by level: top flange, shear centre and bottom flange.

    Lateral buckling needs the levels, and a table does not give them, so they are assumed. Loads press on a flange
    wherever the top flange is held continuously, all along an unbraced length in which a concentrated load presses on
    a free flange, and everywhere if there are `wheels`. A known point load presses on a flange too, unless it hangs.
    Other loads act at the shear centre. Unless the section gives the load's height zg, "loads above the shear centre"
    is then added to `notes` as not checked.
    """
    q, P = _loads(girder, x, cases)
    on_flange, pressed = np.zeros(len(x) - 1, dtype=bool), list(_pressed(girder, framing))
    given = [section.entries.get("zg") is not None for section in girder.sections]
    said = girder.present(x)[given].sum(axis=0) > 0
    assumed = False
    if girder.restraints is not None:
        for length in lengths(girder, "top"):
            own = slice(*np.searchsorted(x, np.array([length.start, length.end]) - 1e-9))
            if wheels or not length.unbraced or any(length.start <= at <= length.end for at in pressed):
                on_flange[own] = True
            elif not said[own].all():
                M, share = cases.M[:, own, 1], (x[1:][own] - length.start) / (length.end - length.start)
                chord = cases.M[:, own.start, :1] * (1 - share) + M[:, -1:] * share
                greatest = np.abs(cases.M[:, own]).max(axis=(1, 2))
                bulges = np.abs(M - chord).max(axis=1) > _UNLOADED * greatest
                assumed |= bool(bulges.any() or (length.free_tip and greatest.any()))
    if assumed and girder.method.name in DETAILS:
        notes.lacking.append(("loads above the shear centre between restraints", "zg"))
    at_station = np.append(on_flange, False) | np.append(False, on_flange)
    for force in framing.forces:
        at_station[np.abs(x - force.x).argmin()] = not force.pulls

    def by_level(loads: Numbers, high: Flags) -> Numbers:
        return np.stack([np.maximum(loads, 0) * high, loads * ~high, np.minimum(loads, 0) * high], axis=1)

    return Heights(by_level(q, on_flange), by_level(P, at_station))


def effects(
    girder: Girder,
    forces: Forces,
    framing: inference.Framing,
    sagging: int | None,
    notes: Notes,
    wheels: bool,
) -> Effects:
    """Return the shears, moments and concentrated forces that the checks take, from a table of forces.

    `sagging` is the table's sign for a sagging moment, 1 or -1, or None if that is unknown. With `wheels`, every load
    is taken to press on a flange.
    """
    lines = [*forces.shears, *forces.moments, *(line for own in forces.service.values() for line in own)]
    x = with_stations(girder.landmarks, np.unique([girder.start, *(force.x for force in framing.forces)]))
    x = with_stations(x, np.unique(np.concatenate([line.x for line in lines]).round(12)))
    x = with_stations(
        x, np.concatenate([np.linspace(*span, _IN_A_SPAN + 1) for span in girder.spans]).round(9)
    )
    cases = _cases(forces, x, sagging or 1)
    return Effects(
        x,
        cases.names,
        cases.V,
        cases.M,
        cases.concurrent,
        [_force(girder, x, cases, force) for force in framing.forces],
        _heights(girder, x, cases, framing, notes, wheels),
        framing.breaks,
        notes,
        {name: cleaned(_in_cells(own, x)) * (sagging or 1) for name, own in forces.service.items()},
        has_moments=bool(forces.moments),
        signed=sagging is not None,
    )
