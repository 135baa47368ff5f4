import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from popcalc import Risk, diffusion
from popcalc.core.risk import bootstrap


@pytest.mark.parametrize(
    ("mu", "sigma2", "time"),
    [(-0.1, 0.01, 39), (-0.1, 0.0005, 39), (0.02, 0.013, 2), (0.02, 0.013, 300), (0, 0.05, 80)],
)
def test_the_risk_is_the_integral_of_the_first_passage_density(mu, sigma2, time):
    d = math.log(1000 / 20)

    def density(t):
        return (
            d
            / math.sqrt(2 * math.pi * sigma2 * t**3)
            * math.exp(-((d + mu * t) ** 2) / (2 * sigma2 * t))
        )

    area = integrate.quad(density, 0, time, epsabs=0, points=[time * 0.9, time * 0.99])[0]
    assert Risk(mu, sigma2, 1000, 20).probability(time) == approx(area, rel=1e-6, abs=0)


@pytest.mark.parametrize("mu", [-0.05, 0.05])
def test_the_median_time_is_that_of_an_inverse_gaussian(mu):
    d, risk = math.log(5), Risk(mu, 0.02, 100, 20)
    shape = d * d / 0.02
    assert risk.median_time == approx(stats.invgauss.median(d / 0.05 / shape, scale=shape))
    assert risk.probability(1e7) == approx(risk.probability_ever)


def test_edges():
    assert Risk(0.02, 0.01, 10, 20).probability(5) == 1
    assert Risk(-0.02, 0.01, 10, 0).probability(5) == 0
    for sigma2 in (0, 1e-300):
        assert [Risk(-0.1, sigma2, 100, 20).probability(t) for t in (16, 17)] == [0, 1]


def test_the_interval_covers_the_true_risk():
    truth, held = Risk(-0.03, 0.02, 100, 20).probability(50), 0
    for walk in np.exp(
        np.cumsum(np.random.default_rng(2).normal(-0.03, 0.02**0.5, (300, 8)), axis=1)
    ):
        fit = diffusion(range(8), walk.tolist())
        low, high = Risk(fit.r, fit.sigma2, 100, 20).interval(50, bootstrap(fit), 0.95)
        held += low <= truth <= high
    assert held / 300 == approx(0.95, abs=0.04)
