"""Isolating roots, algebraic numbers, and the zeros of quaternion polynomials."""
