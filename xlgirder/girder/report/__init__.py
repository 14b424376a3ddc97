"""Presents a girder's results: as a workbook, as printed text and as plain data."""
