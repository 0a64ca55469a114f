"""Numerical values of terms: sampling, roots, integrals and sums."""
