"""Text as people save it, cut into rows of words or read as JSON."""
