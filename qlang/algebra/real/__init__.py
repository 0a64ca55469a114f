"""The real representation of quaternion matrices, where FLINT's linear algebra applies."""
