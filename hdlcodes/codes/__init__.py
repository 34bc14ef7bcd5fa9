"""Codes, their names, their analysis and the reference model."""
