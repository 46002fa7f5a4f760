"""The verdicts, and their count by paper."""

from collections import Counter, defaultdict
from collections.abc import Iterable

VERDICTS = {
    "reproduced": "agrees to the printed digits",
    "consistent": "agrees within simulation error",
    "erratum": "a misprint, and the corrected value holds",
    "differs": "does not agree",
    "inconclusive": "too few runs to tell",
    "not_run": "data or experiment missing",
    "shown": "a time or a quotation, not judged",
}


def count(verdicts: Iterable[tuple[str, str]]) -> dict[str, Counter[str]]:
    """From pairs of paper and verdict."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for paper, verdict in verdicts:
        counts[paper][verdict] += 1
    return {**counts, "all": sum(counts.values(), Counter())}
