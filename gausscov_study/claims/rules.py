"""One rule for each kind of claim. No claim has a tolerance of its own."""

import math
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

import numpy as np
from scipy import special

from gausscov_core.engine.arrays import Floats

STANDARD_ERRORS = 3
PREDICTION_LEVEL = 0.99
# Fewer runs than these cannot establish that a value differs, or predict a draw.
MIN_RUNS_TO_DIFFER = 20
MIN_RUNS_TO_PREDICT = 10
# How often a true claim misses by chance.
MISS_RATES = {"mean": 2 * float(special.ndtr(-STANDARD_ERRORS)), "draw": 1 - PREDICTION_LEVEL}


class Printed(NamedTuple):
    """A printed number, and one unit of its last digit."""

    value: float
    unit: float


class Ruling(NamedTuple):
    verdict: str
    reason: str = ""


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
    if distance > STANDARD_ERRORS * error:
        apart = f"{distance / error:.1f} standard errors apart." if error else "No run varied."
        return Ruling("differs", apart)
    return Ruling("consistent") if len(runs) >= their_runs else _too_few(len(runs), their_runs)


def draw(printed: Printed, runs: Floats) -> Ruling:
    """Inside the 99% prediction interval of our runs."""
    if len(runs) < MIN_RUNS_TO_PREDICT:
        return _too_few(len(runs), MIN_RUNS_TO_PREDICT)
    lower, upper = prediction_interval(runs)
    inside = lower - printed.unit / 2 <= printed.value <= upper + printed.unit / 2
    reason = f"99% prediction interval {lower:.4g} to {upper:.4g}, from {len(runs)} runs."
    return Ruling("consistent" if inside else "differs", reason)


def prediction_interval(runs: Floats) -> tuple[float, float]:
    """Order statistics where there are enough. Otherwise Student's, widened to all runs seen."""
    count, ordered = len(runs), np.sort(runs)
    rank = int((count + 1) * (1 - PREDICTION_LEVEL) / 2)
    if rank >= 1:
        return float(ordered[rank - 1]), float(ordered[-rank])
    quantile = special.stdtrit(count - 1, (1 + PREDICTION_LEVEL) / 2)
    reach = quantile * runs.std(ddof=1) * math.sqrt(1 + 1 / count)
    lower, upper = min(runs.mean() - reach, ordered[0]), max(runs.mean() + reach, ordered[-1])
    return float(max(lower, 0) if ordered[0] >= 0 else lower), float(upper)


def _too_few(have: int, need: int) -> Ruling:
    return Ruling("inconclusive", f"Runs: {have} of the {need} needed.")
