"""Comparing the strengths in pure shear that the research methods and the design codes give for one panel.

The methods come from the registry, so a new method is included automatically.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

from xlgirder.calc import Input, Method
from xlgirder.calc.declare import PANEL, is_load
from xlgirder.calc.entries import Entered, Entries
from xlgirder.calc.expr import Expr
from xlgirder.calc.inputs import is_blank
from xlgirder.calc.plan import Plan, Run, inputs_of
from xlgirder.calc.units import MPA, System
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.methods.common.panel import BETWEEN_METALS, MODULUS
from xlgirder.methods.hoglund import MATERIAL

_PLAIN_NAMES = {
    "a": "the panel length",
    "hw": "the web depth",
    "tw": "the web thickness",
    "bf": "the flange width",
    "tf": "the flange thickness",
    "fyw": "the web's yield stress",
    "fyf": "the flange's yield stress",
}


def in_words(names: list[str]) -> str:
    """Return a list of inputs for a message: ["bf", "tf"] gives "the flange width (bf), the flange thickness (tf)"."""
    return ", ".join(f"{_PLAIN_NAMES[name]} ({name})" if name in _PLAIN_NAMES else name for name in names)


class Contender:
    """One method in a comparison, compiled to give only its strength in pure shear and its warnings of range.

    `plan` is the compiled calculation. `bare` is the same without the warnings that need a size which the strength does
    not use, such as a flange's width. It is run instead when a required input is blank.
    """

    def __init__(self, method: Method) -> None:
        self.method, trace = method, method.trace
        self.V_ult: Expr = method.results["V_ult"]
        #: The resistance after the method's own factor, if it has one.
        self.V_Rd: Expr | None = None if "gamma_m" in method.inputs else trace.steps.get("V_Rd")
        results = [self.V_ult] if self.V_Rd is None else [self.V_ult, self.V_Rd]
        self.bare = Plan(trace, results)
        # A range warning may need a size that the strength does not use. Wagner's needs the flanges.
        unused = set(PANEL) - self.bare.needed
        ranges = [
            note.condition
            for note in trace.notes
            if not note.fatal
            and note.about is None
            and inputs_of([note.condition]) & unused
            and not any(map(is_load, inputs_of([note.condition])))
        ]
        self.plan = Plan(trace, results, needs=ranges) if ranges else self.bare
        self.inputs = {
            name: declared
            for name, declared in method.inputs.items()
            if name in self.plan.needed and not is_load(name)
        }
        #: The names of the inputs that must be filled for the method to give a strength.
        self.required = [name for name, x in self.inputs.items() if x.required and name in self.bare.needed]
        #: The inputs that choose between forms of the method.
        self.choices = [name for name, x in self.inputs.items() if x.choices and name != MATERIAL.name]

    def wanted(self, entries: Entries) -> bool:
        """Return whether this method belongs in the comparison.

        Some methods belong only when `entries` fills one of their own inputs. For example, Cooper's method would
        repeat Basler's result unless a longitudinal stiffener is given.
        """
        compared = self.method.compared
        if isinstance(compared, tuple):
            return not all(is_blank(entries.get(name)) for name in compared)
        return compared

    def run(self, entries: Entries, system: System) -> Run:
        """Calculate the method's strength in pure shear, and return the results with any warnings and errors.

        `entries` holds the user's values by input name. Those that the method does not take are left out.
        """
        own = {name: entry for name, entry in entries.items() if name in self.inputs}
        for name, declared in self.inputs.items():
            entry = own.get(name)
            cells = entry if isinstance(entry, list) else [entry]
            if declared.required and any(map(is_blank, cells)):
                return self.bare.run(own, system)
        return self.plan.run(own, system)


@cache
def contenders() -> tuple[Contender, ...]:
    """Return the methods to compare: the default method first, then the others by name."""
    methods = sorted(registry.methods().values(), key=lambda method: method.name != registry.DEFAULT)
    return tuple(Contender(method) for method in methods if method.compared)


@cache
def options() -> dict[str, Input]:
    """Return the declarations of the inputs that any compared method takes, by name, apart from the panel's standard
    sizes, yield stresses and modulus.

    Where several methods have an input of one name, the first method's declaration is used.
    """
    found = {MATERIAL.name: MATERIAL}
    for contender in contenders():
        found |= {n: x for n, x in contender.inputs.items() if n not in (*found, *PANEL, MODULUS.name)}
    return found


def material_of(material: Entered, series: Entered, E: Entered, system: System) -> str:
    """Return "steel" or "aluminium" for a panel.

    A blank `material` follows the modulus E. If E is blank too, an alloy series means aluminium, and otherwise the
    panel is steel. Raises InputError if the material and the modulus disagree.
    """
    modulus = None if is_blank(E) else MODULUS.read(E, system)[0] * MPA.factor(system)
    soft = modulus is not None and modulus < float(BETWEEN_METALS)
    if is_blank(material):
        material = "aluminium" if soft or (modulus is None and not is_blank(series)) else "steel"
    found = MATERIAL.read(material, system)[1]
    if modulus is not None and soft != (found == "aluminium"):
        raise InputError(
            f"The modulus E = {MPA.show(modulus, system)} does not suit {found}. Correct E or the material."
        )
    return found


@dataclass(frozen=True)
class Row:
    """One method's answer for one panel. Strengths are in the user's units, and NaN where there is none."""

    contender: Contender
    run: Run
    #: The inputs that the method needs and that are blank.
    missing: list[str]
    #: The options that were given and that the method does not take.
    ignored: list[str]

    @property
    def name(self) -> str:
        return self.contender.method.name

    @property
    def error(self) -> str:
        """The reason why the method has no result, or an empty text if it has one."""
        return f"Needs {in_words(self.missing)}." if self.missing else self.run.errors.get(0, "")

    @property
    def V_ult(self) -> float:
        return float(self.run.shown(self.contender.V_ult)[0])

    @property
    def V_Rd(self) -> float:
        """The resistance after the method's own safety factor, or NaN if the designer chooses the factor."""
        V_Rd = self.contender.V_Rd
        return math.nan if V_Rd is None else float(self.run.shown(V_Rd)[0])

    @property
    def warnings(self) -> list[str]:
        return self.run.warnings().get(0, [])

    @property
    def in_range(self) -> str:
        """Whether the panel is within the method's range: "yes" if the method gave no warning, "no" if it gave any, or
        "no result" if it could not give a strength.
        """
        if self.error:
            return "no result"
        return "no" if self.warnings else "yes"

    @property
    def settings(self) -> list[str]:
        """The options that choose between forms of the method, with their given or default values, as a list of texts
        such as "end_post=rigid".
        """
        entered = {name: self.run.entered(name)[0] for name in self.contender.choices}
        return [
            f"{name}={x:g}" if isinstance(x, float) else f"{name}={x}" for name, x in entered.items() if x
        ]

    @property
    def ignoring(self) -> list[str]:
        """A list of one remark, such as "ignores end_post", or an empty list if the method takes every option given."""
        return [f"ignores {', '.join(self.ignored)}"] if self.ignored else []


@dataclass(frozen=True)
class Comparison:
    """The results of every method for one panel. `entries` holds what was given, with the material filled in."""

    entries: dict[str, Entered]
    system: System
    rows: list[Row]

    @property
    def material(self) -> str:
        return str(self.entries[MATERIAL.name])


def compare(entries: Entries, system: System = "SI") -> Comparison:
    """Return the strength in pure shear of one panel by each compared method that suits its material.

    `entries` holds the user's values by input name. Raises InputError for a bad value, for an option that none of those
    methods takes, or if no method has a result.
    """
    given = {name: entry for name, entry in entries.items() if not is_blank(entry)}
    material = material_of(given.pop(MATERIAL.name, None), given.get("series"), given.get("E"), system)
    chosen = [c for c in contenders() if material in c.method.materials and c.wanted(given)]
    asked = [name for name in given if name not in (*PANEL, MODULUS.name)]
    for name in asked:
        if not any(name in contender.inputs for contender in chosen):
            raise InputError(
                f"No method for {material} takes the option {name}. Remove that option, or change the material."
            )
    given[MATERIAL.name] = material
    rows = [
        Row(
            contender,
            contender.run(given, system),
            [name for name in contender.required if name not in given],
            [name for name in asked if name not in contender.inputs],
        )
        for contender in chosen
    ]
    for row in rows:
        for name, declared in row.contender.inputs.items():
            if name in given:
                declared.read(given[name], system)
    if all(row.error for row in rows):
        raise InputError(min(rows, key=lambda row: len(row.missing)).run.errors[0])
    return Comparison(given, system, rows)
