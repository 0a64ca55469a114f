"""Equations in quaternions: quadratics, similarity, interpolation and differential equations."""
