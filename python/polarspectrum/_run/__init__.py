"""Running a count to its end: on threads or a cluster, with progress, limits and checkpoints."""
