"""Number theory and combinatorics."""
