"""The verdicts, and their count by paper."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gausscov_study.claims.assessment import Assessment

VERDICTS = {
    "reproduced": "agrees to the printed digits",
    "consistent": "agrees within simulation error",
    "erratum": "a misprint, and the value that the papers imply holds",
    "differs": "does not agree",
    "inconclusive": "too few runs to tell",
    "not_run": "data or experiment missing",
    "shown": "a time or a quotation, not judged",
}


def count(claims: Iterable[tuple[str, str, bool]]) -> dict[str, Counter[str]]:
    """From paper, verdict and whether the claim repeats another: by paper, in all, and distinct."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    distinct: Counter[str] = Counter()
    for paper, verdict, is_repeat in claims:
        counts[paper][verdict] += 1
        distinct[verdict] += not is_repeat
    return {**counts, "all": sum(counts.values(), Counter()), "distinct": distinct}


def count_claims(run: "Assessment") -> dict[str, Counter[str]]:
    return count(
        (each.cell.paper, each.verdict, each.cell.id in run.repeats) for each in run.claims
    )
