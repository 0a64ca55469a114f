"""Files: the formats of `save`, `read` and CSV, and access to the file system."""
