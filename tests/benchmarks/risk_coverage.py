"""How often the 95% interval of the extinction risk holds the true risk.

python tests/benchmarks/risk_coverage.py
"""

import numpy as np

from popcalc.core.risk import Risk, bootstrap
from popcalc.core.statespace import plausible_walks, state_space
from popcalc.core.trend import diffusion

N0, THRESHOLD, HORIZON = 100, 20, 50
WORLDS = ((-0.03, 0.02), (0.02, 0.013))


def coverage(method, points, mu, sigma2, error, trials):
    rng = np.random.default_rng(points)
    truth = Risk(mu, sigma2, N0, THRESHOLD).probability(HORIZON)
    times, held = list(range(points)), 0
    for _ in range(trials):
        logs = np.cumsum(rng.normal(mu, sigma2**0.5, points)) + rng.normal(0, error**0.5, points)
        counts = np.exp(logs).tolist()
        if method == "diffusion":
            fit = diffusion(times, counts)
            variance, draws = fit.sigma2, bootstrap(fit)
        else:
            fit = state_space(times, counts)
            variance = fit.process_variance
            draws = plausible_walks(times, counts)
        low, high = Risk(fit.r, variance, N0, THRESHOLD).interval(HORIZON, draws, 0.95)
        held += low <= truth <= high
    return held / trials


if __name__ == "__main__":
    print("| method | counting error τ² | counts | declining | growing |")
    print("| --- | --- | --- | --- | --- |")
    for method, error, sizes in (
        ("diffusion", 0, (5, 10, 40)),
        ("diffusion", 0.01, (40,)),
        ("state-space", 0.01, (10, 40)),
    ):
        for points in sizes:
            shares = (coverage(method, points, *world, error, 1000) for world in WORLDS)
            cells = " | ".join(f"{share:.0%}" for share in shares)
            print(f"| {method} | {error} | {points} | {cells} |", flush=True)
