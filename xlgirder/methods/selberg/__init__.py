"""The four methods in Selberg's paper: his own, the corrected Basler, Rockey and Škaloud's, and Wagner's.

These are the readings that differ from the print, or that the print leaves open:

- Eq 2a: for a panel shorter than it is deep, k = 4 + 5.34/α².
- Eq 7, middle form: √(1 + α²) + α.
- Eqs 8 and 9a: the root covers the bracket, as von Mises' criterion needs.
- Eq 15: the last term has c2 in both places.
- Below eq 16: the equations also hold for tan φ above b/a, which Wagner's limit needs.
- Eq 17: τc is that of the whole panel, reduced by eq 10. c comes from eq 23, with the weaker flange.
- Eq 22: the constant is 0.866.
"""
