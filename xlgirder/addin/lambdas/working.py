"""XG.GIRDER_STEPS, which shows a panel's working, and XG.GIRDER_NOTES, which gives its errors and warnings."""

from collections.abc import Mapping

from xlgirder.addin.lambdas import entries
from xlgirder.addin.lambdas.calculations import NOTES, PARAMETERS, STEPS, Caller
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import array, call, literal
from xlgirder.calc import PANEL_ARGUMENTS
from xlgirder.calc.declare import LOADS
from xlgirder.calc.inputs import fold
from xlgirder.methods import registry
from xlgirder.udfs.registry import functions
from xlgirder.udfs.working import HEADINGS

_PANEL = PANEL_ARGUMENTS[:-1]


def _by_options(names: Names, name: str, caller: Caller) -> str:
    """Return the formula by which GIRDER_NOTES or GIRDER_STEPS calls the function `name`.

    The panel's sizes are passed on, and any other argument of the function, such as V, is taken from the options.
    """
    arguments = tuple(argument.name for argument in functions()[name].arguments if argument.name != "options")
    if arguments == _PANEL:
        return call(caller.name, *PARAMETERS)
    cells, taken = [], []
    for argument in arguments:
        if argument in _PANEL:
            cells.append(entries.argument(_PANEL.index(argument)))
            continue
        keys = list(dict.fromkeys(map(fold, (argument, caller.spellings.get(argument, argument)))))
        cell = call("_XG.EITHER_OPTION", "opt", *map(literal, keys)) if keys[1:] else entries.option(argument)
        if argument in caller.stand_ins:
            cell = call("_XG.EITHER", cell, literal(caller.stand_ins[argument]))
        cells.append(cell)
        taken += keys
    key = [call("_XG.KEY", cells.pop(0))] if caller.by_name else []
    rest = call("_XG.WITHOUT", "opt", array(taken)) if taken else "opt"
    body = call(caller.name, *key, call("HSTACK", *cells), rest, "k")
    return call(names.define(f"{name}_NOTES", PARAMETERS, body), *PARAMETERS)


def callers(names: Names, others: Mapping[str, Caller]) -> dict[str, Caller]:
    """Define the hidden LAMBDAs behind XG.GIRDER_STEPS and XG.GIRDER_NOTES, and return how to call each, by name.

    Their first argument names one of the functions in `others`, or a design method. A method's name means its shear
    strength function, or all its checks if the options give a load.
    """
    absent = literal("!7This function is not among the LAMBDAs. Use the add-in.")
    calls = {fold(name): absent for name in functions()}
    calls |= {fold(name): _by_options(names, name, one) for name, one in others.items()}

    loads = [call("_XG.EITHER", entries.option(name), 0) for name in LOADS]
    rest = call("_XG.WITHOUT", "opt", array(map(fold, LOADS)))
    body = call(others["GIRDER_UTILISATION"].name, "key", call("HSTACK", *loads, "cells"), rest, "k")
    check = names.define("METHOD_NOTES", ["key", *PARAMETERS], body)
    whole = call(check, "key", *PARAMETERS)
    loaded = call("OR", *(call("_XG.HAS", "opt", literal(fold(name))) for name in LOADS))
    strengths = {
        fold(name): calls[fold(method.function.name)]
        for name, method in registry.methods().items()
        if method.function and method.function.name in others
    }
    strength = call(
        names.choice("STRENGTH_NOTES", ["key", *PARAMETERS], strengths, whole), "key", *PARAMETERS
    )
    by_method = names.define("NOTES_BY_METHOD", ["key", *PARAMETERS], call("IF", loaded, whole, strength))
    otherwise = call(by_method, "key", *PARAMETERS)
    notes = names.choice("NOTES_BY_NAME", ["key", *PARAMETERS], calls, otherwise)

    traced = {fold(name): calls[fold(name)] for name in registry.functions()}
    diagram = call(check, literal("cardiff"), *PARAMETERS)
    traced |= {fold(name): diagram for name in functions() if name.startswith("INTERACTION_")}
    record = call(names.choice("STEPS_BY_NAME", ["key", *PARAMETERS], traced, otherwise), "key", *PARAMETERS)
    steps = names.define("GIRDER_STEPS", ["key", *PARAMETERS], call("_XG.WORKING", array(HEADINGS), record))
    return {
        "GIRDER_NOTES": Caller(notes, by_name=True, first=str(NOTES), last=str(NOTES)),
        "GIRDER_STEPS": Caller(steps, by_name=True, first=str(STEPS), last=str(STEPS), most=1),
    }
