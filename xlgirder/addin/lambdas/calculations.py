"""Writes one calculation (a `Plan`) as Excel LAMBDAs in hidden defined names, which a public XG. function calls.

The LAMBDAs read one panel's inputs, refuse what Python refuses, and give the result, warnings or working that is
asked for. A failure is passed on as a text such as "!6reason", where 6 is the ERROR.TYPE of the Excel error that it
becomes.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from string import Formatter

from xlgirder.addin.lambdas import cards, entries, lets
from xlgirder.addin.lambdas.formulas import Translation, by_formula, cases, fn, joined, named
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import array, call, literal
from xlgirder.calc import Function, Input, Method, Value
from xlgirder.calc.expr import Expr, node
from xlgirder.calc.inputs import UNITS, fold
from xlgirder.calc.plan import NOT_FINITE, Plan
from xlgirder.calc.search import LEVEL
from xlgirder.calc.solving import no_solution
from xlgirder.calc.trace import Note, recording, unit_of
from xlgirder.calc.units import Unit
from xlgirder.udfs.call import option_names
from xlgirder.udfs.function import Case, plan_with_warnings

#: The parameters of a calculation: a row of the panel's arguments, the table of options, and which answer to give.
PARAMETERS = ("cells", "opt", "k")
#: The value of `k` that asks for the panel's warnings, a line each. Results are numbered from 1.
NOTES = 0
#: The value of `k` that asks for the working. That is a row of the steps' values, then whether the units are US,
#: then the numbers of the steps' text records (see cards.py) or an error text.
STEPS = -1

_US, _K = named("us"), named("k")

#: The most panels of one formula. Each takes Excel some thousands of operations.
MOST_PANELS = 10_000


def by_system(us: Value, si: Value) -> Expr:
    """Return an expression whose value is `us` if the user works in US units, and `si` if in SI units."""
    return node(si) if us == si else cases(_US, us, si)


def shown(value: Value, unit: Unit | None = None) -> Expr:
    """Return an expression that converts `value` from N and mm to the user's units, SI or US.

    `unit` is the kind of quantity. By default it is the unit that was declared for `value`.
    """
    unit = unit or unit_of(node(value))
    us, si = unit.factor("US"), unit.factor("SI")
    return node(value) if us == si == 1 else fn("/", value, by_system(us, si))


def only(answer: int, value: Value) -> Expr:
    """Return an expression that is `value` when the LAMBDA is asked for result number `answer`, and "" otherwise.

    One LAMBDA can give several numbered results. Excel evaluates every variable of a LET, so this guard saves
    working out those that were not asked for.
    """
    return cases(fn("=", _K, answer), value, "")


def line(condition: Value, text: Value) -> Expr:
    """Return an expression for one warning of XG.GIRDER_NOTES: `text` and a line break if `condition` holds, or "".

    It is also "" when the LAMBDA is asked for anything but the warnings.
    """
    return only(NOTES, fn("_XG.WARN", condition, text))


def needs_solver(plan: Plan) -> bool:
    """Return whether a calculation needs, whatever its inputs, a numerical solver that no Excel formula can do."""
    return any(solve.args[0].op == "const" and not by_formula(solve) for solve in plan.solvers)


@dataclass(frozen=True)
class Calculation:
    """The description of one calculation that is to be written as an Excel LAMBDA.

    `plan` has the equations, and `answers` are the results that the LAMBDA can return. `arguments` names the inputs
    that come as arguments, and the rest come as options. `defaults` replace the inputs' usual defaults, and the
    inputs named in `required` may not be blank.
    """

    name: str
    plan: Plan
    arguments: Sequence[str]
    answers: Sequence[Expr]
    defaults: Mapping[str, float | str] = field(default_factory=dict)
    required: Collection[str] = ()
    #: Further lines for GIRDER_NOTES, after the plan's own warnings.
    lines: Sequence[Expr] = ()
    #: Whether GIRDER_STEPS can ask for this calculation's working.
    shows_working: bool = False

    def inputs(self) -> dict[str, Input]:
        """Return the declaration of each input that the LAMBDA reads, by name.

        An input in `defaults` gets that default. One in `required` loses its usual default, so it may not be blank.
        """
        found = {}
        for name, declared in self.plan.inputs.items():
            if name in self.plan.needed or name in self.arguments:
                declared = replace(declared, default=None, blank="") if name in self.required else declared
                found[name] = replace(declared, default=self.defaults.get(name, declared.default))
        return found


def _search(names: Names, slope: Value, count: int) -> str:
    """Define an Excel LAMBDA that finds where a curve peaks, by bisection on its slope, and return the LAMBDA's name.

    `slope` is a function of the position and of `count` further arguments. The LAMBDA takes the low and high ends of
    the search, and then those arguments.
    """
    given = [f"given{n}" for n in range(count)]
    with recording():
        traced = slope(named("x"), *(fn("blank", named(name)) for name in given))
    translate = Translation({}, lambda *more: _search(names, *more))
    name = lets.define(names, "SLOPE", ["x", *given], translate(traced), translate.labels)
    body = call("_XG.PEAK", "low", "high", literal(LEVEL), call("LAMBDA", "x", call(name, "x", *given)))
    return names.define("SEARCH", ["low", "high", *given], body)


def _message(names: Names, note: Note) -> Expr:
    """Return an expression for the text of a warning or refusal, with its numbers filled in, in the user's units.

    The text is stored once, in a hidden LAMBDA that all calculations share.
    """
    given, pieces = [f"given{n}" for n in range(len(note.values))], list[Value]()
    for text, place, _, _ in Formatter().parse(note.message):
        if text:
            pieces.append(text)
        if place is not None:
            unit = unit_of(note.values[int(place)])
            labels = [unit.show(0, "US")[1:], unit.show(0, "SI")[1:]]
            pieces += [fn("_XG.FIGURE", shown(named(given[int(place)]), unit))]
            if any(labels):
                pieces.append(by_system(*labels))
    name = lets.define(names, "NOTE", ["us", *given], joined("CONCAT", pieces), {})
    return fn(name, _US, *note.values)


def _failed(*values: Value) -> Expr:
    return fn("ISERROR", joined("CONCAT", values))


def _refusals(names: Names, plan: Plan) -> Iterable[Value]:
    """Yield each condition under which a panel has no result, followed by its error text, as one flat sequence.

    They are in order of priority: the formula gives the text of the first condition that holds.
    """
    for note in plan.refusals:
        yield from (note.condition, fn("CONCAT", "!6", _message(names, note)))
    for solve in plan.solvers:
        if by_formula(solve):
            failed = _failed(Expr("item", (solve,), 0))
            yield from (fn("and", solve.args[0], failed), f"!6{no_solution(solve.data)}")
        else:
            title = solve.data.labels[0].title
            yield from (solve.args[0], f"!7{title}: this needs a solver. Use the add-in, or another option.")
    yield from (_failed(*plan.results), f"!6{NOT_FINITE}")


def _working(names: Names, calculation: Calculation, inputs: Mapping[str, Input]) -> str:
    """Define the Excel LAMBDA(entries, us, k) that holds a calculation's equations, and return its name.

    `entries` is a row of validated inputs, and `us` is TRUE for US units. `k` picks what it returns: a result by its
    number from 1, the warnings (0), or the values of the steps (-1).
    """
    plan = calculation.plan
    warnings = [line(note.condition, _message(names, note)) for note in plan.warnings]
    answer = fn(
        "CHOOSE", fn("+", _K, 1), joined("CONCAT", [*warnings, *calculation.lines]), *calculation.answers
    )
    recorded: list[Expr] = []
    if calculation.shows_working:
        values, numbers = cards.working(names, plan)
        recorded, answer = [*values, _US], cases(fn("=", _K, STEPS), fn(numbers), answer)
    root = fn("_XG.FINITE", cases(*_refusals(names, plan), answer), f"!6{NOT_FINITE}")
    translate = Translation(inputs, lambda *more: _search(names, *more))
    record = lets.Record(f"k={STEPS}", [*map(translate, recorded)])
    stem = f"{calculation.name}_WORK"
    return lets.define(names, stem, ["entries", "us", "k"], translate(root), translate.labels, record)


def define(names: Names, calculation: Calculation) -> str:
    """Define the Excel LAMBDA(cells, opt, k) that validates one panel's inputs and calculates it. Return its name.

    `cells` is a row of the arguments, `opt` is the table of options, and `k` is the number of the result that is
    wanted. The LAMBDA gives that result, or an error text.
    """
    plan, arguments, inputs = calculation.plan, list(calculation.arguments), calculation.inputs()
    read = [
        call(
            entries.reader(names, declared, name in plan.needed),
            entries.argument(arguments.index(name)) if name in arguments else entries.option(name),
            "us",
        )
        for name, declared in inputs.items()
    ]
    known = option_names(plan, arguments)
    unknown = call("_XG.UNKNOWN", "opt", array(map(fold, known)), literal(", ".join(known)))
    body = call(
        "LET",
        f"system,{call(entries.reader(names, UNITS), entries.option(UNITS.name), 'FALSE')}",
        'us,system="US"',
        f"entries,{entries.row(names, f'{calculation.name}_READ', ['cells', 'opt', 'us'], read)}",
        f"bad,_XG.FIRST_FAULT(HSTACK({unknown},system,entries))",
        f'IF(bad="",{call(_working(names, calculation, inputs), "entries", "us", "k")},bad)',
    )
    return names.define(calculation.name, PARAMETERS, body)


@dataclass(frozen=True)
class Caller:
    """How a public XG. function calls the hidden LAMBDA that calculates one panel.

    `name` is the hidden LAMBDA's name. It takes a row of arguments, the options and the number of the result wanted.
    If `by_name` is true, it takes a design method's name before them. `most` is the greatest number of panels in one
    formula.
    """

    name: str
    by_name: bool = False
    #: The numbers of the first and last results to show side by side, as formulas that may read the options `_opt`.
    first: str = "1"
    last: str = "1"
    most: int = MOST_PANELS
    #: GIRDER_NOTES takes arguments such as V among its options. These give each one's other name, and its default.
    spellings: Mapping[str, str] = field(default_factory=dict)
    stand_ins: Mapping[str, float | str] = field(default_factory=dict)


def of_declared(names: Names, function: Function) -> Caller | None:
    """Define the hidden LAMBDA that calculates a design method's worksheet function, such as CARDIFF_VULT.

    Return a `Caller`, which says how to call it, or None if the function always needs a numerical solver.
    """
    plan = plan_with_warnings(function)
    if needs_solver(plan):
        return None
    arguments = [name for name in function.arguments if name != "options"]
    answers = [shown(step) for step in plan.results]
    calculation = Calculation(
        function.name, plan, arguments, answers, function.defaults, function.asked, shows_working=True
    )
    defaults = {seen: plan.inputs[own].constant("SI") for own, seen in function.asked.items()}
    return Caller(
        define(names, calculation),
        last=str(len(answers)),
        spellings={seen: own for own, seen in function.asked.items()},
        stand_ins={seen: x for seen, x in defaults.items() if x == 0},
    )


def _skipped(method: Method | None) -> list[Expr]:
    """Return a list with the expression for the warning "Not checked: ...", which names checks that lack an input.

    The list is empty if there is no method, or if none of its checks can be skipped.
    """
    checks = [check for check in method.checks if check.skipped is not False] if method else []
    listed = joined("CONCAT", [cases(check.skipped, f"; {check.omission}", "") for check in checks])
    text = fn("CONCAT", "Not checked: ", fn("MID", listed, 3, fn("LEN", listed)), ".")
    return [line(fn("<>", listed, ""), text)] if checks else []


def of_cases(
    names: Names,
    stem: str,
    found: Mapping[str, Case],
    more: Callable[[Case], list[Expr]] = lambda _: [],
    *,
    shows_working: bool = False,
) -> Caller:
    """Define the hidden LAMBDAs of a function whose first argument names a design method, and return how to call them.

    `found` has the calculation for each method's name, and `stem` starts the LAMBDAs' names. `more` takes one of
    those calculations and returns expressions for any results besides its main one.
    """
    calls, able = {}, [name for name, case in found.items() if not needs_solver(case.plan)]
    for name, case in found.items():
        calls[fold(name)] = literal(f"!7The method {name} needs a solver. Use the add-in.")
        if name in able:
            answers = [shown(case.result), *more(case)]
            lines = _skipped(case.method)
            calculation = Calculation(
                f"{stem}_{name}", case.plan, case.arguments, answers, {}, case.required, lines, shows_working
            )
            calls[fold(name)] = call(define(names, calculation), *PARAMETERS)
    unknown = literal(f"!3The argument method needs a name in quotes. Choose from {', '.join(able)}.")
    return Caller(names.choice(stem, ["key", *PARAMETERS], calls, f"IF(_XG.FAILED(key),key,{unknown})"), True)
