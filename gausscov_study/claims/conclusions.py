"""Mark the papers' conclusions, on every table and study design inside the scope of each."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from gausscov_study.claims.checks import FAILS, IN_PART, PASSES, Case, Check, check_of
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import Outcome
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

RULE = (
    "Each conclusion has a scope, taken from the paper's words, and checks. A check is made in "
    "every case inside that scope, where a case is a design, a dataset or a printed number. A "
    "printed number passes if ours agrees with it, or is better for the conclusion. A comparison "
    "fails if it is on the wrong side by a one-sided t-test at 5%, divided by the number of the "
    "check's cases. A conclusion holds if no case fails. It does not hold if half of its checks or "
    "more fail in at least half of their cases, or if it is claimed without exception and any case "
    "fails. Otherwise it holds in part."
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
    remark: str = ""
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
        """Those inside the scope."""
        return [case for check in self.checks for case in check.inside]

    @property
    def n_failures(self) -> int:
        return sum(len(check.failures) for check in self.checks)

    @property
    def is_borrowed(self) -> bool:
        return any(case.is_borrowed for case in self.cases)

    def mark_if_agreeing(self, claims: set[str]) -> str:
        """Return the mark that it would have if these claims agreed."""

        def mended(case: Case) -> Case:
            return replace(case, passes=True) if case.label in claims else case

        checks = [Check(check.text, list(map(mended, check.cases))) for check in self.checks]
        return replace(self, checks=checks).mark


def conclusions_of(outcomes: dict[str, Outcome], measured: Measured) -> list[Conclusion]:
    conclusions = []
    for paper, entries in read_yaml(CONFIG / "conclusions.yaml").items():
        for entry in entries:
            scope = Scope(*(entry["scope"][key] for key in Scope._fields))
            designs = entry["scope"].get("designs")
            checks = [check_of(each, designs, outcomes, measured) for each in entry["checks"]]
            conclusions.append(
                Conclusion(**entry | {"scope": scope, "checks": checks}, paper=paper)
            )
    return conclusions
