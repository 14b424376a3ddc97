"""Writes one calculation (a `Plan`) as hidden LAMBDAs, and the formula by which an XG. function calls them.

They read one panel's inputs, refuse what Python refuses, and give the result, warnings or working that is asked
for. A failure is a text such as "!6reason", which runtime.txt explains.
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
    """Return an expression that is `us` in US units, and `si` in SI units."""
    return node(si) if us == si else cases(_US, us, si)


def shown(value: Value, unit: Unit | None = None) -> Expr:
    """Return an expression for a value in the user's units.

    The unit is that of the input or step, unless `unit` is given.
    """
    unit = unit or unit_of(node(value))
    us, si = unit.factor("US"), unit.factor("SI")
    return node(value) if us == si == 1 else fn("/", value, by_system(us, si))


def only(answer: int, value: Value) -> Expr:
    """Return an expression that is `value` when the LAMBDA is asked for result number `answer`, and "" otherwise.

    A LET evaluates every variable, so this saves needless work.
    """
    return cases(fn("=", _K, answer), value, "")


def line(condition: Value, text: Value) -> Expr:
    """Return an expression for one line of GIRDER_NOTES, which shows `text` where `condition` holds."""
    return only(NOTES, fn("_XG.WARN", condition, text))


def needs_solver(plan: Plan) -> bool:
    """Return whether every panel needs a numerical solver that cannot be written as a formula."""
    return any(solve.args[0].op == "const" and not by_formula(solve) for solve in plan.solvers)


@dataclass(frozen=True)
class Calculation:
    """A method's or function's calculation, to be written as an Excel LAMBDA, with the results that it can return.

    `arguments` are names of inputs. `defaults` and `required` are as for a declared function.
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
        """Return every input that the LAMBDA reads, with `defaults` and `required` applied."""
        found = {}
        for name, declared in self.plan.inputs.items():
            if name in self.plan.needed or name in self.arguments:
                declared = replace(declared, default=None, blank="") if name in self.required else declared
                found[name] = replace(declared, default=self.defaults.get(name, declared.default))
        return found


def _search(names: Names, slope: Value, count: int) -> str:
    """Define the LAMBDA that finds a curve's peak from its `slope`, as `calc.search.peak` does, and return its name.

    The LAMBDA takes the low and high ends of the search, and the slope's `count` further arguments.
    """
    given = [f"given{n}" for n in range(count)]
    with recording():
        traced = slope(named("x"), *(fn("blank", named(name)) for name in given))
    translate = Translation({}, lambda *more: _search(names, *more))
    name = lets.define(names, "SLOPE", ["x", *given], translate(traced), translate.labels)
    body = call("_XG.PEAK", "low", "high", literal(LEVEL), call("LAMBDA", "x", call(name, "x", *given)))
    return names.define("SEARCH", ["low", "high", *given], body)


def _message(names: Names, note: Note) -> Expr:
    """Return an expression for a note's text with its values.

    It calls a hidden name that every calculation with this note shares.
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
    """Yield, in turn, each condition under which a panel has no result, and its error text.

    The first condition that holds counts.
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
    """Define the LAMBDA(entries, us, k) that computes result number k from validated inputs, and return its name."""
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
    """Define a LAMBDA of `PARAMETERS` that gives one answer for one panel, or an error text, and return its name."""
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

    The LAMBDA is called `name`, and takes `PARAMETERS`. If `by_name` is true, it takes the method's name before
    them. `most` is the greatest number of panels in one formula.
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
    """Define the LAMBDA of a function that a method declares. Return its `Caller`, or None if it needs a solver."""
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
    """Return the line of the notes that names the checks which lack an input."""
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
    """Define the LAMBDA of a function whose first argument names a method, and return its `Caller`.

    `found` has the calculation for each method, and `stem` starts the hidden names. `more` gives any further
    results of a calculation, which are numbered from 2.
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
