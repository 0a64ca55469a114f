"""Sweeps on a pool of forked processes."""
