"""A workbook that lists a design code's rules as xlgirder uses them, for an office to verify against the standard.

The digest is a short hash of those rules. Each result prints it, to show that it used the rules that were verified.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, reduce
from itertools import product
from operator import and_
from typing import Any, NamedTuple

from openpyxl.worksheet.pagebreak import Break

from xlgirder.beam.influence import Train
from xlgirder.calc import KN, METRE, Check, Input, Method
from xlgirder.calc.entries import Entry
from xlgirder.calc.expr import Expr, branches, node
from xlgirder.calc.inputs import fold
from xlgirder.calc.printers import readable, symbolic
from xlgirder.calc.units import System, figure
from xlgirder.errors import InputError
from xlgirder.girder.combinations import Combination, Combinations, combinations
from xlgirder.girder.model import PERMANENT, VARIABLE, Loading, Vehicle, taken_by
from xlgirder.girder.moving import vehicles
from xlgirder.methods.codes.rules import by_code, fingerprint, hashed
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.inputs import in_words
from xlgirder.sheets.calc_sheet.layout import cited
from xlgirder.sheets.calc_sheet.template import sample
from xlgirder.sheets.derivation import Derivation, in_unit
from xlgirder.sheets.report import Report, Table

_WIDTHS = (5, 18, 27, 72, 16, 50, 8)
#: The points of row height that fit on a landscape page, once those columns are scaled to its width.
_PAGE_HEIGHT: dict[System, float] = {"SI": 700, "US": 770}
_HEADER = ("No.", "Clause", "Rule", "Formula as we use it", "How it is sourced", "Worked number", "Initials")
_FONTS = (style.QUIET, style.SMALL, style.BODY, style.BODY, style.SMALL, style.SMALL, style.BODY)
_RESTATED, _ONE_SOURCE, _OURS, _MECHANICS = "Restated", "(R) No second source", "Our own", "Mechanics"
_LEGEND = (
    "No rule has been compared with the official text of its standard. Compare each with your copy, and initial it. "
    f'"{_RESTATED}" rules come from restatements of the code and from open programs. "{_ONE_SOURCE}" marks a rule, '
    f'or one of its cases, that needs most care. "{_OURS}" is an extension, an analysis or a borrowed rule, '
    f'and "{_MECHANICS}" is statics or elastic theory. Of several cases, the first whose condition holds applies. '
    "A rule that several checks share is listed once, with the first. The worked numbers come from several sample "
    "girders, so one row does not always continue from the last. The sheet Symbols explains the inputs."
)
_SCOPE = (
    "Each girder's package prints the digest of the rules that it used. If that differs from this one, a formula, a "
    "constant, a default, a limit of validity, a combination or a vehicle has changed. The digest does not cover "
    "the numerical solvers, the tables of grades and of fatigue details, a crane rail's spread of a wheel load, "
    "or the choice of the places and forces that are checked. Those are not listed here."
)
#: The settings that decide a code's combinations, each with the words for its values. The first value is the default.
_Settings = dict[str, dict[Any, str]]
_AMERICAN_SETTINGS: dict[str, _Settings] = {
    "aashto": {},
    "aisc": {"asd": {False: "LRFD", True: "ASD"}, "asce": {"7-22": "ASCE 7-22", "7-16": "ASCE 7-16"}},
}
_EUROCODE_SETTINGS: _Settings = {
    "expression": {"6.10": "expression 6.10", "6.10ab": "expressions 6.10a and 6.10b"},
    "annex": {"": "no National Annex", "UK": "UK National Annex"},
    "category": {letter: f"imposed load category {letter}" for letter in "BACDEFG"},
    "high_snow": {False: "snow at a low site", True: "snow at a Nordic or high site"},
}
#: Optional inputs that most worked examples are given, each with its value in SI and in US units.
_USUAL = {
    "Lb": (6000, 240),
    "bt": (100, 4),
    "tp": (10, 0.375),
    "weld": (6, 0.25),
    "stiffener_weld": (6, 0.25),
}
_FLAT = {"long_h": (80, 3.25), "long_t": (10, 0.375)}
_GREATEST = {"M_1": (1000, 700), "M_max": (1000, 700)}
#: Further sets of inputs, each of which brings some rarer rules into use.
_RARER: tuple[dict[str, tuple[Entry, Entry]], ...] = (
    {"V_Ed": (550, 125), "M_Ed": (2300, 1600), "panel": ("interior", "interior"), "bf_t": (350, 14)},
    {"fyf": (460, 65), "fyw": (275, 36), "tf": (12, 0.5)},
    {"Isl": (2e6, 5), "n_sl": (1, 1), "h_sub": (700, 28)},
    {"end_post": ("rigid", "rigid"), "post_e": (200, 8), "post_area": (3000, 5)},
    {"y1": (200, 8), **_FLAT},
    {"y1": (200, 8), "fyf": (460, 65), "fyw": (275, 36), **_FLAT},
    {"y1": (200, 8), "a": (800, 32), "tw": (6, 0.25), "V_Ed": (900, 200), "M_ser": (500, 350), **_FLAT},
    {"y1": (150, 6), "y2": (320, 13), **_FLAT},
    {"y1": (100, 4), "y2": (200, 8), "y3": (300, 12), "y4": (400, 16), **_FLAT},
    {"M_0": (200, 140), "M_A": (550, 385), "M_B": (800, 560), "M_C": (950, 665), **_GREATEST},
    {"zg": ("destabilising", "destabilising"), "tw": (10, 0.375), "load_type": ("c", "c"), "c": (50, 2)},
    {"F_Ed": (200, 45), "ss": (100, 4), "t_splice": (40, 1.5), "peak": (200, 29), "fy": (355, 50)},
    {f"{name}{n}": (x, x) for n in (2, 3, 4) for name, x in (("range", 50 - 5 * n), ("cycles", 1e6))},
)


class Rule(NamedTuple):
    """One rule of a design code, as the texts of its row in the workbook of rules.

    `sourced` says where it comes from, such as "Restated" or "Our own", and `worked` is a numerical example.
    """

    clause: str
    title: str
    formula: str
    sourced: str
    worked: str


def _combined(code: str) -> Iterator[tuple[dict[str, str], Combinations]]:
    """Yield a pair for every choice of a design code's settings: what was changed, and the load combinations.

    Settings are choices such as the National Annex, or ASD. What was changed is a dict from each setting that is not at
    its default to its value in words. The pairs with the fewest changes come first.
    """
    settings = _AMERICAN_SETTINGS.get(code, _EUROCODE_SETTINGS)
    # AASHTO's combinations have no factors for roof loads, snow or wind.
    actions = (*PERMANENT, "imposed") if code == "aashto" else (*PERMANENT, *VARIABLE)
    defaults = {name: next(iter(values)) for name, values in settings.items()}
    found = []
    for values in product(*settings.values()):
        chosen = dict(zip(settings, values, strict=True))
        changed = {name: settings[name][value] for name, value in chosen.items() if value != defaults[name]}
        asd = chosen.pop("asd", False)
        found.append((changed, combinations(code, asd, replace(Loading(()), **chosen), actions)))
    yield from sorted(found, key=lambda one: len(one[0]))


def _purposes(combined: Combinations) -> dict[str, list[Combination]]:
    """Return a dict from each purpose to a code's load combinations for it.

    The purposes are "Strength", "Deflection" and "A bridge's web in service".
    """
    others = [one for own in combined.service.values() for one in own]
    return {
        "Strength": combined.strength,
        "Deflection": combined.deflection,
        "A bridge's web in service": others,
    }


def _trains(code: str, system: System) -> Iterator[tuple[str, str, Sequence[Train]]]:
    """Yield (name, use, trains of axles) for each use of each of a code's standard vehicles, and of a sample vehicle.

    The use is a text such as "for strength" or "for fatigue". The checks take the worst of the trains.
    """
    standards = {"aashto": (vehicles.HL_93, vehicles.HL_93_FATIGUE), "aisc": ()}
    own = [Vehicle(name, standard=name) for name in standards.get(code, (vehicles.LM1, vehicles.FLM3))]
    for vehicle in (*own, Vehicle("Your own vehicle (here one axle of 100)", axles=(100,))):
        model = vehicles.model(vehicle, system)
        if vehicles.is_for_fatigue_only(vehicle):
            yield vehicle.name, "for fatigue", model.strength
            continue
        yield vehicle.name, "for strength", model.strength
        yield vehicle.name, "also at piers", model.at_piers
        yield vehicle.name, "for deflection", model.deflection
        if code not in standards:
            yield vehicle.name, "frequent value", model.frequent


def _vehicle_factor(code: str) -> float:
    """Return the partial factor on a vehicle that is the leading action, under the code's default settings."""
    _, combined = next(_combined(code))
    return max(vehicles.partial_factor(code, one) for one in combined.strength)


@cache
def digest(code: str) -> str:
    """Return twelve characters that identify a code's rules, such as "FE90-1F26-DEED".

    They change with any formula, constant, default, combination or vehicle, and not with any wording.
    """
    factors = [
        hashed(part for one in own for pair in sorted(one.factors.items()) for part in pair)
        for _, combined in _combined(code)
        for own in _purposes(combined).values()
    ]
    traffic = [
        hashed([*train.loads, *train.gaps, train.lane, train.sheds, *(train.slack or ())])
        for *_, trains in _trains(code, "SI")
        for train in trains
    ]
    methods = sorted(map(fingerprint, by_code()[code]))
    text = hashed([*methods, *factors, *traffic, _vehicle_factor(code)]).upper()
    return "-".join(text[at : at + 4] for at in (0, 4, 8))


def _grouped(own: Sequence[Combination]) -> Iterator[list[Combination]]:
    """Yield lists of load combinations that can each share one formula, such as "(1.35 or 1) dead + 1.5 imposed".

    The combinations in a list differ only in their factors on permanent actions, and take every mix of those factors.
    Any other combination is in a list by itself.
    """
    groups: dict[object, list[Combination]] = {}
    for one in own:
        variable = tuple(pair for pair in one.factors.items() if pair[0] not in PERMANENT)
        groups.setdefault((one.name, variable), []).append(one)
    for group in groups.values():
        factors = {tuple(one.factors.get(action, 0) for action in PERMANENT) for one in group}
        if factors == set(product(*zip(*factors, strict=True))):
            yield group
        else:
            yield from ([one] for one in group)


def _sums(own: Sequence[Combination]) -> dict[str, float]:
    """Return a dict from the formula of each load combination, as text, to a worked example of its value.

    Combinations that differ only in their factors on permanent actions can share a formula. The example takes every
    action as 10, with its greatest factor, so "(1.35 or 1) dead + 1.5 imposed" gives 28.5.
    """
    found = {}
    for group in _grouped(own):
        terms, total = [], 0.0
        for action in group[0].factors:
            factors = sorted({one.factors[action] for one in group}, reverse=True)
            total += 10 * factors[0]
            text = " or ".join(f"{x:.6g}" for x in factors)
            if factors[0]:
                terms.append(f"({text}) {action}" if len(factors) > 1 else f"{text} {action}")
        found[f"{group[0].name}: {' + '.join(terms)}".removeprefix(": ")] = total
    return found


def _combinations_heading(code: str) -> str:
    """Return the heading above the load combinations in the workbook of rules.

    It names the code's default settings, such as "no National Annex", if it has any.
    """
    settings = _AMERICAN_SETTINGS.get(code, _EUROCODE_SETTINGS)
    if not settings:
        return "Combinations of actions"
    defaults = ", ".join(next(iter(words.values())) for words in settings.values())
    return f"Combinations of actions. The defaults are {defaults}. Other settings list only the lines that are new"


def _combination_rules(code: str) -> Iterator[Rule]:
    """Yield the rows of the workbook of rules that list a design code's load combinations.

    The default settings come first, with a row for each purpose, such as strength. Each other choice of settings, such
    as the UK's National Annex, lists only the formulas that have not yet appeared.
    """
    shown: list[tuple[str, Combinations]] = []
    for changed, combined in _combined(code):
        # The category and the snow only set factors ψ, so each is shown with no other setting changed.
        if len(changed) == 1 or not changed.keys() & {"category", "high_snow"}:
            shown.append((", ".join(changed.values()), combined))
    seen = set[tuple[str, str]]()
    for words, combined in shown:
        alike = [other for other, same in shown if same == combined and other != words]
        for purpose, own in _purposes(combined).items():
            new = {text: total for text, total in _sums(own).items() if (purpose, text) not in seen}
            seen.update((purpose, text) for text in new)
            if new:
                title = f"{purpose}: {words}" if words else purpose
                if alike:
                    title += f" (also {' and '.join(alike)})"
                worked = f"With every action at 10: {', '.join(f'{total:.5g}' for total in new.values())}"
                yield Rule(combined.source, title, "\n".join(new), _RESTATED, worked)


def _train(train: Train, system: System) -> str:
    """Return a set of axle loads in words, such as "Axles of 300, 300 kN, spaced at 1.2 m"."""
    force, length = KN.label(system), METRE.label(system)
    parts = [f"Axles of {', '.join(map(figure, train.loads))} {force}"]
    if train.gaps:
        gaps = list(map(figure, train.gaps))
        if train.slack:
            at, more = train.slack
            gaps[at] += " or more" if math.isinf(more) else f" to {figure(train.gaps[at] + more)}"
        parts.append(f"spaced at {', '.join(gaps)} {length}")
    if train.lane:
        parts.append(f"with {figure(train.lane)} {force}/{length} where that is unfavourable")
    if train.sheds:
        parts.append("without any axle that relieves")
    return ", ".join(parts)


def _vehicle_rules(code: str, system: System) -> Iterator[Rule]:
    """Yield the rows of the workbook of rules that describe vehicles.

    The first gives their partial factor. Each other gives a vehicle's axle loads for one use, such as strength, with
    any dynamic allowance.
    """
    source = {"aashto": "AASHTO LRFD 3.6", "aisc": "ASCE 7"}.get(code, "EN 1990, EN 1991-2")
    yield Rule(
        source,
        "Partial factor on a vehicle as the leading action",
        figure(_vehicle_factor(code)),
        _RESTATED,
        "",
    )
    for name, use, trains in _trains(code, system):
        if trains:
            loads = "\n".join(_train(train, system) for train in trains)
            yield Rule(source, f"{name}, {use}", loads, _RESTATED, "")


def _sourced(method: Method, source: str, formula: str) -> str:
    """Return the label that says where a rule comes from, for the workbook of rules.

    It is "(R) No second source" if the rule is marked (R), "Restated" if it cites the method's own design code, and
    "Mechanics" for statics and the like. Any other rule, or one marked as our extension, is "Our own".
    """
    if "(R)" in source or "(R)" in formula:
        return _ONE_SOURCE
    if "our extension" in formula:
        return _OURS
    if source.startswith(method.sources[0].short.split()[0]):
        return _RESTATED
    return _MECHANICS if source in ("Section property", "Statics", "Geometry", "Elastic theory") else _OURS


def _examples(method: Method, system: System) -> list[Derivation]:
    """Return a method's step-by-step calculation for each of several sample inputs, to give the rules worked examples.

    A sample that the method refuses is left out.
    """

    def entries(changes: Mapping[str, tuple[Entry, Entry]]) -> dict[str, Entry]:
        return taken_by(method, {name: si if system == "SI" else us for name, (si, us) in changes.items()})

    plain, found = sample(method, system), []
    usual = entries(_USUAL) | plain
    for own in (usual, plain, *(usual | entries(changes) for changes in _RARER if entries(changes))):
        try:
            found.append(Derivation(method, own, system))
        except InputError:
            continue
    return found


def _worked(examples: Sequence[Derivation], step: Expr) -> str:
    """Return a worked example of one step of a calculation, as text: its formula with numbers put in, and its result.

    It is taken from whichever of the sample calculations `examples` shows it best. A formula with numbers is preferred
    to a copied or fixed value, and a result other than zero to zero.
    """
    lines = [example.line(step) for example in examples]
    line = min(
        lines, key=lambda line: (not line.numbers, not line.formula, line.result.split()[0] in ("0", "–"))
    )
    if step.args[0].op == "item":
        # A solver's result has a description in place of a formula, and the rule prints that already.
        return line.result
    text = " = ".join(filter(None, (line.numbers or line.formula, line.result)))
    return f"{text}   [{line.case}]" if line.case else text


def _formula(symbol: str, body: Expr, system: System) -> str:
    cases = zip(readable(body, system), branches(body), strict=True)
    return "\n".join(
        f"{symbol} = {text}" + (f"   [{label}]" if label else "") for text, (label, _, _) in cases
    )


def _default(declared: Input, expr: Expr, system: System) -> str:
    """Return an input's default as text, "symbol = value or formula", or "" if it has none or that is zero."""
    if callable(declared.default):
        return _formula(declared.symbol, expr.args[0].args[-1], system)
    value = declared.constant(system)
    if not value:
        return ""
    return f"{declared.symbol} = {value if isinstance(value, str) else in_unit(value, declared.unit, system)}"


def _clauses(condition: Expr) -> list[Expr]:
    """Return a condition split at each "and" into a list of conditions, without any that is the constant True."""
    if condition.op == "and":
        return [part for arg in condition.args for part in _clauses(arg)]
    return [] if condition.op == "const" and condition.data is True else [condition]


def _condition(condition: Expr, system: System) -> str:
    """Return a condition as text, or "" if it is always true."""
    parts = _clauses(condition)
    return symbolic(system)(reduce(and_, parts)) if parts else ""


def _check_formula(check: Check, system: System) -> str:
    """Return a check as text for the workbook of rules: "demand ≤ resistance", and the condition for it to apply.

    If the check can lack an input, a line says when it is listed as not checked. A check that exists only to report a
    missing input has that line alone.
    """
    show, applies = symbolic(system), node(check.applies)
    where = _condition(applies, system)
    if check.missing is not False and show(check.missing) in map(show, _clauses(applies)):
        # This check exists only to report a missing input, and is never done.
        return f"Listed as not checked if {where}"
    formula = f"{show(check.shown['demand'])} ≤ {show(check.shown['resistance'])}"
    if where:
        formula += f"   if {where}"
    if check.missing is not False:
        formula += f"\nListed as not checked if {_condition(check.missing, system)}"
    return formula


def _method_rules(method: Method, system: System) -> Iterator[tuple[str, Rule]]:
    """Yield (heading, rule) for each default input, calculation step, check and warning of a method.

    Each rule is one row of the workbook of rules, and the heading is the one that it is listed under.
    """
    examples = _examples(method, system)
    for name, declared in method.inputs.items():
        if formula := _default(declared, method.trace.inputs[name], system):
            yield "Defaults", Rule("Default", in_words(declared), formula, "Used if blank", "")
    parts, part = {}, "Working"
    for row in method.trace.rows:
        if isinstance(row, str):
            part = row
        else:
            parts[row] = part
    for step in method.trace.steps.values():
        label, part = step.data, parts.get(step, "Working")
        if step is not method.results["utilisation"]:
            formula = _formula(label.symbol, step.args[0], system)
            sourced = _sourced(method, label.source, formula)
            yield part, Rule(label.source, label.title, formula, sourced, _worked(examples, step))
    for check in method.checks:
        formula = _check_formula(check, system)
        sourced = _sourced(method, check.clause, "")
        yield "Checks", Rule(check.clause, f"Check: {check.name}", formula, sourced, "")
    for note in method.trace.notes:
        if not note.fatal:
            formula = f"Warns if {_condition(note.condition, system)}"
            yield "Checks", Rule("Warning", note.topic, formula, "A limit of validity", "")


def rules(code: str, system: System) -> dict[str, list[Rule]]:
    """Return a dict from each heading in the workbook of a design code's rules to the rules under it.

    A rule that several of the code's calculations share is listed once, with the first.
    """
    found = {
        _combinations_heading(code): list(_combination_rules(code)),
        "Vehicles, with any dynamic allowance. Of several lines, the worst counts": list(
            _vehicle_rules(code, system)
        ),
    }
    seen = set()
    for method in by_code()[code]:
        for part, rule in _method_rules(method, system):
            # Checks of different parts of the girder can share a formula, and each keeps its own row.
            key = rule.clause, rule.formula, rule.title if part == "Checks" else ""
            if key not in seen:
                seen.add(key)
                subject = method.trace.subject
                found.setdefault(subject if part == subject else f"{subject}: {part}", []).append(rule)
    return found


def find_code(name: str) -> str:
    """Return the standard name of the design code that the user typed, ignoring case and spaces.

    Raises InputError if there is no such code.
    """
    if fold(name) not in by_code():
        raise InputError(
            f'There are no rules of "{name}". Choose one of the design codes {", ".join(by_code())}.'
        )
    return fold(name)


def _unit_or_choices(declared: Input, system: System) -> str:
    return ", ".join(filter(None, (declared.unit.label(system), *declared.choices)))


def _break_pages(table: Table, system: System, header: int, headings: set[int]) -> None:
    """Add page breaks to the sheet of rules, so that no heading is left alone at the foot of a page.

    `headings` holds the row numbers of the headings. Room is left for the row `header`, which is repeated on each page.
    """
    heights = {row: table.sheet.row_dimensions[row].height for row in range(1, table.row + 1)}
    used = 0.0
    for row, height in heights.items():
        needed = height + heights[row + 1] if row in headings else height
        if used + needed > _PAGE_HEIGHT[system]:
            table.sheet.row_breaks.append(Break(id=row - 1))
            used = heights[header]
        used += height


def _add_symbols(report: Report, methods: Sequence[Method]) -> None:
    """Add the sheet that says what each input's symbol stands for."""
    table = Table(report, "Symbols", (16, 70, 34))
    table.paragraph("The symbols of the inputs", style.HEADING)
    table.header(("Input", "Meaning", "Unit, or choices"), {})
    table.sheet.print_title_rows = f"{table.row}:{table.row}"
    inputs = (one for method in methods for one in method.inputs.values())
    rows = {(one.symbol, in_words(one), _unit_or_choices(one, report.system)) for one in inputs}
    for row in sorted(rows, key=lambda row: (row[0].casefold(), row)):
        table.marked(row, (style.BODY,) * 3)


def rules_workbook(code: str, system: System) -> bytes:
    """Return the workbook that lists every rule of a design code once, with a place for a checker's initials."""
    report, methods = Report(system), by_code()[code]
    table = Table(report, "Rules", _WIDTHS, landscape=True)
    table.paragraph(f"The rules of {methods[0].title}, as xlgirder uses them", style.TITLE)
    table.paragraph(f"Digest of these rules: {digest(code)}", style.HEADING)
    units = "N and mm" if system == "SI" else "kip and in"
    for text in (f"{_LEGEND} Numbers within an equation are in {units}.", _SCOPE):
        table.paragraph(text)
    table.paragraph(
        " ".join(dict.fromkeys(cited(one) for method in methods for one in method.sources)), style.QUIET
    )
    table.paragraph(
        f"\nVerified by: {'_' * 30}      Date: {'_' * 16}      Copies used: {'_' * 50}", style.BOLD
    )
    table.header(_HEADER, {})
    table.sheet.print_title_rows = f"{table.row}:{table.row}"
    header, headings, number = table.row, set(), 0
    for heading, own in rules(code, system).items():
        table.paragraph(heading, style.HEADING)
        headings.add(table.row)
        for rule in own:
            number += 1
            cells = table.marked([str(number), *rule, ""], _FONTS)
            cells[-1].border, cells[-1].fill = style.BOX, style.ENTRY_FILL
            if rule.sourced in (_ONE_SOURCE, _OURS):
                cells[4].fill = style.INCOMPLETE_FILL
    _break_pages(table, system, header, headings)
    style.head_pages(table.sheet, f"Rules of {methods[0].title}, digest {digest(code)}")
    _add_symbols(report, methods)
    return report.to_bytes()
