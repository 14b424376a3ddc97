"""Reading and filling .xlsx and .xlsm files through their XML, so that logos, charts and macros are kept."""

from xlgirder.xlsx.cells import Address, ErrorValue
from xlgirder.xlsx.filler import Filler
from xlgirder.xlsx.package import defined_names

__all__ = ["Address", "ErrorValue", "Filler", "defined_names"]
