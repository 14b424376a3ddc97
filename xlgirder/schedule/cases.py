"""Telling design loads from other loads, by the name of a load case or the words of a title.

`kind_of` classifies one name or title, and `choose_cases` says which of a table's cases to check.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.remedies import either


class Kind(Enum):
    """The kind of load that a case's name or a title describes. Each value is the wording for a message."""

    DESIGN = "a design combination"
    UNKNOWN = "not named as a combination"
    ASD = "a combination for ASD"
    SERVICE = "not factored"
    ACTION = "a single action"
    MODE = "a mode shape"


#: The words for a load.
LOAD = (
    r"(?:load(?:s|ing)?|forces?|actions?|shears?|moments?|effects?|envelopes?|combinations?|bm|sf|[vm](?:_?ed)?|"
    r"\w*(?:last(?:en)?|kräfte|grö(?:ß|ss)en)|efforts?|charges?|sollicitations?|cargas?|esfuerzos?)"
)
#: Words for unfactored loads that count anywhere in a clause about loads, or as a whole clause.
_PLAIN = (
    r"un-?factored|non-?factored|not (?:been )?factored|sls|els|gzg|serviceability|service i+|"
    r"quasi[- ]?permanent|charakteristische?|caractéristiques?|non (?:pondér|major)\w+|sin mayorar"
)
#: Everyday words, which mean unfactored only next to a word for a load.
_EVERYDAY = (
    r"characteristic|frequent|char\.|charakt\.|(?<!in-)service(?:[ -]level)?|(?<!safe )working|nominal"
)
_PART = r"dead|live|imposed|permanent|self[ -]?weight|s?dl|ll|dc|dw|[gq]k"
_SAYS = re.compile(
    rf"(?i)\b(?:(?:{_PLAIN})\b.*\b{LOAD}|{LOAD}\b.*\b(?:{_PLAIN})|(?:{_EVERYDAY}) {LOAD}(?! limit)|gebrauchslast\w*|"
    rf"{LOAD}\W+(?:(?:are|is|all|at|de|given|shown) )*(?:{_EVERYDAY})(?! [a-z]{{4}})|"
    r"(?:no|without|exclud\w+|not includ\w+) (?:load |partial )?factors?(?= applied|\W*$))\b|"
    rf"\b(?:{_PART}) {LOAD} only\W*$|\((?:{_PLAIN})\)$|^\W*(?:{_PLAIN})(?: limit state| values| checks?)?\W*$|"
    rf"^\W*(?:{_PART})(?: {LOAD})+\W*(?:[(\[].*)?$"
)
_FACTORED = re.compile(
    r"(?i)(?<![a-z])(?:uls|elu|gzt|ultimate|strength i+|(?<!un-)(?<!non-)(?<!not )(?<!be )(?<!not been )factored|"
    r"bemessung\w*|(?:been|are|were) multiplied)(?![a-z])|1[.,]0?[1-9]\d* ?[x×*·(]? ?(?:[gqd]k?|[dl]l|dead)\b"
)
_OUTRIGHT = re.compile(rf"(?i)\b{LOAD} (?:are|is) (?:un-?|not )factored")
_DESIGN = re.compile(rf"(?i)\bdesign {LOAD}")
_FIGURE = re.compile(r"(?i)\d ?(?:k?n|kpa|psf|[kp]lf|kips?|t)\b")
#: Words that show a clause to be about other loads than the table's, such as those for deflection.
_ELSEWHERE = re.compile(
    r"(?i)separate|elsewhere|^for\b|\bnot (?:checked|shown|covered|considered|critical|govern)|"
    r"\b(?:are|is)(?: \w+)? (?:on|in) (?:the )?(?:sheet|drawing|dwg|section|page|appendix|table|report|calc|\w+-\d)|"
    r"\b(?:original|deflection|camber|vibration|breathing|fatigue|v_fat|foundation|bearing load|reactions?\b(?! and))"
)
_CLAUSES = re.compile(r"[;,] | [-–] |(?<=[a-z)]{2})(?<![Cc]har)(?<!charakt)\. (?=[A-Z])")
_ASD = re.compile(
    r"\bASD\b(?! (?!Load|Design|Method|Check)[A-Z][a-z])|(?i:allowable (?:stress|strength) design)"
)
_NAMES_A_CASE = re.compile(r"(?i)\b(?:load ?case|load comb\w*\.?|combination|lastfall) ?: ?([^,;]+)$")

# The patterns below are for the words of a case's name, in lower case and with one space between them.
_MODE = re.compile(
    r"(lin ?)?(modal|modes?|mod ?eigen|mod ?ritz|eigen ?(mode|value|form)s?|buckling mode)\b|lin ?buckling"
)
_ULTIMATE = re.compile(
    r"\b(uls|elu|gzt|slu|ugt|ult|ultimate|str|strength|lrfd|(?<!un )(?<!non )(?<!not )factored|bemessung\w*|"
    r"extreme event)\b"
)
_IN_SERVICE = re.compile(
    r"\b(sls|els|gzg|sle|bgt|fls|(un|non|not) ?factored|serviceability|chara[ck]t\w*|frequent|quasi|dstld)\b"
)
_COMBINED = re.compile(
    r"\b(\w?comb\w*|cmb|co|lk|\w?lcb|u?dstls?|leading|dominant)\b|^design\b(?! (?:snow|wind|dead|live))"
)
_A_FACTOR = re.compile(r"(?<![\d.,])(1[.,](?!0*(?!\d))\d+|0[.,]9) ?[x×*·(]? ?[a-z]|\b6[.,]10")
#: These make a name a service combination or an action only where it has no other word but fillers.
_SERVICE_WORDS = re.compile(r"service|serv|ser|working|nominal|char|rare|qp|fatigue|fat|deflection")
_ACTIONS = re.compile(
    r"dead|live|(super)?imposed|super(dead)?|permanent|perm|variable|self|(self)?weight|wind|snow|seismic|earthquake|traffic|"
    r"temperature|thermal|sw|si?dl|[dlws]l|dc|dw|im|eq[xy]?|[gqws]k|[gq]|eigen(gewicht|last)|(nutz|verkehrs|wind|schnee)last|"
    r"schnee|ständig|poids|propre|permanentes?|exploitation|neige|vent|peso|propio|sobrecarga|viento|nieve"
)
_FILLERS = re.compile(
    r"load(s|ing)?|case|lc|lf|only|roof|floor|left|right|uplift|max|min|[xyz]|i+|iv|and|charges?"
)
_LETTERS = {"d", "l", "lr", "w", "s", "e", "g", "q"}
#: Beside service combinations, a case that is numbered or is an extreme is taken for a design combination.
_NUMBERED = re.compile(r"(?i)\d|max|min|hog|sag|env")


def words_of(text: str) -> list[str]:
    """Return the words of a name in lower case, without its numbers: "lc", "self", "weight" for "LC1 SelfWeight"."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower())


def _kind_of_name(name: str) -> Kind:
    words = words_of(name)
    text = " ".join(words)
    own = [word for word in words if not _FILLERS.fullmatch(word)]
    if "asd" in words and "lrfd" not in words:
        return Kind.ASD
    if _ULTIMATE.search(text):
        return Kind.DESIGN
    if _MODE.match(text):
        return Kind.MODE
    rest = [word for word in own if not (_ACTIONS.fullmatch(word) or word in _LETTERS)]
    plain = [word for word in rest if not _COMBINED.fullmatch(word)]
    if _IN_SERVICE.search(text) or (plain and all(map(_SERVICE_WORDS.fullmatch, plain))):
        is_one_action = "+" not in name and "quasi" not in words and any(map(_ACTIONS.fullmatch, own))
        return Kind.ACTION if is_one_action else Kind.SERVICE
    if _A_FACTOR.search(name.lower()) and (len(rest) < len(own) or "6.10" in name):
        return Kind.DESIGN
    if not plain and len(own) - len(rest) > 1 and "+" in name:
        return Kind.SERVICE
    if _COMBINED.search(text) or re.fullmatch(r"C ?\d+", name):
        return Kind.DESIGN
    if own[:1] in (["dead"], ["self"], ["superimposed"]) and "+" not in name:
        return Kind.ACTION
    return Kind.ACTION if not rest and any(map(_ACTIONS.fullmatch, own)) else Kind.UNKNOWN


def says_outright(title: str) -> bool:
    """Return whether a title says in so many words that the loads are unfactored, as "Loads are not factored" does.

    Such a title is believed even if it also mentions ULS.
    """
    return bool(_OUTRIGHT.search(title))


def _kind_of_title(title: str) -> Kind:
    clauses = [c for c in _CLAUSES.split(title) if not (_ELSEWHERE.search(c) or _FIGURE.search(c))]
    said = [clause for clause in clauses if _SAYS.search(clause)]
    # An analysis program lists what a table is: "Bars, Internal forces, Characteristic - Load comb.: C1".
    if re.search(rf"(?i)\b{LOAD}\b", title):
        said += [clause for clause in clauses if clause.lower() in ("characteristic", "frequent", "service")]
    if said and (not _FACTORED.search(title) or any(map(says_outright, said))):
        is_a_part = re.search(rf"(?i)\b(?<!quasi.)(?:{_PART}) {LOAD}(?: only|\W*$)", said[0])
        return Kind.ACTION if is_a_part and not re.search(r"\+|&| and ", said[0]) else Kind.SERVICE
    if _ASD.search(title) and "LRFD" not in title and not _ELSEWHERE.search(title):
        return Kind.ASD
    if _FACTORED.search(title) or _DESIGN.search(title):
        return Kind.DESIGN
    named = _NAMES_A_CASE.search(title)
    return _kind_of_name(named[1]) if named else Kind.UNKNOWN


@lru_cache(maxsize=4096)
def kind_of(text: str, is_title: bool = False) -> Kind:
    """Return what the name of a load case, or a title, says about its loads.

    A name may also be a case's type, such as "LinModEigen", or its category, such as "EN-SLS Frequent". "Dead" and
    "Wind X" are ACTION, "SLS 2" and "D+L" are SERVICE, "ULS1", "COMB3" and "1.2D+1.6L" are DESIGN, "ASD 1" is ASD,
    "LinModEigen" is MODE (a mode shape), and "LC4" is UNKNOWN.

    With `is_title`, the text is a line of prose, which counts as unfactored only if it is about the table's own loads:
    "Internal forces, Characteristic" is SERVICE and "Load case: Dead" is ACTION, but "Service Road Bridge" and
    "Unfactored reactions are on sheet 2" are UNKNOWN.
    """
    return _kind_of_title(text) if is_title else _kind_of_name(text)


class Choice(NamedTuple):
    """The names of the load cases to check, and the kind of each case that is left out."""

    kept: list[str]
    left_out: dict[str, Kind]

    def _listed(self) -> str:
        listed = [f"{name} ({kind.value})" for name, kind in self.left_out.items()]
        return ", ".join(listed[:8]) + (f" and {len(listed) - 8} more" if len(listed) > 8 else "")

    def note(self) -> str:
        """Return a sentence that names the cases that are left out, or "" if every case is kept."""
        return f"Cases left out: {self._listed()}." if self.left_out else ""

    def refusal(self, has_asd: bool = False) -> str:
        """Return the error message for loads with no design combination. `has_asd` is whether the method offers ASD."""
        kinds, text = set(self.left_out.values()), f"these cases are not design loads: {self._listed()}."
        text += " No factor is applied, and no cases are added together. Give the design combinations."
        if has_asd and kinds & {Kind.ASD, Kind.SERVICE}:
            text += either(" To check by ASD, give --set design=ASD.", " To check by ASD, set design to ASD.")
        if kinds & {Kind.UNKNOWN, Kind.ACTION}:
            text += " If a case is already a design combination, put ULS in its name."
        if Kind.UNKNOWN in kinds:
            text += either(" A case that is not named as a combination can also be chosen with --cases.", "")
        return text


def matching(names: Iterable[str], wanted: Collection[str]) -> list[str]:
    """Return the case names that match `wanted`, the entries of --cases.

    Capitals do not matter, and * stands for any text. Raises InputError for an entry that matches no name.
    """
    names, found = list(dict.fromkeys(names)), set()
    for entry in wanted:
        whole = [entry] if entry.casefold() in map(str.casefold, names) else entry.split(",")
        for part in filter(None, map(str.strip, whole)):
            pattern = part.casefold().replace("[", "[[]")
            hits = [name for name in names if fnmatchcase(name.casefold(), pattern)]
            if not hits:
                known = ", ".join(filter(None, names[:20])) or "not named"
                raise InputError(
                    f"--cases names '{part}', but the table's cases are {known}. Correct --cases."
                )
            found.update(hits)
    return [name for name in names if name in found]


def choose_cases(
    names: Iterable[str], service: bool = False, told: Mapping[str, Kind] | None = None
) -> Choice:
    """Split one panel's or girder's load cases into design combinations, which are kept, and cases to leave out.

    The result is a `Choice`. Single actions, service combinations and mode shapes are left out. A name of unknown
    kind is kept, unless it stands beside unfactored cases and no design combination: "Dead, Live, Crane" keeps
    nothing. Beside service combinations alone, a numbered name or an envelope's name is still kept.

    If nothing is kept, the caller stops with `Choice.refusal`, and otherwise shows `Choice.note`. The caller should
    still run the single actions and service cases, since a girder that fails under one of them fails.

    `service` is whether the check takes unfactored combinations, as ASD does, so that they are kept too. `told` has
    the kind of each case that the table classifies elsewhere, as in a column of load types. For --cases, call
    `matching` first.
    """
    kinds = {name: (told or {}).get(name, Kind.UNKNOWN) for name in names}
    kinds = {name: kind_of(name) if kind is Kind.UNKNOWN else kind for name, kind in kinds.items()}
    # D, L and W are actions together, but D is only the fourth case beside A, B and C.
    letters = {name: words[0] for name in kinds if len(words := words_of(name)) == 1 and len(words[0]) < 3}
    if len(_LETTERS.intersection(letters.values())) > 1 and not {"a", "b"}.intersection(letters.values()):
        kinds |= {name: Kind.ACTION for name, letter in letters.items() if letter in _LETTERS}
    good = {Kind.DESIGN, Kind.SERVICE, Kind.ASD} if service else {Kind.DESIGN}
    present = set(kinds.values())

    def is_kept(name: str) -> bool:
        if service and Kind.ASD in present and "lrfd" in words_of(name):
            return False
        if kinds[name] is not Kind.UNKNOWN:
            return kinds[name] in good
        if present & good or present <= {Kind.UNKNOWN, Kind.MODE}:
            return True
        return Kind.ACTION not in present and bool(_NUMBERED.search(name))

    return Choice(list(filter(is_kept, kinds)), {name: kinds[name] for name in kinds if not is_kept(name)})
