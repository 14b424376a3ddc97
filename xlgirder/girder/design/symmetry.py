"""Whether a girder and its forces are the same from either end."""

from collections.abc import Iterable, Sequence

import numpy as np

from xlgirder.calc.entries import Numbers
from xlgirder.girder.effects import Effects, resampled, with_stations
from xlgirder.girder.model import Girder, Stiffener

#: Forces are alike if they differ by no more than this share of the greatest.
_ALIKE = 2e-4


def mirrored(girder: Girder, x: float) -> float:
    """Return the position that is as far from the right end as `x` is from the left."""
    return round(girder.start + girder.end - x, 9)


def _pair_off(girder: Girder, things: Iterable[tuple[float, float, object]]) -> bool:
    """Return whether each (start, end, value) in `things` has an equal at its mirror image along the girder."""
    found = [(round(start, 6), round(end, 6), what) for start, end, what in things]
    images = ((round(mirrored(girder, b), 6), round(mirrored(girder, a), 6), what) for a, b, what in found)
    return all(image in found for image in images)


def _envelope_is_even(x: Numbers, values: Numbers) -> bool:
    """Return whether the envelope of a force over all load cases is the same from either end of the girder."""
    if not values.size:
        return True
    both = with_stations(x, x[0] + x[-1] - x)
    extremes = resampled(np.array([values.max(axis=0), values.min(axis=0)]), x, both)
    images = resampled(extremes[:, ::-1, ::-1], both[0] + both[-1] - both[::-1], both)
    return bool(np.abs(extremes - images).max() <= _ALIKE * np.abs(extremes).max())


def _is_even(effects: Effects) -> bool:
    """Return whether the envelopes of the moment and of the size of the shear are the same from either end."""
    shears = [effects.V, *(values for name, values in effects.service.items() if name.startswith("V"))]
    return _envelope_is_even(effects.x, effects.M) and all(
        _envelope_is_even(effects.x, np.abs(V).max(axis=0, keepdims=True)) for V in shears
    )


def is_symmetric(girder: Girder, effects: Effects, stiffeners: Sequence[Stiffener]) -> bool:
    """Return whether the sections, supports, restraints, stiffeners and forces are all symmetric about the middle."""
    greatest = max((force.F for force in effects.forces), default=0) or 1
    kinds: list[Iterable[tuple[float, float, object]]] = [
        ((a, b, girder.sections[number].entries) for a, b, number in girder.segments),
        ((one.x, one.x, (one.length, one.fixed)) for one in girder.supports),
        ((x, x, None) for x in girder.hinges),
        (
            (one.start, one.end, one.flanges)
            for one in girder.restraints or ()
            if not _at_support(girder, *one[:2])
        ),
        ((one.x, one.x, one._replace(x=0, proposed=False)) for one in stiffeners),
        ((one.x, one.x, (round(one.F / greatest, 3), one.length, one.flanges)) for one in effects.forces),
    ]
    return all(_pair_off(girder, things) for things in kinds) and _is_even(effects)


def _at_support(girder: Girder, start: float, end: float) -> bool:
    return start == end and any(one.x == start for one in girder.supports)
