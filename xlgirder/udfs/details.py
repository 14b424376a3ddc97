"""The worksheet functions that check concentrated loads, bearing stiffeners, welds and fatigue by a named code."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from xlgirder.calc import PANEL_ARGUMENTS, Example, Method
from xlgirder.calc.expr import Expr
from xlgirder.calc.inputs import fold
from xlgirder.calc.plan import Plan
from xlgirder.errors import InputError
from xlgirder.methods.codes.details.by_code import DETAILS, Details
from xlgirder.methods.codes.details.transverse_force import FRD
from xlgirder.udfs.call import Call, option_help, option_names, run_call
from xlgirder.udfs.cells import Answer, Given, single
from xlgirder.udfs.checks import notes
from xlgirder.udfs.function import Argument, Case, WorksheetFunction, arguments_of, options_argument
from xlgirder.udfs.options import read_options

_CODES = ", ".join(f'"{name}"' for name in DETAILS)


@cache
def _plan(method: Method, result: Expr) -> Plan:
    return Plan(method.trace, [result], method.plan.results)


@dataclass(frozen=True)
class _ByCode:
    """Builds a worksheet function, such as WEB_WELD, whose first argument names the design code.

    `of` picks the check to run, such as the weld's, from a code's set of checks. `asked` lists the arguments that
    follow the code's name, as a dict from the input's name to the argument's, such as {"V_Ed": "V"}.
    """

    of: Callable[[Details], Method]
    asked: Mapping[str, str]
    #: The key of the step that the function returns, or "" for the utilisation.
    key: str = ""
    #: Whether the sizes of a panel follow the `asked` arguments.
    panel: bool = True

    @property
    def _names(self) -> tuple[str, ...]:
        return (*self.asked, *(PANEL_ARGUMENTS if self.panel else ("options",)))

    def _result(self, method: Method) -> Expr:
        return method.trace.steps[self.key] if self.key else method.results["utilisation"]

    def _call(self, code: Given, *cells: Given) -> tuple[Call, Method]:
        name = single(code, "method")
        if not isinstance(name, str) or fold(name) not in DETAILS:
            raise InputError(
                f"The argument method needs a design code for steel, in quotes. Choose from {_CODES}."
            )
        method = self.of(DETAILS[fold(name)])
        plan, arguments = (
            _plan(method, self._result(method)),
            dict(zip(self._names[:-1], cells, strict=False)),
        )
        options = read_options(cells[-1], option_names(plan, self._names))
        unused = {name: arguments.pop(name) for name in self.asked if name not in plan.inputs}
        return run_call(plan, arguments, options, required=self.asked, alongside=unused), method

    def _compute(self, *cells: Given) -> Answer:
        call, method = self._call(*cells)
        return call.answer([call.run.shown(self._result(method))])

    def _notes(self, *cells: Given) -> list[str]:
        call, method = self._call(*cells)
        return call.notes() if self.key else notes(call, method)

    def _cases(self) -> dict[str, Case]:
        found = {}
        for code, details in DETAILS.items():
            method = self.of(details)
            result, judged = self._result(method), None if self.key else method
            found[code] = Case(_plan(method, result), self._names[:-1], result, self.asked, judged)
        return found

    def _options(self) -> dict[str, str]:
        """Return a dict from each option's name to its help text.

        If only some design codes take the option, or its help differs by code, the text names the codes in brackets.
        """
        takers: dict[str, dict[str, list[str]]] = {}
        for code, details in DETAILS.items():
            for name, text in option_help(self.of(details).plan, self._names):
                takers.setdefault(name, {}).setdefault(text, []).append(code)
        return {
            name: " ".join(
                text if len(codes) == len(DETAILS) else f"{text.rstrip('.')} ({', '.join(codes)})."
                for text, codes in texts.items()
            )
            for name, texts in takers.items()
        }

    def declare(self, name: str, summary: str, example: Example, **helps: str) -> WorksheetFunction:
        """Return the finished worksheet function, with this name, summary and example, and help for its arguments.

        An argument's help is that of EN 1993's input, unless `helps` gives another text for that input.
        """
        inputs, options = self.of(DETAILS["en1993"]).inputs, self._options()
        helps = {name: inputs[name].help(required=True) for name in self.asked} | helps
        modulus = Argument("E", "Modulus of elasticity, MPa (US: ksi). Default: the method's own.", True)
        arguments = (
            Argument("method", f"A design code in quotes: {_CODES}."),
            *(Argument(shown, helps[name]) for name, shown in self.asked.items()),
            *((*arguments_of(FRD)[1:-2], modulus) if self.panel else ()),
            options_argument(list(options)),
        )
        source = "; ".join(self.of(details).title for details in DETAILS.values())
        return WorksheetFunction(
            name,
            summary,
            arguments,
            source,
            example,
            self._compute,
            self._notes,
            tuple(options.items()),
            cases=self._cases,
        )


_F14 = (None, 62, 0.5, 14, 2, 50, 50, None, "units=US")
WORKSHEET_FUNCTIONS = (
    _ByCode(lambda details: details.load, {"F_Ed": "F", "M_Ed": "M", "ss": "ss"}).declare(
        "CONCENTRATED_LOAD",
        "Utilisation of an unstiffened web under a design force F on a bearing of length ss, where the design "
        "moment is M, with the code's factors. 1 is the limit. AISC's sidesway buckling needs the option Lb.",
        Example(
            ("en1993", 525, 0, 79.5, None, 1920, 13, 700, 40, 275, 265),
            0.5,
            "CE202 lecture example PG-2",
            0.01,
        ),
    ),
    _ByCode(lambda details: details.bearing, {"F_Ed": "R", "bt": "bt", "tp": "tp"}).declare(
        "BEARING_STIFFENER",
        "Utilisation of a pair of flat stiffeners under a design reaction or load R: end bearing net of the option "
        "clip, buckling as a column, and their outstand if it is too great. 1 is the limit.",
        Example(
            ("aashto", 197, 6, 0.625, None, 42, 0.4375, 16, 0.75, 50, 50, None, "units=US; clip=1.5"),
            0.5,
            "Half the bearing resistance in FHWA's Steel Bridge Design Handbook, Example 2A",
            0.01,
        ),
    ),
    _ByCode(lambda details: details.weld, {"V_Ed": "V", "weld": "weld"}).declare(
        "WEB_WELD",
        "Utilisation of the two fillet welds that join the web to a flange, under design shear V. It covers their "
        "strength, and the code's least size if their leg is below that. 1 is the limit.",
        Example(("aisc", 281, 0.1875, *_F14), 1.34 / 3, "AISC Design Example F.14", 0.01),
    ),
    _ByCode(lambda details: details.weld, {"V_Ed": "V"}, "w_req").declare(
        "WEB_WELD_SIZE",
        "Leg, in mm, that each of the two fillet welds from web to flange needs in a panel with design shear V: "
        "for strength, and no less than the code's least size. The throat is the leg over √2.",
        Example(("aisc", 281, *_F14), 0.1875, "AISC Design Example F.14", 1e-9),
    ),
    _ByCode(
        lambda details: details.fatigue,
        {name: name for name in ("category", "stress_range", "cycles")},
        panel=False,
    ).declare(
        "FATIGUE_DETAIL",
        "Utilisation of one detail in fatigue, under the given cycles of a stress range with no load factor. It is a "
        "ratio of stresses, and 1 is the limit. By EN 1993-1-9 its cube is the damage, or its fifth power for shear.",
        Example(("aisc", "C", 10, 2e6, "units=US"), 10 / 13.063, "The allowable range by pyaisc360 0.1.1"),
        category='The detail\'s category: a number such as 80 for en1993, or a letter in quotes such as "C".',
    ),
)
