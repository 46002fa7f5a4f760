"""One rule for each kind of claim. No claim has a tolerance of its own."""

import math
from decimal import Decimal, InvalidOperation
from functools import cache
from typing import NamedTuple

import numpy as np

from gausscov_study.values import Floats

# It rises when the same measurements may give other verdicts. A run keeps it in its provenance.
RULES_VERSION = 3
STANDARD_ERRORS = 3
PREDICTION_LEVEL = 0.99
# A random claim that would also pass with an error of this share is loose.
TELLING_ERROR = 0.25
# Fewer runs than these cannot establish that a value differs, or predict a draw.
MIN_RUNS_TO_DIFFER = 20
MIN_RUNS_TO_PREDICT = 10
# From this many runs on, their range alone predicts 95% of draws.
MIN_RUNS_FOR_RANGE = 39
_PERMUTATIONS = 20_000


class Printed(NamedTuple):
    """A printed number, and one unit of its last digit."""

    value: float
    unit: float


class Ruling(NamedTuple):
    """`reason` is a sentence, or several, to follow the one that gives both values."""

    verdict: str
    reason: str = ""
    # For a random claim: the printed values that would pass, and how often a true one would not.
    accepted: tuple[float, float] | None = None
    miss_rate: float = 0.0
    # A draw passes, though none of our few runs went as far.
    is_beyond_runs: bool = False


class Interval(NamedTuple):
    lower: float
    upper: float
    level: float


def parse(text: str) -> Printed | None:
    """None for anything but a number or a percentage."""
    try:
        number = Decimal(text.removesuffix("%")).scaleb(-2 * text.endswith("%"))
    except InvalidOperation:
        return None
    exponent = number.as_tuple().exponent
    return Printed(float(number), 10.0**exponent) if isinstance(exponent, int) else None


def exact(text: str, computed: str | float) -> Ruling:
    """Agrees to the printed digits, rounded or cut off."""
    printed = parse(text)
    if isinstance(computed, str) or printed is None:
        return Ruling("reproduced" if text == computed else "differs")
    sign = math.copysign(1, printed.value or computed)
    excess = sign * (computed - printed.value) / printed.unit
    return Ruling("reproduced" if -0.5 - 1e-9 <= excess < 1 - 1e-9 else "differs")


def mean(printed: Printed, runs: Floats, their_runs: int) -> Ruling:
    """Within three standard errors of the difference, plus the printed rounding."""
    if len(runs) < min(MIN_RUNS_TO_DIFFER, their_runs):
        return _too_few(len(runs), their_runs)
    variance = float(runs.var(ddof=1))
    if (runs == np.round(runs)).all():
        # Whole numbers with the printed mean vary at least this much, even if ours never did.
        variance = max(variance, (printed.value % 1) * (1 - printed.value % 1))
    elif np.ptp(runs) < 1e-9:
        # Runs that never varied do not rule out a rare jump, taken to be of size 1.
        gap = abs(printed.value - runs[0])
        variance = max(gap * (1 - gap), 0)
    error = math.sqrt(variance * (1 / len(runs) + 1 / their_runs))
    distance = max(abs(float(runs.mean()) - printed.value) - printed.unit / 2, 0)
    reach = STANDARD_ERRORS * error + printed.unit / 2
    miss_rate = math.erfc(STANDARD_ERRORS / math.sqrt(2))
    lowest = float(runs.mean()) - reach
    accepted = (max(lowest, 0) if runs.min() >= 0 else lowest, float(runs.mean()) + reach)
    if distance > STANDARD_ERRORS * error:
        apart = "None of our runs varied."
        if error:
            apart = f"They are {distance / error:.1f} standard errors apart."
        return Ruling("differs", apart, accepted, miss_rate)
    if len(runs) < their_runs:
        return _too_few(len(runs), their_runs)
    return Ruling("consistent", "", accepted, miss_rate)


def draw(printed: Printed, runs: Floats, pool: tuple[int, int] | None = None) -> Ruling:
    """Inside the prediction interval of our runs. `pool` is as for `resampled_interval`."""
    count = pool[0] if pool else len(runs)
    if count < MIN_RUNS_TO_PREDICT:
        return _too_few(count, MIN_RUNS_TO_PREDICT)
    lower, upper, level = resampled_interval(runs, *pool) if pool else prediction_interval(runs)
    is_in_range = _rounds_into(printed, runs.min(), runs.max())
    passes = _rounds_into(printed, lower, upper) and (is_in_range or count < MIN_RUNS_FOR_RANGE)
    source = f"sets of {pool[1]} among our {count} fits" if pool else f"{count} of our runs"
    reason = "" if is_in_range else f"The printed value lies outside all {source}."
    if passes and not is_in_range:
        reason += " So few runs cannot rule it out."
    verdict = "consistent" if passes else "differs"
    return Ruling(verdict, reason, (lower, upper), 1 - level, passes and not is_in_range)


def _rounds_into(printed: Printed, lower: float, upper: float) -> bool:
    """Return whether some value between these ends would be printed so."""
    return bool(lower - printed.unit / 2 <= printed.value <= upper + printed.unit / 2)


def prediction_interval(runs: Floats) -> Interval:
    """Order statistics where there are enough. Otherwise Student's, widened to all runs seen."""
    count, ordered = len(runs), np.sort(runs)
    if count < MIN_RUNS_FOR_RANGE:
        from scipy import special  # slow to import, and few tables get here

        quantile = special.stdtrit(count - 1, (1 + PREDICTION_LEVEL) / 2)
        reach = quantile * runs.std(ddof=1) * math.sqrt(1 + 1 / count)
        lower, upper = min(runs.mean() - reach, ordered[0]), max(runs.mean() + reach, ordered[-1])
        # An interval that takes a positive quantity down to 0 shows that the runs are not normal.
        if lower > 0 or ordered[0] <= 0:
            floor = 0 if ordered[0] >= 0 else -math.inf
            return Interval(float(max(lower, floor)), float(upper), PREDICTION_LEVEL)
    rank = max(int((count + 1) * (1 - PREDICTION_LEVEL) / 2 + 1e-9), 1)
    return Interval(float(ordered[rank - 1]), float(ordered[-rank]), 1 - 2 * rank / (count + 1))


def resampled_interval(values: Floats, pool: int, size: int) -> Interval:
    """For a positive statistic of `size` fits, computed on subsets of a `pool` of fits.

    Subsets vary less than new fits would, by 1 - size/pool, and their centre is itself uncertain,
    by size/pool. Their 95% range is stretched to allow for both, on a logarithmic scale.
    """
    lower, centre, upper = np.quantile(np.log1p(values), [0.025, 0.5, 0.975])
    stretch = math.sqrt((pool + size) / (pool - size))
    ends = np.expm1(centre + stretch * (np.array([lower, upper]) - centre))
    return Interval(max(float(ends[0]), 0.0), float(ends[1]), 0.95)


@cache
def chance_of_list(printed: tuple[float, ...], runs: tuple[float, ...]) -> float:
    """The permutation P-value of Kolmogorov and Smirnov's distance between the two."""
    both, size = np.array(printed + runs), len(printed)
    below = np.searchsorted(np.sort(both), both, "left") / len(both)
    at_or_below = np.searchsorted(np.sort(both), both, "right") / len(both)
    shuffled = (
        np.random.default_rng(0).random((_PERMUTATIONS, len(both))).argpartition(size)[:, :size]
    )
    places = np.vstack([np.arange(size), shuffled])
    steps = np.arange(size + 1) / size
    above = (steps[1:] - np.sort(at_or_below[places])).max(axis=1)
    distances = np.maximum(above, (np.sort(below[places]) - steps[:-1]).max(axis=1))
    return float(np.mean(distances >= distances[0] - 1e-12))


@cache
def chance_of_frequencies(printed: tuple[int, ...], ours: tuple[int, ...]) -> float:
    """Return the permutation P-value of Pearson's statistic for two rows of counts."""
    theirs, both = np.array(printed), np.add(printed, ours)
    shuffled = np.random.default_rng(0).multivariate_hypergeometric(
        both, theirs.sum(), _PERMUTATIONS
    )
    expected, is_seen = both * theirs.sum() / both.sum(), both > 0
    deviations = (np.vstack([theirs, shuffled]) - expected)[:, is_seen]
    statistics = (deviations**2 / expected[is_seen]).sum(axis=1)
    return float(np.mean(statistics >= statistics[0] - 1e-9))


def _too_few(have: int, need: int) -> Ruling:
    return Ruling("inconclusive", f"A verdict needs {need} runs, and this run has {have}.")
