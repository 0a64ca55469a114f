"""Constant terms as certified balls and as floats, and their signs."""
