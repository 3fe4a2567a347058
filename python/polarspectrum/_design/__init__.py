"""The search for better codes: one loop, and the spaces that it searches."""
