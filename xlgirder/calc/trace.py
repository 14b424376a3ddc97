"""The record of a procedure that is made by tracing it: its inputs, headings, steps, warnings, refusals and figures."""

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
    """Return the unit of an input, a step or a quantity. Anything else is taken as a pure number."""
    if expr.op in ("input", "step") or isinstance(expr.data, Constant):
        return expr.data.unit or NONE
    return NONE


@dataclass(frozen=True, eq=False)
class Note:
    """A warning, or with `fatal` a refusal, for the panels where `condition` holds.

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
    """A live chart on a calc sheet. `x` and `y` are the title and unit of each axis."""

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
    """When a section of a calc sheet's working is printed.

    Steps that no check uses are printed only where `when` holds. If no step of the section is printed, the text
    `otherwise` stands beside its heading.
    """

    when: Expr
    otherwise: str


@dataclass(frozen=True, eq=False)
class Band:
    """A tension field that falls to the right at `angle`.

    Its upper edge meets the compression flange at `top` from the left-hand corner, and its lower edge meets
    the tension flange at `bottom` from the right-hand corner.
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
    """The record of one run of a procedure on placeholders: its inputs, steps, headings, warnings and figures."""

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
        """Return the input names `names`, plus every member of each optional group whose first input is in `names`."""
        return names.union(*(group for group in self.groups if group[0] in names))

    def add_step(self, label: Label, body: Expr) -> Expr:
        """Record the expression `body` as a step, and return the step. Raises ValueError if its symbol is already
        taken.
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
        raise RuntimeError("This works only inside a procedure that is being traced.")
    return trace


def use(declared: Input) -> Value:
    """Return an input's value for use in a procedure's equations: its number, or its word if it takes no numbers."""
    trace = _current()
    if declared.name in trace.omitted:
        return Known(declared.constant("SI") or math.nan)
    if declared.name not in trace.inputs:
        body = Expr("raw", data=(declared.name, declared.numeric))
        if callable(declared.default):
            body = piecewise(("", given(body), body), ("", OTHERWISE, declared.default()))
        trace.inputs[declared.name] = Expr("input", (body,), declared)
    if trace.inputs[declared.name].data != declared:
        raise ValueError(f"Two different inputs are named {declared.name}.")
    return trace.inputs[declared.name]


def word(declared: Input) -> Value:
    """Return the text option chosen for an input that takes text or a number, or `GIVEN` where it holds a number."""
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
    """Declare inputs that together describe one optional part, such as longitudinal flats.

    The part is absent while the first input is blank. Its steps are then skipped, and a calc sheet hides all its
    inputs. A result that uses the first input accepts all of them.
    """
    if _current().omits_groups:
        _current().omitted.update(one.name for one in declared)
        return
    first, *_ = map(use, declared)
    printed_if(given(first), *declared)
    _current().groups.append(tuple(one.name for one in declared))


def omit_groups() -> None:
    """Leave every optional group of inputs out of the procedure being recorded, with the steps and checks that need
    them.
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

    With `about`, only results that depend on that step are refused. `where` is a further condition, such as a
    negative moment. It must hold too if the result uses its inputs; a result that does not use them is refused on
    `condition` alone.
    """
    if type(condition) is Known and not condition.data:
        return
    notes, shown = _current().notes, tuple(map(node, values))
    notes.append(Note("", node(condition), message, shown, about, True, where))
    if where is not None:
        notes.append(Note("", where & condition, message, shown, about, True))


def chart(title: str, x: tuple[str, Unit], y: tuple[str, Unit], *series: Series) -> Chart:
    """Add a live chart to the calc sheet, and return it. `x` and `y` are the title and unit of each axis."""
    _current().charts.append(Chart(title, x, y, list(series)))
    return _current().charts[-1]


def picture(title: str, draw: Callable[..., bytes], *args: Value) -> None:
    """Add a stored picture to the calc sheet. `draw` takes one panel's values of `args` and returns a PNG."""
    _current().pictures.append(Picture(title, draw, tuple(map(node, args))))


def band(angle: Value, top: Value = 0.0, bottom: Value = 0.0, *, when: Value = True) -> None:
    """Show a tension field at `angle` on the calc sheet's drawing. `Band` defines `top` and `bottom`; if both are a,
    it fills the web.
    """
    _current().band = Band(node(angle), node(top), node(bottom), node(when))


def hinges(top: Value, bottom: Value, *, when: Value = True) -> None:
    """Show plastic hinges on the calc sheet's drawing, `top` apart in the compression flange and `bottom` in the
    other.
    """
    _current().hinges = Hinges(node(top), node(bottom), node(when))


def sketch(*series: Series) -> None:
    """Draw `series`, whose coordinates are lengths, to scale on the calc sheet in place of the usual panel."""
    _current().sketch += series
