"""Rebuilds every file in the repository that follows from the code: `python -m tests.generated`."""

from pathlib import Path

from xlgirder.addin import repository_files
from xlgirder.addin.lambdas.workbook import workbook as lambdas
from xlgirder.girder.inputs.block.workbook import example_workbooks
from xlgirder.methods.registry import methods
from xlgirder.sheets.calc_sheet.template import sample, single_sheet
from xlgirder.sheets.comparison import sample_workbook

ROOT = Path(__file__).parents[1]


def files():
    """Each file's content, by its path."""
    sheets = {
        f"workbooks/{name}.xlsx": single_sheet(one, sample(one, "SI")) for name, one in methods().items()
    }
    return {
        **sheets,
        "workbooks/comparison.xlsx": sample_workbook(),
        "workbooks/lambdas.xlsx": lambdas(),
        **example_workbooks(),
        **repository_files.files(),
    }


if __name__ == "__main__":
    for name, data in files().items():
        (ROOT / name).write_bytes(data)
        print(name)
