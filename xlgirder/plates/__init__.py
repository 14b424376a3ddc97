"""Numerical plate solvers, in N and mm. They do not depend on Excel.

x runs along the panel from its left end, and y down from its top edge. An applied direct stress is positive in
compression. A direct stress in a field of results is positive in tension.

`model` and `sections` are quick to import, but the solvers import scipy, which is slow. A module that the worksheet
functions load must therefore import a solver inside a function, and not at its top.
"""
