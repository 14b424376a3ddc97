"""Reading users' tables, in whatever format and layout they keep them. Nothing here is specific to girders.

`formats.read_tables` turns a file into rows of cells. `records.read_records` finds given columns in them and
reads their numbers. `header_row` and `layout` find the header. `statements` and `surroundings` find the units in
titles and notes, `stated_units` applies them to columns, and `bare_units` checks the columns with no unit.
"""
