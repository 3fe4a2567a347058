"""The one judge: it builds a candidate, holds it to the constraints, and scores it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..._codes.code import Code, structure_of
from ..._codes.construction.patterns import Pattern
from ..._codes.recipes.systematic import NotSystematicError
from ..._core import Form
from ..._counts.result import Spectrum
from ..._run.checkpoint import digest
from ..constraints import Constraint
from ..parameters import Parameters
from ..scores.by_error_rate import rejected_loss
from ..scores.model import Model
from ..scores.score import Cutoff, Objective, Score
from ..spaces.space import Proposal, Space

_UNCOUNTED = Score((), {}, 0)


@dataclass(eq=False)
class Entry:
    """A judged candidate. One that breaks a constraint has no score."""

    proposal: Proposal
    parameters: Parameters
    score: Score | None
    measures: dict[str, float]  # by the names of the constraints
    family: str = ""
    # Kept, since a long one takes seconds to build. It does not travel.
    built: Code | None = field(default=None, repr=False)

    def rank(self) -> tuple[Any, ...]:
        """Best first, with no ties. Those without a score come last, the nearest to one first."""
        key = (self.score.is_rough, self.score.key) if self.score else ()
        measures = sorted(self.measures.items())
        return not self.score, key, measures, self.parameters.terms, self.proposal

    def broken(self, space: Space) -> list[Constraint]:
        return [each for each in space.constraints if self.measures[each.name] > each.highest]

    def code(self) -> Code:
        self.built = self.built or self.parameters.code()
        return self.built

    def form(self) -> Form:
        return structure_of(self.code()).form

    def spectrum(self) -> Spectrum:
        _, counts, w_end, *_ = self.score or _UNCOUNTED
        return Spectrum({0: 1, **counts}, w_end, self.code())

    def estimate(self, model: Model, sample: int, frames: int = 0) -> float:
        """Its error rate, from one sample."""
        code, form, counted = self.parameters, self.form(), self.spectrum()
        words = model.word_loss(code.pattern, form.pivots, counted.counts, counted.w_end)
        words += rejected_loss(model, code, form, self.score or _UNCOUNTED)
        return words + model.list_loss(
            code.pattern, code.searched_bits(form), words, sample, frames
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Entry, (self.proposal, self.parameters, self.score, self.measures, self.family)

    def saved(self) -> list[Any]:
        """For JSON, whose keys could only be text."""
        code = [
            *self.parameters[:2],
            [*self.parameters.dynamic_frozen.items()],
            *self.parameters[3:6],
            *[True] * self.parameters.systematic,  # so older checkpoints keep their identity
        ]
        score = self.score and [self.score.key, [*self.score.counts.items()], *self.score[2:]]
        score = score and score[: None if score[-1] else 4]
        return [self.proposal, code, score, self.measures, self.family]

    @classmethod
    def restored(cls, saved: Any) -> Entry:
        proposal, (info_set, crc, terms, conv, pattern, *options), score, *rest = tuples(saved)
        frozen = {i: list(sources) for i, sources in terms}
        code = Parameters(info_set, crc, frozen, conv, Pattern(*pattern), *options)
        return cls(proposal, code, score and Score(score[0], dict(score[1]), *score[2:]), *rest)


def tuples(saved: Any) -> Any:
    """What JSON made lists of."""
    return tuple(map(tuples, saved)) if isinstance(saved, list) else saved


def measures_of(space: Space, code: Parameters, form: Form) -> dict[str, float]:
    return {each.name: each.measure(code, form) for each in space.constraints}


def judged(
    space: Space, objective: Objective, dimension: int, cutoff: Cutoff, proposal: Proposal
) -> Entry | None:
    """None if it loses to `cutoff`, has another dimension, or cannot stay systematic."""
    if (draft := space.build(proposal, cutoff.error_rate)) is None:
        return None
    entry = Entry(proposal, draft.code, None, {})
    try:
        form = entry.form()
    except NotSystematicError:
        return None
    if form.dimension != dimension:
        return None
    entry.measures = measures_of(space, draft.code, form)
    if not entry.broken(space):
        entry.score = objective.score(draft, form, cutoff)
        if entry.score is None:
            return None
    entry.family = digest(space.family(proposal, draft.code, form))
    return entry
