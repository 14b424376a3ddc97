"""Scoring the methods against tests of real girders, and against stored collapse analyses."""
