"""The ring protocols, and the rings: quaternions, polynomials, fields and matrices over a ring."""
