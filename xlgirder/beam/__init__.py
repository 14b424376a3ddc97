"""Solvers for a whole girder as a beam, in N and mm. They use no design code and read no files."""
