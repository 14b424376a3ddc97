"""Builds calc sheets: a method's steps as ordinary Excel formulas, each saved with its computed value."""
