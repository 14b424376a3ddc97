"""Stiffeners as users describe them, and the inputs that hold them on a calc sheet."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlgirder.calc import Input, Value, choice
from xlgirder.errors import InputError
from xlgirder.methods.analyses.plate import Entries, is_given, size, used
from xlgirder.plates import sections
from xlgirder.plates.model import Member, Plate, Stiffener


class Shape(NamedTuple):
    """A shape of stiffener, such as a flat or a tee.

    `numbers` names the sizes that describe it, of which the first `required` must be given. `member` is a function that
    gives the stiffener's rigidities, relative to the web's, from the web plate and those sizes.
    """

    numbers: tuple[str, ...]
    required: int
    member: Callable[..., Member]


_TEE = Shape(("height", "thickness", "width", "outer thickness"), 4, sections.tee)
SHAPES = {
    "flat": Shape(_TEE.numbers[:2], 2, sections.flat),
    "pair": Shape(_TEE.numbers[:2], 2, sections.pair),
    "tee": _TEE,
    "angle": _TEE,
    "box": Shape(_TEE.numbers[:3], 3, sections.box),
    "gamma": Shape(("gamma", "delta", "theta"), 1, lambda _, *ratios: Member(*ratios)),
    "rigid": Shape((), 0, lambda _: Member(math.inf)),
}


def member_of(plate: Plate, shape: str, numbers: Sequence[float]) -> Member:
    """Return the bending and torsional rigidities and the area of a stiffener, relative to those of the web `plate`.

    `shape` is a name such as "flat" or "tee". `numbers` are that shape's sizes in mm (or its ratios, for "gamma"), with
    NaN for a blank. Raises InputError for a missing or extra number, or a thickness above the height.
    """
    names, required, build = SHAPES[shape]
    if any(map(is_given, numbers[len(names) :])):
        raise InputError(
            f"The shape {shape} takes {', '.join(names) or 'no numbers'}. Clear the other cells."
        )
    padded = [*numbers, *[math.nan] * len(names)][: len(names)]
    for name, number in zip(names[:required], padded, strict=False):
        if not is_given(number):
            raise InputError(f"The shape {shape} needs its {name}. Give {', '.join(names)}.")
    if names[:1] == ("height",) and padded[1] > padded[0]:
        raise InputError(
            "The stiffener is thicker than it is high. Give the height first, then the thickness."
        )
    return build(plate, *(number if is_given(number) else 0.0 for number in padded))


class Group:
    """The inputs of a calc sheet's longitudinal or transverse stiffeners: up to `count` positions, and one shared
    section.
    """

    def __init__(self, kind: str, prefix: str, axis: str, count: int, origin: str) -> None:
        self.kind, title = kind, kind.capitalize()
        self.positions = [
            size(f"{axis}{n}", f"{title} stiffener {n}, from the {origin}", "none", f"{axis}_{n}", low=5)
            for n in range(1, count + 1)
        ]
        self.shape = choice(f"{prefix}_shape", f"{title} stiffeners: shape", *SHAPES)
        p = prefix[0]
        self.sizes = [
            size(f"{prefix}_h", f"{title} stiffeners: overall height", "unused", f"h_{p}"),
            size(f"{prefix}_t", f"{title} stiffeners: thickness", "unused", f"t_{p}"),
            size(f"{prefix}_b", f"{title} tees, angles or boxes: width", "unused", f"b_{p}"),
            size(f"{prefix}_tb", f"{title} tees or angles: outer thickness", "unused", f"t_b{p}"),
        ]
        self.ratios = [
            Input(
                f"{prefix}_{name}",
                f"{symbol}_{p},in",
                f"{title} stiffeners by ratios: {text}",
                low=0,
                high=high,
                blank="unused",
            )
            for name, symbol, text, high in (
                ("gamma", "γ", "EI/(hw·D)", 1e7),
                ("delta", "δ", "A/(hw·tw)", 100),
                ("theta", "θ", "GJ/(hw·D)", 1e7),
            )
        ]

    def entries(self) -> dict[str, Value]:
        """Return the inputs for the stiffeners' positions, shape and sizes, by name."""
        return used(*self.positions, self.shape, *self.sizes, *self.ratios)

    def stiffeners(self, plate: Plate, e: Entries) -> tuple[Stiffener, ...]:
        """Return the stiffeners that one panel's inputs `e` describe. Raises InputError for a size that is missing or
        unused.
        """
        positions = [e[declared.name] for declared in self.positions if is_given(e[declared.name])]
        shape = e[self.shape.name]
        wanted = (self.ratios if shape == "gamma" else self.sizes)[: len(SHAPES[shape].numbers)]
        for declared in (*self.sizes, *self.ratios):
            if is_given(e[declared.name]) and not (positions and declared in wanted):
                if positions:
                    reason, remedy = f"the shape {shape} does not use it", f"change {self.shape.name}"
                else:
                    reason, remedy = "no such stiffener has a position", f"give {self.positions[0].name}"
                raise InputError(
                    f"{declared.title} ({declared.name}) is given, but {reason}. Clear it, or {remedy}."
                )
        if not positions:
            return ()
        try:
            member = member_of(plate, shape, [e[declared.name] for declared in wanted])
        except InputError as error:
            names = ", ".join(declared.name for declared in wanted)
            raise InputError(f"The {self.kind} stiffeners ({names}): {error}") from None
        return tuple(Stiffener(position, member) for position in positions)


LONGITUDINAL = Group("longitudinal", "long", "y", 4, "top (compression) flange")
TRANSVERSE = Group("transverse", "trans", "x", 3, "left")


def stiffened(plate: Plate, e: Entries) -> Plate:
    """Return `plate` with the longitudinal and transverse stiffeners that one panel's inputs `e` describe."""
    return replace(
        plate, longitudinal=LONGITUDINAL.stiffeners(plate, e), transverse=TRANSVERSE.stiffeners(plate, e)
    )
