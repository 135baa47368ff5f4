import math
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from popcalc import Growth
from popcalc.core.growth import Cycle, mean_rate

LAMBDAS = st.integers(50, 200).map(lambda n: n / 100)
MIGRANTS = st.integers(-20, 20)


@given(st.lists(LAMBDAS, min_size=1, max_size=4), MIGRANTS, st.integers(0, 30))
def test_discrete_growth_is_the_recurrence(lambdas, migrants, steps):
    n = Fraction(100)
    for i in range(steps):
        n = max(0, n * Fraction(str(lambdas[i % len(lambdas)])) + migrants)
    assert Cycle(lambdas, migrants).size(100, steps) == approx(float(n), rel=1e-9, abs=1e-7)


@given(LAMBDAS, MIGRANTS, st.integers(1, 99))
def test_the_first_step_below_a_threshold_is_found_by_counting(rate, migrants, threshold):
    n, steps = Fraction(100), 0
    while n >= threshold and steps < 600:
        n, steps = n * Fraction(str(rate)) + migrants, steps + 1
    found = Growth.from_lambda(rate, migrants=migrants).fall_below(100, threshold)
    assert (found and found[1]) == (steps if n < threshold else None)


@pytest.mark.parametrize(("r", "migrants"), [(-0.1, 5), (0.1, -5), (0, 3), (1e-14, 3), (0.3, 2)])
def test_continuous_growth_solves_the_equation(r, migrants):
    solved = solve_ivp(lambda _, n: r * n + migrants, (0, 7), [100], rtol=1e-11, atol=1e-11)
    assert Growth.from_r(r, migrants=migrants).size(100, 7) == approx(solved.y[0, -1])


@given(st.floats(-0.3, 0.3), MIGRANTS, st.floats(0.1, 20))
def test_time_to_undoes_size(r, migrants, time):
    growth = Growth.from_r(r, migrants=migrants)
    n = growth.size(100, time)
    assume(n > 0 and abs(n - 100) > 1e-3)
    assert growth.time_to(100, n) == approx(time, rel=1e-6)


def test_a_harvest_equal_to_growth_holds_for_ever():
    growth = Growth.from_lambda(1.05, migrants=-5)
    assert (growth.size(100, 1e6), growth.fall_below(100, 1)) == (100, None)


def test_landing_on_a_threshold_is_not_below_it():
    assert Growth.from_lambda(0.1).fall_below(1000, 1) == (3, 4)


def test_rates_that_cancel_are_stable():
    assert mean_rate([1.25, 0.8]).r == 0


def test_the_logarithm_outlasts_the_float_range():
    for growth, log_rate in ((Growth.from_lambda(2), math.log(2)), (Cycle([4, 1]), math.log(2))):
        assert growth.size(10, 2000) == math.inf
        assert growth.log_size(10, 2000) == approx(math.log(10) + 2000 * log_rate)
    assert Growth.from_r(-1).log_size(1, 2000) == approx(-2000)
