"""The method as the papers write it, with one `lstsq` for each candidate. The tests' yardstick."""

import numpy as np
from scipy import stats


def regression(seed, n=50, q=30, signals=3):
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((n, q))
    return X, X[:, :signals] @ np.linspace(2, 1, signals) + rng.standard_normal(n)


def rss(X, y, columns, intercept=True):
    design = np.asarray(X, dtype=float)[:, list(columns)]
    y = np.asarray(y, dtype=float)
    if intercept:
        design = design - design.mean(axis=0)
        design, y = design - design.mean(axis=0), y - y.mean()
    norms = np.linalg.norm(design, axis=0)
    design = design[:, norms > 0] / norms[norms > 0]
    residual = y - design @ np.linalg.lstsq(design, y, rcond=1e-12)[0]
    return residual @ residual


def p_value(ratio, dof, pool, nu=1, width=1):
    nu = min(nu, pool)
    return stats.beta.cdf(stats.beta.cdf(ratio, dof / 2, width / 2), nu, pool + 1 - nu)


def stepwise(X, y, alpha=0.01, nu=1, intercept=True, exclude=(), limit=None):
    n, q = X.shape
    left = [j for j in range(q) if j not in exclude]
    chosen, p_values = [], []
    total = before = rss(X, y, [], intercept)
    while left and n - len(chosen) - 1 - intercept >= 1 and len(chosen) != limit:
        after = np.array([rss(X, y, [*chosen, j], intercept) for j in left])
        best = int(np.argmax(after <= after.min() + 1e-13 * before))
        p = p_value(after[best] / before, n - len(chosen) - 1 - intercept, len(left), nu)
        if (p >= alpha and alpha < 1) or after[best] > before * (1 - 1e-12):
            break
        chosen.append(left.pop(best))
        p_values.append(p)
        before = after[best]
        if before < 1e-24 * total:
            break
    return chosen, p_values


def repeated(X, y, alpha, exclude=()):
    used, selections = list(exclude), []
    while chosen := stepwise(X, y, alpha, exclude=used)[0]:
        selections.append(chosen)
        used += chosen
    return selections


def member_p_values(X, y, subset, pool=1):
    whole, dof = rss(X, y, subset), len(y) - len(subset) - 1
    others = [[k for k in subset if k != j] for j in subset]
    return np.array([p_value(whole / rss(X, y, rest), dof, pool) for rest in others])


def genotypes(seed, n, q, missing=0.0):
    """Copies of an allele, with NaN for a missing one."""
    rng = np.random.default_rng(seed)
    G = rng.binomial(2, rng.uniform(0.05, 0.95, q), (n, q)).astype(float)
    G[rng.random((n, q)) < missing] = np.nan
    return G


def imputed(X):
    return np.where(np.isnan(X), np.nanmean(X, axis=0), X)


def packed(G):
    """As the PLINK 1 specification has it: 00, 10 and 11 for 2, 1 and 0 copies, low bits first."""
    codes = np.select([G == 2, G == 1, G == 0], [0, 2, 3], 1).T
    codes = np.pad(codes, [(0, 0), (0, -len(G) % 4)])
    return (codes.reshape(len(codes), -1, 4) @ [1, 4, 16, 64]).astype(np.uint8)
