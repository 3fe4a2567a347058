"""Losing or doubling one part of a job."""

# What becomes of a list of parts, by the words of the error that must follow.
FAULTS = {"lost": lambda parts: parts[:-1], "done twice": lambda parts: [*parts, parts[-1]]}


def spoil_next_slice(timing, fault):
    """It gets the wrong parts, on threads or as a cluster's first task."""

    def spoil(step):
        stack = step.unfinished().stacks[0]
        stack[:] = FAULTS[fault](stack)
        timing(before_slice=id)

    timing(before_slice=spoil)
