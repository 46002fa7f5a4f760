"""Set what a witness found in one case beside what the run stored."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from gausscov_study.storage.plan import Witness
from gausscov_study.storage.records import FOR_WITNESS
from gausscov_study.witness.evidence import NONE, Found, Gap, Moment, Nearby, Runs

# Two samples disagree below this P-value. Some fifty are compared, so a true run fails about once
# in a thousand times.
_LEVEL = 2e-5
_MOST_SHOWN = 30


class Statement(NamedTuple):
    """If it `supports`, the key is no measurement, but a check of all those under its prefix."""

    key: str
    ours: str
    theirs: str
    agrees: bool
    basis: str
    supports: bool = False


def statements(found: list[Found], records: list[Found], witness: Witness) -> list[Statement]:
    """`found` has the first replicates, and `records` all that the run has."""
    by_key: dict[str, dict[int, Any]] = defaultdict(dict)
    for replicate, of_replicate in enumerate(found):
        for key, value in of_replicate.items():
            by_key[key][replicate] = value
    result = []
    for key, values in by_key.items():
        theirs = list(values.values())
        if isinstance(theirs[0], Gap):
            result.append(_of_gaps(key, theirs))
        elif isinstance(theirs[0], Runs):
            ours = [record[key] for record in records if key in record]
            result += [_in_distribution(key, np.hstack(ours), theirs[0].values)] if ours else []
        else:
            ours = [records[replicate].get(key, NONE) for replicate in values]
            result.append(_draw_by_draw(key, ours, theirs, len(records), witness))
    return result


def _draw_by_draw(
    key: str, ours: list[Any], theirs: list[Any], n_runs: int, witness: Witness
) -> Statement:
    basis = "in full" if n_runs == 1 else f"on the first {len(ours)} of {n_runs} runs"
    deciding = theirs
    if isinstance(theirs[0], Nearby):
        basis += f", {theirs[0].allowance}"
        theirs, deciding = [each.own for each in theirs], [each.allowed for each in theirs]
    are_equal = [_is_equal(*pair, witness) for pair in zip(ours, deciding, strict=True)]
    if not key.endswith(FOR_WITNESS):
        return Statement(key, _text(ours), _text(theirs), all(are_equal), basis)
    shown = int(np.argmin(are_equal))
    here, there = (_numbered(each[shown]) for each in (ours, theirs))
    name = key.removesuffix(FOR_WITNESS)
    return Statement(name, here, there, all(are_equal), f"in run {shown + 1}", supports=True)


def _numbered(columns: Any) -> str:
    """Return 0-based columns or edges as the papers count them."""
    return columns if isinstance(columns, str) else _text([np.add(columns, 1)])


def _in_distribution(key: str, ours: np.ndarray, theirs: Any) -> Statement:
    """By Student's test. Samples that are constant and equal give no P-value, and agree."""
    theirs = np.asarray(theirs, dtype=float)
    with np.errstate(all="ignore"):
        squares = sum(((each - each.mean()) ** 2).sum() for each in (ours, theirs))
        freedom = len(ours) + len(theirs) - 2
        error = np.sqrt(squares / freedom * (1 / len(ours) + 1 / len(theirs)))
        p_value = 2 * stats.t.sf(abs(ours.mean() - theirs.mean()) / error, freedom)
    basis = f"as the mean of {len(theirs)} values of its own, beside {len(ours)} of ours"
    return Statement(key, f"{ours.mean():.4g}", f"{theirs.mean():.4g}", not p_value < _LEVEL, basis)


def _of_gaps(key: str, gaps: list[Gap]) -> Statement:
    """Moments are pooled over the draws. Of other gaps, the worst decides."""
    if isinstance(gaps[0], Moment):
        ours, theirs, _ = np.mean(gaps, axis=0)
        allowed = np.linalg.norm([gap.allowed for gap in gaps]) / len(gaps)
    else:
        ours, theirs, allowed = max(gaps, key=lambda gap: abs(gap.ours - gap.theirs))
    agrees = bool(abs(ours - theirs) <= allowed)
    basis = f"within {allowed:.2g}, on {len(gaps)} {'draw' if len(gaps) == 1 else 'draws'}"
    return Statement(key, f"{ours:.4g}", f"{theirs:.4g}", agrees, basis, supports=True)


def _is_equal(ours: Any, theirs: Any, witness: Witness) -> bool:
    if isinstance(ours, str) or isinstance(theirs, str):
        return isinstance(ours, str) and isinstance(theirs, str) and ours == theirs
    ours, theirs = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
    if ours.shape != theirs.shape:
        return False
    is_count = (ours == ours.round()).all() and (theirs == theirs.round()).all()
    return bool(np.allclose(theirs, ours, 0 if is_count else witness.tolerance, witness.floor))


def _text(values: list[Any]) -> str:
    """Return the runs with semicolons between them."""
    texts = []
    for value in values:
        if not isinstance(value, str):
            numbers = [f"{number:.10g}" for number in np.ravel(value).astype(float)]
            value = " ".join(numbers[:_MOST_SHOWN]) + (" …" if numbers[_MOST_SHOWN:] else "")
        texts.append(value)
    return "; ".join(texts)
