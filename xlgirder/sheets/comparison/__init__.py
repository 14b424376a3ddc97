"""The workbook that compares the shear strength of one panel by every method."""
