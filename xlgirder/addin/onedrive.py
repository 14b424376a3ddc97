"""Finding the local copy of a file that Excel names by its https:// address, as it does in a synced folder.

OneDrive lists what it syncs in the registry: a library's address, and a local folder. Microsoft does not
document the list, and it does not say which folder of the library is synced. So a path is taken only if it is
there on the disk, and is the only one that fits.
"""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from xlgirder.errors import InputError

_PROVIDERS = r"Software\SyncEngines\Providers\OneDrive"
#: In a personal OneDrive, the account's number follows this address.
_PERSONAL = "https://d.docs.live.net"


def synced_folders() -> list[tuple[str, Path]]:
    """Return the web address and the local folder of each OneDrive or SharePoint library that this computer syncs."""
    found: list[tuple[str, Path]] = []
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _PROVIDERS) as providers:
            for index in range(winreg.QueryInfoKey(providers)[0]):
                with suppress(OSError), winreg.OpenKey(providers, winreg.EnumKey(providers, index)) as one:
                    address, folder = (winreg.QueryValueEx(one, n)[0] for n in ("UrlNamespace", "MountPoint"))
                    found.append((address, Path(folder)))
    return found


def _candidates(address: str) -> Iterator[Path]:
    """Yield each local path at which the file with this web address could be synced."""
    for library, folder in synced_folders():
        root = unquote(library).rstrip("/").casefold()
        if not address.casefold().startswith(f"{root}/"):
            continue
        names = address.split("/")[root.count("/") + 1 :]
        if root == _PERSONAL:
            names = names[1:]  # The first is the account's number.
        yield folder.joinpath(*names)
        # One folder of a library is synced under its own name, or as "Site - Name" or "Name - Site".
        for depth, name in enumerate(names[:-1], 1):
            if f" - {name.casefold()} - " in f" - {folder.name.casefold()} - ":
                yield folder.joinpath(*names[depth:])


def local_path(path: str, *, exists: bool) -> Path:
    """Return the path on this computer of a file that Excel names by a path or by a OneDrive web address.

    An address must match exactly one synced folder, or InputError is raised. If `exists` is true, a match needs the
    file to be on the disk. Otherwise it needs only the file's folder.
    """
    if "://" not in path:
        return Path(path).absolute()
    candidates = {found for address in (path, unquote(path)) for found in _candidates(address)}
    found = [each for each in candidates if (each.is_file() if exists else each.parent.is_dir())]
    # Excel leaves spaces as they are, so the address as written comes before its decoded form.
    if len({each.parent for each in found}) == 1:
        return max(found, key=lambda each: len(each.name) if exists else -len(each.name))
    raise InputError(
        f"{path} is a web address, and it does not match exactly one synced folder here. Use a folder that "
        "is not in OneDrive or SharePoint, such as one on drive C."
    )
