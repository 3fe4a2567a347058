"""Running any job to its end: on threads or a cluster, with progress and checkpoints."""
