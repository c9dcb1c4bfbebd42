"""Seeded random flows round NACA sections, solved by dyma-steady from the free stream on defaults.

    steady_cases.py FOLDER FIRST LAST [SECTION.KEY=VALUE]...

Prints a row for each seed, with the tools on PATH. `orders` is how far the residual fell. Each case
and its run stay in FOLDER.
"""

import math
import pathlib
import random
import subprocess
import sys
import time

from random_flows import rows_of, tool

CASE = """[model]
equations = navier_stokes
viscosity = {viscosity}
[mesh]
shape = aerofoil
naca = {section}
angle = {angle}
x = -20, 20
y = -20, 20
[initial]
density = 1
velocity_x = 1
pressure = 1/(1.4*{mach}^2)
[boundary]
type = farfield
[boundary.body]
type = {wall}
[output]
forces = body
"""


def draw(seed):
    dice = random.Random(seed)
    camber = dice.randint(0, 4)
    is_viscous = dice.random() < 0.5
    return {"section": "%d%d%02d" % (camber, dice.randint(3, 5) if camber else 0, dice.randint(6, 18)),
            "angle": round(dice.uniform(-4, 8), 1),
            "mach": round(dice.uniform(0.1, 2), 2),
            "viscosity": "1/%d" % dice.randint(500, 2000) if is_viscous else 0,
            "wall": "wall" if is_viscous else "slip"}


def main(folder, first, last, *keys):
    print("seed\tsection\tangle\tmach\tviscosity\tstatus\titerations\torders\tseconds\tlift\tdrag")
    for seed in range(int(first), int(last) + 1):
        flow = draw(seed)
        case = pathlib.Path(folder) / ("%d.ini" % seed)
        case.write_text(CASE.format(**flow))
        run, began = case.with_suffix(""), time.monotonic()
        status = subprocess.run(["dyma-steady", case, "-q", "-d", run, "--force", *("--set=" + key for key in keys)],
                                stdout=subprocess.DEVNULL, check=False).returncode
        seconds = time.monotonic() - began
        history = rows_of(tool("dyma-table", run / "history.nc").stdout)
        start, end = history[0], history[-1]
        print(seed, flow["section"], flow["angle"], flow["mach"], flow["viscosity"], status, end["step"],
              "%.1f" % math.log10(float(start["residual"]) / float(end["residual"])), "%.1f" % seconds,
              "%.5f" % float(end["lift"]), "%.5f" % float(end["drag"]), sep="\t", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
