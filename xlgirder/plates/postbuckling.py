"""Follows an imperfect panel's elastic large-deflection response to a growing load, until its middle plane yields."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from xlgirder.errors import InputError
from xlgirder.plates.basis import Array, Surface
from xlgirder.plates.buckling import buckle
from xlgirder.plates.karman import Equations
from xlgirder.plates.model import Problem
from xlgirder.plates.state import State

ACCURACY = 0.005
MOST_UNKNOWNS = 1700
_MOST_STEPS = 600
#: The shortest step, as a fraction of the load. A change of shape within it is a snap.
_SHORTEST = 0.002
#: The path is followed afresh if added terms move its end by more than this.
_DRIFT = 0.03
#: The norm of a buckle about one thickness deep.
_ONE_THICKNESS = 10.0


@lru_cache(maxsize=2)
def _equations(problem: Problem, initial: Surface, terms: tuple[int, int]) -> Equations:
    """Return a panel's large-deflection equations, with `terms` Ritz terms along it and down it.

    They take much memory, so only the last two are cached, and a load path does not keep its own.
    """
    return Equations(problem.plate, problem.load, problem.framing, initial, problem.residual, terms)


@dataclass(eq=False)
class Path:
    """A panel's load path: its stable states from no load to first yield of its middle plane.

    `critical` is the load factor at linear buckling. `snaps` are the load factors at which the buckles jumped to
    another shape. `change` is the fraction by which the last refinement of the Ritz series moved the load at first
    yield.
    """

    problem: Problem
    initial: Surface
    terms: tuple[int, int]
    critical: float
    states: list[State] = field(default_factory=list)
    snaps: list[float] = field(default_factory=list)
    change: float = math.nan

    @property
    def equations(self) -> Equations:
        return _equations(self.problem, self.initial, self.terms)

    @property
    def first_yield(self) -> State:
        return self.states[-1]

    def state(self, factor: float, w: Array) -> State:
        """Return the deflection and stresses at the load factor `factor`, from the Ritz coefficients `w` of the added
        deflection.
        """
        problem, equations = self.problem, self.equations
        surfaces = equations.surface(equations.initial), equations.surface(w), equations.airy(w)
        return State(problem.plate, problem.load, problem.residual, factor, *surfaces)

    def settle(self, factor: float, start: State | None, locked_in: float = 1.0) -> tuple[Array, Array]:
        """Find the plate's stable deflection at the load factor `factor`, starting from the state `start`.

        Return its Ritz coefficients, and their rate of change with the factor. A `start` of None is the unloaded
        plate. `locked_in` is the fraction of the residual stress that is applied. Raises InputError if no stable
        state is found.
        """
        equations = self.equations
        guess = start.added.refined(equations.along, equations.down) if start else np.zeros(equations.shape)
        found = equations.settle(factor, guess.ravel(), locked_in)
        if found is None:
            raise InputError(
                "The large-deflection analysis found no stable state at one of its loads. "
                "Try a slightly different initial deflection (w0)."
            )
        return found

    def at(self, factor: float) -> State:
        """Return the plate's deflection and stresses at `factor` times its load.

        Raises InputError if the factor is negative, or above the factor at first yield.
        """
        limit = self.first_yield.factor
        if not 0 <= factor <= limit * (1 + 1e-9):
            raise InputError(
                f"The load is {factor / limit:.4g} times that at first yield of the middle plane, where the "
                "elastic analysis ends. Give a load between zero and first yield."
            )
        below = [state for state in self.states if state.factor <= factor][-1]
        return self.state(factor, self.settle(factor, below)[0])


@lru_cache(maxsize=256)
def follow(problem: Problem, accuracy: float = ACCURACY) -> Path:
    """Return a panel's load path from no load to first yield of its middle plane.

    Terms are added to the Ritz series until two refinements in a row each move the load at first yield by less than
    the fraction `accuracy`.
    """
    plate = problem.plate
    linear = buckle(plate, problem.load)
    # The equations take one span each way, and a shape needs less accuracy than a load.
    plain = len(linear.mode.along.terms) == len(linear.mode.down.terms) == 1
    initial = (linear if plain else buckle(plate, problem.load, 0.01, graded=False)).mode.scaled(
        problem.imperfection / plate.tw
    )

    def start(terms: tuple[int, int]) -> Path:
        if (terms[0] + 2) * (terms[1] + 2) > MOST_UNKNOWNS:
            raise InputError(
                f"The load at first yield did not settle to {accuracy * 100:g}% within {MOST_UNKNOWNS:,} "
                "unknowns. Analyse a shorter or thicker panel, or give a larger initial deflection."
            )
        return Path(problem, initial, terms, linear.factor)

    # The more slender the plate, the narrower the folds that it carries by the time it yields.
    folds = 0.5 * problem.slenderness
    terms = (
        max(initial.along.terms[0], int(5 + folds * plate.aspect)),
        max(initial.down.terms[0], int(5 + folds)),
    )
    path = _walk(start(terms))
    walked, quiet = path.first_yield, 0
    while quiet < 2:
        terms = terms[0] + max(2, terms[0] // 7), terms[1] + max(2, terms[1] // 7)
        finer = start(terms)
        finer.states = [state for state in path.states if state.factor < (1 - _DRIFT) * walked.factor]
        finer.snaps = [factor for factor in path.snaps if factor <= finer.states[-1].factor]
        if not _resume(finer, walked):
            finer = _walk(start(terms))
            walked = finer.first_yield
        finer.change = abs(path.first_yield.factor / finer.first_yield.factor - 1)
        path, quiet = finer, quiet + 1 if finer.change < accuracy else 0
    return path


def _resume(path: Path, walked: State) -> bool:
    """Extend a load path to first yield after Ritz terms were added, and return whether the result can be trusted.

    `path` holds the early states that were found with fewer terms, and `walked` is the state at first yield that was
    found then. False means that the added terms lead to a clearly different state, so the path must be followed
    afresh.
    """
    old = path.states.pop()
    w, rate = path.settle(old.factor, old)
    new = path.state(old.factor, w)
    if new.greatest_membrane[0] >= path.problem.fy or _differ(old, new):
        return False
    path.states.append(new)
    _climb(path, rate, walked.factor - old.factor)
    return abs(path.first_yield.factor / walked.factor - 1) < _DRIFT and not _differ(walked, path.first_yield)


def _differ(first: State, second: State) -> bool:
    x, y = second.added.along.samples, second.added.down.samples
    moved = np.abs(first.deflection(x, y) - second.deflection(x, y)).max()
    return bool(moved > 2 * _DRIFT * second.greatest_deflection)


def _walk(path: Path) -> Path:
    """Fill an empty load `path` with the plate's states from no load to first yield, and return it.

    The residual stress is applied first, and then the load. Raises InputError if the residual stress alone causes
    yield.
    """
    unloaded = None
    for locked_in in np.linspace(0, 1, 9)[1:] if path.problem.residual else (1.0,):
        w, rate = path.settle(0.0, unloaded, float(locked_in))
        unloaded = path.state(0.0, w)
    if unloaded is None or unloaded.greatest_membrane[0] >= path.problem.fy:
        raise InputError(
            "The residual stress alone yields the web's middle plane. Give a smaller residual stress."
        )
    path.states.append(unloaded)
    _climb(path, rate, math.inf)
    return path


def _climb(path: Path, rate: Array, step: float) -> None:
    """Raise the load in steps from the last state of `path` to first yield, appending each state to the path.

    `rate` is the deflection's rate of change with the load factor, and `step` is the longest first step. The steps
    shorten where the load-deflection curve bends.
    """
    equations, fy = path.equations, path.problem.fy
    scale = min(path.critical, fy / path.problem.load.von_mises)
    beyond, tries = None, 0
    for _ in range(_MOST_STEPS):
        last = path.states[-1]
        w = last.added.coefficients.ravel()
        size, reach = equations.norm(w + equations.initial), max(last.factor, scale)
        shortest = _SHORTEST * reach
        step = max(min(step, reach / 8, 0.4 * size / (equations.norm(rate) + 1e-300)), shortest)
        if beyond:
            gap, tries = beyond.factor - last.factor, tries + 1
            low, high = last.greatest_membrane[0], beyond.greatest_membrane[0]
            if gap < 1e-4 * reach:
                if high - low > 0.01 * fy:  # The plate yields as it snaps.
                    path.snaps.append(last.factor)
                return
            # Interpolate, or halve if that is slow, as it is across a snap.
            step = min(step, gap * ((fy * (1 - 5e-5) - low) / (high - low) if tries < 5 else 0.5))
        predicted = w + step * rate
        found = equations.settle(last.factor + step, predicted, may_snap=step <= shortest)
        miss = equations.norm(found[0] - predicted) / size if found else math.inf
        if miss > 0.05 and step > shortest:
            step /= 2
            continue
        found = found or path.settle(last.factor + step, last)
        state = path.state(last.factor + step, found[0])
        usage = state.greatest_membrane[0] / fy
        if usage > 1:
            beyond = state
            continue
        if miss > 0.1 and equations.norm(found[0] - w) > 0.1 * max(size, _ONE_THICKNESS):
            path.snaps.append(state.factor)
        rate = found[1]
        path.states.append(state)
        if usage > 1 - 2e-4:
            return
        step *= min(2.0, math.sqrt(0.025 / (miss + 1e-12)))
    raise InputError(
        f"The large-deflection analysis did not reach first yield in {_MOST_STEPS} steps of load. "
        "Give a larger initial deflection (w0)."
    )
