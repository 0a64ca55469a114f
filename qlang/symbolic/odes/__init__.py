"""Differential equations in closed form."""
