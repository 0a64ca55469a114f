"""The values of the language, their order, and their traversal."""
