"""Recording a method's calculation: its inputs, headings, steps, warnings, refusals and figures.

A procedure is a function that calls the method's equations in order. It is run once on symbols in place of numbers, and
both the results and the calc sheets are made from that record, the `Trace`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from xlgirder.calc.equation import Label
from xlgirder.calc.expr import OTHERWISE, RECORDING, Constant, Expr, Known, Value, given, node, piecewise
from xlgirder.calc.inputs import Input
from xlgirder.calc.units import NONE, System, Unit


def unit_of(expr: Expr) -> Unit:
    """Return the unit of an input, a calculated step or a constant with a unit. Any other expression has no unit."""
    if expr.op in ("input", "step") or isinstance(expr.data, Constant):
        return expr.data.unit or NONE
    return NONE


@dataclass(frozen=True, eq=False)
class Note:
    """A warning for the panels where `condition` holds. If `fatal`, it is a refusal: those panels get no result.

    In `message`, `{0}` and `{1}` stand for `values` with their units.
    """

    topic: str
    condition: Expr
    message: str
    values: tuple[Expr, ...]
    about: Expr | None
    fatal: bool
    #: If given, the note applies only to results that lack some input of this expression.
    lacking: Expr | None = None

    def text(self, numbers: Sequence[float], system: System) -> str:
        """Return the message for one panel, with its `numbers` (in N and mm) written in the user's units."""
        pairs = zip(self.values, numbers, strict=True)
        return self.message.format(*(unit_of(expr).show(number, system) for expr, number in pairs))


@dataclass(frozen=True, eq=False)
class Series:
    """The points of one line of a chart, in N and mm. `style` is line, dashed, points, or label for one named point."""

    name: str
    x: Sequence[Value]
    y: Sequence[Value]
    style: str = "line"


@dataclass(eq=False)
class Chart:
    """A chart on a calc sheet, which follows edits to the inputs. `x` and `y` are the title and unit of each axis."""

    title: str
    x: tuple[str, Unit]
    y: tuple[str, Unit]
    series: list[Series]


@dataclass(frozen=True, eq=False)
class Picture:
    """A picture on a calc sheet.

    `draw` takes one panel's `args` as numbers and returns a PNG, twice as wide as it is high.
    """

    title: str
    draw: Callable[..., bytes]
    args: tuple[Expr, ...]


@dataclass(frozen=True, eq=False)
class Part:
    """The rule for printing one headed section of a calc sheet's working.

    Steps that no check uses are printed only where `when` holds. If no step of the section is printed, the text
    `otherwise` stands beside its heading.
    """

    when: Expr
    otherwise: str


@dataclass(frozen=True, eq=False)
class Band:
    """The tension field to draw on a calc sheet where `when` holds: a band that falls to the right at `angle`.

    Its upper edge meets the compression flange at `top` from the left-hand corner, and its lower edge meets the tension
    flange at `bottom` from the right-hand corner.
    """

    angle: Expr
    top: Expr
    bottom: Expr
    when: Expr


@dataclass(frozen=True, eq=False)
class Hinges:
    """The plastic hinges to draw, where `when` holds.

    Each flange has one hinge at a corner of the panel. Its second hinge is `top` away in the compression flange, and
    `bottom` away in the tension flange.
    """

    top: Expr
    bottom: Expr
    when: Expr


@dataclass(eq=False)
class Trace:
    """The record of a method's calculation: its inputs, steps, headings, warnings and figures.

    It is made by running the method's equations once on symbols in place of numbers.
    """

    inputs: dict[str, Expr] = field(default_factory=dict)
    words: dict[str, Expr] = field(default_factory=dict)
    steps: dict[str, Expr] = field(default_factory=dict)
    #: Headings and listed steps, in order.
    rows: list[str | Expr] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    #: The part that each heading opens, by the heading's place in `rows`.
    parts: dict[int, Part] = field(default_factory=dict)
    #: Names of the options that belong on the first page.
    main: list[str] = field(default_factory=list)
    #: Where an option is printed, by its name. The others are always printed.
    printed: dict[str, Expr] = field(default_factory=dict)
    subject: str = "Plate girder web panel"
    band: Band | None = None
    hinges: Hinges | None = None
    #: Lines to draw in place of the panel.
    sketch: list[Series] = field(default_factory=list)
    #: The names of optional inputs that describe one thing together. Most panels leave them all out.
    groups: list[tuple[str, ...]] = field(default_factory=list)
    #: Whether optional groups are left out of the trace, and the names of the inputs that were.
    omits_groups: bool = False
    omitted: set[str] = field(default_factory=set)

    def with_groups(self, names: set[str]) -> set[str]:
        """Return the set of input names `names`, plus the other inputs of each optional part that it includes.

        An optional part, such as longitudinal stiffeners, has several inputs. It is included if its first input is.
        """
        return names.union(*(group for group in self.groups if group[0] in names))

    def add_step(self, label: Label, body: Expr) -> Expr:
        """Record the expression `body` as a step of the calculation, and return an expression that refers to the step.

        `label` gives its symbol, unit and title. Raises ValueError if another step has that symbol.
        """
        if label.key in self.steps:
            raise ValueError(f"Two steps have the symbol {label.symbol}. Use .named() for one of them.")
        self.steps[label.key] = Expr("step", (body,), label)
        if label.listed:
            self.rows.append(self.steps[label.key])
        return self.steps[label.key]


@contextmanager
def recording() -> Iterator[Trace]:
    """Yield a new `Trace`, in which every input and equation that is used within the block is recorded."""
    trace = Trace()
    token = RECORDING.set(trace)
    try:
        yield trace
    finally:
        RECORDING.reset(token)


def _current() -> Trace:
    trace: Trace | None = RECORDING.get()
    if trace is None:
        raise RuntimeError(
            "Inputs, headings, warnings and figures can be added only while a method's calculation is being recorded. "
            "Call this from the method's procedure."
        )
    return trace


def use(declared: Input) -> Value:
    """Add an input to the calculation that is being recorded, and return the expression that stands for it.

    The expression is the input's number in N and mm, or the word chosen if the input takes no numbers.
    """
    trace = _current()
    if declared.name in trace.omitted:
        return Known(declared.constant("SI") or math.nan)
    if declared.name not in trace.inputs:
        body = Expr("raw", data=(declared.name, declared.numeric))
        if callable(declared.default):
            body = piecewise(("", given(body), body), ("", OTHERWISE, declared.default()))
        trace.inputs[declared.name] = Expr("input", (body,), declared)
    if trace.inputs[declared.name].data != declared:
        raise ValueError(f"Two different inputs of one method are named {declared.name}. Rename one of them.")
    return trace.inputs[declared.name]


def word(declared: Input) -> Value:
    """Return an expression for the word chosen for an input that takes either a word or a number.

    It is "given" for a panel where a number was entered.
    """
    use(declared)
    body = Expr("raw", data=(declared.name, False))
    return _current().words.setdefault(declared.name, Expr("input", (body,), declared))


def section(heading: str, *, when: Value = True, otherwise: str = "") -> None:
    """Start a new section of a calc sheet's working, under `heading`.

    A step that the verdict depends on is always printed. Any other step of the section, such as advice, is printed
    only where `when` holds. If no step of the section is printed, the text `otherwise` stands beside the heading.
    """
    trace = _current()
    trace.parts[len(trace.rows)] = Part(node(when), otherwise)
    trace.rows.append(heading)


def main_inputs(*declared: Input) -> None:
    """Print these options on a calc sheet's first page, with the sizes and loads, and not under Other options."""
    _current().main += [one.name for one in declared]


def printed_if(condition: Value, *declared: Input) -> None:
    """Print the rows of the inputs `declared` on a calc sheet only where `condition` holds. Elsewhere the rows are
    hidden.
    """
    _current().printed |= {one.name: node(condition) for one in declared}


def optional_group(*declared: Input) -> None:
    """Declare inputs that together describe one optional part of a girder, such as longitudinal stiffeners.

    The part is absent while the first input is blank. Its steps are then skipped, and a calc sheet hides all its
    inputs. A worksheet function whose result uses the first input accepts all of them.
    """
    if _current().omits_groups:
        _current().omitted.update(one.name for one in declared)
        return
    first, *_ = map(use, declared)
    printed_if(given(first), *declared)
    _current().groups.append(tuple(one.name for one in declared))


def omit_groups() -> None:
    """Leave every optional part, such as longitudinal stiffeners, out of the calculation that is being recorded.

    The part's inputs are taken as blank, and the steps and checks that need them are dropped.
    """
    _current().omits_groups = True


def subject(text: str) -> None:
    """Set the first words of a calc sheet's title, in place of "Plate girder web panel"."""
    _current().subject = text


def warn(topic: str, condition: Value, message: str, *values: Value, about: Value = None) -> None:
    """Add a warning for the panels where `condition` holds. In `message`, `{0}` and `{1}` stand for `values`.

    With `about`, the warning applies only to results that depend on that step.

    A calc sheet lists the warning under `topic`, and reads the value and its limits from the condition. So write the
    condition as `value > limit`, join several with `|`, and put any guard in front: `guard & (value > limit)`.
    """
    if type(condition) is Known and not condition.data:
        return
    _current().notes.append(Note(topic, node(condition), message, tuple(map(node, values)), about, False))


def refuse(condition: Value, message: str, *values: Value, about: Value = None, where: Value = None) -> None:
    """Give the error `message` in place of a result for the panels where `condition` holds.

    In `message`, `{0}` and `{1}` stand for `values`. With `about`, only results that depend on that step are refused.
    `where` is a further condition, such as a negative moment, that must hold too. A result that does not use the inputs
    of `where` cannot test it, and is refused on `condition` alone.
    """
    if type(condition) is Known and not condition.data:
        return
    notes, shown = _current().notes, tuple(map(node, values))
    notes.append(Note("", node(condition), message, shown, about, True, where))
    if where is not None:
        notes.append(Note("", where & condition, message, shown, about, True))


def chart(title: str, x: tuple[str, Unit], y: tuple[str, Unit], *series: Series) -> Chart:
    """Add a chart that follows edits to the calc sheet, and return it. `x` and `y` are each axis's title and unit."""
    _current().charts.append(Chart(title, x, y, list(series)))
    return _current().charts[-1]


def picture(title: str, draw: Callable[..., bytes], *args: Value) -> None:
    """Add a picture to the calc sheet, which is drawn when the sheet is made and does not follow edits.

    `draw` takes one panel's values of the expressions `args`, and returns a PNG.
    """
    _current().pictures.append(Picture(title, draw, tuple(map(node, args))))


def band(angle: Value, top: Value = 0.0, bottom: Value = 0.0, *, when: Value = True) -> None:
    """Show a tension field on the calc sheet's drawing where `when` holds, falling to the right at `angle`.

    `top` and `bottom` are the lengths over which it is anchored on the compression and tension flanges. If both are the
    panel's length, it fills the web.
    """
    _current().band = Band(node(angle), node(top), node(bottom), node(when))


def hinges(top: Value, bottom: Value, *, when: Value = True) -> None:
    """Show two plastic hinges in each flange on the calc sheet's drawing, where `when` holds.

    They are the distance `top` apart in the compression flange, and `bottom` apart in the tension flange.
    """
    _current().hinges = Hinges(node(top), node(bottom), node(when))


def sketch(*series: Series) -> None:
    """Draw `series`, whose coordinates are lengths, to scale on the calc sheet in place of the usual panel."""
    _current().sketch += series
