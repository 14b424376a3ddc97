"""Collapse of a web panel with its flanges and stiffeners: shell elements, large deflection and plasticity.

`model` describes the girder and its load, and does not import scipy. Call `analysis.analyse` to run an analysis.

Inside this package x runs along the girder, y up from the bottom flange and z out of the web, and tension is
positive. In the fields of a result, y runs down from the top, as in the rest of `plates`.
"""
