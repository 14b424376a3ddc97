"""Elastic buckling of a stiffened panel by Rayleigh-Ritz (Massonnet 1968, eq 4.1), adding terms until it converges."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

from xlgirder.errors import InputError
from xlgirder.plates.basis import Surface
from xlgirder.plates.model import Load, Plate
from xlgirder.plates.pencil import Pencil
from xlgirder.plates.ritz import matrices, sides

ACCURACY = 5e-4
ACCURACY_RANGE = (1e-6, 1e-2)
#: Where members meet, convergence is slow enough for the error to be this many times the last change.
_MARGIN = 5
MOST_UNKNOWNS = 16_000
MOST_TERMS = 300

Terms = tuple[tuple[int, ...], tuple[int, ...]]


@dataclass(frozen=True)
class Buckling:
    """The result of a linear buckling analysis: `factor` times the load buckles the plate in the shape `mode`.

    `change` is the fraction by which the last refinement of the Ritz series moved the factor.
    """

    factor: float
    mode: Surface
    change: float

    @property
    def unknowns(self) -> int:
        return int(self.mode.coefficients.size)


def require_buckling_load(load: Load) -> None:
    """Raise InputError if the load compresses the plate in no direction, and so cannot buckle it."""
    if not load.can_buckle:
        reason = "it compresses the plate nowhere, in any direction" if load.size else "every stress is zero"
        raise InputError(f"This load cannot buckle the plate: {reason}. Compression is positive.")


def buckle(plate: Plate, load: Load, accuracy: float = ACCURACY, graded: bool = True) -> Buckling:
    """Return the lowest positive factor on `load` at which the plate buckles elastically, with the buckled shape.

    Terms are added to the Ritz series until it can represent the shortest possible buckles, and until a quarter more
    terms lower the factor by less than a fifth of the fraction `accuracy`. `graded` refines the series where an open
    flange or stiffener meets a hollow one. Raises InputError if the factor does not converge.
    """
    if not ACCURACY_RANGE[0] <= accuracy <= ACCURACY_RANGE[1]:
        raise InputError(f"The option accuracy is {accuracy:g}: give a fraction from 0.000001 to 0.01.")
    require_buckling_load(load)
    both = sides(plate, graded)
    spans = (
        [(end - start) * plate.aspect for start, end in pairwise(both[0].nodes)],
        [end - start for start, end in pairwise(both[1].nodes)],
    )
    compression = [max(load.compression(*ends), 0.0) / plate.euler_stress for ends in pairwise(both[1].nodes)]

    def enough_for(factor: float) -> Terms:
        # Bending resists a wave of number k with D·k⁴, and the load drives it with no more than σ·tw·k².
        # So no buckle is shorter than this; the ones that occur are about twice as long.
        waves = [math.pi * math.sqrt(factor * stress) for stress in compression]
        # A thin flange or stiffener can twist in shorter waves than the web could buckle in.
        scale = factor * math.pi**2 / plate.euler_stress
        along = max(*waves, 1.5 * both[1].twisting_wave(lambda depth: scale * load.direct(depth)))
        down = 1.5 * both[0].twisting_wave(lambda _: scale * load.transverse)
        return (
            tuple(int(0.3 * along * span) + 2 for span in spans[0]),
            tuple(int(0.3 * max(wave, down) * span) + 2 for wave, span in zip(waves, spans[1], strict=True)),
        )

    shortest = min(max(spans[0]), max(spans[1]))
    terms: Terms = _first_terms(spans[0], shortest), _first_terms(spans[1], shortest)
    factor, mode, trusted = math.inf, None, False
    while True:
        along, down = both[0].basis(terms[0]), both[1].basis(terms[1])
        if along.size * down.size > MOST_UNKNOWNS or max(*terms[0], *terms[1]) > MOST_TERMS:
            raise InputError(
                f"The buckling load did not settle to {accuracy * 100:g}% within {MOST_UNKNOWNS:,} unknowns and "
                f"{MOST_TERMS} terms a span, because the buckles are very small beside the panel. Analyse a "
                "shorter panel or the critical part alone, or leave out a tension that nearly cancels the load."
            )
        pencil = Pencil(*matrices(plate, load, both, along, down))
        if (
            mode
            and trusted
            and (found := pencil.confirm(factor, mode.refined(along, down), accuracy / _MARGIN))
        ):
            return Buckling(found[0], Surface(along, down, found[1]), abs(factor / found[0] - 1))
        factor, coefficients = pencil.lowest(factor)
        mode = Surface(along, down, coefficients)
        needed = enough_for(factor) if factor < math.inf else (_double(terms[0]), _double(terms[1]))
        trusted = all(n <= has for side in (0, 1) for n, has in zip(needed[side], terms[side], strict=True))
        terms = _more(terms[0], needed[0]), _more(terms[1], needed[1])


def _first_terms(spans: list[float], buckle_length: float) -> tuple[int, ...]:
    return tuple(int(3.5 + 2.6 * span / buckle_length) for span in spans)


def _double(terms: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(2 * count for count in terms)


def _more(terms: tuple[int, ...], needed: tuple[int, ...]) -> tuple[int, ...]:
    """Return the number of Ritz terms to try next in each span of a panel's side, given the present `terms`.

    Each grows by at least a quarter, and towards the estimate `needed` by up to double. It gains at least two, so
    that both an even and an odd function are added.
    """
    return tuple(
        max(count + max(2, math.ceil(count / 4)), min(wanted, 2 * count))
        for count, wanted in zip(terms, needed, strict=True)
    )
