"""Chooses the plates, stiffeners and welds of a girder whose sizes are typed as `auto`."""
