"""dyma-converge on seeded problems, against their exact solutions.

    error_estimates.py FOLDER FIRST LAST estimate|accuracy

Prints a row for each seed, with the tools on PATH. Each case stays in FOLDER.

`estimate` takes the three runs of the defaults, and `ratio` is the estimated over the true error.

`accuracy` asks for one from 1e-2 to 1e-4, and `ratio` is the true error over that. A discontinuity
is measured in L1, as L2 would need 1e8 cells; in 2D it gets at least 1e-3, and so does a viscous
layer. `cost` is the work of the ladder, with its runs of the full model, over that of the coarsest
single run that would have done. Work is cells times steps.
"""

import pathlib
import shutil
import subprocess
import sys

from exact_problems import Problem
from random_flows import rows_of, tool


def true_error(problem, state, column):
    rows = rows_of(tool("dyma-compare", state, problem.reference, "--relative").stdout)
    return next(float(row[column]) for row in rows if row["field"] == problem.field)


def work(state):
    row = rows_of(tool("dyma-table", state).stdout)[0]
    return float(row["cells"]) * float(row["step"])


def converge(problem, case, folder, *options):
    done = subprocess.run(["dyma-converge", case, "-d", folder, "--force", "--of", problem.field, *options],
                          capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(done.stderr)
    return rows_of(done.stdout), done.returncode != 0 or "warning" in done.stderr


def estimate(problem, case, folder):
    rows, warned = converge(problem, case, folder)
    return float(rows[-1]["error"]) / true_error(problem, folder / "final.nc", "l2"), warned, "NaN"


def least_work(problem, case, folder, norm, accuracy):
    """Bisects the fineness to 5%, between the first run that would have done and the one before."""
    finenesses = [float(row["fineness"]) for row in rows_of((folder / "ladder.tsv").read_text())]
    finals = [folder / ("run-%d" % (k + 1)) / "final.nc" for k in range(len(finenesses))]
    good = next((k for k, final in enumerate(finals) if true_error(problem, final, norm) <= accuracy), None)
    if good is None:
        return work(finals[-1])
    low, high, least = finenesses[good - 1] if good else finenesses[0] / 4, finenesses[good], work(finals[good])
    while high > 1.05 * low:
        middle = (low * high) ** 0.5
        cells = (max(1, round(int(n) * middle)) for n in str(problem.sections["mesh"]["cells"]).split(","))
        tool("dyma-run", case, "-d", folder / "single", "--force", "--set=mesh.cells=" + ",".join(map(str, cells)))
        if true_error(problem, folder / "single/final.nc", norm) <= accuracy:
            high, least = middle, work(folder / "single/final.nc")
        else:
            low = middle
    return least


def accuracy(problem, case, folder):
    norm = "l1" if problem.kind.endswith("jump") else "l2"
    is_thin = problem.dim == 2 and problem.kind.endswith(("jump", "front"))
    asked = problem.across(1e-3 if is_thin else 1e-4, 1e-2)
    _, warned = converge(problem, case, folder, "--accuracy", str(asked), "--norm", norm)
    total = sum(work(final) for final in folder.glob("*-*/final.nc"))
    return (true_error(problem, folder / "final.nc", "relative_" + norm) / asked, warned,
            "%.2f" % (total / least_work(problem, case, folder, "relative_" + norm, asked)))


def main(parent, first, last, mode):
    print("seed\tkind\tdim\tdegree\tratio\twarned\tcost")
    for seed in range(int(first), int(last) + 1):
        problem, folder = Problem(seed), pathlib.Path(parent) / str(seed)
        case = folder.with_suffix(".ini")
        case.write_text(problem.text())
        outcome = {"estimate": estimate, "accuracy": accuracy}[mode](problem, case, folder)
        print("%d\t%s\t%d\t%d\t%.3f\t%d\t%s" % (seed, problem.kind, problem.dim, problem.degree, *outcome), flush=True)
        shutil.rmtree(folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
