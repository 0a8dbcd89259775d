"""Polynomials and their roots, in floats and beyond."""
