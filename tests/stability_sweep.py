"""Seeded small cases of every system, degree and kind of mesh, on default settings against a cautious run.

    stability_sweep.py FOLDER FIRST LAST

Prints a row for each seed, with the tools and Gmsh on PATH. The cautious run takes imex3 and a quarter
of the default run's mean step. That has an error of its own at a boundary, so where the two differ it is
repeated with a 64th; `divisor` says which. The mesh's error is its distance from a like run of the next
degree. At degree 4 that run has halved cells instead or, in 3D, the error is extrapolated from degrees 2 and 3.
`ratio` is the default run's distance from the cautious one over that error, in the L2 norm of the scaled
conserved fields; `worst_field` is the largest for any one quantity. The verdict is `agrees` for a ratio up to
1, `warns` or `fails` if the run itself says that it cannot, and otherwise `WRONG`, which gives the exit
status 1. Each case stays in FOLDER.
"""

import math
import pathlib
import random
import subprocess
import sys

from random_flows import rows_of, tool

SYSTEMS = ["advection", "burgers", "scalar", "isothermal", "nsf", "shallow_water"]
MESHES = ["box", "graded", "triangles", "tetrahedra", "curved"]
FLUXES = ["U*(1 - U)", "U^2/(U^2 + 0.5*(1 - U)^2)", "min(2*U, 1 - U)", "abs(U - 0.4)", "exp(U)/2"]


class Flow:
    """Formulas are in X, Y and Z, which run from 0 to 1. Each 120 seeds hold every combination."""

    def __init__(self, seed, folder):
        self.dice = dice = random.Random(seed)
        self.path = pathlib.Path(folder) / str(seed)
        self.equations, self.mesh, self.degree = SYSTEMS[seed % 6], MESHES[seed % 5], 1 + (seed + seed // 30) % 4
        if self.equations == "shallow_water" and self.mesh == "tetrahedra":
            self.mesh = "triangles"
        dims = {"triangles": [2], "tetrahedra": [3], "curved": [2, 2, 3]}.get(self.mesh, [1, 2, 2, 3])
        self.dim = min(dice.choice(dims), 2 if self.equations == "shallow_water" else 3)
        self.length, self.speed, self.density = (self.log_uniform(1e-3, 1e3) for _ in range(3))
        self.reynolds = math.inf if dice.random() < 0.2 else self.log_uniform(0.5, 3e3)
        self.data = dice.choice(["bump", "jump", "swirl"])

    def log_uniform(self, low, high):
        return math.exp(self.dice.uniform(math.log(low), math.log(high)))

    def by_gmsh(self, solid, size, order):
        geometry = self.path.with_suffix(".geo")
        geometry.write_text('SetFactory("OpenCASCADE");\n%s;\nMeshSize{:} = %r;\nMesh.MeshSizeMax = %r;\n'
                            "Mesh.ScalingFactor = %r;\n" % (solid, size, size, self.length))
        tool("gmsh", "-%d" % self.dim, "-order", order, geometry)
        return {"file": self.path.with_suffix(".msh").name}

    def mesh_section(self):
        dice, side = self.dice, self.dice.uniform(0.6, 1)
        if self.mesh == "triangles":
            return self.by_gmsh("Rectangle(1) = {0, 0, 0, 1, %r}" % side, dice.uniform(0.2, 0.4) * self.degree**0.5, 1)
        if self.mesh == "tetrahedra":
            return self.by_gmsh("Box(1) = {0, 0, 0, 1, %r, %r}" % (side, dice.uniform(0.6, 1)), 2, 1)
        if self.mesh == "curved" and self.dim == 2:
            return self.by_gmsh("Disk(1) = {0.5, 0.5, 0, 0.5, %r}" % (side / 2), dice.uniform(0.2, 0.4), 2)
        if self.mesh == "curved":
            return self.by_gmsh("Cylinder(1) = {0.5, 0.5, 0, 0, 0, %r, 0.5};\nMesh.MinimumCirclePoints = 5" % side, 2, 2)
        across = [60, 16, 8][self.dim - 1] // (self.degree + 1)
        mesh = {axis: "0, %r" % self.length for axis in "xyz"[:self.dim]}
        mesh["cells"] = ", ".join(str(dice.randint(across, 2 * across)) for _ in range(self.dim))
        if self.mesh == "graded":
            mesh["grading"] = ", ".join(repr(self.log_uniform(0.05, 20)) for _ in range(self.dim))
        return mesh

    def shape(self):
        """Between 0 and 1."""
        square = " + ".join("(%s - %.3f)^2" % (axis, self.dice.uniform(0.3, 0.5)) for axis in "XYZ"[:self.dim])
        return "(%s < 0.07)" % square if self.data == "jump" else "exp(-%.1f*(%s))" % (self.dice.uniform(8, 20), square)

    def scalar_sections(self):
        unit = self.speed if self.equations == "burgers" else self.density
        model = {"viscosity": self.speed * self.length / self.reynolds}
        if self.equations == "advection":
            model["velocity"] = ", ".join(repr(self.speed * s) for s in (1, -0.5, 0.3)[:self.dim])
        if self.equations == "scalar":
            flux = self.dice.choice(FLUXES).replace("U", "(u/%r)" % unit)
            model.update({"flux_" + axis: "%r*(%s)" % (unit * self.speed * s, flux)
                          for axis, s in zip("xyz"[:self.dim], (1, 0.5, -0.3))})
        datum = 0 if self.equations == "scalar" else self.dice.choice([0, -0.4, 0.5])
        boundary = self.dice.choice([{"type": "dirichlet", "u": unit * datum}, {"type": "outflow"}])
        return model, {"u": "%r*(%s + %r)" % (unit, self.shape(), datum)}, boundary

    def fluid_sections(self):
        """The speed is that of sound, where the fluid is densest."""
        ratio = 1 if self.data == "swirl" else self.log_uniform(1.01, 100)
        rise = "(1 + %r*%s)/%r" % (ratio - 1, self.shape(), ratio)
        model = {"viscosity": self.speed * self.length / self.reynolds}
        initial = {"height" if self.equations == "shallow_water" else "density": "%r*%s" % (self.density, rise)}
        if self.equations == "shallow_water":
            model["gravity"] = self.speed**2 / self.density
        else:
            model["viscosity"] *= self.density / ratio**0.5
        if self.equations == "isothermal":
            model["sound_speed"] = self.speed
        if self.equations == "nsf":
            initial["density"] = "%r*(%s)^%.2f" % (self.density, rise, self.dice.uniform(0.2, 1))
            initial["pressure"] = "%r*%s" % (self.density * self.speed**2 / 1.4, rise)
            model["gas_constant"] = self.log_uniform(1, 1e3)
        if self.data == "swirl":
            speed = self.speed * self.log_uniform(0.003, 1)
            initial["velocity_x"] = "%r*sin(pi*X)^2*%s" % (speed, "sin(2*pi*Y)" if self.dim > 1 else "1")
            if self.dim > 1:
                initial["velocity_y"] = "%r*sin(2*pi*X)*sin(pi*Y)^2" % -speed
        return model, initial, {"type": self.dice.choice(["wall", "slip", "farfield"])}

    def write(self):
        is_scalar = self.equations in SYSTEMS[:3]
        model, initial, boundary = self.scalar_sections() if is_scalar else self.fluid_sections()
        self.end = min(self.dice.uniform(0.1, 0.4) / self.dim, 0.03 * self.reynolds) * self.length / self.speed
        scaled = str.maketrans({axis.upper(): "(%s/%r)" % (axis, self.length) for axis in "xyz"})
        sections = {"model": {"equations": self.equations, **model}, "mesh": self.mesh_section(),
                    "initial": {key: value.translate(scaled) for key, value in initial.items()},
                    "boundary": boundary, "scheme": {"degree": self.degree}, "time": {"end": self.end}}
        self.path.with_suffix(".ini").write_text(
            "".join("[%s]\n" % name + "".join("%s = %s\n" % item for item in keys.items())
                    for name, keys in sections.items()))

    def command(self, name, *keys):
        return ["dyma-run", self.path.with_suffix(".ini"), "-d", self.path.with_suffix("." + name), "--force",
                *("--set=" + key for key in keys)]

    def distances(self, first, second):
        finals = (self.path.with_suffix("." + name) / "final.nc" for name in (first, second))
        constant = "temperature" if self.equations == "isothermal" else None
        return {row["field"]: float(row["l2"]) for row in rows_of(tool("dyma-compare", *finals).stdout)
                if row["field"] != constant}

    def mesh_error(self, caution):
        def distance_from(name, key):
            tool(*self.command(name, key, *caution))
            return self.distances("cautious", name)

        if self.degree < 4 or self.dim < 3:
            return distance_from("finer", "scheme.degree=%d" % (self.degree + 1) if self.degree < 4 else "mesh.refine=1")
        second, third = (distance_from("degree%d" % q, "scheme.degree=%d" % q) for q in (2, 3))
        return {field: third[field] * min(third[field] / second[field], 1) for field in third}

    def norm(self, distances):
        powers = {"u": 0, "density": 0, "height": 0, "momentum": 1, "discharge": 1, "energy": 2}
        return math.hypot(*(size / self.speed**powers[field.split("_")[0]] for field, size in distances.items()
                            if field.split("_")[0] in powers))


def judge(flow):
    """The divisor of the step, the two ratios and the verdict."""
    default = subprocess.run(flow.command("default"), capture_output=True, text=True, check=False)
    flow.path.with_suffix(".log").write_text(default.stderr)
    if default.returncode:
        return 0, math.nan, math.nan, "fails" if default.returncode == 1 else sys.exit(default.stderr)
    step = flow.end / float(rows_of(default.stdout)[0]["step"])
    for divisor in (4, 64):
        caution = "scheme.stepper=imex3", "time.step=%r" % (step / divisor)
        tool(*flow.command("cautious", *caution))
        gap, error = flow.distances("default", "cautious"), flow.mesh_error(caution)
        ratio = flow.norm(gap) / flow.norm(error)
        if ratio <= 1:
            break
    worst = max((gap[field] / error[field] for field in gap if gap[field] != 0), default=0)
    return divisor, ratio, worst, "agrees" if ratio <= 1 else "warns" if ": warning: " in default.stderr else "WRONG"


def main(folder, first, last):
    print("seed\tequations\tmesh\tdim\tdegree\tdata\treynolds\tdivisor\tratio\tworst_field\tverdict")
    verdicts = []
    for seed in range(int(first), int(last) + 1):
        flow = Flow(seed, folder)
        flow.write()
        divisor, ratio, worst, verdict = judge(flow)
        verdicts.append(verdict)
        print("%d\t%s\t%s\t%d\t%d\t%s\t%.2g\t%d\t%.2g\t%.2g\t%s" % (
            seed, flow.equations, flow.mesh, flow.dim, flow.degree, flow.data, flow.reynolds, divisor, ratio, worst,
            verdict), flush=True)
    return "WRONG" in verdicts


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
