"""What the checkpoints of 0.1.0 leave unsaid."""

from typing import Any

from .._run.job import Counts, MakeJob


def unrecorded_method(counts: Counts) -> str | None:
    """That release had only the tree search."""
    return "tree" if counts else None


def with_coverage(make_job: MakeJob, saved: Any) -> Any:
    """It kept no measure of a job: what it does not list as remaining, it has covered."""
    if "covered" in saved:
        return saved
    return {**saved, "covered": hex(make_job(saved["route"]).missing(0, list(saved["parts"])))}
