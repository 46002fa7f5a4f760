"""Every column on its own, as a genome-wide scan tests it."""

import math
from typing import Any

import numpy as np

from gausscov_core.candidates import response_for
from gausscov_core.candidates.base import Candidates
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.pvalues import log_single_p_value, single_p_value
from gausscov_core.engine.span import Span
from gausscov_core.engine.standardised import standardise
from gausscov_core.fit import Fit
from gausscov_core.scoring.least_squares import Response


def scan(fit: Fit, candidates: Candidates, y: Any) -> Floats:
    """-log10 of each column's least-squares P-value, given the fit's included columns alone."""
    intercept = fit._has_intercept
    source = standardise(candidates, intercept, fit._excluded)
    span = Span(source, intercept)
    span.add(fit._candidate_indices[fit.steps <= fit._n_given_steps].tolist())
    response = Response.of(response_for(candidates, y, intercept), intercept)
    residual, norm, _ = span.project(response.unit)
    products = source.products(np.vstack([residual / (norm or 1), span.directions[intercept:]]))
    remaining = 1 - np.einsum("kq,kq->q", products[1:], products[1:])
    is_open = (source.scales > 0) & (remaining > 1e-9)
    gains = np.where(is_open, products[0] ** 2 / np.maximum(remaining, 1e-9), 0)
    ratios, dof = np.clip(1 - gains, 1e-16, 1), len(residual) - span.size - 1
    p_values = single_p_value(ratios, dof, 1)
    heights = -np.log10(np.maximum(p_values, 1e-300))
    for j in np.flatnonzero(p_values < 1e-300):
        heights[j] = -log_single_p_value(float(ratios[j]), dof, 1) / math.log(10)
    return heights
