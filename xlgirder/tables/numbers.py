"""Reading numbers that are written as text, with a decimal point or a decimal comma and perhaps a unit."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from xlgirder.errors import InputError
from xlgirder.tables.table import remedy
from xlgirder.tables.units import Unit, find_unit
from xlgirder.xlsx.reader import Labelled

_PARTS = re.compile(r"([-+]?) ?([\d.,](?:[\d.,]|[ '](?=\d{3}))*)(e[-+]?\d+)? ?(\D.*)?", re.I | re.ASCII)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_PADDED, _HUNDREDS = re.compile(r"-?[1-9]\d?\.\d\d0"), re.compile(r"-?[1-9]\d\d")
_WRITTEN_WITH = {
    ".": re.compile(r"(?:\d+|[1-9]\d{0,2}([, '])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+"),
    ",": re.compile(r"(?:\d+|[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*)(?:,\d+)?|,\d+"),
}
_INCHES = re.compile(r"(?:(\d+)' ?-? ?)?(?:(\d+)(?:[ -]|(?![\d/])))?(?:(\d+)/(2|4|8|16|32|64))? ?(\"|in\.?)?")
_LOOK_ALIKES = str.maketrans("−–’′”″⁄", "--''\"\"/")
_FRACTION_SIGN = re.compile("(?<=[0-9])(?=[¼-¾⅛-⅞])")
_INCH = find_unit("in")
MARKS = {"point": ".", "comma": ","}


def _plain(text: str) -> str:
    if not text.isascii():
        text = _FRACTION_SIGN.sub(" ", text.translate(_LOOK_ALIKES))
        if not re.search(r"\d[²³¹⁰-⁹]", text):  # Normalising would turn 10³ into 103.
            text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)
    text = text.strip().removeprefix("'")
    return f"-{text[1:-1]}" if text[:1] == "(" and text[-1] == ")" else text


def shown_unit(cell: Labelled) -> Unit | None:
    """Return the unit of a cell's stored number, judged from its number format, or None if the format shows no unit.

    A stored 1900 that is displayed as 1.9 MN is in kN.
    """
    words = [word for word in re.split(r"[\s=]+", cell.label) if word]
    unit = next(
        (u for u in map(find_unit, (cell.label, *reversed(words))) if u and u.kind != "pure number"), None
    )
    if not unit and re.search(r"(?i)\b(tons|kg|kp|mp|mt|te)m?\b", cell.label):
        raise InputError(
            f"its format shows '{cell.label}', which is not a known unit. Change the format to a unit such as kN."
        )
    if unit and cell.scale > 1 and cell.label.lower() == "k":
        return None  # Thousands, and not kips.
    return unit._replace(size=unit.size / cell.scale) if unit else None


@dataclass
class Notation:
    """Reads numbers from text, with the decimal mark that one file uses.

    An ambiguous number, such as 1,500 or 1.500, is read only if the decimal mark is known.
    """

    mark: str | None = None
    """The decimal mark, where the user has stated it."""
    point_by_default: bool = False
    """Whether 1.500 is one and a half unless the file shows otherwise. This is so in a comma-separated file."""
    seen: dict[str, str] = field(default_factory=dict)
    """For each decimal mark, a number from the file that can only be read with that mark."""
    note: str | None = None
    doubts_point: bool = False
    """Whether some column seems to use points as thousands separators, as 1.900 beside 900 does."""

    def learn(self, texts: Sequence[str]) -> None:
        """Look through one column's `texts` for numbers that show the decimal mark, as 6,5 does, and remember them."""
        if any(map(_PADDED.fullmatch, texts)) and any(map(_HUNDREDS.fullmatch, texts)):
            # Whatever wrote 1.900 for 1.9 would have written 900 as 900.000.
            self.point_by_default, self.doubts_point = False, True
        for text in texts:
            if ("," in text or ("." in text and "." not in self.seen)) and (
                parts := _PARTS.fullmatch(_plain(text))
            ):
                marks = [mark for mark, form in _WRITTEN_WITH.items() if form.fullmatch(parts[2])]
                if len(marks) == 1:
                    self.seen.setdefault(marks[0], text.strip())

    def _settle(self, text: str, written: str) -> str:
        """Return the decimal mark of an ambiguous number such as 1,500, or raise InputError if the file gives no clue.

        `written` is the point or comma in `text`.
        """
        if written == "." and self.point_by_default and "," not in self.seen:
            return "."
        is_open = written == "." and (self.point_by_default or (self.doubts_point and "." in self.seen))
        if len(self.seen) == 1 and not is_open:
            ((mark, example),) = self.seen.items()
            if not self.note:
                meant = text.replace(written, "" if mark != written else ".")
                self.note = (
                    f"'{text}' is read as {meant}, since '{example}' shows that the "
                    f"decimal mark is a {'point' if mark == '.' else 'comma'}."
                )
            return mark
        raise InputError(
            f"'{text}' is ambiguous: it could be {text.replace(written, '')} or "
            f"{text.replace(written, '.').rstrip('0').rstrip('.')}. "
            + remedy("Write it without a thousands separator", "--decimal point or --decimal comma")
        )

    def read(self, text: str, inches: bool = False) -> tuple[float, Unit | None]:
        """Return the number in a text such as "1.5 m", and its unit or None. Raises InputError if it is not a number.

        With `inches`, a fraction with no unit, such as 1 3/8, is accepted too, and is in inches.
        """
        plain = _plain(text)
        if "/" in plain or "'" in plain:
            found = _INCHES.fullmatch(plain)
            if found and (found[5] or (inches and found[3])):
                feet, whole, above, below = (int(part or 0) for part in found.groups()[:4])
                if above < (below or 1) and (not found[1] or whole < 12):
                    return 12 * feet + whole + above / (below or 1), _INCH
        parts = _PARTS.fullmatch(plain)
        unit = find_unit(parts[4]) if parts and parts[4] else None
        if parts and (not parts[4] or (unit and unit.kind != "pure number")):
            sign, digits, power, _ = parts.groups()
            marks = self.mark or ".,"
            if not self.mark and not power and (either := _EITHER.fullmatch(digits)):
                marks = self._settle(text, either[1])
            elif power and not self.mark and "," in digits:
                marks = ",."
            for mark in marks:
                if _WRITTEN_WITH[mark].fullmatch(digits):
                    bare = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
                    if math.isfinite(number := float(sign + bare + (power or ""))):
                        return number, unit
        stated = f" with a decimal {'point' if self.mark == '.' else 'comma'}" if self.mark else ""
        raise InputError(f"'{text}' is not a number{stated}. Type the number alone.")
