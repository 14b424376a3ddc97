"""The calculation methods, with one module or package for each paper or design code."""
