"""Linear algebra on Matrices of terms."""
