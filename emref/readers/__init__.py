"""One module a file format; each returns the same field table."""
