"""Seeded random viscous flows, on default settings against the full model.

    random_flows.py FOLDER FIRST LAST [SECTION.KEY=VALUE]...

Prints a row for each seed, with the tools on PATH. `ratio` is the default run's L2 error over that
of the full model on the same mesh, both against the full model on a finer one. The keys apply to
the default run. Each case stays in FOLDER.
"""

import math
import pathlib
import random
import subprocess
import sys

GAMMA = 1.4


class Flow:
    """Formulas are written in X = x/length and Y = y/length, and for a speed of 1."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.equations = dice.choice(["advection", "burgers", "nsf", "nsf", "nsf", "isothermal", "shallow_water"])
        self.dim = dice.choice([1, 2, 2])
        self.degree = dice.choice([1, 1, 2, 3])
        self.mach = self.log_uniform(0.01, 5)
        self.reynolds = self.log_uniform(10, 1e6)
        self.length, self.speed, self.density = (self.log_uniform(1e-3, 1e3) for _ in range(3))
        self.cells = (dice.randint(150, 400) if self.dim == 1 else dice.randint(40, 64)) // (self.degree + 1)
        self.is_scalar = self.equations in ("advection", "burgers")
        self.kind = dice.choice(["waves", "front", "spot"] if self.is_scalar else
                                ["waves", "front", "spot", "lid", "plate", "shear"][:3 * self.dim])

    def log_uniform(self, low, high):
        return math.exp(self.dice.uniform(math.log(low), math.log(high)))

    def waves(self):
        def wave():
            along = [self.dice.randint(1, 2), self.dice.randint(-2, 2) * (self.dim - 1)]
            return "%.3f*sin(2*pi*(%d*X + %d*Y) + %.3f)" % (self.dice.uniform(0.2, 0.5), *along,
                                                          self.dice.uniform(0, 6))
        return "(%s + %s)" % (wave(), wave())

    def shape(self):
        """Between 0 and 1."""
        tilt = self.dice.uniform(-0.4, 0.4) * (self.dim - 1)
        if self.kind == "front":
            return "(X + %.3f*(Y - 0.5) < %.3f)" % (tilt, self.dice.uniform(0.3, 0.5))
        if self.kind == "spot":
            return "exp(-((X - 0.4)^2 + %d*(Y - 0.45)^2)/%.3f^2)" % (self.dim - 1, self.dice.uniform(0.06, 0.12))
        return "(0.5 + 0.5*%s)" % self.waves()

    def scalar_sections(self):
        model = {"viscosity": self.speed * self.length / self.reynolds}
        if self.equations == "advection":
            model["velocity"] = ", ".join(str(self.speed * s) for s in (1, 0.5)[:self.dim])
        initial = {"u": "%r*(%s - %.2f)" % (self.speed, self.shape(), self.dice.uniform(0, 0.4))}
        return model, initial, {} if self.kind == "waves" else {"boundary": {}}, 0.4

    def fluid_sections(self):
        sound = self.speed / self.mach
        viscosity = self.speed * self.length / self.reynolds
        stirred = self.kind in ("waves", "front", "spot")
        rise = "1 + %r*%s" % (min(self.mach, 0.5) * (1 if self.kind == "waves" else 1 + 4 * self.mach),
                              self.shape()) if stirred else "1"
        velocity = {"waves": [self.waves(), self.waves()], "plate": ["1", "0"],
                    "shear": ["0.5*tanh((abs(Y - 0.5) - 0.25)/0.04)", "0.05*sin(2*pi*X)"]}.get(self.kind, [])
        initial = {"velocity_" + axis: "%r*%s" % (self.speed, v) for axis, v in zip("xy"[:self.dim], velocity)}
        if self.equations == "shallow_water":
            model = {"viscosity": viscosity, "gravity": sound**2 / self.density}
            initial["height"] = "%r*(%s)" % (self.density, rise)
        else:
            model = {"viscosity": self.density * viscosity}
            initial["density"] = "%r*(%s)" % (self.density, rise)
        if self.equations == "isothermal":
            model["sound_speed"] = sound
        if self.equations == "nsf":
            initial["pressure"] = "%r*(%s)^1.4" % (self.density * sound**2 / GAMMA, rise)
        wall = {"type": "wall"}
        boundaries = {"waves": {}, "shear": {},
                      "lid": {"boundary": wall, "boundary.top": {**wall, "velocity_x": self.speed}},
                      "plate": {"boundary": {"type": "farfield"}, "boundary.bottom": wall}}.get(
                          self.kind, {"boundary": self.dice.choice([wall, {"type": "farfield"}])})
        end = min(0.3 if self.kind in ("front", "spot") else 1, self.mach * (0.3 if stirred else 5))
        return model, initial, boundaries, end if self.kind != "waves" else min(0.4, 2 * self.mach)

    def text(self):
        model, initial, boundaries, end = self.scalar_sections() if self.is_scalar else self.fluid_sections()
        mesh = {axis: "0, %r" % self.length for axis in "xy"[:self.dim]}
        if not boundaries:
            mesh["periodic"] = ", ".join(mesh)
        scaled = {"X": "(x/%r)" % self.length, "Y": "(y/%r)" % self.length if self.dim == 2 else "0"}
        sections = {"model": {"equations": self.equations, **model}, "mesh": {**mesh, "cells": self.cells},
                    "initial": {key: value.translate(str.maketrans(scaled)) for key, value in initial.items()},
                    **boundaries, "scheme": {"degree": self.degree},
                    "time": {"end": end * self.length / self.speed}}
        return "".join("[%s]\n" % name + "".join("%s = %s\n" % item for item in keys.items())
                       for name, keys in sections.items())


def rows_of(text):
    names, *rows = (line.split("\t") for line in text.splitlines() if "\t" in line)
    return [dict(zip(names, row)) for row in rows]


def tool(*words):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(" ".join(map(str, words)) + "\n" + done.stderr)
    return done


def solve(case, name, *keys):
    """The summary, with the run's seconds and its final state."""
    folder = case.with_suffix("." + name)
    done = tool("dyma-run", case, "-d", folder, "--force", "--profile", *("--set=" + key for key in keys))
    seconds = next(float(row["seconds"]) for row in rows_of(done.stderr) if row["name"] == "total")
    return {**rows_of(done.stdout)[0], "seconds": seconds, "final": folder / "final.nc"}


def error(run, reference):
    """Of u, or of the velocity."""
    rows = rows_of(tool("dyma-compare", run["final"], reference["final"]).stdout)
    return math.hypot(*(float(row["l2"]) for row in rows if row["field"] in ("u", "velocity_x", "velocity_y")))


def main(folder, first, last, *keys):
    full_model = ("adapt.model=full", "adapt.every=0")
    print("seed\tequations\tdim\tkind\tdegree\tmach\treynolds\tviscous_share\tratio\ttime_ratio")
    for seed in range(int(first), int(last) + 1):
        flow = Flow(seed)
        case = pathlib.Path(folder) / ("%d.ini" % seed)
        case.write_text(flow.text())
        fine = solve(case, "fine", *full_model, "mesh.cells=%d" % (flow.cells * (4 if flow.dim == 1 else 2)))
        full, default = solve(case, "full", *full_model), solve(case, "default", *keys)
        print("%d\t%s\t%d\t%s\t%d\t%.2g\t%.2g\t%.2f\t%.3f\t%.2f" % (
            seed, flow.equations, flow.dim, flow.kind, flow.degree, flow.mach, flow.reynolds,
            float(default["mean_viscous_share"]), error(default, fine) / error(full, fine),
            default["seconds"] / full["seconds"]), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
