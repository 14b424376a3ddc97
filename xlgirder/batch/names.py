"""Turning panel ids, which may hold any characters, into valid and distinct names for files and worksheets."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

_NOT_IN_A_FILE = re.compile(r'[<>:"/\\|?*\[\]#%\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069\ud800-\udfff]')
_NOT_IN_A_SHEET = re.compile(r"""[:/\\?*\[\]'"!\x00-\x1f\ud800-\U0010ffff]""")
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\..*)?", re.IGNORECASE)


def _file(text: str) -> str:
    name = _NOT_IN_A_FILE.sub("_", unicodedata.normalize("NFC", text))
    name = name.encode()[:100].decode(errors="ignore").strip(" .")
    return f"_{name}" if not name or name[0] in "-~=+@" or _DEVICE.fullmatch(name) else name


def _sheet(text: str) -> str:
    return _NOT_IN_A_SHEET.sub("_", text)[:31].strip() or "_"


def _distinct(
    ids: Sequence[str], safe: Callable[[str], str], reserved: Iterable[str], most: int
) -> list[str]:
    """Return a valid and distinct file or sheet name for each id, adding " (2)", " (3)" and so on where names clash.

    `safe` replaces the characters that are not allowed. Ids that need no such change get their names first, so that
    G1/P2 does not take the name of G1_P2.
    """

    def folded(name: str) -> str:
        return unicodedata.normalize("NFKC", name).upper().casefold()

    taken = set(map(folded, reserved))
    counts: dict[str, int] = {}
    names = list(map(safe, ids))
    waiting = []
    for at in sorted(range(len(ids)), key=lambda at: names[at] != ids[at]):
        if folded(names[at]) in taken:
            waiting.append(at)
        taken.add(folded(names[at]))
    for at in waiting:
        stem = names[at]
        while folded(names[at]) in taken:
            count = counts[folded(stem)] = counts.get(folded(stem), 1) + 1
            names[at] = f"{stem[: most - len(f' ({count})')]} ({count})"
        taken.add(folded(names[at]))
    return names


def file_names(ids: Sequence[str], reserved: Iterable[str] = ("summary",)) -> list[str]:
    """Return a file name without an extension for each id, good on Windows, macOS and Linux and in a link."""
    return _distinct(ids, _file, reserved, 120)


def sheet_names(ids: Sequence[str], reserved: Iterable[str] = ()) -> list[str]:
    """Return a distinct worksheet name for each id, within Excel's 31 characters and not among `reserved`."""
    return _distinct(ids, _sheet, ("History", *reserved), 31)
