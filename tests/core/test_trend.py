import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from popcalc import PopcalcError, diffusion, poisson, regression, state_space


def census(seed, points=25):
    """Whole, uneven years; a random walk seen through counting error."""
    rng = np.random.default_rng(seed)
    times = 1950 + np.cumsum(rng.integers(1, 4, points))
    logs = 5 + np.cumsum(rng.normal(0.02, 0.12, points)) + rng.normal(0, 0.12, points)
    return times, np.exp(logs)


@pytest.mark.parametrize("seed", range(5))
def test_regression_is_scipy_s(seed):
    times, counts = census(seed)
    fit, line = regression(times, counts), stats.linregress(times, np.log(counts))
    assert (fit.r, fit.r_se, fit.intercept, fit.intercept_se, fit.r_squared, fit.p_value) == approx(
        (
            line.slope,
            line.stderr,
            line.intercept,
            line.intercept_stderr,
            line.rvalue**2,
            line.pvalue,
        )
    )


@pytest.mark.parametrize("seed", range(5))
def test_diffusion_is_a_regression_through_the_origin(seed):
    times, counts = census(seed)
    x = np.sqrt(np.diff(times))
    (mu,), (rss,), *_ = np.linalg.lstsq(x[:, None], np.diff(np.log(counts)) / x)
    fit, df = diffusion(times, counts), len(x) - 1
    assert (fit.r, fit.sigma2) == approx((mu, rss / df))
    assert fit.sigma2_interval() == approx(rss / stats.chi2.ppf([0.975, 0.025], df))


@pytest.mark.parametrize("seed", range(5))
def test_poisson_is_iteratively_reweighted_least_squares(seed):
    times = census(seed)[0] - 1950.0
    counts = np.random.default_rng(seed).poisson(12 * np.exp(-0.08 * times)).astype(float)
    design, means = np.column_stack([np.ones(len(times)), times]), counts + 0.5
    for _ in range(50):
        information = design.T * means @ design
        beta = np.linalg.solve(information, design.T @ (means * np.log(means) + counts - means))
        means = np.exp(design @ beta)
    dispersion = ((counts - means) ** 2 / means).sum() / (len(times) - 2)
    fit = poisson(times, counts)
    assert 0 in counts
    assert (fit.r, fit.r_se) == approx(
        (beta[1], (dispersion * np.linalg.inv(information)[1, 1]) ** 0.5)
    )
    assert fit.fitted(times[3]) == approx(means[3])


@pytest.mark.parametrize("seed", range(4))
def test_state_space_maximises_the_dense_restricted_likelihood(seed):
    times, counts = census(seed)
    t, y = times - times[0], np.log(counts)
    design = np.column_stack([np.ones(len(t)), t])

    def solve(variances):
        covariance = variances[0] * np.minimum.outer(t, t) + variances[1] * np.eye(len(t))
        inverse = np.linalg.inv(covariance)
        information = design.T @ inverse @ design
        beta = np.linalg.solve(information, design.T @ inverse @ y)
        left = y - design @ beta
        logs = np.linalg.slogdet(covariance)[1] + np.linalg.slogdet(information)[1]
        return logs + left @ inverse @ left, beta, np.linalg.inv(information)[1, 1] ** 0.5

    best = optimize.minimize(
        lambda p: solve(np.exp(p))[0], [-5, -5], method="Nelder-Mead", tol=1e-9
    )
    _, beta, se = solve(np.exp(best.x))
    fit = state_space(times, counts)
    assert (fit.process_variance, fit.observation_variance) == approx(np.exp(best.x), abs=1e-6)
    assert (fit.level, fit.r, fit.r_se) == approx((*beta, se), rel=1e-4)


def test_the_prediction_interval_covers_as_often_as_it_says():
    walks = np.exp(np.cumsum(np.random.default_rng(1).normal(0.02, 0.15, (3000, 20)), axis=1))
    held = 0
    for walk in walks.tolist():
        low, high = diffusion(range(10), walk[:10]).prediction(walk[9], 10)
        held += low <= walk[19] <= high
    assert held / 3000 == approx(0.95, abs=0.015)


@pytest.mark.parametrize("method", [regression, diffusion, poisson, state_space])
def test_level_counts_have_no_trend(method):
    fit = method([2000, 2001, 2003, 2007, 2008], [0.7] * 5)
    assert (fit.r, fit.p_value) == (0, None)


@pytest.mark.parametrize("counts", [[0, 0, 0], [5, 0, 0], [0, 0, 5], [1, -1, 2], [1, 2]])
def test_counts_that_give_no_rate_are_refused(counts):
    with pytest.raises(PopcalcError):
        poisson([0, 1, 2], counts)
