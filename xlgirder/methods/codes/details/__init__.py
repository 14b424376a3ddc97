"""The codes' checks of details: forces on the web, bearing stiffeners, welds, shear lag, and the web in service."""
