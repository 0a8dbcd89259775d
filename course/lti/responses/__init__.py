"""Outputs for given inputs and initial values."""
