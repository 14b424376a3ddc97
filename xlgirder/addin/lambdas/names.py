"""Collects the hidden LAMBDAs that the XG. functions call: those written in runtime.txt, and those generated."""

import re
from collections.abc import Mapping, Sequence
from importlib.resources import files

from xlgirder.addin.lambdas.syntax import HIDDEN, array, call

#: The most cases, or entries of a row, that one name holds.
MOST_ITEMS = 30


def _runtime() -> dict[str, str]:
    text = files("xlgirder.addin.lambdas").joinpath("runtime.txt").read_text("utf-8")
    _, *parts = re.split(r"(?m)^([\w.]+) = ", re.sub(r"(?m)^#.*", "", text))
    return dict(zip(parts[::2], parts[1::2], strict=True))


class Names:
    """The collection of hidden helper LAMBDAs that the XG. functions call, with the formula of each by its name.

    The formulas are as a user would type them. Adding the same formula twice gives one name.
    """

    def __init__(self) -> None:
        self.formulas = _runtime()
        self._by_formula: dict[str, str] = {}
        #: The text records that GIRDER_STEPS shows (see cards.py), each with its number.
        self.cards: dict[str, int] = {}

    def define(self, stem: str, parameters: Sequence[str], body: str) -> str:
        """Add LAMBDA(parameters, body) as a hidden defined name, such as _XG.STEM for `stem`, and return the name.

        If the same formula has a name already, that name is returned.
        """
        formula = call("LAMBDA", *parameters, body)
        if formula not in self._by_formula:
            name = first = HIDDEN + re.sub(r"\W+", "_", stem, flags=re.ASCII).upper()
            count = 1
            while name in self.formulas:
                count += 1
                name = f"{first}_{count}"
            self.formulas[name], self._by_formula[formula] = formula, name
        return self._by_formula[formula]

    def choice(self, stem: str, parameters: Sequence[str], cases: Mapping[str, str], otherwise: str) -> str:
        """Define an Excel LAMBDA that works like a switch on its first parameter, and return its name.

        `cases` maps each value of that parameter to the formula to evaluate. `otherwise` is for any other value.
        """
        keys, name = list(cases), ""
        for start in reversed(range(0, len(keys), MOST_ITEMS)):
            some = keys[start : start + MOST_ITEMS]
            number = f"IFNA(XMATCH({parameters[0]},{array(some)}),0)+1"
            name = self.define(stem, parameters, call("CHOOSE", number, otherwise, *map(cases.get, some)))
            otherwise = call(name, *parameters)
        return name
