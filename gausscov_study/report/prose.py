"""What the prose of the article and the report asks of a run: its numbers, and its consent."""

import logging
import math
import re
from collections import Counter
from collections.abc import Callable
from fnmatch import filter as matching
from typing import Any

import numpy as np

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.checks import Check
from gausscov_study.claims.studies import neutral_score
from gausscov_study.claims.witnesses import Witnessed
from gausscov_study.report import scoreboard
from gausscov_study.storage.paths import REFERENCE

_UNKNOWN = "(not run)"


class Prose:
    """The run is filled from the reference wherever that has more.

    A template puts each sentence that states a result into `expect`, with the condition under which
    it is true. `contradicted` collects those that this run does not bear out.
    """

    def __init__(self, run: Assessment, flagged: Callable[[str], str]) -> None:
        self.run = run.filled
        self.contradicted: list[str] = []
        self._flagged = flagged

    def context(self) -> dict[str, Any]:
        """Return the names that a template may use. Counts take each printed number once."""
        run, counts = self.run, scoreboard.count_claims(self.run)
        distinct = counts["distinct"]
        n_disagreeing = distinct["differs"] + distinct["erratum"]
        return {
            "fact": self,
            "expect": self.expect,
            "claim": run.outcomes,
            "conclusion": {each.id: each for each in run.conclusions},
            "marks": Counter(each.mark for each in run.conclusions if not each.is_example),
            "finding": {each.id: each for each in run.findings},
            "full_counts": counts,
            "distinct": distinct,
            "n_disagreeing": n_disagreeing,
            "n_judged": distinct["reproduced"] + distinct["consistent"] + n_disagreeing,
            "evidence": Counter(run.evidence.get(each.cell.id) for each in run.distinct),
            "witnessed": Witnessed.load(REFERENCE),
        }

    def expect(self, is_true: object, caller: Callable[[], str]) -> str:
        sentence = caller()
        # A run without the measurement cannot contradict it, and the sentence then says so itself.
        if is_true or _UNKNOWN in sentence or not self.run.measured.is_whole:
            return sentence
        self.contradicted.append(" ".join(re.sub(r"<[^<>]*>", "", sentence).split()))
        return self._flagged(sentence)

    def warn(self, document: str) -> None:
        for sentence in self.contradicted:
            logging.getLogger("gausscov").warning(
                "this run contradicts a sentence of %s, which marks it: %s", document, sentence
            )

    def value(self, *addresses: str) -> float:
        """Return the sum of these measurements' means."""
        values = self.run.measured.values
        return sum(float(np.mean(values.get(address, math.nan))) for address in addresses)

    def mean(self, *addresses: str, digits: int = 2) -> str:
        return _rounded(self.value(*addresses), digits)

    def with_error(self, address: str) -> str:
        """Return such as `3.2 ± 0.4`, with two standard errors."""
        return f"{self.mean(address)} ± {_rounded(2 * self._error(address), 1)}"

    def percent(self, address: str, decimals: int = 0) -> str:
        share = self.value(address)
        return _UNKNOWN if math.isnan(share) else f"{share:.{decimals}%}"

    def percent_with_error(self, address: str) -> str:
        return f"{self.percent(address)} ± {_rounded(200 * self._error(address), 1)}"

    def largest(self, pattern: str) -> str:
        values = self.run.measured.values
        return _rounded(
            max((max(values[a]) for a in matching(values, pattern)), default=math.nan), 1
        )

    def runs(self, address: str) -> int:
        return len(self.run.measured.values.get(address, []))

    def score(self, design: str, method: str, score: str) -> float:
        """Return a mean score of the neutral study."""
        mean = neutral_score(design, method, score)
        return math.nan if mean is None else mean

    def study(self, design: str, method: str, score: str) -> str:
        return _rounded(self.score(design, method, score), 2)

    def beyond(self, conclusion: str, words: str) -> Check:
        """Return the check of generalisation whose text has these words."""
        checks = next(each.beyond for each in self.run.conclusions if each.id == conclusion)
        return next(check for check in checks if words in check.text)

    def _error(self, address: str) -> float:
        runs = self.run.measured.values.get(address, [])
        return float(np.std(runs, ddof=1) / np.sqrt(len(runs))) if len(runs) > 1 else math.nan


def _rounded(number: float, digits: int) -> str:
    if math.isnan(number):
        return _UNKNOWN
    return f"{number:.0f}" if abs(number) >= 10 ** (digits - 1) else f"{number:.{digits}g}"
