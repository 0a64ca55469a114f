"""Real and complex representations of quaternion matrices, where FLINT's linear algebra applies."""
