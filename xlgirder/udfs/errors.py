"""Excel's error values, such as #VALUE!: their numbers in VBA and COM, and the class that holds one in Python."""

from dataclasses import dataclass, field

from xlgirder.calc.entries import Fault

#: The number that VBA's CVErr takes for each error.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}

#: COM passes the Excel error with number n as the integer COM_ERROR_BASE + n.
COM_ERROR_BASE = -2146828288


@dataclass(frozen=True)
class CellError(Fault):
    """An Excel error value, which a worksheet function returns in place of a result that it cannot give.

    `code` is the error as Excel shows it, and `reason` says what is wrong. A CellError is neither a number nor
    text. Comparing it with `<` or using it in an `if` raises TypeError, so it cannot be mistaken for a PASS.

    >>> from xlgirder import udfs
    >>> error = udfs.CARDIFF_VULT(1500, 1000, -6, 300, 20, 355, 355)
    >>> error.code, error.reason.split(".")[0]
    ('#VALUE!', 'tw = -6 is out of range')
    """

    code: str
    reason: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.code

    def __bool__(self) -> bool:
        raise TypeError(f"{self.code} is an error, not a result. {self.reason}")
