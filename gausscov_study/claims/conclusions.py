"""Two questions about each conclusion of the papers: does it replicate, and does it generalise?"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gausscov_study.claims.checks import FAILS, IN_PART, PASSES, Case, Check, check_of
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import Outcome
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

RULE = (
    "The mark says whether a conclusion replicates: on the papers' own designs and data, within "
    "their theorems' assumptions, and as their sentence puts it. Our other designs say whether it "
    "generalises, and never move the mark. A case of a check is a design, a dataset or a printed "
    "number. A printed number passes if ours agrees with it closely, or is better for the "
    "conclusion. A comparison passes if its 95% interval stays within a margin, fails if the "
    "interval lies beyond the margin, and is otherwise undecided. The margin is 25% for counts and "
    "rates, 10% for errors of prediction, and 0 where the paper says that the method is better. "
    "A conclusion holds if no case fails and most cases of each check pass. It does not hold if "
    "half of its checks or more fail in at least half of their cases, or if it is claimed without "
    "exception and any case fails. With fewer failures it holds in part."
)
HOLDS, HOLDS_IN_PART, DOES_NOT_HOLD = "holds", "holds in part", "does not hold"


class Scope(NamedTuple):
    """The paper's `words` and their `place`, and the `rule` by which we pick cases from them."""

    place: str
    words: str
    rule: str

    def __str__(self) -> str:
        return f"From the words “{self.words}” ({self.place}). {self.rule}"


@dataclass(frozen=True)
class Conclusion:
    id: str
    paper: str
    text: str
    scope: Scope
    checks: list[Check]
    # Our own checks of whether it generalises.
    beyond: list[Check] = field(default_factory=list)
    remark: str = ""
    # The figures that bear on it.
    figures: list[str] = field(default_factory=list)
    # It is claimed without exception.
    is_universal: bool = False
    # It is about one dataset, and no main conclusion.
    is_example: bool = False

    @property
    def mark(self) -> str:
        results = [check.result for check in self.checks]
        if FAILS not in results and IN_PART not in results:
            return HOLDS if set(results) == {PASSES} else "not decided"
        if self.is_universal or 2 * results.count(FAILS) >= len(results):
            return DOES_NOT_HOLD
        return HOLDS_IN_PART

    @property
    def cases(self) -> list[Case]:
        return [case for check in self.checks for case in check.cases]

    def count(self, passes: bool | None) -> int:
        return sum(case.passes is passes for case in self.cases)

    @property
    def generalises(self) -> str:
        return " ".join(check.effects for check in self.beyond) or "We tried no other design."

    @property
    def is_borrowed(self) -> bool:
        return any(case.is_borrowed for case in self.cases)

    def mark_if_agreeing(self, claims: set[str]) -> str:
        """Return the mark that it would have if these claims agreed."""

        def mended(case: Case) -> Case:
            return replace(case, passes=True) if case.label in claims else case

        checks = [replace(check, cases=list(map(mended, check.cases))) for check in self.checks]
        return replace(self, checks=checks).mark


def conclusions_of(outcomes: dict[str, Outcome], measured: Measured) -> list[Conclusion]:
    conclusions = []
    for paper, entries in read_yaml(CONFIG / "conclusions.yaml").items():
        for entry in entries:
            built = {
                kind: [check_of(each, outcomes, measured) for each in entry.get(kind, [])]
                for kind in ("checks", "beyond")
            }
            scope = Scope(**entry["scope"])
            conclusions.append(Conclusion(**entry | built | {"scope": scope}, paper=paper))
    return conclusions
