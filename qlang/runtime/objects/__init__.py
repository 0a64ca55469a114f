"""Objects, records and procedures that are implemented in Python, and how they are copied."""
