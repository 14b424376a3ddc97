"""The types of what users enter, and of the arrays that come back."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray


class Fault:
    """A base class for a cell's content that is not a value, such as the Excel error #DIV/0!. Every input refuses a
    Fault.
    """


#: A number for each panel.
Numbers: TypeAlias = NDArray[np.float64]
#: True or False for each panel.
Flags: TypeAlias = NDArray[np.bool_]
#: Numbers, words or booleans, whichever an expression gives.
Array: TypeAlias = NDArray[Any]

#: What is entered for one input of one panel, in the user's units. None is blank.
Entry: TypeAlias = float | str | None
#: One entry for all panels, or a list or 1-D array with one each.
Entered: TypeAlias = Entry | Fault | Sequence[Entry | Fault] | Array
#: What is entered for all the inputs of a calculation, by the name of each input.
Entries: TypeAlias = Mapping[str, Entered]


def is_nan(value: object) -> bool:
    """Return whether a value is NaN. Unlike `math.isnan`, this also accepts text and None."""
    return isinstance(value, float) and math.isnan(value)
