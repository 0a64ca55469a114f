"""Simplifying and combining terms, and deciding statements about them."""
