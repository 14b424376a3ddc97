"""Finding the units that a title, a group heading or a footnote states, as in "ULS forces (MN, MNm)"."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from xlgirder.tables.units import LOADS, NO_UNIT, Unit, find_unit, moment_of

#: Words for loads, and for any whole kind of quantity, in the singular.
_LOADS = {"force", "load", "loading", "action", "effect", "shear", "moment", "reaction", "result", "envelope"}
_LOADS |= {
    "kräfte",
    "lasten",
    "momente",
    "querkräfte",
    "schnittkräfte",
    "schnittgrössen",
    "sollicitation",
    "effort",
    "charge",
    "esfuerzo",
    "carga",
    "carichi",
    "sollecitazioni",
}
_SIZES = {"dimension", "dim", "size", "length", "geometry", "measurement"}
KINDS = _LOADS | _SIZES | {"unit", "value", "stress", "strength"}
_FILLERS = re.compile("all|the|are|is|in|en|of|given|shown|note|nb|and|design|other")
#: Quantities that a table may mention but that are never read, so that their units are ignored.
_FOREIGN = re.compile(
    r"weight|mass|tonnage|level|elevation|coordinate|camber|deflection|displacement|settlement|tolerance|weld|"
    r"bolt|hole|concrete|slab|span|axial|torsion|rate|price|cost|crane|capacit|resistance|scale|"
    r"drawn|checke[dr]|approved|engineer|designer|author"
)
_TOKEN = re.compile(r"[^\W\d_]\w*|\d+(?:[.,]\d+)*|\S")
#: Spellings that are also initials, symbols or words.
_WEAK = re.compile(
    r".|[A-Z]{2,3}|[A-Z]\.[A-Z]|(?i:in|t[fm]|ti?n|tft|k[im]n?|kft|nm|pa|rad|lb|foot|pound|newton)|Dan|Mn|Kip|Ft|Ton"
)
#: What may follow an ambiguous spelling that is a unit: not the rest of "N/A", "N.B.", "N = axial force" or a name.
_ENDS_A_UNIT = re.compile(
    r"$|[)\],;:&+-]|\.(?! \w( |$))|/(?! A\b)|(and|or|unless|uno|u|for|units?|throughout)\b", re.I
)
_UNKNOWN = re.compile(
    r"(?:(?:short|long|metric)?tons|kgs?|kp|mp|mt|te|tn|(?:kilo|mega)(?:pond|gram)s?)(?:m|cm|ft|in)?",
    re.IGNORECASE,
)
_POWER = r"(?:1[,. ]?000(?:[,. ]?000)?|10 ?\^ ?-?\d|10⁻?[²³⁶]|1e\+?-?0?\d)(?!\d)"
_SCALE = re.compile(
    rf"(?:(?<=[a-z] )|(?<=[(\[])|(?<=\bkN)|(?<=\bkNm)|^)[x×*/÷] ?{_POWER}|(?:(?<=\bin )|(?<=[(\[]))(?:units of )?"
    rf"(?:thousands|hundreds|millions|'?000s?\b|{_POWER}(?:s| ?k?N| ?lb)|100? ?kN)",
    re.IGNORECASE,
)
_US = re.compile(
    r"\b(?:US|U\.S\.|imperial|customary) units|\bunits?\W+(?:are |in )*(?:US|imperial)\b", re.IGNORECASE
)
#: What one of the table's numbers stands for: "1 unit = 1 MN", "in units of 10 kN".
_WORTH = re.compile(
    r"(?i)(?:\b(?:in )?(?:(?:1|one|each) )?units? ?(?:[=:≙]|is|equals|represents|of)|"
    r"(?<![\w.,] )(?<![\w.,])1(?:\.0)? ?=)"
    r" ?(one|\d+(?:[.,]\d+)*) ?(?=([^\W\d]+))"
)
#: "Tonne" is not the table's unit in a place's name, such as "Tonne Bridge", or in a rate "per tonne".
_PLACE = (
    r"(?i:bridge|viaduct|river|road|street|creek|project|puente|ponte|viaducto|r[ií]o|calle|obra|proyecto)"
)
_NAME = r"(?:Tonelada|Tonne)"
_NO_UNIT = re.compile(
    rf"\b{_PLACE}:? (?:(?i:de|del|da|la) ){{0,2}}{_NAME}\b|(?<!\b[iIeE][nm] )\b{_NAME} {_PLACE}\b|"
    r"(?i:\b(?:per|por|pro|par) (?:tonelada|tonne)\b)"
)
_BETWEEN = {",", "/", "&", "and", ";", "-", "or", "+"}

_Run = list[tuple[str, Unit | None]]


class Statement(NamedTuple):
    """A unit that is stated in a line of text, such as the MN of "Shears in MN".

    `written` is the unit as spelt there. `unit` is None for a unit of force or a scale factor that is not known.
    """

    written: str
    unit: Unit | None
    subject: tuple[tuple[str, ...], ...] = ()
    """The words of each quantity that the unit is for: ("web", "depth") in "Web depth in m"."""
    sure: bool = True
    """False if the text may be no unit at all, as in "Drawn by (MN)", or the unit of something else."""

    @property
    def names_a_kind(self) -> bool:
        """Whether the unit is stated for a whole kind of quantity, such as "forces" or "dimensions"."""
        return any(singular(word) in KINDS for phrase in self.subject for word in phrase)


def singular(word: str) -> str:
    """Return a word in lower case without its plural ending: "stress" for "Stresses"."""
    return re.sub(r"(?<=ss)es$|(?<=\w\w[^s])s$", "", word.casefold())


def _unit_at(tokens: list[str], at: int) -> tuple[int, Unit | None]:
    """Return the number of tokens from index `at` that spell one unit, as kN - m does, and the unit.

    The count is 0 if no unit starts there. The unit is None for a name that is not supported, such as kp.
    """
    for count in (5, 3, 2, 1):
        part = tokens[at : at + count]
        joined = "".join(part)
        whole = len(part) == count and part[-1].isalnum() and (count != 2 or "in" not in map(str.lower, part))
        if whole and not {*part} & {*"()[]{}"} and (unit := find_unit(joined)) and unit != NO_UNIT:
            return count, unit
    return (1 if _UNKNOWN.fullmatch(tokens[at]) else 0), None


def _subject(tokens: list[str]) -> tuple[tuple[str, ...], ...]:
    """Return the phrases that say what a unit is for, each as a tuple of words, from the tokens in front of the unit.

    Only the last sentence counts. It is split at each comma and "and", and fillers such as "all" are dropped: "All
    shears and moments in" gives (("shears",), ("moments",)).
    """
    phrases: list[list[str]] = [[]]
    for token, following in zip(tokens, [*tokens[1:], "A"], strict=False):
        if token == ";" or (token == "." and following[0].isupper()):
            phrases = [[]]
        elif token.lower() in (",", "and", "&"):
            phrases.append([])
        elif token[0].isalpha() and not _FILLERS.fullmatch(singular(token)):
            phrases[-1].append(token)
    return tuple(tuple(phrase) for phrase in phrases if phrase)


def _runs(tokens: list[str]) -> Iterator[tuple[int, int, _Run]]:
    """Yield (start, end, units) for each list of units, such as "kN, m", in a text that is split into `tokens`.

    `start` and `end` slice the list out of the tokens. Each unit is a pair of its spelling and its `Unit`, which is
    None if the unit is not supported.
    """
    at = 0
    while at < len(tokens):
        start, end, run = at, at, []
        while at < len(tokens) and tokens[at][0].isalpha():
            count, unit = _unit_at(tokens, at)
            written, after = "".join(tokens[at : at + count]), " ".join(tokens[at + count : at + count + 3])
            if not count or (_WEAK.fullmatch(written) and written != "MN" and not _ENDS_A_UNIT.match(after)):
                break
            run.append((written, unit))
            end = at = at + count
            while at < len(tokens) and tokens[at].lower() in _BETWEEN:
                at += 1
        if run:
            yield start, end, run
        at = max(end, start + 1)


def _is_cued(run: _Run, before: str, words: list[str], alone: bool) -> bool:
    """Return whether the context shows that words which look like units, such as "m" or "in", are meant as units.

    `run` has those words, and `before` is the word or sign in front of them. `words` say what the units would be for,
    such as "force". `alone` is whether the text holds nothing else.
    """
    of_a_kind = bool(KINDS.intersection(words[-3:]))
    if before in ("for", "get", "obtain"):  # "Multiply by 0.2248 for kips"
        return False
    if any(unit and not _WEAK.fullmatch(written) for written, unit in run):
        return True
    if len(run) == 1 and re.fullmatch("[A-MO-Z]", run[0][0]):
        return of_a_kind and before in ("(", "[", "in")
    if before in (":", "="):
        return len(words) == 1 or (bool(words) and words[-1] in KINDS)
    is_plain = len(run) > 1 or len(run[0][0]) > 1
    return before in ("(", "[", "in", "en") or (is_plain and (of_a_kind or alone))


def _with_moment(run: _Run) -> tuple[Unit, bool] | None:
    """Return the unit of moment that a list of units implies, as "kN, m" implies kNm, and whether that is certain.

    It is not certain for "kN, mm", where moments are usually still in kNm. The result is None if the list lacks a
    force or a length, or already has a unit of moment.
    """
    forces, lengths, moments = (
        [u for _, u in run if u and u.kind == k] for k in ("force", "length", "moment")
    )
    if not forces or not lengths or moments:
        return None
    arm = max(lengths, key=lambda unit: unit.size)
    return moment_of(forces[0], arm), arm.size > 100


def _found(text: str) -> Iterator[Statement]:
    tokens = _TOKEN.findall(unicodedata.normalize("NFKC", re.sub(r"(?i)dd\Wmm|mm\W(dd|yy)", "", text)))
    done = 0
    for start, end, run in _runs(tokens):
        before = tokens[start - 1].lower() if start else ""
        subject = _subject(tokens[done:start])
        words = [singular(word) for phrase in subject for word in phrase]
        after_a_number = before[:1].isdigit() or (before == "-" and tokens[start - 2][0].isdigit())
        if after_a_number or not _is_cued(run, before, words, not words and not tokens[end + 1 :]):
            continue
        done = end
        foreign = [word for word in words if _FOREIGN.match(word)]
        # "Dimensions and levels" is about dimensions, and "Forces with self weight" about forces.
        listed = any(singular(word) in KINDS for phrase in subject[:-1] for word in phrase)
        if (
            foreign
            and not listed
            and (foreign[-1] in ("axial", "torsional") or not _LOADS.intersection(words))
            and set(foreign) & set(words[-2:])
        ):
            continue
        of_a_kind = bool(KINDS.intersection(words))
        plain = any(not _WEAK.fullmatch(written) for written, _ in run) and (len(run) > 1 or not words)
        sure = plain or (of_a_kind and (listed or not foreign))
        yield from (
            Statement(written, unit, subject, sure) for written, unit in run if unit or of_a_kind or not words
        )
        if moment := _with_moment(run):
            yield Statement(", ".join(written for written, _ in run), moment[0], (), sure and moment[1])


def find_statements(text: str) -> list[Statement]:
    """Return a `Statement` for each unit that a line of text states for a table, such as the MN of "Forces in MN".

    A unit that follows a number, as in "Span 24 m", belongs to that number and is not returned. A scale such as "x
    1000" gives one statement whose unit is None.
    """
    if (scale := _SCALE.search(text)) and not _FOREIGN.search(text.lower()):
        return [Statement(text[scale.start() :].strip("() "), None)]
    text = _NO_UNIT.sub(".", text)
    for worth in reversed(list(_WORTH.finditer(text))):
        unit = find_unit(worth[2])
        is_load = unit.kind in LOADS if unit else _UNKNOWN.fullmatch(worth[2])
        is_one = re.fullmatch(r"(?i)one|1([.,]00?)?", worth[1])
        # "Precast units of 12 m" is no scale.
        is_scale = is_load or (unit and "of" not in worth[0].lower())
        if is_scale and not _FOREIGN.search(text[: worth.start()].lower()):
            if not is_one:
                return [Statement(worth[0] + worth[2], None)]
            text = f"{text[: worth.start()]} units in {text[worth.end() :]}"
    found = list(_found(_US.sub(".", text)))
    return list(_found("Units: in, ksi, kip, kip-ft")) if not found and _US.search(text) else found
