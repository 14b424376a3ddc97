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
    """The help texts that the function reference prints once, in tables, because many functions share them.

    `arguments` and `options` map a name to its help. `groups` has such a mapping for each set of options that come
    together, by its title, such as "Plate edges".
    """

    arguments: Helps
    options: Helps
    groups: dict[str, Helps]


def _plain(text: str) -> str:
    """Return a help text escaped for Markdown, without remarks such as "(US: ksi)", which the reference gives once."""
    return re.sub(r"([\\|*<`])", r"\\\1", _US_UNIT.sub("", " ".join(text.split())))


def _arguments(function: WorksheetFunction) -> Helps:
    """Return a dict of the help text of each of a function's arguments, by name, leaving out `options`.

    For an argument that the function does not use, the sentences about leaving it blank are removed.
    """
    helps = {}
    for argument in function.arguments:
        if argument.help.endswith(_BLANK):
            helps[argument.name] = argument.help.removesuffix(_BLANK).partition(" Blank: ")[0]
        elif argument.name != "options":
            helps[argument.name] = argument.help
    return helps


def _codes(text: str) -> str:
    """Return the list of design codes in brackets in an option's help text, such as "aisc, aashto".

    It says that only those codes take the option. Return "" if the text has no such list, or has several.
    """
    found = _CODES.findall(text)
    return found[0] if len(found) == 1 else ""


def _options(function: WorksheetFunction) -> Helps:
    """Return a dict of the help text of each of a function's options, by name.

    A single list of design codes, such as "(aisc, aashto)", is removed, since the reference prints it elsewhere.
    """
    return {name: _CODES.sub(".", text) if _codes(text) else text for name, text in function.options}


def _groups(options: Iterable[str]) -> list[str]:
    """Return the title of each set of related options, such as "Plate edges", that is wholly among `options`."""
    taken = set(options)
    return [title for title, members in _GROUPS.items() if taken.issuperset(members.split())]


def _ungrouped(options: Helps) -> Helps:
    """Return the help of `options`, by name, without any complete set of related options, such as "Plate edges".

    The reference links to a shared table for such a set.
    """
    grouped = {name for title in _groups(options) for name in _GROUPS[title].split()}
    return {name: text for name, text in options.items() if name not in grouped}


def _shared(helps: Iterable[Helps], least: int) -> Helps:
    """Return a dict from each argument's or option's name to the help text that most functions give it.

    `helps` has a dict for each function. A name is left out unless at least `least` functions share its text.
    """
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
    """Return the help `text` without the opening sentences that it has in common with the help `shared`."""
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
    """Return the Markdown lines that list a function's options: the general ones, then those of some codes only."""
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
    """Return a Markdown bullet for each argument and option whose help differs from the reference's shared tables.

    `printed_under` maps each long help text that is already printed to the function whose entry has it. Such a text
    becomes a link to that entry, and a new long text is added to the dict.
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
    """Return a function's entry in docs/functions.md, as Markdown: its arguments, summary, options and example."""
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
