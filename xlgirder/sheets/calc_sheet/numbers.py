"""Formatting the numbers of a calc sheet, both within a line of working and in a cell of their own."""

import math
from functools import lru_cache

from xlgirder.calc import KN, KNM, KNM2, METRE, MM, MM2, MM3, MM4, MPA, NONE
from xlgirder.calc.expr import Expr, branches, walk
from xlgirder.calc.printers import excel_text, power_of_ten
from xlgirder.calc.trace import unit_of
from xlgirder.calc.units import Unit

#: Stands for a value that is not given or not used. Arithmetic on it is an error, as it should be.
DASH = "–"
#: A tie is rounded away from zero, as in Excel. This makes sure of it whatever the last bits are.
_NUDGE = 1.000000000001
#: From here a quantity that can be large is written with a power of ten, up to `_MOST_POWER`.
_LARGE, _MOST_POWER = 999_999.5, 24
_KNOWN = (NONE, MM, MM2, MM3, MM4, MPA, KN, KNM, KNM2, METRE)


def can_be_large(unit: Unit) -> bool:
    """Return whether values in this unit, such as mm⁴, can pass a million and so are shown with a power of ten."""
    return unit.length >= 2 or (unit.force > 0 and unit.length >= 0 and unit.si_scale == 1)


@lru_cache(maxsize=16384)
def as_text(value: float, large: bool, bracketed: bool) -> str:
    """Return a number as text to five significant figures, exactly as the formula of `text_formula` gives it.

    With `large`, a million or more has four figures and a power of ten. With `bracketed`, such a number or a negative
    one is in brackets. NaN gives a dash.
    """
    if not math.isfinite(value):
        return DASH
    size = abs(value) * _NUDGE
    if large and size >= _LARGE:
        power = int(math.log10(size * 1.00005))
        text = f"{int(size / 10**power * 1000 + 0.5) / 1000:g}×{power_of_ten(power)}"
    else:
        places = max(0, 4 - math.floor(math.log10(max(size, 0.001))))
        text = f"{int(size * 10**places + 0.5) / 10**places:.{places}f}"
        text = text.rstrip("0").rstrip(".") if places else text
        if value >= 0 or text == "0":
            return text
    text = f"-{text}" if value < 0 else text
    return f"({text})" if bracketed else text


def text_formula(x: str, large: bool, bracketed: bool) -> str:
    """Return an Excel formula that writes the number in the cell `x` as `as_text` does.

    It uses ROUND, because the format codes of TEXT depend on Excel's language.
    """
    text = f"ROUND({x}*{_NUDGE},MAX(0,4-INT(LOG10(MAX(ABS({x}),0.001)))))"
    text = f'IF({x}<=-0.00000005,"("&{text}&")",{text}&"")' if bracketed else f'{text}&""'
    if large:
        power = f"INT(LOG10(ABS({x})*1.00005))"
        raised = "".join(power_of_ten(n)[2:].ljust(2) for n in range(6, _MOST_POWER + 1))
        scientific = f'ROUND({x}*{_NUDGE}/10^{power},3)&"×10"&TRIM(MID({excel_text(raised)},2*{power}-11,2))'
        scientific = f'"("&{scientific}&")"' if bracketed else scientific
        text = f"IF(ABS({x})>={_LARGE},{scientific},{text})"
    return f'IF(ISNUMBER({x}),{text},"{DASH}")'


def formats_by_size(large: bool) -> list[tuple[float, str]]:
    """Return (bound, Excel number format) pairs, by rising bound, that show a number to about four figures or more.

    A number takes the first format whose bound is not below its size. With `large`, millions get a power of ten. They
    are for conditional formats. One format with conditions of its own would lose a minus sign in LibreOffice.
    """
    formats = [
        (1e-12, "0"),
        (0.0099995, "0.000000"),
        (0.099995, "0.0000"),
        (9.9995, "0.000"),
        (99.995, "0.00"),
        (9999.95 if large else 1e99, "0.0"),
    ]
    if large:
        formats.append((_LARGE, "0"))
        for power in range(6, 18):
            scaled = f'0.{"0" * (3 - power % 3)}{"," * (power // 3)}"×{power_of_ten(power - power % 3)}"'
            formats.append((9.9995 * 10**power, scaled))
    return formats


def format_for(value: float) -> str:
    """Return the Excel number format that shows this value to four figures or more."""
    return next((code for bound, code in formats_by_size(True) if abs(value) <= bound), "General")


def _dimension(expr: Expr) -> tuple[float, float]:
    """Return an expression's dimension, as its powers of length and of force."""
    op = expr.op
    if op in ("input", "step", "const"):
        return unit_of(expr).length, unit_of(expr).force
    parts = [_dimension(x) for x in ([x for *_, x in branches(expr)] if op == "piecewise" else expr.args)]
    if op in ("*", "/"):
        sign = 1 if op == "*" else -1
        return parts[0][0] + sign * parts[1][0], parts[0][1] + sign * parts[1][1]
    if op == "sqrt" or (op == "^" and expr.args[1].op == "const"):
        power = 0.5 if op == "sqrt" else float(expr.args[1].data)
        return parts[0][0] * power, parts[0][1] * power
    return max(parts, key=any) if op in ("+", "-", "neg", "abs", "min", "max", "piecewise") else (0, 0)


def common_unit(*exprs: Expr) -> Unit:
    """Return one unit in which to show expressions that are compared, such as a value and its limit.

    It is the unit of the first that has one, and is otherwise worked out from their dimensions.
    """
    for expr in exprs:
        if unit_of(expr) is not NONE:
            return unit_of(expr)
    length, force = map(round, max(map(_dimension, exprs), key=any))
    within = [unit_of(leaf) for leaf in walk(exprs, stop=("input", "step"))] if length or force else []
    alike = (unit for unit in (*within, *_KNOWN) if (unit.length, unit.force) == (length, force))
    return next(alike, Unit("", "", length, force))
