"""Finding the strongest mechanism: Evans, Porter and Rockey, section 4.4.

A trial is a guess at three unknowns: the tension field's angle θ and the two flanges' hinge distances. Equilibrium
(eqs 15 to 23) gives every force directly, which leaves the yield condition of each flange (eq 14). The trials that meet
both conditions lie on a curve, and the answer is the point of that curve with the greatest shear. At high moment the
curve doubles back in θ beside that point, so the paper's iteration at a fixed angle oscillates. Here Newton's method
takes the shortest step to the curve in all three unknowns, and the search runs along the curve itself. A field of
negative width, or a flange above yield, is no solution.

An array of trials has the axes (unknown, candidate, panel).
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Value, compiled, minimum, sin, sqrt
from xlgirder.methods.cardiff import mechanism
from xlgirder.methods.cardiff.mechanism import Chord, Hinge, Web

#: A trial is accepted when its total error in the flanges' yield conditions (eq 14) is within this.
_TOLERANCE = 1e-9
#: Bounds on the three unknowns. The least angle is a multiple of the diagonal's slope θ_d, since a flatter field acts
#: as a tie along the girder and not as a shear mechanism.
_LOWEST = np.array([0.25, 0, 0])[:, None, None]
_HIGHEST = np.array([np.radians(85), np.inf, np.inf])[:, None, None]
#: The first trials, as θ/θ_d and two relative hinge distances. Three suit a low moment, and five a flange near yield.
_STARTS = np.array(
    [
        [0.3, 0.5, 0.5],
        [0.65, 0.8, 0.8],
        [1.25, 1.3, 1.3],
        [0.9, 0.05, 0.3],
        [0.9, 0.3, 0.05],
        [1.3, 0.05, 0.9],
        [1.3, 0.9, 0.05],
        [0.25, 0.5, 0.05],
    ]
).T[:, :, None]
_FIRST_STEPS = 9
#: Steps are measured against the size of each unknown plus this, so that a hinge distance can reach zero.
_LEAST_SIZE = np.array([0, 0.05, 0.05])[:, None, None]
_LONGEST_STEP = 0.7
_DELTA = 1e-5
_NUDGES = _DELTA * np.eye(3, 4, 1)[:, :, None, None]
#: The places along the curve that each round tries, in multiples of the present spacing.
_OFFSETS = np.array([[-3.0], [-2], [-1], [1], [2], [3]])
#: The first spacing, the factor by which it shrinks near a peak, and the spacing at which the search ends.
_COARSEST, _SHRINK, _FINEST = 0.15, 3.5, 2e-4
_STEPS = 3
#: A second starting trial is followed too if its strength is above this fraction of the best trial's.
_RIVAL = 0.99
_MOST_ROUNDS = 200
#: The fractions of the flanges' plastic moments that are tried in turn, until a mechanism is found.
_SHARES = 0.5 ** np.arange(10)
#: The number of panels that are searched at a time, so that their arrays stay in the processor's cache.
_CHUNK = 512


class State(NamedTuple):
    """A collapse mechanism: its shear, the angle and width of its tension field, and its two hinge distances.

    `n_c` and `n_t` are the mean axial stresses of the compression and tension flanges over their yield stresses.
    `error_c` and `error_t` are zero where those flanges meet their yield condition.
    """

    V: Value
    theta: Value
    cc: Value
    ct: Value
    n_c: Value
    n_t: Value
    width: Value
    error_c: Value
    error_t: Value


def _trial(theta: Value, p_c: Value, p_t: Value, *panel: Value) -> State:
    """Return the mechanism for a trial angle and two hinge distances.

    `p_c` and `p_t` are the hinge distances divided by estimates of their values in pure shear. Where a distance would
    exceed the panel's length, the excess stands for frame action of that flange.
    """
    web, top, bottom = Web(*panel[:9]), Chord(*panel[9:11]), Chord(*panel[11:])
    pull = (1.002 * web.fyw - sqrt(3) * web.tau) * web.tw / 4
    reach_c, reach_t = (p * sqrt(chord.M_p / pull) / sin(theta) for p, chord in ((p_c, top), (p_t, bottom)))
    cc, ct = minimum(reach_c, web.a), minimum(reach_t, web.a)
    forces = mechanism.cut(theta, cc, ct, web)

    def hinge(c: Value, reach: Value, sigma_t: Value) -> Hinge:
        frame = pull * sin(theta) ** 2 * (reach**2 - c**2)
        return Hinge(c, mechanism.field_moment(sigma_t, c, theta, web) + frame, frame * (2 / web.a))

    W, Y = hinge(cc, reach_c, forces.sigma_tc), hinge(ct, reach_t, forces.sigma_tt)
    V = mechanism.vertical(theta, forces, W, Y)
    difference, total = mechanism.horizontal(theta, forces), mechanism.turning(V, web, forces, W, Y)
    n_c = ((total + difference) / 2 - mechanism.drag(forces.sigma_tc, cc, theta, web)) / top.F_y
    n_t = ((total - difference) / 2 + mechanism.drag(forces.sigma_tt, ct, theta, web)) / bottom.F_y
    # Under a root, eq 14 is nearly linear far from the curve.
    errors = sqrt(W.M / top.M_p + n_c**2) - 1, sqrt(Y.M / bottom.M_p + n_t**2) - 1
    return State(V, theta, cc, ct, n_c, n_t, forces.width, *errors)


@cache
def _program() -> Callable[..., Value]:
    return compiled(_trial, 16)


class _Panels:
    """A batch of web panels whose collapse mechanisms are searched for together.

    `data` has a column for each panel. Its rows are the web's sizes and stresses (`Web`), and then the yield force and
    plastic moment of each flange (`Chord`).
    """

    def __init__(self, data: Value) -> None:
        self.data = data
        self.rows = tuple(data[:, 0] if data.shape[1] == 1 else data)
        self.diagonal = np.arctan(data[1] / data[0])
        self.lowest = _LOWEST * self.diagonal

    def evaluate(self, x: Value) -> State:
        """Return the mechanism for each trial angle and pair of hinge distances in `x`."""
        return State(*_program()(*x, *self.rows))

    def gradients(self, x: Value) -> tuple[Value, Value, Value, Value]:
        """Return the errors in the yield conditions of the compression and tension flanges, and then the gradient of
        each.

        `x` holds the trial values of the tension field's angle and the two hinge distances. The gradients are for
        relative changes in those values.
        """
        state = self.evaluate(x[:, None] + _NUDGES * (x + _LEAST_SIZE)[:, None])
        f, g = state.error_c, state.error_t
        return f[0], g[0], (f[1:] - f[0]) / _DELTA, (g[1:] - g[0]) / _DELTA

    def moved(self, x: Value, move: Value) -> Value:
        """Return the trial values `x` of the tension field's angle and the two hinge distances after the relative
        change `move`, kept within their bounds.
        """
        return np.minimum(np.maximum(x + move * (x + _LEAST_SIZE), self.lowest), _HIGHEST)

    def settled(self, x: Value, steps: int) -> tuple[Value, Value]:
        """Move trial mechanisms towards both flanges' yield conditions by `steps` steps of Newton's method.

        `x` holds each trial's field angle and two hinge distances. Return the new `x` and each trial's shear strength,
        which is -inf where the conditions are still not met.
        """
        for _ in range(steps):
            f, g, df, dg = self.gradients(x)
            free = (x > self.lowest) & (x < _HIGHEST)  # An unknown that has met its bound stays there.
            df, dg = df * free, dg * free
            ff, fg, gg = (df * df).sum(0), (df * dg).sum(0), (dg * dg).sum(0)
            move = ((g * fg - f * gg) * df + (f * fg - g * ff) * dg) / (ff * gg - fg * fg)
            x = self.moved(x, move * np.minimum(1, _LONGEST_STEP / np.abs(move).max(0)))
        state = self.evaluate(x)
        return x, np.where(abs(state.error_c) + abs(state.error_t) <= _TOLERANCE, state.V, -np.inf)

    def tangent(self, x: Value) -> Value:
        """Return the unit direction in which a mechanism's field angle and two hinge distances, `x`, can change
        together while both flanges still meet their yield conditions.
        """
        _, _, df, dg = self.gradients(x)
        along = df[[1, 2, 0]] * dg[[2, 0, 1]] - df[[2, 0, 1]] * dg[[1, 2, 0]]
        return along / np.sqrt((along * along).sum(0))


def _climb(x: Value, V: Value, data: Value) -> None:
    """Adjust each mechanism's field angle and hinge distances, `x`, to reach the nearest peak of its shear `V`, while
    both flanges still meet their yield conditions.

    `x` and `V` are changed in place, and `V` becomes NaN if the search does not end. The search compares strengths
    rather than slopes, since the peak may be a kink.
    """
    spacing = np.full(len(V), _COARSEST)
    active = np.flatnonzero(np.isfinite(V))
    for _ in range(_MOST_ROUNDS):
        if not len(active):
            return
        panels, here = _Panels(data[:, active]), x[:, None, active]
        ahead = panels.moved(here, spacing[active] * _OFFSETS * panels.tangent(here))
        found, strength = panels.settled(ahead, _STEPS)
        at, each = strength.argmax(0), np.arange(len(active))
        better = strength[at, each] > V[active] * (1 + 1e-12)
        x[:, active[better]], V[active[better]] = found[:, at, each][:, better], strength[at, each][better]
        still_rising = better & ((at == 0) | (at == len(_OFFSETS) - 1))
        spacing[active] = np.minimum(spacing[active] * np.where(still_rising, 1.5, 1 / _SHRINK), _COARSEST)
        active = active[spacing[active] > _FINEST]
    V[active] = np.nan


def _search(data: Value) -> State:
    """Return the collapse mechanism of greatest shear for each panel, where `data` has a column for each panel.

    The shear `V` is -inf where no mechanism exists, and NaN where the search did not end.
    """
    panels = _Panels(data)
    each = np.arange(data.shape[1])
    x = _STARTS * np.ones(len(each))
    x[0] *= panels.diagonal
    x, V = panels.settled(panels.moved(x, 0), _FIRST_STEPS)
    # A stocky web's strength has two nearly equal peaks, so a strong trial at another angle is followed too.
    first = V.argmax(0)
    rival = (abs(np.log(x[0] / x[0, first, each])) > 0.3) & (_RIVAL * V[first, each] < V)
    rivals = np.where(rival, V, -np.inf)
    second, both = rivals.argmax(0), np.tile(each, 2)
    x, V = x[:, np.concatenate([first, second]), both], np.concatenate([V[first, each], rivals[second, each]])
    _climb(x, V, data[:, both])
    best = V.reshape(2, -1).argmax(0) * len(each) + each
    state = panels.evaluate(x[:, best])
    return state._replace(V=np.where(state.width < 0, -np.inf, V[best]))


def collapse(web: Web, top: Chord, bottom: Chord, wanted: Value) -> tuple[State, Value]:
    """Return each panel's strongest collapse mechanism, and the fraction of the flanges' plastic moments that it uses.

    The arguments hold 1-D arrays, with one item for each panel. The fraction is usually 1. If one flange is too strong
    to form hinges before the other yields, the plastic moments are halved until a mechanism forms, which is safe.
    Where `wanted` is false, or a flange yields before any mechanism forms, the result is the state at buckling with a
    fraction of 0. The shear `V` is NaN where the search fails.
    """
    data = np.array([*web, *top, *bottom])
    with np.errstate(all="ignore"):
        panels = _Panels(data)
        unbuckled = panels.evaluate(panels.diagonal * np.array([[1], [0], [0]]))
        yields = np.maximum(abs(unbuckled.n_c), abs(unbuckled.n_t)) >= 1
        states, shares, left = np.array(unbuckled), np.zeros(len(wanted)), np.flatnonzero(wanted)
        for share in _SHARES:
            if not len(left):
                break
            weaker = data[:, left]
            weaker[[10, 12]] *= share
            parts = [_search(weaker[:, at : at + _CHUNK]) for at in range(0, len(left), _CHUNK)]
            found: Value = np.concatenate(parts, axis=1)
            none = np.isneginf(found[0])
            states[:, left[~none]], shares[left[~none]] = found[:, ~none], share
            left = left[none & ~yields[left]]
    states[0, left] = np.nan
    return State(*states), shares
