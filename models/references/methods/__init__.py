"""Numerical methods that the cases share."""
