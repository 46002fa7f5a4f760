import numpy as np
import plain
import pytest
import statsmodels.api as sm
from scipy import optimize, special, stats

import gausscov_core as gc
from gausscov_core.assembly import problem_for, scorer_for
from gausscov_core.options import Options
from gausscov_core.scoring import smooth, solvers
from gausscov_core.scoring.designs import candidate_designs


def binary(seed, n=120, q=10):
    X, latent = plain.regression(seed, n, q)
    return X, (latent + np.random.default_rng(seed + 9).logistic(0, 1.5, n) > 0).astype(float)


def design(X, columns):
    return np.column_stack([np.ones(len(X)), X[:, columns]])


@pytest.mark.parametrize("seed", range(3))
def test_kullback_leibler_agrees_with_statsmodels(seed):
    X, y = binary(seed)
    fit, chosen = gc.stepwise(X, y, 1, max_covariates=3, loss="kl"), []
    for step in range(3):
        before = sm.Logit(y, design(X, chosen)).fit(disp=0)
        left = [j for j in range(10) if j not in chosen]
        after = {j: sm.Logit(y, design(X, [*chosen, j])).fit(disp=0) for j in left}
        chosen.append(max(after, key=lambda j: after[j].llf))
        p = before.predict()
        statistic = 2 * (after[chosen[-1]].llf - before.llf) * (p @ (1 - p)) / ((y - p) @ (y - p))
        assert fit.p_values[step] == pytest.approx(
            1 - stats.chi2.cdf(statistic, 1) ** len(left), 1e-4
        )
    assert fit.indices.tolist() == chosen
    np.testing.assert_allclose([fit.intercept, *fit.coef], after[chosen[-1]].params, rtol=1e-6)


def huber_fit(A, y, scale):
    tight = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14}
    start = np.linalg.lstsq(A, y)[0]
    result = optimize.least_squares(lambda b: (y - A @ b) / scale, start, loss="huber", **tight)
    return result.cost, result.fun, result.x


@pytest.mark.parametrize("atom", [0, 30])
def test_huber_agrees_with_scipy(atom):
    X, y = plain.regression(0, q=8)
    y[-2:], y[:atom] = 30, 0
    y[-1] += 1
    level = 0.5 * (50 + atom) / 50
    scale, chosen = 1.4826 * np.quantile(np.abs(y - np.median(y)), level), []
    consistency = stats.norm.expect(lambda z: min(z * z, 1))
    fit = gc.stepwise(X, y, 1, max_covariates=3, loss="huber")
    for step in range(3):
        before, u, _ = huber_fit(design(X, chosen), y, scale)
        after = {
            j: huber_fit(design(X, [*chosen, j]), y, scale) for j in range(8) if j not in chosen
        }
        chosen.append(min(after, key=lambda j: after[j][0]))
        cost, new_u, _ = after[chosen[-1]]
        statistic = 2 * (before - cost) * (np.abs(u) <= 1).sum() / np.minimum(u**2, 1).sum()
        assert fit.p_values[step] == pytest.approx(
            1 - stats.chi2.cdf(statistic, 1) ** len(after), 1e-3
        )
        scale *= np.sqrt(np.minimum(new_u**2, 1).sum() / ((48 - step) * consistency))
    assert fit.indices.tolist() == chosen
    expected = huber_fit(design(X, chosen), y, scale)[2]
    np.testing.assert_allclose([fit.intercept, *fit.coef], expected, atol=1e-5)


def test_huber_ignores_units_and_a_wild_value():
    X, y = plain.regression(0)
    y[0] = 1e6
    fit = gc.stepwise(X, y, loss="huber")
    other = gc.stepwise(X * 1e-80, 1e80 * (y + 1e5), loss="huber")
    assert sorted(fit.indices) == [0, 1, 2]
    np.testing.assert_allclose(other.p_values, fit.p_values, rtol=1e-3)


class Exponential(gc.NonlinearLeastSquares):
    inverse_link = inverse_link_derivative = staticmethod(np.exp)


@pytest.mark.parametrize(("loss", "g"), [("logistic", special.expit), (Exponential(), np.exp)])
def test_nonlinear_least_squares_agrees_with_scipy(loss, g):
    X, y = binary(0)
    fit, chosen = gc.stepwise(X, y, 1, max_covariates=2, loss=loss), []

    def solve(columns):
        A = design(X, columns)
        return optimize.least_squares(lambda b: y - g(A @ b), 0 * A[0], xtol=1e-14, ftol=1e-14)

    for _ in range(2):
        before = solve(chosen)
        chosen.append(min(set(range(10)) - set(chosen), key=lambda j: solve([*chosen, j]).cost))
    rate = before.jac[:, 0] ** 2
    statistic = 2 * (before.cost - solve(chosen).cost) * rate.sum() / (before.fun**2 @ rate)
    assert fit.indices.tolist() == chosen
    assert fit.p_values[1] == pytest.approx(1 - stats.chi2.cdf(statistic, 1) ** 9, rel=1e-3)
    np.testing.assert_allclose(fit.predict(X), y - solve(chosen).fun, atol=1e-5)


class LogCosh(gc.MEstimator):
    def rho(self, u):
        return np.logaddexp(u, -u) - np.log(2)

    def psi(self, u):
        return np.tanh(u)

    def psi_prime(self, u):
        return 1 - np.tanh(u) ** 2


def test_a_users_rho_resists_outliers():
    X, y = plain.regression(0, n=80)
    y[:3] = [90, -70, 200]
    assert sorted(gc.stepwise(X, y, loss=LogCosh()).indices) == [0, 1, 2]
    assert not len(gc.stepwise(X, y).indices)


@pytest.mark.parametrize("loss", ["huber", "kl"])
@pytest.mark.parametrize("groups", [None, np.arange(60) // 2])
@pytest.mark.parametrize("seed", range(3))
def test_bounds_are_valid_and_change_nothing(loss, groups, seed, monkeypatch):
    X, y = binary(seed, 400, 60) if loss == "kl" else plain.regression(seed, 400, 60)
    X[:, 30:] += X[:, :30] ** 2
    problem = problem_for(X, y, Options(loss=loss, groups=groups))
    scorer, members = scorer_for(problem), problem.groups.by_size()[0][1]
    scorer.accept(scorer.best(problem.available()))
    scorer.best(problem.available())
    designs = candidate_designs(scorer.source, scorer._span.directions, members)
    gains, bounds = scorer._value - scorer._minimise(designs).values, scorer._gain_bounds(members)
    assert np.isfinite(bounds).mean() > 0.5
    assert (bounds >= gains - 1e-7).all()
    bounded = gc.stepwise(X, y, 1, max_covariates=6, loss=loss, groups=groups)
    monkeypatch.setattr(smooth, "MIN_ROWS_FOR_BOUNDS", 10**9)
    full = gc.stepwise(X, y, 1, max_covariates=6, loss=loss, groups=groups)
    assert bounded.indices.tolist() == full.indices.tolist()


def test_separation_is_reported():
    X, _ = plain.regression(0)
    X[:, 8] = X[:, 4] ** 3
    with pytest.warns(gc.FitWarning, match="separated.*2 candidates"):
        fit = gc.stepwise(X, X[:, 4] > 0, loss="kl")
    assert (fit.indices.tolist(), fit.stop_reason) == ([4], "separation")
    assert gc.misclassifications(X[:, 4] > 0, fit.predict(X)) == 0


def test_non_convergence_is_reported(monkeypatch):
    monkeypatch.setattr(solvers, "MAX_ITERATIONS", 1)
    with pytest.warns(gc.FitWarning, match="did not converge"):
        assert gc.stepwise(*binary(0), loss="kl").notes


@pytest.mark.parametrize("loss", ["huber", gc.L1(999)])
def test_other_losses_stop_at_an_exact_fit(loss):
    X, _ = plain.regression(0, q=4)
    fit = gc.stepwise(X, 3 * X[:, 2] + 1, alpha=1, loss=loss)
    assert (fit.indices.tolist(), fit.stop_reason) == ([2], "exact_fit")


def least_absolute(A, y):
    return -optimize.linprog(-y, A_eq=A.T, b_eq=0 * A[0], bounds=(-1, 1)).fun


@pytest.mark.parametrize("seed", range(4))
def test_l1_agrees_with_linear_programming(seed):
    X, y = map(np.round, plain.regression(seed, n=30, q=5))
    fit, chosen = gc.stepwise(X, y, 1, max_covariates=2, loss=gc.L1(9)), []
    for _ in range(2):
        values = {
            j: least_absolute(design(X, [*chosen, j]), y) for j in range(5) if j not in chosen
        }
        chosen.append(min(values, key=lambda j: round(values[j], 7)))
    assert fit.indices.tolist() == chosen
    assert np.abs(y - fit.predict(X)).sum() == pytest.approx(values[chosen[-1]], rel=1e-8)


def test_l1_p_value_agrees_with_a_literal_simulation():
    X, y = plain.regression(3, n=20, q=2, signals=1)
    rng, ours = np.random.default_rng(0), least_absolute(design(X, [0, 1]), y)
    noisy = [np.column_stack([design(X, [0]), rng.standard_normal(20)]) for _ in range(400)]
    literal = np.mean([least_absolute(A, y) <= ours for A in noisy])
    fit = gc.stepwise(X, y, 1, include=[0], loss=gc.L1(4000))
    assert fit.p_values[1] == pytest.approx(literal, abs=4 * 0.5 / np.sqrt(400))
    assert gc.stepwise(X, y, 0.05, loss="l1").indices.tolist() == [0]


def test_l1_refuses_a_level_that_it_cannot_resolve():
    with pytest.raises(ValueError, match="needs .* simulations.*huber"):
        gc.stepwise(*plain.regression(0), alpha=1e-9, loss="l1")


def test_l1_agrees_with_quantreg():
    from_r = [-0.12154008, 1.8807846, 1.811997, 0.89878516]  # coef(rq(y ~ X))
    fit = gc.stepwise(*plain.regression(2, 40, 3), 1, include=[0, 1, 2], loss=gc.L1(9))
    np.testing.assert_allclose([fit.intercept, *fit.coef], from_r, rtol=1e-6)
