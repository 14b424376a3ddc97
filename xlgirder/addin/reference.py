"""Writes docs/functions.md, the reference, from the declarations of the worksheet functions.

Help that many functions share is printed once, in a table. A function's entry says only what differs from the tables.
"""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from xlgirder.addin.examples import formula
from xlgirder.methods.codes.details.by_code import DETAILS
from xlgirder.udfs.function import WorksheetFunction
from xlgirder.udfs.registry import by_task

_HEAD = """\
# Function reference

<!-- Generated from the functions' declarations. Do not edit. -->

Find the function for your task in the table, and copy the example from its entry.
For the shear at which a web panel collapses, `=CARDIFF_VULT(1500, 1000, 6, 300, 20, 355, 355)` gives 745.7 kN.
[Using the functions](using-functions.md) explains ranges, options and errors."""
_ARGUMENTS = """\
## How to read an entry

- **`a…fyf` stands for a panel's seven arguments: `a, hw, tw, bf, tf, fyw, fyf`.**
- Square brackets mark an argument that you may leave out.
- `options` is text such as `"theta=max; nu=0.34"`, or a two-column range.
- Every function with options takes `units=US`, which changes mm, MPa, kN and kNm to in, ksi, kip and kip-ft.
- An entry says only what differs from the table below and from the [shared options](#shared-options).
- [Sources](#sources) gives each function's paper or standard.
- `workbooks/functions.xlsx` has every example as a live formula, beside the source of its answer."""
_PANEL = "a, hw, tw, bf, tf, fyw, fyf"
#: Options that come together. An entry that takes a whole group links to the group's table.
_GROUPS = {
    "Longitudinal flats": "y1 y2 y3 y4 long_h long_t long_sides",
    "Plate edges": "flanges ends top bottom left right hf bf_t tf_t hf_t bf_e tf_e hf_e",
    "Collapse model": "bt tp residual end_post w0 hardening mesh",
}
_BLANK = " Not used here: may be blank."
_US_UNIT = re.compile(r" \(US: (in[²³⁴]?|ksi|kip|kip-ft)\)")
#: The list of design codes that ends the help of an option that only some codes take, as in "(aisc, aashto)."
_CODES = re.compile(rf" \(((?:(?:{'|'.join(DETAILS)})(?:, )?)+)\)\.")
#: A formula or a help text with more characters than this is not printed in full each time.
_LONG_FORMULA, _LONG_HELP = 200, 120
#: Help texts, by the name of the argument or option.
Helps = dict[str, str]


class _Tables(NamedTuple):
    """The help that the page prints once: of arguments, of options, and of each group of options by its title."""

    arguments: Helps
    options: Helps
    groups: dict[str, Helps]


def _plain(text: str) -> str:
    """Return the text escaped for Markdown, without the US units that the head of the page gives once."""
    return re.sub(r"([\\|*<`])", r"\\\1", _US_UNIT.sub("", " ".join(text.split())))


def _arguments(function: WorksheetFunction) -> Helps:
    """Return the help of each argument but `options`. An unused argument's help omits what a blank would mean."""
    helps = {}
    for argument in function.arguments:
        if argument.help.endswith(_BLANK):
            helps[argument.name] = argument.help.removesuffix(_BLANK).partition(" Blank: ")[0]
        elif argument.name != "options":
            helps[argument.name] = argument.help
    return helps


def _codes(text: str) -> str:
    """Return the design codes to which an option's help confines it, such as "aisc, aashto", or "" for every code.

    Help that differs from code to code also gives "", since it must keep its own lists of codes.
    """
    found = _CODES.findall(text)
    return found[0] if len(found) == 1 else ""


def _options(function: WorksheetFunction) -> Helps:
    """Return the help of each option, without the codes that `_option_lines` prints."""
    return {name: _CODES.sub(".", text) if _codes(text) else text for name, text in function.options}


def _groups(options: Iterable[str]) -> list[str]:
    """Return the title of each group in `_GROUPS` whose members are all among these options."""
    taken = set(options)
    return [title for title, members in _GROUPS.items() if taken.issuperset(members.split())]


def _ungrouped(options: Helps) -> Helps:
    """Return a function's options without the members of each group that the function takes whole."""
    grouped = {name for title in _groups(options) for name in _GROUPS[title].split()}
    return {name: text for name, text in options.items() if name not in grouped}


def _shared(helps: Iterable[Helps], least: int) -> Helps:
    """Return each name's commonest help, if at least `least` functions have that help."""
    counted = Counter(pair for one in helps for pair in one.items())
    commonest = {name: text for (name, text), count in reversed(counted.most_common()) if count >= least}
    return {name: commonest[name] for name, _ in counted if name in commonest}


def _tables(functions: list[WorksheetFunction]) -> _Tables:
    options = [_options(function) for function in functions]
    groups = {}
    for title, members in _GROUPS.items():
        commonest = _shared((helps for helps in options if title in _groups(helps)), 1)
        groups[title] = {name: commonest[name] for name in members.split()}
    return _Tables(_shared(map(_arguments, functions), 5), _shared(map(_ungrouped, options), 2), groups)


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _meanings(heading: str, helps: Iterable[tuple[str, str]]) -> str:
    body = [f"| `{name}` | {_plain(text)} |" for name, text in helps]
    return "\n".join([f"| {heading} | Meaning |", "|---|---|", *body])


def _link(heading: str) -> str:
    return f"[{heading}](#{heading.lower().replace(' ', '-')})"


def _difference(text: str, shared: str) -> str:
    """Return a help text without the opening sentences that the shared help also has."""
    own, common = (re.split(r"(?<=\.) ", one) for one in (text, shared))
    while len(own) > 1 and common and own[0] == common[0]:
        own, common = own[1:], common[1:]
    return " ".join(own)


def _example(function: WorksheetFunction) -> str:
    """Return a function's example as a sentence, or an empty text if its formula is too long to read."""
    example, call = function.example, formula(function)
    if len(call) > _LONG_FORMULA:
        return ""
    if isinstance(example.expected, str):
        return f'`={call}` gives "{_plain(example.expected)}".'
    about = f"a result within {100 * example.tolerance:g}% of " if example.tolerance >= 1e-3 else ""
    return f"`={call}` gives {about}{float(f'{example.expected:.6g}'):.15g}."


def _option_lines(function: WorksheetFunction) -> list[str]:
    """Return the lines that name a function's options: those for every design code, then those for only some."""
    by_codes: dict[str, Helps] = {"": {}}
    for name, text in function.options:
        if name != "units":
            by_codes.setdefault(_codes(text), {})[name] = text
    lines = []
    for codes, options in by_codes.items():
        listed = [f"`{name}`" for name in _ungrouped(options)]
        listed += [_link(title.lower()) for title in _groups(options)]
        if listed:
            label = f"Options for {codes}" if codes else "Options"
            lines.append(f"{label}: {', '.join(listed)}.")
    return lines


def _own_help(function: WorksheetFunction, tables: _Tables, printed_under: dict[str, str]) -> list[str]:
    """Return a line for each argument and option whose help differs from the shared tables.

    `printed_under` maps each long help text to the function whose entry has it in full, and this adds to it.
    """
    options, shared_options = _options(function), dict(tables.options)
    for title in _groups(options):
        shared_options |= tables.groups[title]
    lines = []
    for helps, shared in ((_arguments(function), tables.arguments), (options, shared_options)):
        for name, text in helps.items():
            if text == shared.get(name):
                continue
            if text in printed_under:
                lines.append(f"- `{name}`: As for {_link(printed_under[text])}.")
                continue
            lines.append(f"- `{name}`: {_plain(_difference(text, shared.get(name, '')))}")
            if len(text) > _LONG_HELP:
                printed_under[text] = function.name
    return lines


def _entry(function: WorksheetFunction, tables: _Tables, printed_under: dict[str, str]) -> str:
    """Return one function's entry: its arguments, summary, options and example."""
    signature = ", ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)
    lines = [f"`{function.name}({signature.replace(_PANEL, 'a…fyf')})`\\", _plain(function.summary)]
    if blank := [one.name for one in function.arguments if one.help.endswith(_BLANK)]:
        lines.append(f"May be blank: {_names(blank)}.")
    parts = [f"### {function.name}", "\n".join([*lines, *_option_lines(function)])]
    if own := _own_help(function, tables, printed_under):
        parts.append("\n".join(own))
    if example := _example(function):
        parts.append(example)
    return "\n\n".join(parts)


def _sources(functions: list[WorksheetFunction]) -> str:
    """Return a table of the papers and standards, each with the functions that follow it."""
    users: dict[str, list[str]] = {}
    for function in functions:
        users.setdefault(_plain(function.source).rstrip("."), []).append(_link(function.name))
    body = [f"| {source} | {', '.join(users[source])} |" for source in sorted(users)]
    return "\n".join(["| Source | Functions |", "|---|---|", *body])


def page() -> str:
    """Return the text of docs/functions.md."""
    every = [function for listed in by_task().values() for function in listed]
    tables = _tables(every)
    contents = [
        f"| {task} | {', '.join(_link(one.name) for one in listed)} |" for task, listed in by_task().items()
    ]
    parts = [_HEAD, "\n".join(["| Task | Functions |", "|---|---|", *contents])]
    parts += [_ARGUMENTS, _meanings("Argument", tables.arguments.items())]
    printed_under: dict[str, str] = {}
    for task, listed in by_task().items():
        parts += [f"## {task}", *(_entry(function, tables, printed_under) for function in listed)]
    by_name = sorted(tables.options.items(), key=lambda pair: pair[0].lower())
    parts += ["## Shared options", _meanings("Option", by_name)]
    for title, helps in tables.groups.items():
        parts += [f"## {title}", _meanings("Option", helps.items())]
    parts += ["## Sources", _sources(every)]
    return "\n\n".join(parts) + "\n"
