"""The interpreter that every front end uses, and the thread and process that it runs in."""
