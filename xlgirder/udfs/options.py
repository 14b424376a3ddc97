"""Reads a worksheet function's argument `options`: text such as "theta=design; nu=0.34", or a two-column range."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from xlgirder.calc.inputs import fold, is_blank
from xlgirder.calc.options import name_options, split_options
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.udfs.cells import Given, Single, cell, grid, rows, single

BY_PANEL = (
    "The argument options has a cell for each panel, but options apply to all the panels of a formula. Give each "
    'row a formula of its own, or put the shared options in one cell, as "name=value; name=value".'
)


def _pairs(options: Given) -> Iterator[tuple[object, Single]]:
    """Yield each option's name and value as written, from a text, a range or a dictionary."""
    if isinstance(options, Mapping):
        yield from ((name, cell(value)) for name, value in options.items())
        return
    for row in [[options]] if isinstance(options, str) and "=" in options else rows(options, "options"):
        if len(row) == 2 and "=" not in str(row[0]) and not is_blank(row[0]):
            yield row[0], row[1]
        else:
            for text in row:
                if not is_blank(text):
                    yield from ((name, cell(value)) for name, value in split_options(text))


def read_options(options: Given, known: Collection[str]) -> dict[str, Single]:
    """Return the argument `options` as a dictionary, with each name spelt as in `known`.

    An unknown or repeated name raises InputError. A blank value in a range stands for the default.
    """
    return {} if options is None else name_options(_pairs(options), known)


def refuse_options_by_panel(options: Given, panels: Iterable[Given]) -> None:
    """Raise InputError if `options` is a range of "name=value" texts that seems to have one text for each panel.

    That is so if it is as long as one of the other arguments, `panels`. The user would expect each text to apply to
    its own panel, but every text would apply to all panels.
    """
    if options is None or isinstance(options, str | Mapping):
        return
    texts, shape = grid(options, "options")
    if isinstance(texts, list) and any(isinstance(x, str) and "=" in x for x in texts):
        along = 0 if shape[0] > 1 else 1
        if any(grid(cells, "An argument")[1][along] == shape[along] for cells in panels):
            raise InputError(BY_PANEL)


def take_options(options: Given, names: Sequence[str]) -> tuple[list[Single], dict[str, Single]]:
    """Return a list of the values of the options called `names` (None where absent), and a dict of the other options.

    Raises InputError if an option is given twice.
    """
    pairs, wanted = list(_pairs(options)) if options is not None else [], list(map(fold, names))
    taken = read_options({str(n): x for n, x in pairs if fold(str(n)) in wanted}, names)
    if len({fold(str(name)) for name, _ in pairs}) < len(pairs):
        raise InputError("An option is given twice. Remove one.")
    return [taken.get(name) for name in names], {str(n): x for n, x in pairs if fold(str(n)) not in wanted}


def method_name(method: Given) -> str:
    """Return the text of the argument `method`. Raises InputError if it is blank, a number or a range."""
    name = single(method, "method")
    if is_blank(name) or not isinstance(name, str):
        raise InputError(
            f"The argument method needs a name in quotes. Choose from {', '.join(registry.methods())}."
        )
    return name.strip()
