"""Finds the Windows security settings that can stop the add-in inside Excel, though it works from a command prompt.

They are read from the registry, which is never changed.
"""

from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from itertools import product

from xlgirder.addin.findings import Finding
from xlgirder.remedies import command

_MACHINE, _USER = "HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER"
#: Defender's attack surface reduction rules that stop the add-in, by their identifiers.
_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_BLOCK, _WARN = "1", "6"
_BY_POLICY, _LOCAL = r"Software\Policies\Microsoft\Windows Defender", r"Software\Microsoft\Windows Defender"
_LIST = r"\Windows Defender Exploit Guard\ASR\Rules"
#: Office 2016 and all later ones are 16.0.
_OFFICE_VERSIONS = ("16.0", "15.0", "14.0")
#: Where a setting of Office may be, from the place that prevails to the user's own choice.
_OFFICE_KEYS = (
    (_USER, r"Software\Policies\Microsoft\Cloud\Office"),
    (_USER, r"Software\Policies\Microsoft\Office"),
    (_MACHINE, r"Software\Policies\Microsoft\Office"),
    (_USER, r"Software\Microsoft\Office"),
)


def without_the_addin() -> str:
    """Return the sentence that tells a user what still works where the add-in cannot run."""
    return (
        "Without the add-in, the commands and calc sheets still work, and Excel 365 or 2024 has most functions "
        f"as LAMBDAs: {command('addin embed BOOK.xlsx -o BOOK.xlsx')}"
    )


def _value(hive: str, path: str, name: str) -> str:
    """Return a value of the 64-bit registry as text, or "" if it is absent or may not be read."""
    with suppress(ImportError, OSError):
        registry = import_module("winreg")
        access = registry.KEY_READ | registry.KEY_WOW64_64KEY
        with registry.OpenKey(getattr(registry, hive), path, 0, access) as key:
            return str(registry.QueryValueEx(key, name)[0]).strip()
    return ""


def _state(rule: str) -> str:
    """Return the state of a Defender rule: "1" to block, "6" to warn, another number, or "" if it is not set.

    Group Policy prevails, then Intune, and then the computer's own setting.
    """
    listed = _value(_MACHINE, rf"{_BY_POLICY}\Policy Manager", "ASRRules").lower().split("|")
    by_intune = {name.strip("{} "): state.strip() for name, _, state in (x.partition("=") for x in listed)}
    return (
        _value(_MACHINE, _BY_POLICY + _LIST, rule)
        or by_intune.get(rule)
        or _value(_MACHINE, _LOCAL + _LIST, rule)
    )


def _defender() -> Iterator[Finding]:
    remedy = f"ask your IT department to exclude xlgirder's folder and xlgirder.xlam. {without_the_addin()}"
    for rule, title in _RULES.items():
        state, name = _state(rule), f'Defender\'s attack surface reduction rule "{title}"'
        if state == _BLOCK:
            yield Finding(
                "problem", f"{name} is on. It stops the add-in, unless the add-in is excluded.", remedy
            )
        elif state == _WARN:
            yield Finding(
                "warning", f"{name} is set to warn. It stops the add-in until you unblock it.", remedy
            )


def _signatures() -> Iterator[Finding]:
    for version, (hive, office) in product(_OFFICE_VERSIONS, _OFFICE_KEYS):
        path = rf"{office}\{version}\Excel\Security"
        required = _value(hive, path, "RequireAddinSig")
        if required == "1":
            yield Finding(
                "warning",
                f"Excel is set to require signed add-ins, in {hive}\\{path}. xlgirder.xlam is not signed, so "
                "Excel may disable it without a message.",
                "if the xlgirder tab is missing, see File > Options > Trust Center > Add-ins, or ask your IT "
                f"department to sign xlgirder.xlam. {without_the_addin()}",
            )
        if required:
            return


def obstacles() -> list[Finding]:
    """Return a line for `xlgirder addin doctor` on each Windows security setting that may stop the add-in.

    The list is empty on any system but Windows.
    """
    return [*_defender(), *_signatures()]
