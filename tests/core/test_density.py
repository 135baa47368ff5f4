import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from popcalc import Logistic
from popcalc.core.density import DensityMap


@pytest.mark.parametrize("shape", [0.4, 1, 3])
@pytest.mark.parametrize("harvest", [-8, 0, 3, 12.5, 30])
@pytest.mark.parametrize("n0", [5, 40, 260])
def test_sizes_and_times_agree_with_the_equation(shape, harvest, n0):
    def slope(_, n):
        return 0.5 * n * (1 - (np.maximum(n, 0) / 100) ** shape) - harvest

    solved = solve_ivp(slope, (0, 3), [n0], method="DOP853", rtol=1e-12, atol=1e-12)
    model, expected = Logistic(0.5, 100, shape, harvest=harvest), max(0, solved.y[0, -1])
    assert model.size(n0, 3) == approx(expected, rel=1e-7)
    if expected:
        assert model.time_to(n0, expected) == approx(3, rel=1e-5)


def test_equilibria_under_harvest_are_the_roots_of_the_quadratic():
    root = math.sqrt(1 - 4 * 400 / (0.4 * 10_000))
    model = Logistic(0.4, 10_000, harvest=400)
    assert model.equilibria == approx((5000 * (1 + root), 5000 * (1 - root)))
    assert [model.behaviour(n).kind for n in (1100, 1150)] == ["extinction", "stable"]
    assert model.size(2000, 1e9) == approx(5000 * (1 + root))


def test_time_runs_backwards_and_far_forwards():
    model = Logistic(2, 1e12)
    assert model.size(model.size(1e-3, 9), -9) == approx(1e-3)
    assert (model.size(1, 1e6), model.time_to(1, 1e12), model.time_to(1, 2e12)) == (
        1e12,
        None,
        None,
    )


@pytest.mark.parametrize(("lag", "harvest"), [(0.3, 0), (2, 0), (1.2, 6), (1.2, -6)])
def test_a_lag_agrees_with_small_steps(lag, harvest):
    def euler(step):
        delay, sizes = round(lag / step), [10.0]
        for i in range(round(12 / step)):
            sizes.append(
                sizes[i] + step * (sizes[i] * (1 - sizes[max(i - delay, 0)] / 100) - harvest)
            )
        return sizes[-1]

    expected = 2 * euler(1e-4) - euler(2e-4)  # Richardson extrapolation
    assert Logistic(1, 100, lag=lag, harvest=harvest).size(10, 12) == approx(expected, rel=1e-5)


def test_a_lag_changes_behaviour_at_one_over_e_and_half_pi():
    kinds = [Logistic(1, 100, lag=lag).behaviour(10).kind for lag in (0.36, 0.37, 1.57, 1.58)]
    assert kinds == ["stable", "damped", "damped", "cycle"]
    assert Logistic(1, 100, lag=1.58).behaviour(10).period == approx(4 * 1.58, rel=0.01)
    assert Logistic(1, 100, lag=2).time_to(10, 20) == approx(math.log(2) / 0.9)
    assert Logistic(1, 100, lag=0.3).time_to(10, 100) is None


@pytest.mark.parametrize(
    ("r", "kind", "period"),
    [
        (0.5, "stable", None),
        (1.5, "damped", None),
        (2.01, "cycle", 2),
        (6**0.5 - 0.001, "cycle", 2),  # the second doubling is at √6
        (6**0.5 + 0.001, "cycle", 4),
        (2.55, "cycle", 8),
        (2.7, "chaos", None),
        (8**0.5 + 0.001, "cycle", 3),  # the three-cycle is born at √8
        (3.1, "extinction", None),
    ],
)
def test_the_bifurcations_of_the_discrete_logistic(r, kind, period):
    behaviour = DensityMap.with_k("discrete", 1 + r, 100).behaviour(10)
    assert (behaviour.kind, behaviour.period) == (kind, period)


def test_beverton_holt_is_the_logistic_at_whole_steps():
    model = DensityMap.with_a("beverton-holt", 2, 0.01)
    assert model.path(10, 7)(7) == approx(Logistic(math.log(2), 100).size(10, 7))
    assert model.msy == approx((2**0.5 - 1) ** 2 / 0.01)
    assert model.time_to(10, 90) == math.ceil(math.log2(81))
    assert model.time_to(10, 100) is None


@pytest.mark.parametrize("name", ["discrete", "ricker", "beverton-holt", "maynard-smith"])
def test_each_map_rests_at_k_and_knows_its_slope(name):
    model = DensityMap.with_k(name, 1.8, 250, 1 if name in ("discrete", "beverton-holt") else 2)
    assert (model.step(250), model.step(1e-9) / 1e-9) == approx((250, 1.8))
    assert model.slope(90) == approx((model.step(90.001) - model.step(89.999)) / 0.002)
