"""A workbook with one calc sheet, for a sample panel or a user's own."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from xlgirder.calc import Method
from xlgirder.calc.entries import Entries, Entry
from xlgirder.calc.plan import Run
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.sheets.book import to_bytes
from xlgirder.sheets.calc_sheet.layout import Layout
from xlgirder.sheets.quick import new_book
from xlgirder.xlsx import Filler

_SAMPLE_NAMES = ("a", "hw", "tw", "bf", "tf", "fyw", "fyf", "V_Ed", "M_Ed")
_SAMPLES = {
    "SI": (1500, 1000, 6, 300, 20, 355, 355, 400, 1000),
    "US": (60, 40, 0.25, 12, 0.75, 50, 50, 90, 700),
}


class Template:
    """A workbook with one calc sheet, built once and copied for each panel."""

    def __init__(self, method: Method, system: System, udf_check: bool = False) -> None:
        book = new_book()
        self._layout = Layout(book.create_sheet("Calc"), method, system, udf_check=udf_check)
        self._filler = Filler(to_bytes(book, for_copying=True), self._layout.values, self._layout.cached)
        self.plan = self._layout.plan

    def render(self, run: Run, titles: Sequence[Mapping[str, Any]]) -> Iterator[tuple[int, bytes]]:
        """Yield the index and .xlsx bytes of each panel of `run` that has no error. `run` must come from this
        template's `plan`.
        """
        for at, (values, cached, pictures) in self._layout.contents(run, titles):
            parts = {f"xl/media/image{place + 1}.png": data for place, data in pictures.items()}
            yield at, self._filler.render(values, cached, parts)


template = cache(Template)


def sample(method: Method, system: System) -> dict[str, Entry]:
    """Return the sample inputs that fill a method's blank template."""
    usual = {
        name: x for name, x in zip(_SAMPLE_NAMES, _SAMPLES[system], strict=True) if name in method.inputs
    }
    return {**usual, **method.sample.get(system, {})}


def single_sheet(
    method: Method,
    entries: Entries,
    system: System = "SI",
    titles: Mapping[str, str] | None = None,
    *,
    udf_check: bool = False,
) -> bytes:
    """Return a workbook with one panel's calc sheet, as .xlsx bytes. Raises InputError if the panel has no result.

    `entries` are in the units of `system`, and `titles` fill the title block.
    """
    prepared = template(method, system, udf_check)
    run = prepared.plan.run(entries, system)
    if run.errors:
        raise InputError(run.errors[0])
    return next(prepared.render(run, [titles or {}]))[1]
