"""The second tier: closures that have run often, rewritten as one Python function."""
