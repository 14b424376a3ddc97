"""The worksheet functions as Excel LAMBDAs, which need no add-in. They are generated from the Python equations.

A user calls a public name such as XG.CARDIFF_VULT. That calls helpers, which are hidden defined names.

Each new `Function` or `Method` is added to the library automatically, and so is a `WorksheetFunction` that has `cases`.
A function that always needs a solver is left out, and a test fails until docs/lambdas.md lists it.

- `runtime.txt` holds the formulas that read cells, options and ranges. The only other formulas that are not generated
  are the outlines of the search for a size and of the comparison of methods. None of these holds an equation.
- Each function is a LET formula in N and mm, with a variable for each step. A LET that is too long for Excel is split
  into parts, and each part passes its values to the next as an array of one row.
- The same LET can return the values of its steps, for XG.GIRDER_STEPS to show. `cards.py` stores the steps' titles and
  equations, once for all methods.
- A blank optional input is held as #N/A. Every comparison with it is false, as it is with NaN in Python. Any other
  error in an input makes the result an error.
- A solver marked `@Traceable` finds a peak where the slope is zero. It uses the same slope as in Python, and 40
  bisections.
- Hidden names start with `_XG_` and a hash of all their definitions, so a function from one release cannot call a
  hidden name from another in the same workbook.
"""
