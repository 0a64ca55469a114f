"""Invariants of matrices: kernels, Jordan and Kronecker forms, pseudoinverses and stability."""
