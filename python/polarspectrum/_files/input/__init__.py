"""Opening a file, within limits."""
