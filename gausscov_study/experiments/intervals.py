"""How van de Geer et al. (2014) measure the quality of intervals for the coefficients."""

from gausscov_study.designs.sample import Sample
from gausscov_study.values import Floats


def interval_quality(sample: Sample, lower: Floats, upper: Floats) -> dict[str, float]:
    beta = sample.coefficients
    assert beta is not None
    covered, lengths, active = (lower <= beta) & (beta <= upper), upper - lower, beta != 0
    return {
        "active.cover": covered[active].mean(),
        "active.length": lengths[active].mean(),
        "inactive.cover": covered[~active].mean(),
        "inactive.length": lengths[~active].mean(),
    }
