"""Generates the add-in's files that are kept in the repository: VBA, the self-test workbook and the reference."""

from xlgirder.addin import reference, selftest, vba


def files() -> dict[str, bytes]:
    """Return the content of each generated file, keyed by its path in the repository."""
    return {
        **{f"vba/{name}": text.encode("ascii") for name, text in vba.generated().items()},
        "workbooks/functions.xlsx": selftest.workbook(),
        "docs/functions.md": reference.page().encode(),
    }
