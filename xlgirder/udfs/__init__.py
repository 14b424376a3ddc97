"""The worksheet functions, declared with xlwings and callable from plain Python.

They take the same arguments as in a cell, with None for a blank and a list of rows for a range. Lengths are in mm,
stresses in MPa, forces in kN and moments in kNm. The option "units=US" makes these inches, ksi, kip and kip-ft.
`help(udfs.CARDIFF_VULT)` lists a function's arguments and options.

>>> from xlgirder import udfs
>>> round(udfs.CARDIFF_VULT(1500, 1000, 6, 300, 20, 355, 355), 1)
745.7

A function that cannot give a result returns a `CellError` and does not raise. Its `reason` says what is wrong.
"""

from xlgirder.udfs.errors import CellError
from xlgirder.udfs.registry import functions as _functions
from xlgirder.udfs.xlwings_bridge import declare as _declare

globals().update({name: _declare(function) for name, function in _functions().items()})

__all__ = ["CellError"]
__all__.extend(_functions())
