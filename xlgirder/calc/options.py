"""Reading options, which are given by name or as text such as "theta=design; nu=0.34"."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import TypeVar

from xlgirder.calc.inputs import fold, suggestion
from xlgirder.errors import InputError

T = TypeVar("T")

# A comma separates options only before a name, so that it can also be a decimal comma.
_SEPARATOR = re.compile(r"[;\n]|,(?=\s*[^\W\d][\w -]*=)")


def split_options(text: object) -> Iterator[tuple[str, str]]:
    """Yield each name and value, as written, in a text such as "theta=design; nu=0.34"."""
    for part in filter(str.strip, _SEPARATOR.split(str(text))):
        name, _, value = part.partition("=")
        if not isinstance(text, str) or not value.strip():
            raise InputError(f'The option "{part.strip()}" is not understood. Write name=value; name=value.')
        yield name, value.strip()


def name_options(pairs: Iterable[tuple[object, T]], known: Collection[str]) -> dict[str, T]:
    """Return a dict of options from (name, value) pairs, with each name spelt as in `known`.

    For example, "End Post" becomes "end_post". Raises InputError for an unknown or repeated name.
    """
    found: dict[str, T] = {}
    names = {fold(name): name for name in known}
    for written, value in pairs:
        name = names.get(fold(str(written)))
        if name is None:
            raise InputError(
                f'There is no option "{str(written).strip()}" here.{suggestion(str(written), known)} '
                f"The options are {', '.join(known)}."
            )
        if name in found:
            raise InputError(f"The option {name} is given twice. Remove one.")
        found[name] = value
    return found
