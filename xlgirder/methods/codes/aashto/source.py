"""The reference to AASHTO LRFD, and the inputs for its resistance factors."""

from xlgirder.calc import Input, Source

AASHTO = Source("AASHTO", "AASHTO LRFD Bridge Design Specifications, 9th edition (2020)")
PHI_V = Input("phi_v", "φ_v", "Resistance factor for shear", low=0.5, high=1, default=1)
PHI_F = Input("phi_f", "φ_f", "Resistance factor for flexure", low=0.5, high=1, default=1)
