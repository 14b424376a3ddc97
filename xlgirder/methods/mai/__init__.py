"""Mai's paper: the formulas of Mai, Lee and Yoo, and Basler, with its buckling coefficients and stiffener rules."""
