"""Declaring an input, and checking what a user entered for it."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from numbers import Real

import numpy as np

from xlgirder.calc.entries import Array, Entry, Fault, Numbers
from xlgirder.calc.expr import ROUNDING, Value
from xlgirder.calc.units import NONE, TEXT, System, Unit, figure
from xlgirder.errors import InputError

#: The word of a number-or-word input that holds a number.
GIVEN = "given"

_SPELLINGS = {"aluminum": "aluminium"}
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)


@lru_cache(maxsize=1024)
def fold(text: str) -> str:
    """Return a text in lower case and without spaces, hyphens or underscores, for comparing names.

    "End Post" gives "endpost", and "aluminum" gives "aluminium".
    """
    folded = re.sub(r"[\s_-]", "", text).casefold()
    return _SPELLINGS.get(folded, folded)


def _likeness(text: str, name: str) -> float:
    return difflib.SequenceMatcher(None, fold(text), fold(name)).ratio()


def nearest(text: str, known: Iterable[str]) -> str:
    """Return the known name that is most like `text`."""
    return max(known, key=lambda name: _likeness(text, name))


def suggestion(text: str, known: Iterable[str]) -> str:
    """Return " Did you mean NAME?" if `text` is close enough to a known name to be a typing slip, and otherwise ""."""
    name = nearest(text, known)
    return f" Did you mean {name}?" if _likeness(text, name) >= 0.6 else ""


def is_blank(value: object) -> bool:
    """Return whether an entry is None, or a text of nothing but spaces."""
    return value is None or (isinstance(value, str) and not value.strip())


@dataclass(frozen=True)
class Input:
    """The declaration of an input: a number between `low` and `high`, one of the words in `choices`, or either.

    The limits and a constant default are in the SI form of `unit`, such as kN. `default` may instead be a function
    that builds the default from other inputs. `blank` tells the user what an empty cell means, such as "same as bf".
    An input with neither `default` nor `blank` is required.
    """

    name: str
    symbol: str
    title: str
    unit: Unit = NONE
    low: float = -math.inf
    high: float = math.inf
    default: float | str | Callable[[], Value] | None = None
    choices: tuple[str, ...] = ()
    blank: str = ""

    @property
    def numeric(self) -> bool:
        return self.unit is not TEXT

    @property
    def required(self) -> bool:
        return self.default is None and not self.blank

    @cached_property
    def _scales(self) -> dict[System, float]:
        return {"SI": 1.0, "US": self.unit.factor("SI") / self.unit.factor("US")}

    def limits(self, system: System) -> tuple[float, float]:
        """Return the least and greatest values that the input may have, in SI or US units as `system` says."""
        return self.low * self._scales[system], self.high * self._scales[system]

    def constant(self, system: System) -> float | str | None:
        """Return the input's default in SI or US units, or None if it has none or that depends on other inputs."""
        if isinstance(self.default, int | float):
            return float(self.default) * self._scales[system]
        return self.default if isinstance(self.default, str) else None

    def allowed(self, system: System) -> str:
        """Return a description of what may be entered, such as "a number from 1 to 100 mm"."""
        forms = list(self.choices)
        if self.numeric:
            low, high = map(figure, self.limits(system))
            span = f" from {low} to {high}" if math.isfinite(self.low) else ""
            forms.append(f"a number{span} {self.unit.label(system)}".replace(" °", "°").strip())
        return " or ".join(filter(None, (", ".join(forms[:-1]), forms[-1])))

    def help(self, default: float | str | None = None, *, required: bool = False) -> str:
        """Return a line of help for the input: its title, unit, choices and default.

        `default` replaces the input's usual default. With `required`, no default is mentioned.
        """
        unit = self.unit
        text = self.title + (f", {unit.si} (US: {unit.us})" if unit.si != unit.us else "")
        text += ", degrees" if unit.si == "°" else ""
        if self.choices:
            text += ": " + ", ".join(self.choices) + (" or a number" if self.numeric else "")
        if required:
            return f"{text}."
        default = self.constant("SI") if default is None else default
        if default is not None:
            shown = default if isinstance(default, str) else f"{figure(default)} {unit.si}".strip()
            return f"{text}. Default: {shown}."
        return f"{text}. Blank: {self.blank}." if self.blank else f"{text}."

    def read(self, value: object, system: System, needed: bool = True) -> tuple[float, str]:
        """Check what was entered for this input, and return it as (number, word). Raises InputError if it is bad.

        A number gives (number, "given") and stays in the user's units. One of the input's choices gives (NaN, choice).
        A blank is read as the input's constant default, or gives (NaN, "") if there is none. A required input may be
        blank only if `needed` is False.
        """
        if type(value) is not float:
            if is_blank(value):
                if self.required and needed:
                    raise self._error("is blank", system)
                value = self.constant(system)
                if not isinstance(value, float):
                    return math.nan, value or ""
                return value, GIVEN
            if isinstance(value, bool | np.bool_) or not isinstance(value, Real | str):
                raise self._error(f"is {str(value).upper()}", system)
            if self.choices:
                text = fold(value if isinstance(value, str) else f"{float(value):g}")
                for choice in self.choices:
                    if fold(choice) == text:
                        return math.nan, choice
            value = self._parse(value, system) if isinstance(value, str) else float(value)
        if not self.numeric:
            if f"{value:g}" in self.choices:
                return math.nan, f"{value:g}"
            raise self._error(f"= {value:g} is not a choice", system)
        if not self._within(value, system):
            hint = " Check its unit." if self.unit.label(system) and 0 < value < math.inf else ""
            raise self._error(f"= {value:g} is out of range", system, hint)
        return value, GIVEN

    def read_all(
        self, values: Sequence[Entry | Fault] | Array, system: System, needed: bool
    ) -> tuple[Numbers, Array, dict[int, str]]:
        """Check what was entered for this input for many panels, given as a list or 1-D array.

        Return an array of the numbers in the user's units (NaN where there is none), an array of the words chosen
        (empty if the input has no choices), and a dict from the index of each bad entry to its error message.
        """
        problems: dict[int, str] = {}
        plain = (
            values.dtype.kind in "fiu" if isinstance(values, np.ndarray) else {*map(type, values)} <= {float}
        )
        if plain and self.numeric:
            numbers, doubtful = np.asarray(values, dtype=float), []
            if len(numbers) and not (
                self._within(numbers.min(), system) and self._within(numbers.max(), system)
            ):
                numbers, doubtful = numbers.copy(), np.flatnonzero(~self._within(numbers, system)).tolist()
        else:
            numbers, doubtful = np.full(len(values), np.nan), list(range(len(values)))
        words = [GIVEN] * len(values) if self.choices else []

        # A long range may hold one blank or one fault many times over.
        @lru_cache(maxsize=64, typed=True)
        def outcome(value: Entry | Fault) -> tuple[float, str, str]:
            try:
                return *self.read(value, system, needed), ""
            except InputError as error:
                return math.nan, "", str(error)

        for at in doubtful:
            value = values[at]
            numbers[at], word, problem = outcome(value if isinstance(value, Hashable) else str(value))
            if problem:
                problems[at] = problem
            if words:
                words[at] = word
        return numbers, np.array(words, dtype=str), problems

    def accepted(self, system: System) -> tuple[float, float]:
        """Return the input's least and greatest values, widened slightly to forgive rounding in a change of units."""
        low, high = self.limits(system)
        slack = ROUNDING if system == "US" else 1e-300
        return low - slack * abs(low), high + slack * abs(high)

    def _within(self, value: Value, system: System) -> Value:
        low, high = self.accepted(system)
        return (value >= low) & (value <= high) & (abs(value) < math.inf)

    def _parse(self, text: str, system: System) -> float:
        text = text.strip().replace("−", "-")
        if _AMBIGUOUS.fullmatch(text):
            both = f"{text.replace(',', '')} or {text.replace(',', '.')}"
            raise InputError(f'{self.name} = "{text}" could be {both}. Write the one that you mean.')
        if not _NUMBER.fullmatch(text):
            hint = " Options go in the last argument." if "=" in text[1:] else ""
            raise self._error(f'= "{text}" is not understood', system, hint)
        return float(text.replace(",", "."))

    def _error(self, fault: str, system: System, hint: str = "") -> InputError:
        return InputError(f"{self.name} {fault}. {self.title}: enter {self.allowed(system)}.{hint}")


def choice(name: str, title: str, *choices: str) -> Input:
    """Return the declaration of an input that must be one of the words `choices`. The first word is the default."""
    return Input(name, name.replace("_", " "), title, TEXT, default=choices[0], choices=choices)


UNITS = choice("units", "Unit system (US is in, ksi, kip and kip-ft)", "SI", "US")


def read_system(value: object) -> System:
    """Return "SI" or "US" from what the user entered for the units. A blank is SI."""
    return "US" if UNITS.read(value, "SI")[1] == "US" else "SI"
