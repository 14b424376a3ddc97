"""The printed working of every check in a girder's summary, as text.

The working is in numbered blocks, W1, W2 and so on: one for each place and set of forces that governs a check.
Where an earlier block has printed a step with the same numbers, a later block quotes only its result.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlgirder.calc import KN, KNM, MM, NONE, Check
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.expr import Expr, walk
from xlgirder.calc.units import figure
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.limits import DEFLECTION
from xlgirder.girder.checks.wheels import SIDEWAYS_DEFLECTION
from xlgirder.girder.checks.workings import Finding, Worked, Working
from xlgirder.girder.model import listed, size
from xlgirder.girder.report.listings import vehicle_deflection
from xlgirder.sheets.calc_sheet.checks import IDLE
from xlgirder.sheets.calc_sheet.inputs import in_words
from xlgirder.sheets.derivation import Derivation, Line, in_unit

_ANALYSIS = "Buckling analysis"
_STIFFENER = ("bt", "tp", "stiffener")


class Conclusion(NamedTuple):
    """The line that ends the printed calculation of a check: its result, and a text such as "demand ≤ resistance"."""

    finding: Finding
    comparison: str


class Block(NamedTuple):
    """One numbered part of the printed working: the checks of one panel or other place, under one set of forces."""

    #: W1, W2 and so on, by which the summary cites it.
    name: str
    heading: str
    #: The case, the section and the warnings, as plain text; and what the check adds, which may have symbols.
    remarks: str
    notes: str
    #: The inputs, and the results of earlier blocks that it uses.
    given: list[str]
    quoted: list[str]
    rows: list[Line | Conclusion]
    worked: Worked | None

    @property
    def findings(self) -> list[Finding]:
        """The results of the checks that this block of printed calculation derives, in their printed order."""
        return [row.finding for row in self.rows if isinstance(row, Conclusion)]


def _heading(result: Assessment, findings: Sequence[Finding]) -> str:
    """Return the heading of a block of printed calculation, which names the place and its checks.

    An example is "P1 (end panel), x = 0 to 2 m: shear; stiffener strut".
    """
    place, checks = findings[0].place, "; ".join(one.check.name for one in findings)
    if place.kind == "girder":
        return f"Whole girder: {checks}"
    kind = ", ".join(dict.fromkeys(filter(None, (place.kind, place.detail))))
    if place.kind == "panel":
        kind = f"{place.detail} panel"
    return f"{place.name} ({kind}), x = {place.where} {result.girder.unit}: {checks}"


def _stiffener_places(result: Assessment, working: Working) -> list[float]:
    """Return the positions of the stiffeners that a panel's calculation checks.

    Of the two stiffeners that bound the panel, they are those whose size and kind match the calculation's inputs.
    """
    girder, ends = result.girder, (working.place.start, working.place.end)
    usual = girder.entries(working.method, working.section)
    return [
        one.x
        for one in result.stiffeners
        if one.x in ends
        and (one.kind != "bearing" or working.method is girder.method)
        and all((usual | one.plate).get(name) == working.entries.get(name) for name in _STIFFENER)
    ]


def _remarks(result: Assessment, worked: Worked, inputs: Mapping[str, Expr], is_loaded: bool) -> str:
    """Return the text that opens a block of printed calculation: its load case, section, stiffener and warnings.

    `inputs` are those that the block prints. `is_loaded` is false for a block that only checks limits on sizes, and the
    load case is then left out.
    """
    girder, working = result.girder, worked.working
    section, found = girder.sections[working.section], []
    if working.case and is_loaded:
        at = "" if working.x is None else f", at x = {listed([working.x])} {girder.unit}"
        found.append(f'Load case "{working.case}"{at}.')
    if section.apart:
        found.append(f"The section has {section.in_words}.")
    if "bt" in inputs and working.place.kind == "panel" and (places := _stiffener_places(result, working)):
        where = " and at ".join(f"x = {listed([x])} {girder.unit}" for x in places)
        found.append(f"This checks the stiffener at {where}.")
    return " ".join([*found, *(f"Warning: {text}" for text in worked.warnings)])


def _side(derivation: Derivation, check: Check, key: str) -> str:
    """Return one side of a check as text, "formula = numbers = value". `key` is "demand" or "resistance"."""
    expr = check.shown[key]
    formula, numbers = derivation.equation(expr)
    named = derivation.form(expr).body.op == "abs"
    return " = ".join(filter(None, (formula, "" if named else numbers, derivation.shown(expr, check.unit))))


def _conclusion(derivation: Derivation, check: Check, finding: Finding) -> Conclusion:
    if check.demand is None and finding.check.utilisation == 0:
        return Conclusion(finding, f"{IDLE}, for the reason above.")
    sign = "≤" if finding.check.status == "PASS" else ">"
    return Conclusion(
        finding, f"  {sign}  ".join(_side(derivation, check, key) for key in ("demand", "resistance"))
    )


def _analysed_factor(result: Assessment, worked: Worked, derivation: Derivation) -> list[Line]:
    """Return two printed rows that derive C_cr from the load factor that the girder's buckling analysis found.

    C_cr is the ratio of a length's elastic critical moment to that under uniform moment. The list is empty unless this
    is a check of lateral buckling that uses the analysis.
    """
    working, stability, trace = worked.working, result.stability, worked.working.method.trace
    if stability is None or working.entries.get("C_cr") is None or working.place.kind != "length":
        return []
    C_cr, M = size(working.entries, "C_cr"), size(working.entries, "M_Ed")
    M_0 = float(derivation.value(trace.steps["M_cr_0"])) / KNM.factor(derivation.system)
    cases = [at for at, name in enumerate(result.effects.names) if name == working.case]
    factors = stability.used[cases, int(working.place.name[1:]) - 1].tolist()
    factor = min(factors, key=lambda one: abs(one * M / M_0 - C_cr))
    formula, numbers = "α_cr·M_Ed/M_cr,0", f"{figure(factor)} × {figure(M)}/{figure(M_0)}"
    if factor * M / M_0 > C_cr + 2e-4:
        formula, numbers = f"min({formula}, {C_cr:g})", f"min({numbers}, {C_cr:g})"
    title = "Load factor at which this length buckles"
    return [
        Line(
            title,
            "α_cr",
            "eigenvalue, with the girder's restraints and load heights",
            "",
            figure(factor),
            _ANALYSIS,
        ),
        Line("Ratio to that under uniform moment", "C_cr", formula, numbers, figure(C_cr), _ANALYSIS),
    ]


class _Printer:
    """Builds the numbered blocks of printed calculation for the sheet Working, in order.

    It remembers the steps that it has printed, so that a later block can quote a result and not derive it again.
    """

    def __init__(self, result: Assessment) -> None:
        self._result = result
        #: The block that printed each row, and the inputs whose titles have been printed.
        self._printed: dict[tuple[str, ...], str] = {}
        self._explained: set[tuple[str, str]] = set()

    def _given(self, derivation: Derivation, expr: Expr) -> str:
        """Return an input as it is printed, such as "a = 3000 mm". Its meaning follows in brackets the first time."""
        declared, value = expr.data, derivation.shown(expr)
        title = in_words(declared)
        if isinstance(derivation.value(expr), str):
            return f"{title}: {value}"
        known = (declared.symbol, title) in self._explained
        self._explained.add((declared.symbol, title))
        return f"{declared.symbol} = {value}" + ("" if known else f" [{title}]")

    def traced(self, name: str, worked: Worked, findings: Sequence[Finding]) -> Block:
        """Return a block of printed calculation, with a name such as "W1", that derives some checks step by step.

        `findings` are the results of those checks. They all come from the one calculation `worked`.
        """
        result, method = self._result, worked.working.method
        derivation = Derivation(method, worked.working.entries, result.girder.system)
        order = {step: at for at, step in enumerate(method.trace.steps.values())}
        analysed = _analysed_factor(result, worked, derivation)
        rows: list[Line | Conclusion] = []
        seen, inputs, quoted = set[Expr](), dict[str, Expr](), dict[str, list[str]]()

        def new_steps(pending: list[Expr], ratio: Expr | None) -> Iterator[Expr]:
            """Yield the calculation steps that must be printed: those in `pending`, and all that they depend on.

            A step that an earlier block printed is noted for quoting instead, unless it is `ratio`, the utilisation of
            the check. The inputs that are met are noted too.
            """
            while pending:
                expr = pending.pop()
                if expr in seen:
                    continue
                seen.add(expr)
                if expr.op == "input" and expr.data.name == "C_cr" and analysed:
                    pending += [method.trace.steps["M_cr_0"], method.trace.inputs["M_Ed"]]
                elif expr.op == "input":
                    # An input that takes a word or a number is read as both, and its number says more.
                    if expr.data.name not in inputs or not isinstance(derivation.value(expr), str):
                        inputs[expr.data.name] = expr
                elif (line := derivation.line(expr)).content in self._printed and expr is not ratio:
                    quoted.setdefault(self._printed[line.content], []).append(
                        f"{line.symbol} = {line.result}"
                    )
                else:
                    pending += derivation.reads(expr.args[0])
                    yield expr

        by_name = {finding.check.name: finding for finding in findings}
        checks = [check for check in method.checks if check.name in by_name]
        read = set(walk(check.ratio.args[0] for check in checks))
        for check in checks:
            sides = [one for key in ("demand", "resistance") for one in derivation.reads(check.shown[key])]
            is_quotient = _is_quotient(derivation, check)
            steps = new_steps([check.ratio, *sides], None if is_quotient else check.ratio)
            for step in sorted(steps, key=order.__getitem__):
                if analysed and any(
                    one is method.trace.inputs["C_cr"] for one in derivation.reads(step.args[0])
                ):
                    rows += [line for line in analysed if line not in rows]
                # The conclusion says all that a plain quotient would, unless another check reads its symbol.
                if step is not check.ratio or step in read or not is_quotient:
                    rows.append(derivation.line(step))
            rows.append(_conclusion(derivation, check, by_name[check.name]))
        self._printed = {row.content: name for row in rows if isinstance(row, Line)} | self._printed
        has_force = worked.working.metal or any(one.data.unit in (KN, KNM) for one in inputs.values())
        return Block(
            name,
            _heading(result, [by_name[check.name] for check in checks]),
            _remarks(result, worked, inputs, bool(has_force) or not all(one.rule for one in findings)),
            " ".join(worked.working.remarks),
            [self._given(derivation, inputs[one]) for one in method.inputs if one in inputs],
            [
                f"From {one}: {', '.join(quoted[one])}."
                for one in sorted(quoted, key=lambda one: int(one[1:]))
            ],
            rows,
            worked,
        )


def _is_quotient(derivation: Derivation, check: Check) -> bool:
    """Return whether the formula for a check's utilisation is simply its printed demand over its printed resistance.

    If so, the utilisation needs no printed step of its own.
    """
    body = derivation.form(check.ratio.args[0]).body
    if check.demand is None or body.op != "/":
        return False
    sides = [check.shown["demand"], check.shown["resistance"]]
    return [derivation.equation(one)[0] for one in body.args] == [
        derivation.equation(one)[0] for one in sides
    ]


def _deflection(result: Assessment, finding: Finding) -> list[Line]:
    """Return two rows of working: a span's greatest deflection, vertical or sideways, and the limit on it."""
    girder, place, check, analysis = result.girder, finding.place, finding.check, result.effects.analysis
    title, how = (
        "Greatest deflection of the top flange in plan",
        "bending of that flange between its restraints",
    )
    if check.name == DEFLECTION and analysis:
        x = next(one.x for one in analysis.deflections if one.start == place.start)
        title = "Greatest deflection under variable loads"
        how = f"bending and shear strain of the gross sections, at x = {x:.4g} {girder.unit}"
    length = (place.end - place.start) * girder.per_position
    formula, numbers = "L", figure(length)
    if place.detail == "overhang":
        length, formula, numbers = 2 * length, "2·L", f"2 × {numbers}"
    share = figure(length / check.resistance)
    demand, limit = (in_unit(x, MM, girder.system) for x in (check.demand, check.resistance))
    return [
        Line(title, "δ", how, "", demand, "Elastic analysis"),
        Line("Limit of deflection", "δ_lim", f"{formula}/{share}", f"{numbers}/{share}", limit, check.clause),
    ]


def _overall_depth(result: Assessment) -> Line:
    girder = result.girder
    deepest = max(girder.sections, key=lambda section: section.overall_depth)
    numbers = " + ".join(map(figure, (deepest.plates.hw, deepest.plates.tf_top, deepest.plates.tf_bot)))
    depth = in_unit(deepest.overall_depth, MM, girder.system)
    return Line("Overall depth of the deepest section", "h", "h_w + t_f,top + t_f,bot", numbers, depth, "")


def _compared(result: Assessment, name: str, finding: Finding) -> Block:
    """Return the block of working for a check that only compares two numbers, such as a deflection and its limit."""
    check, rows = finding.check, []
    if check.name in (DEFLECTION, SIDEWAYS_DEFLECTION):
        rows += _deflection(result, finding)
    elif check.name == "overall depth":
        rows.append(_overall_depth(result))
    elif check.name == "elastic buckling":
        title, how = (
            "Load factor at which the girder buckles",
            "lowest eigenvalue of the whole girder",
        )
        rows.append(Line(title, "α_cr", how, "", in_unit(check.resistance, NONE, "SI"), _ANALYSIS))
    demand, limit = (f"{figure(x)} {check.unit}".strip() for x in (check.demand, check.resistance))
    conclusion = Conclusion(finding, f"{demand}  {'≤' if check.status == 'PASS' else '>'}  {limit}")
    remarks = f'Load case "{finding.case}".' if finding.case else ""
    if check.name == DEFLECTION and result.effects.analysis:
        remarks = f"{remarks} {vehicle_deflection(result.effects.analysis)}".strip()
    return Block(name, _heading(result, [finding]), remarks, "", [], [], [*rows, conclusion], None)


def blocks(result: Assessment) -> list[Block]:
    """Return the numbered blocks of printed calculation, W1, W2 and so on, that derive each check at its worst place.

    Checks that come from one calculation share a block. The web panels come first, and then the other kinds of place.
    """
    groups: dict[int, list[Finding]] = {}
    for finding in result.governing:
        if finding.check.status != NOT_CHECKED:
            groups.setdefault(id(finding.worked or finding), []).append(finding)
    kinds = list(dict.fromkeys([*(place.kind for place in result.places), "girder"]))

    def rank(group: list[Finding]) -> tuple[bool, int, bool, bool]:
        first = group[0]
        is_web = first.worked is not None and first.worked.working.method is result.girder.method
        bends = any(one.check.name == "bending" for one in group)
        return not is_web, kinds.index(first.place.kind), not bends, all(one.rule for one in group)

    printer, found = _Printer(result), []
    for number, group in enumerate(sorted(groups.values(), key=rank), 1):
        name, worked = f"W{number}", group[0].worked
        found.append(printer.traced(name, worked, group) if worked else _compared(result, name, group[0]))
    return found
