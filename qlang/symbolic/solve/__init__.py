"""Equations and inequalities in commuting unknowns."""
