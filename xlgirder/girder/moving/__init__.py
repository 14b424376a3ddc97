"""Vehicles that cross a girder: the codes' load models, their envelopes of forces, and their load cases."""
