"""What the add-in's VBA calls, through xlwings' COM server."""

from collections.abc import Callable

import xlwings as xw

from xlgirder.addin import dispatch, first_panel
from xlgirder.addin.vba import clipped
from xlgirder.errors import explained
from xlgirder.remedies import from_a_button
from xlgirder.udfs.errors import COM_ERROR_BASE, ERROR_NUMBERS, CellError
from xlgirder.udfs.xlwings_bridge import READ_OPTIONS, Cells, each_cell


def _for_vba(cell: float | str | bool | CellError) -> float | str | bool:
    """Return a cell in the form that the add-in's VBA needs.

    pywin32 cannot send a particular Excel error, so an error goes as an integer, which the VBA turns back.
    """
    return COM_ERROR_BASE + ERROR_NUMBERS[cell.code] if isinstance(cell, CellError) else cell


@xw.func
@xw.arg("cells", Cells, **READ_OPTIONS)
def call(name, *cells):  # type: ignore[no-untyped-def]  # xlwings would take annotations for converters.
    """Return the answer of the worksheet function `name` for these arguments, in the form that VBA needs."""
    with dispatch.located(name) as function:
        answer = each_cell(dispatch.answer(function, cells), _for_vba)
    if isinstance(answer, list):
        # One text of over 255 characters makes Excel show a whole array from VBA as #VALUE!.
        return each_cell(answer, lambda cell: clipped(cell) if isinstance(cell, str) else cell)
    return answer


@xw.func
@xw.arg("cells", Cells, **READ_OPTIONS)
def explain(name, *cells):  # type: ignore[no-untyped-def]
    """Return the text that the button Explain cell shows for one call of the worksheet function `name`."""
    with from_a_button(), dispatch.located(name) as function:
        return dispatch.explanation(function, cells)


@xw.func
def only_first(name, formula, dynamic, *astray):  # type: ignore[no-untyped-def]
    """Return an error message if a cell's `formula` is given several panels but can show only the first, or else "".

    `first_panel.refusal` describes the arguments.
    """
    with dispatch.located(name) as function:
        return first_panel.refusal(function, formula, [*map(int, astray)], dynamic=dynamic)


def _job(name: str) -> Callable[..., list[bool | str]]:
    """Return a function that VBA can call to run the ribbon button's function `name` in `buttons`.

    It returns a list: whether it worked, a message for the user, and the path of a file to open or save. An
    exception becomes the message, and the path is then empty.
    """

    def job(*given):  # type: ignore[no-untyped-def]
        from xlgirder.addin import buttons  # Slow to import, and no cell needs it.
        from xlgirder.batch.cores import sharing

        try:
            with from_a_button(), sharing():
                message, path = getattr(buttons, name)(*given)
        except Exception as error:
            return [False, explained(error), ""]
        return [True, message, str(path)]

    declared: Callable[..., list[bool | str]] = xw.func(job)
    return declared


# Installed add-ins call these by name.
unused_name = _job("unused_name")
scratch_name = _job("scratch_name")
new_calc_sheet = _job("new_calc_sheet")
run_schedule = _job("run_schedule")
new_girder = _job("new_girder")
check_girder = _job("check_girder")
self_test = _job("self_test")
