"""The ways in which a run is refused."""


class OutOfReachError(ValueError):
    """The count would take so long that it is not begun."""


class CheckpointError(ValueError):
    """A checkpoint file is damaged, or belongs to another run. It is left as it was."""
