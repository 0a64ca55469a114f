"""What SymPy computes, and the checks on its answers. No other folder imports SymPy."""
