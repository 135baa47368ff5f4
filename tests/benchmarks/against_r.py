"""Time popcalc against R, as whole processes run in turn. Needs `Rscript` and a Unix system.

python tests/benchmarks/against_r.py [REPEATS]
"""

import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

POPCALC = str(Path(sys.executable).with_name("popcalc"))
CENSUS = Path(__file__).resolve().parents[2] / "docs" / "data" / "us_census.csv"
R_CENSUS = "d <- read.csv('{}'); m <- lm(log(d[[2]]) ~ d[[1]]); print(coef(m)); print(confint(m))"
R_SERIES = """
d <- read.csv('{}')
fit <- function(s) {{ m <- lm(log(count) ~ year, s); c(coef(m)[2], confint(m)[2, ]) }}
write.csv(t(sapply(split(d, d$site), fit)))
"""
R_RUNS = """
n <- rep(20, 1e6)
for (t in 1:100) {
  n <- n * pmax(rnorm(1e6, 1, 0.25), 0)
  n[n < 1] <- 0
  print(c(mean(n), quantile(n, c(0.025, 0.25, 0.5, 0.75, 0.975)), mean(n == 0)))
}
"""


def measure(command):
    """Seconds and peak megabytes."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return time.perf_counter() - began, usage.ru_maxrss / unit


def compare(name, first, second, repeats):
    pairs = [(measure(first), measure(second)) for _ in range(repeats)]
    ratio = median(a[0] / b[0] for a, b in pairs)
    sides = (
        f"{median(run[0] for run in runs):.2f} s, {max(run[1] for run in runs):.0f} MB"
        for runs in zip(*pairs, strict=True)
    )
    print(f"| {name} | {' | '.join(sides)} | {ratio:.2f} |", flush=True)


def write_series(path, count):
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("site,year,count\n")
        for site in range(count):
            level = rng.uniform(6, 10)
            for year in range(1971, 2021):
                level += rng.gauss(0, 0.1)
                file.write(f"site{site},{year},{math.ceil(math.exp(level))}\n")
    return path


def main(repeats):
    def popcalc(line, *rest):
        return [POPCALC, *line.split(), *map(str, rest)]

    def r(code):
        return ["Rscript", "-e", code]

    def runs(count):
        return popcalc("simulate --n0 20 --lambda 1 --env-sd 0.25 -t 100 --seed 1 --runs", count)

    with tempfile.TemporaryDirectory() as folder:
        files = [write_series(Path(folder, f"{n}.csv"), n) for n in (20_000, 2_000)]
        many, few = (popcalc("lambda --format csv", file) for file in files)
        print("| work | popcalc | R | ratio |\n| --- | --- | --- | --- |")
        formula = r("cat((34 / 44)^(1 / 16))")
        compare("two counts", popcalc("lambda 1959:44 1975:34"), formula, 7 * repeats)
        compare("19 counts", popcalc("lambda", CENSUS), r(R_CENSUS.format(CENSUS)), 7 * repeats)
        compare("20,000 series", many, r(R_SERIES.format(files[0])), repeats)
        compare("10^6 runs", runs(10**6), r(R_RUNS), repeats)
        print("\n| work | ten times | once | ratio |\n| --- | --- | --- | --- |")
        compare("series", many, few, repeats)
        compare("runs", runs(10**7), runs(10**6), repeats)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
