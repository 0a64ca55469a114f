"""Divisors and normal forms over any Euclidean ring."""
