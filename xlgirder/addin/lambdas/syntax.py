"""Helpers that write the text of Excel formulas for defined names, with Excel's limits and its prefixes in a file."""

import re
from collections.abc import Iterable

from xlgirder.calc.printers import excel_number, excel_text

#: The start of the functions' names, and of the hidden names that they call.
PUBLIC, HIDDEN = "XG.", "_XG."

#: Excel's limits: the characters of a formula, the variables of a LET, and the characters of a name's comment.
MOST_CHARACTERS, MOST_VARIABLES, LONGEST_COMMENT = 8192, 126, 255

# A function that came after Excel 2007 has a prefix in the file. Without it, Excel takes it for a macro.
_OLD = (
    "ABS AND ATAN CHAR CHOOSE COLUMNS COS ERROR.TYPE EXACT FIND FIXED IF IFERROR INDEX INT ISBLANK ISERROR "
    "ISLOGICAL ISNA ISNUMBER ISTEXT LEFT LEN LOG10 LOWER MAX MID MIN MOD NA NOT OR PI ROUND ROWS SIN "
    "SQRT SUBSTITUTE TAN TRIM TYPE UPPER VLOOKUP"
)
_NEW = "CONCAT DROP HSTACK IFNA ISOMITTED LAMBDA LET MAP NUMBERVALUE REDUCE SEQUENCE TEXTSPLIT UNICHAR VSTACK XMATCH"
_FUNCTIONS = {name: name for name in _OLD.split()} | {name: f"_xlfn.{name}" for name in _NEW.split()}

_TEXT = r'"(?:[^"]|"")*"'
_TOKEN = re.compile(
    rf"{_TEXT}|#[A-Z/0]+[!?]?|\d[\d.]*(?:E[+-]?\d+)?|\[(?P<optional>\w+)\]|(?P<word>[^\W\d][\w.]*)(?P<called>\()?|\s+"
)
_LIKE_A_CELL = re.compile(r"[A-Z]{1,3}\d+$|(R|C|RC|TRUE|FALSE)$|(R|C|RC)\d", re.IGNORECASE)


def variable(name: str) -> str:
    """Return a variable's name, with an underscore in front if Excel could take it for a cell in A1 or R1C1 style."""
    return f"_{name}" if _LIKE_A_CELL.match(name) else name


def literal(value: float | str) -> str:
    """Return a number or a text as it is written in a formula."""
    return excel_text(value) if isinstance(value, str) else excel_number(value)


def array(values: Iterable[float | str]) -> str:
    """Return an array constant of one row, such as {1,2,3}."""
    return "{" + ",".join(map(literal, values)) + "}"


def call(function: str, *arguments: object) -> str:
    """Return the text of a function call, such as MAX(a,b)."""
    return f"{function}({','.join(map(str, arguments))})"


def stored(formula: str, hidden: str = HIDDEN) -> str:
    """Return a formula, given as a user would type it, as an .xlsx file stores it, with prefixes such as _xlfn.

    `hidden` replaces the prefix "_XG." in the names of xlgirder's hidden LAMBDAs.
    """

    def token(found: re.Match[str]) -> str:
        word, bracket = found["word"], found["called"] or ""
        if found["optional"]:
            return f"_xlop.{found['optional']}"
        if not word or word in ("TRUE", "FALSE") or word.startswith(PUBLIC):
            return found[0].strip()
        if word.startswith(HIDDEN):
            return hidden + word.removeprefix(HIDDEN) + bracket
        if bracket and word.isupper():
            return _FUNCTIONS[word] + bracket
        return f"_xlpm.{word}{bracket}"

    return _TOKEN.sub(token, formula)


def length(formula: str) -> int:
    """Return how many characters a formula will have in the .xlsx file, once all its prefixes are added."""
    return len(stored(formula, "_XG_123456."))
