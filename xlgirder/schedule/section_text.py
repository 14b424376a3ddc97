"""Reading the sizes of a plate or a whole section from a text, such as 1200x10 or 1200x10 + 2/400x25."""

import re
from collections.abc import Callable
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.tables.units import Unit, find_unit

_NUMBER = r"(?:\d+[ -])?\d+[/⁄]\d+|\d* ?[¼-¾⅛-⅞]|\d*[.,]?\d+"
_PLATE = re.compile(rf"({_NUMBER}) ?x ?({_NUMBER})")
_TWO = re.compile(r"2 ?(?:[/x@-]|(?:nos?|nr|off)\b\.?|(?=[(p]))|2 (?=\d{2})")
_UNIT = re.compile(r"(?<=[\d¼-¾⅛-⅞]) ?(mm|cm|m|inch(?:es)?|in|[\"″”])(?![a-wyz])\.?")
_LABELS = {
    "web": r"web|w",
    "top": r"(?:top|upper)(?: ?(?:flange|flg))?|tf",
    "bottom": r"(?:bottom|bot|btm|lower)(?: ?(?:flange|flg))?|bf",
    "both": r"flanges|flgs",
    "": r"flange|flg|fl|f|plates?|pls?|pg|thk",
}
_LABEL = re.compile("|".join(rf"(?<![a-wyz])({words})(?![a-z])[.:=]?" for words in _LABELS.values()))
EXAMPLES = {
    "section": "1200x10 + 2/400x25, or top, web and bottom as 400x25 + 1200x10 + 500x40",
    "web": "1200x10",
}

#: Turns a number as it is written, with the unit that the text states, into the row's unit.
Convert = Callable[[str, Unit | None], float]


class Plate(NamedTuple):
    """A plate's width and thickness, in its row's units. The width of a web is its depth."""

    width: float
    thickness: float


def has_plate(text: str) -> bool:
    """Return whether a text has two sizes with a multiplication sign between them."""
    return bool(_PLATE.search(_plain(text)[0]))


def _plain(text: str) -> tuple[str, set[Unit | None]]:
    text = re.sub(r"\s+", " ", re.sub("[×*х]", "x", text.lower()))
    return _UNIT.sub("", text), set(map(find_unit, _UNIT.findall(text)))


def _part(text: str, unit: Unit | None, convert: Convert) -> tuple[str, Plate]:
    """Return the label and the sizes of the plate that a text such as "web 1200x10" describes.

    The label is "web", "top", "bottom", "both" for two equal flanges, or "" if the text does not say.
    """
    labels = {list(_LABELS)[(found.lastindex or 0) - 1] for found in _LABEL.finditer(text)} - {""}

    def plate(text: str) -> re.Match[str] | None:
        return _PLATE.fullmatch(_LABEL.sub("", text).strip(" ()[]-"))

    text = _LABEL.sub(lambda found: found[0] if found[0].startswith("p") else "", text).strip()
    two = _TWO.match(text)
    one, pair = None if text.startswith("2/") else plate(text), plate(text[two.end() :]) if two else None
    found = one or pair
    if not found or (one and pair) or len(labels) > 1 or (pair and labels - {"both"}):
        raise InputError("")
    thickness, width = sorted(convert(number, unit) for number in found.groups())
    return "both" if pair else next(iter(labels), ""), Plate(width, thickness)


def _whole(parts: list[tuple[str, Plate]]) -> dict[str, Plate]:
    """Return a dict of a section's plates under "web", "top" and "bottom", from the (label, plate) pairs in its text.

    Of plates with no label, the widest is the web, and the others are the top and then the bottom flange. Raises
    InputError if the plates do not clearly make one web and two flanges.
    """
    found = {label: plate for label, plate in parts if label}
    loose = [plate for label, plate in parts if not label]
    if "web" not in found and loose:
        found["web"] = max(loose)
        loose.remove(found["web"])
        if any(
            plate.width / plate.thickness >= found["web"].width / found["web"].thickness for plate in loose
        ):
            raise InputError("")
    if "both" not in found:
        found |= zip([name for name in ("top", "bottom") if name not in found], loose, strict=False)
    if len(found) < len(parts) or set(found) not in ({"web", "both"}, {"web", "top", "bottom"}):
        raise InputError("")
    both = found.pop("both", None)
    return found | {"top": both, "bottom": both} if both else found


def read_plates(column: str, text: str, convert: Convert) -> dict[str, Plate]:
    """Return the plates that a cell such as "1200x10 + 2/400x25" gives, under the keys "web", "top" and "bottom".

    `column` is section, web, flange, top_flange or bottom_flange. Raises InputError if the text is not understood.
    That includes 1250x400x10x25, whose depth may be overall or clear.
    """
    plain, units = _plain(text)
    try:
        if len(units) > 1:
            raise InputError("")
        unit = next(iter(units), None)
        parts = [_part(part, unit, convert) for part in re.split(r"[+;&]|, | and | with ", plain)]
        if column == "section":
            return _whole(parts)
        names = ("top", "bottom") if column == "flange" else (column.removesuffix("_flange"),)
        if len(parts) > 1 or parts[0][0] not in ("", "both" if column == "flange" else names[0]):
            raise InputError("")
        return dict.fromkeys(names, parts[0][1])
    except InputError as error:
        example = EXAMPLES.get(column, "400x25")
        raise InputError(
            f"'{text}' is not understood. " + (str(error) or f"Write it like {example}.")
        ) from None
