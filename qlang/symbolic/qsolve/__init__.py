"""Equations in quaternion unknowns, and the zeros of quaternion polynomials."""
