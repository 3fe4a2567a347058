"""The one search loop: generations of proposals from a space, of which the best lead the next.

Its outcome does not depend on the workers. A candidate is dropped only when enough better ones are
known, or by a cutoff that its generation began with. So after each generation the leaders are the
same in every run, and nothing else feeds the next one.
"""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from ..._run.bar import Bar
from ..._run.checkpoint import Checkpoint, digest
from ..._run.options import Options
from ..._support.arguments import amount, amount_or_none, integer
from ..._support.messages import Message, Piece
from ..deadline import Deadline
from ..scores.by_error_rate import ByErrorRate
from ..scores.score import Cutoff, Objective
from ..settings import Settings, in_force
from ..spaces.space import Parent, Proposal, Space
from .batches import Batches, Task
from .judge import Entry, judged
from .population import Population

OVERTIME_SECONDS = 0.2  # for building the codes that came from an executor
ATTEMPTS = 20  # per place in a generation, before a neighbourhood counts as exhausted


class Search:
    """One call of `design` or a search. `running` has its workers and its checkpoint."""

    def __init__(self, options: Options, keep: int, tries: float | None, seed: int) -> None:
        self.options, (self._settings, self._observer) = options, in_force()
        self.keep, self.seed = amount("keep", keep), integer("seed", seed, 0)
        self.tries = amount_or_none("tries", tries) or math.inf
        self.is_cut = self.is_interrupted = self._has_estimates = False
        self._bar = Bar(options)
        self._checkpoint: Checkpoint | None = None

    @property
    def is_deep(self) -> bool:
        """Whether the leader's errors are too rare to count."""
        leaders = self.population.leaders if self._has_estimates else []
        return bool(
            leaders and (best := leaders[0].score) and best.estimate < self._settings.deep_rate
        )

    @property
    def settings(self) -> Settings:
        return self._settings.for_deep_rates() if self.is_deep else self._settings

    @property
    def _share(self) -> float:
        """Of the time limit, that the loop has."""
        return self.settings.searched if self._has_estimates else 1.0

    @contextmanager
    def running(self, space: Space, asked: dict[str, Any]) -> Iterator[Population]:
        """A checkpoint must be of this space, and of what else was `asked`."""
        self._space, self.tries = space, min(self.tries, space.size)
        asked = {"kind or size": space.name, **asked, "keep": self.keep, "seed": hex(self.seed)}
        asked["limit"] = list(map(str, space.constraints))
        self.population = Population(max(self.keep, self.settings.parents), self.tries, asked)
        self._batches = Batches(self.options.executor, self.options.threads)
        with ExitStack() as ending:
            if (path := self.options.checkpoint) is not None:
                self._checkpoint = ending.enter_context(Checkpoint(path, self.population))
            ending.callback(self._bar.close)
            ending.callback(self._batches.close)
            yield self.population

    def evolve(self, objective: Objective, dimension: int) -> None:
        """Until the last try, or the end of the time.

        A search for a decoder leaves time for the finals, as soon as it has a candidate.
        """
        population, deadline = self.population, self.deadline()
        self._has_estimates = isinstance(objective, ByErrorRate)

        def judge() -> Task:
            cutoff = Cutoff(population.last.score if population.last else None, population.to_beat)
            return partial(judged, self._space, objective, dimension, cutoff)

        with self.until_ctrl_c():
            while population.tried < self.tries and (population.waiting or self._breed()):
                due = {n: each for n, each in population.waiting.items() if n < self.tries}
                for entries in self.results(judge, due, deadline, "searching"):
                    population.admit(filter(None, entries.values()))
                    for number in entries:
                        del population.waiting[number]
                    if population.leaders and population.leaders[0].score:
                        deadline.bring_forward(self.moment(self._share))
                if not due.keys().isdisjoint(population.waiting):
                    self.is_cut = True
                    return

    @contextmanager
    def until_ctrl_c(self) -> Iterator[None]:
        """Ctrl-C ends the block, and not the call, once there is something to keep."""
        try:
            yield
        except KeyboardInterrupt:
            if not any(entry.score for entry in self.population.leaders):
                raise
            self.is_interrupted = True
            self._batches.close()

    def _breed(self) -> bool:
        """Propose the next generation, unless there is none or the search has stopped gaining."""
        population, space, made = self.population, self._space, self.population.made
        to_beat = math.inf
        if self._has_estimates:
            scores = [entry.score for entry in population.leaders]
            estimates = [each.estimate for each in scores if each and not each.is_rough]
            if estimates and estimates[0] < (1 - self.settings.least_gain) * population.record[1]:
                population.record = made, estimates[0]
            patience = max(self.settings.patience, population.record[0])
            if self.tries == math.inf and made - population.record[0] >= patience:
                return False
            if len(estimates) >= self.keep:
                useful = max(self.settings.rivalry * estimates[0], estimates[self.keep - 1])
                to_beat = min([useful, *estimates[population.size - 1 :]])
        if proposals := space.first(made, self.seed):
            seen = [*map(self._fingerprint, proposals)] if space.size == math.inf else []
        else:
            children = self._children()
            seen, proposals = [*children], [*children.values()]
        waiting, population.to_beat = dict(enumerate(proposals, made)), to_beat
        population.waiting, population.made = waiting, made + len(waiting)
        population.seen.update(seen)
        return bool(proposals)

    def _children(self) -> dict[str, Proposal]:
        """By their fingerprints."""
        population, made = self.population, self.population.made
        size, rng = self._space.generation_size(made), random.Random(f"{self.seed:x} {made}")
        best = population.leaders[: self.settings.parents]
        parents = [Parent(each.proposal, each.parameters, each.score, made) for each in best]
        odds = [rank**-self.settings.selection for rank in range(1, len(parents) + 1)]
        fresh: dict[str, Proposal] = {}
        for _ in range(ATTEMPTS * size if parents else 0):
            child = self._space.changed(rng.choices(parents, odds)[0], rng)
            if (fingerprint := self._fingerprint(child)) not in population.seen:
                fresh[fingerprint] = child
            if len(fresh) == size:
                break
        return fresh

    def _fingerprint(self, proposal: Proposal) -> str:
        return digest(self._space.fingerprint(proposal))[:16]

    def results(
        self, task: Callable[[], Task], items: Mapping[Any, Any], deadline: Deadline, stage: str
    ) -> Iterator[dict[Any, Any]]:
        for arrived in self._batches.results(task, items, deadline):
            yield arrived
            self.show(stage)

    def winners(self, count: int | None = None, share: float = 1.0) -> list[Entry]:
        """The leaders with a score and their codes: the first, and more that cost no overtime."""
        built: list[Entry] = []
        for entry in (each for each in self.population.leaders[:count] if each.score):
            if built and not entry.built and self.deadline(share).left() < -OVERTIME_SECONDS:
                self.is_cut = True
                break
            entry.code()
            built.append(entry)
        return built

    def check_constraints(self) -> None:
        """Refuse, if even the nearest of the candidates broke one."""
        leaders, tried = self.population.leaders, self.population.tried
        for broken in leaders[0].broken(self._space) if leaders else ():
            raise broken.unmet(leaders[0].measures[broken.name], f"the {tried} codes tried")

    def moment(self, share: float) -> float:
        """When this share of the time limit has passed."""
        return self.options.start + share * (self.options.time_limit or math.inf)

    def deadline(self, share: float = 1.0) -> Deadline:
        return Deadline(self.moment(share) - time.perf_counter())

    @contextmanager
    def for_at_most(self, share: float) -> Iterator[None]:
        """For work that may be cut short, by this share of the time limit."""
        try:
            with self.deadline(share).in_force():
                yield
        except TimeoutError:
            self.is_cut = True

    @contextmanager
    def before_the_limit(self, what: str, advice: Piece = "") -> Iterator[None]:
        """For work without which there is no result."""
        try:
            with self.deadline().in_force():
                yield
        except TimeoutError:
            raise self.out_of_time(what, advice) from None

    def out_of_time(self, what: str, advice: Piece = "") -> TimeoutError:
        passed = f"the time limit of {self.options.time_limit:g} s passed before {what}"
        return TimeoutError(Message(passed, ": allow more time", advice))

    def show(self, stage: str) -> None:
        """After every step of any stage."""
        tried, leaders = self.population.tried, self.population.leaders
        if self._checkpoint:
            self._checkpoint.save_if_due()
        if self._observer:
            self._observer(stage, tried)
        if not self._bar.is_due():
            return
        notes = [f"{tried} tried"]
        if leaders and (best := leaders[0].score):
            notes += [f"best A_{weight} = {count}" for weight, count in best.counts.items()][:1]
            notes += [f"FER about {best.estimate:.1e}"] if self._has_estimates else []
        spent = (time.perf_counter() - self.options.start) / (self.options.time_limit or math.inf)
        self._bar.draw(stage, max(self._share * (tried / self.tries), spent), ", ".join(notes))
