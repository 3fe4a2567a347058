"""Looking for a light word, which proves an upper limit on the minimum distance."""

from __future__ import annotations

import math
from contextlib import ExitStack

from .. import _gf2
from .._codes.code import Structure
from .._core import Form, LightWords, Symmetries, WordStream
from .subcode import Word, is_word, sent_word

# Work is in modelled seconds, so that the same calls find the same word.
FIRST_WORK = 0.0002
BATCH_WORK = 0.05  # as much as a batch of a `WordStream` takes
REPEATABLE_WORK = 2.0  # spent on finding the same word in every run, though another is at hand


class WordSearch:
    """Keeps the lightest `word` that it has met outside the subcode. It is empty at first."""

    def __init__(
        self, structure: Structure, outside: Form | None, symmetries: Symmetries | None = None
    ) -> None:
        self._structure, self._outside, self._symmetries = structure, outside, symmetries
        self.word: Word = b""
        self.next_seed = 0
        self._searches: list[LightWords] = []
        self._stream: tuple[int, WordStream] | None = None

    @property
    def weight(self) -> int:
        return self.word.count(1) or self._structure.form.length + 1

    @property
    def reach(self) -> int:
        """A word of up to this weight would most likely have been met by now."""
        return max((each.reach for each in self._searches), default=0)

    def offer(self, word: Word) -> None:
        """From elsewhere, so it is tested."""
        if word.count(1) < self.weight and is_word(word, self._structure, self._outside):
            self.word = word

    def at_random(self, work: float, threads: int = 1) -> None:
        """Each thread does this much work, with a seed of its own."""
        form = self._structure.form
        while len(self._searches) < threads:
            self._searches.append(LightWords(form, self._outside, self.next_seed, self._symmetries))
            self.next_seed += 1
        first, *others = self._searches[:threads]
        with ExitStack() as stack:
            stack.callback(self._collect)  # also after Ctrl-C or a cutoff
            turns = []
            if others:
                from concurrent.futures import ThreadPoolExecutor

                pool = stack.enter_context(ThreadPoolExecutor(len(others)))
                turns = [pool.submit(each.search, int(1e9 * work)) for each in others]
            first.search(int(1e9 * work))
        for turn in turns:
            turn.result()

    def by_listing(self, weight: int) -> None:
        """One more batch of the words up to a weight at which a count has seen one."""
        form = self._structure.form
        if self._stream is None or self._stream[0] != weight:
            self._stream = weight, WordStream(form, weight, outside=self._outside)
        stream = self._stream[1]
        self._keep(stream.next_batch()[: _gf2.row_bytes(form.mother_length)])
        if stream.is_finished and self.weight > weight:
            raise ValueError(f"the counts are wrong: there is no word of weight {weight}")

    def _collect(self) -> None:
        self._keep(min(self._searches, key=lambda each: each.weight or 0).word)

    def _keep(self, x: bytes) -> None:
        if 0 < (word := sent_word(self._structure, x)).count(1) < self.weight:
            self.word = word


def lightest_word(structure: Structure, outside: Form | None, d_min: int | None, met: Word) -> Word:
    """A verified word of weight `d_min`. Without that, the word `met`, or one that is soon found.

    Which word a run has met depends on the clock, so that comes second to one that repeats.
    """
    search = WordSearch(structure, outside)
    if d_min or not met:
        search.at_random(FIRST_WORK if d_min else BATCH_WORK)
    left = REPEATABLE_WORK if met.count(1) == d_min else math.inf
    while d_min and search.weight > d_min and left > 0:
        search.by_listing(d_min)
        if search.weight > d_min:
            search.at_random(BATCH_WORK)
        left -= 2 * BATCH_WORK
    word = search.word if search.weight <= (d_min or structure.form.length) else met
    if word and not (is_word(word, structure, outside) and d_min in (None, word.count(1))):
        raise ValueError("the word that was found contradicts the code or its counts")
    return word
