import numpy as np
import plain
import pytest
import statsmodels.api as sm
from scipy import stats

import gausscov_core as gc

X, y = plain.regression(0, n=25, q=6)


def ols(columns):
    return sm.OLS(y, sm.add_constant(X[:, columns])).fit()


def test_block_p_value_is_the_f_test():
    expected = ols([0, 2, 4]).compare_f_test(ols([0]))[1]
    assert gc.block_p_value(X, y, [2, 4], given=[0]) == pytest.approx(expected)


@pytest.mark.parametrize("rotations", [False, True])
def test_simulated_blocks_follow_the_beta_law(rotations):
    ratios = gc.simulate_block(X, y, [2, 4], [0], 3000, rotations=rotations)
    assert stats.kstest(ratios, stats.beta(21 / 2, 1).cdf).pvalue > 0.001


def test_subset_p_values():
    np.testing.assert_allclose(gc.subset_p_values(X, y, [0, 3], 2), ols([0, 3]).pvalues[1:])
    np.testing.assert_allclose(
        gc.subset_p_values(X, y, [0, 3]), plain.member_p_values(X, y, [0, 3], 5)
    )
    with pytest.raises(ValueError, match="column 7 .* combination"):
        gc.subset_p_values(np.hstack([X, X]), y, [0, 6])


def test_cross_validation_error():
    press = ols([0, 1]).get_influence().resid_press
    assert gc.cross_validation_error(X, y, [0, 1]) == pytest.approx(np.sqrt(np.mean(press**2)))


def test_intervals_agree_with_statsmodels():
    bounds = gc.coefficient_intervals(X, y, [0, 1], level=0.9)
    expected = [
        *ols([0, 1]).conf_int(0.1)[1:],
        *(ols([0, 1, j]).conf_int(0.1)[3] for j in range(2, 6)),
    ]
    np.testing.assert_allclose(np.column_stack([bounds.lower, bounds.upper]), expected)


def test_equivalence_region_is_the_f_region():
    fit, region = ols([0, 1]), gc.EquivalenceRegion(X, y, [0, 1])
    points = fit.params + np.random.default_rng(0).normal(0, 0.4, (60, 3))
    inside = [bool(fit.f_test((np.eye(3), b)).pvalue >= 0.05) for b in points]
    assert [region.contains(b[1:], b[0]) for b in points] == inside
    assert 0 < sum(inside) < 60
    edge = fit.resid - (region.intervals().upper[0] - fit.params[1]) * X[:, 0]
    assert stats.beta.cdf(fit.ssr / (edge @ edge), 24 / 2, 1 / 2) == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("n", "q", "alpha", "nu"), [(30, 60, 0.05, 4), (7, 9, 0.5, 2), (60, 5, 0.3, 3)]
)
@pytest.mark.filterwarnings("ignore:.*rows")  # the guard's, by chance in thousands of runs
def test_false_positives_match_the_literal_simulation(n, q, alpha, nu):
    rng, response = np.random.default_rng(0), np.arange(n) ** 2
    fits = (gc.stepwise(rng.standard_normal((n, q)), response, alpha, nu) for _ in range(2500))
    literal = np.array([len(fit.indices) for fit in fits])
    fast = gc.false_positives(n, q, alpha, nu, 50_000)
    assert abs(literal.mean() - fast.mean()) < 4 * fast.std() / np.sqrt(2500)
    assert stats.ks_2samp(literal, fast).pvalue > 0.001


def test_false_positives_are_seeded_and_uncapped():
    first, again, other = (gc.false_positives(50, 99, 0.05, 5, 40, seed) for seed in (1, 1, 2))
    assert first.tolist() == again.tolist() != other.tolist()
    assert gc.false_positives(200, 500, 1, 1, 2).tolist() == [198, 198]


@pytest.mark.parametrize("q", [20, 90])
def test_preconditioning_agrees_with_the_svd(q):
    X, y = plain.regression(1, n=60, q=q)
    left, values, _ = np.linalg.svd(X, full_matrices=False)
    puffer = left / values @ left.T
    chosen, p_values = plain.stepwise(puffer @ X, puffer @ y, 0.5)
    fit = gc.preconditioned_stepwise(X, y, 0.5)
    assert fit.indices.tolist() == chosen
    np.testing.assert_allclose(fit.p_values, p_values)
    confirmed = np.array(chosen)[plain.member_p_values(X, y, chosen, q - len(chosen) + 1) < 0.01]
    assert gc.preconditioned_stepwise(X, y, confirm=True).indices.tolist() == confirmed.tolist()
