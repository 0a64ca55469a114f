"""The syntax tree as closures over a frame."""
