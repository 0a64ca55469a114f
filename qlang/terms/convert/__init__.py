"""Terms as the algebra layer's values, and back. Nothing here multiplies terms."""
