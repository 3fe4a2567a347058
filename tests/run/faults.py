"""Losing or doubling one part of a job."""

from polarspectrum._run.cluster import Cluster
from polarspectrum._run.job import JobState

# What becomes of a list of parts, by the words of the error that must follow.
FAULTS = {"lost": lambda parts: parts[:-1], "done twice": lambda parts: [*parts, parts[-1]]}


def fault_on_threads(monkeypatch, fault):
    """The first stack that is worked on goes wrong."""
    advance = JobState.advance

    def faulty(state, *arguments):
        monkeypatch.setattr(JobState, "advance", advance)
        state.stacks[0][:] = FAULTS[fault](state.stacks[0])
        advance(state, *arguments)

    monkeypatch.setattr(JobState, "advance", faulty)


def fault_on_cluster(monkeypatch, fault):
    """The first task goes out with the wrong parts."""
    submit = Cluster._submit

    def faulty(cluster, state, stack, seconds):
        monkeypatch.setattr(Cluster, "_submit", submit)
        stack[:] = FAULTS[fault](stack)
        submit(cluster, state, stack, seconds)

    monkeypatch.setattr(Cluster, "_submit", faulty)
