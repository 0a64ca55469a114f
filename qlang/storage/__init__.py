"""Files: the formats of `save`, `read` and CSV, and the way to the file system."""
