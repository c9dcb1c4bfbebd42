"""Seeded steady flows, solved by dyma-steady from a cold start on default settings.

    steady_cases.py FOLDER FIRST LAST [SECTION.KEY=VALUE]...

Prints a row for each seed, with the tools and Gmsh on PATH. The families repeat every 30 seeds, and
every sixth seed is in 3D. `mach` is that of the stream, the lid or the exit, and in shallow water
the Froude number. `linear` sums the linear iterations, and `orders` is how far the residual fell.
A run that is stopped after two minutes has the status 124. FOLDER keeps SEED.ini, any SEED.geo and
SEED.msh, the run SEED and its messages SEED.log. The exit status is 1 if any run failed.
"""

import math
import pathlib
import random
import subprocess
import sys
import time

from random_flows import GAMMA, rows_of, tool

AIR_CONSTANT, AIR_VISCOSITY, AIR_TEMPERATURE, AIR_PRESSURE = 287.05, 1.789e-5, 288.15, 101325
GRAVITY = 9.81
PRANDTL = 0.72
ASPECTS = (1000, 3000, 10000, 10000)
TIME_LIMIT = 120

WALL, SLIP, FARFIELD, OUTFLOW = ({"type": kind} for kind in ("wall", "slip", "farfield", "outflow"))

CYLINDER_GEO = """SetFactory("OpenCASCADE");
Rectangle(1) = {-15, -15, 0, 40, 30}; Disk(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
body() = Curve In BoundingBox{-1, -1, -1, 1, 1, 1};
MeshSize{Point{:}} = %g; MeshSize{PointsOf{Curve{body()};}} = %g;
Physical Curve("body") = {body()}; Physical Surface("fluid") = {3};
"""

QUARTER_PIPE_GEO = """Point(1) = {0, 0, 0}; Point(2) = {0, 0.5, 0}; Point(3) = {0, 0, 0.5};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
pipe[] = Extrude{%g, 0, 0}{Surface{1};};
MeshSize{Point{:}} = %g;
Physical Surface("left") = {1}; Physical Surface("right") = {pipe[0]};
Physical Surface("symmetry") = {pipe[2], pipe[4]}; Physical Surface("wall") = {pipe[3]};
Physical Volume("fluid") = {pipe[1]};
"""


class Case:
    """A family calls `gas` or sets the scales itself, and then gives the mesh and the boundaries."""

    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.dim = 2 if seed % 6 else 3
        self.family = PLANE[(seed - 1 - seed // 6) % len(PLANE)] if seed % 6 else SOLID[(seed // 6 - 1) % len(SOLID)]
        self.degree = self.dice.randint(1, 5 - self.dim)
        self.geo = None
        self.sections = {}
        self.family(self)
        self.sections["scheme"] = {"degree": self.degree}

    def draw(self, low, high):
        """Log-uniform, except that each end takes a sixth of the draws, so that a few seeds reach it."""
        share = min(max(self.dice.uniform(-0.25, 1.25), 0), 1)
        return float("%.3g" % (low * (high / low)**share))

    def cells(self, *nodes):
        """The cells that have about so many nodes along each direction."""
        return tuple(round(count / (self.degree + 1)) for count in nodes)

    def scaled(self, *lengths):
        return tuple(self.length * length for length in lengths)

    def gas(self, mach, reynolds=None, length=None, at_rest=False, needs_heat=False):
        """Air in SI units, or a gas with unit density, speed and length; inviscid without `reynolds`.

        The air is thinned to meet the Reynolds number where the length is given, or would be below 1 mm.
        """
        is_air = self.dice.random() < 0.65
        self.is_isothermal = self.dice.random() < 0.2 and bool(reynolds) and mach < 0.5 and not needs_heat
        gamma = 1 if self.is_isothermal else GAMMA
        self.mach, self.speed, self.length, density, constant = mach, 1, 1, 1, 1
        if is_air:
            constant, density = AIR_CONSTANT, AIR_PRESSURE / (AIR_CONSTANT * AIR_TEMPERATURE)
            self.speed = mach * math.sqrt(gamma * AIR_CONSTANT * AIR_TEMPERATURE)
            if reynolds:
                mass_flow = reynolds * AIR_VISCOSITY
                self.length = length or max(mass_flow / (density * self.speed), 1e-3)
                density = mass_flow / (self.speed * self.length)
            else:
                self.length = length or self.draw(0.01, 1)
        self.temperature = (self.speed / mach)**2 / (gamma * constant)
        self.pressure = density * constant * self.temperature
        self.dynamic_pressure = density * self.speed**2 / 2
        self.heat = {} if self.is_isothermal else {"temperature": self.temperature}

        model = {"equations": "isothermal" if self.is_isothermal else "navier_stokes" if reynolds else "euler"}
        if reynolds:
            model["viscosity"] = density * self.speed * self.length / reynolds
        if self.is_isothermal:
            model["sound_speed"] = self.speed / mach
        elif is_air:
            model["gas_constant"] = constant
            if reynolds and (mach > 0.3 or needs_heat):
                model.update(viscosity_law="sutherland", reference_temperature=AIR_TEMPERATURE,
                             sutherland_temperature=110.4)
        stream = {} if at_rest else {"velocity_x": self.speed}
        self.sections.update(model=model, initial={"pressure": self.pressure, **self.heat, **stream})

    def mesh(self, **keys):
        """Takes lengths in units of the case's length."""
        for key, value in keys.items():
            if key in ("x", "y", "z", "corner", "radius") or key.endswith("_size"):
                keys[key] = self.scaled(*value) if isinstance(value, tuple) else self.length * value
        self.sections["mesh"] = keys

    def outline(self, sides, size=None, cells=None):
        """Triangles of that size, or a grid of cells between four sides.

        A side is its name and the points of a spline, which ends where the next side starts.
        """
        points = [point for _, *side in sides for point in side]
        lines = ["Point(%d) = {%.12g, %.12g, 0};" % (number, *point) for number, point in enumerate(points, 1)]
        first, groups = 1, {}
        for number, (name, *side) in enumerate(sides, 1):
            through = [(first - 1 + step) % len(points) + 1 for step in range(len(side) + 1)]
            lines.append("%s(%d) = {%s};" % ("Spline" if side[1:] else "Line", number, text_of(through)))
            groups.setdefault(name, []).append(number)
            first += len(side)
        lines.append("Curve Loop(1) = {1:%d}; Plane Surface(1) = {1};" % len(sides))
        lines.append("MeshSize{Point{:}} = %g;" % size if size else
                     "Transfinite Curve{1, 3} = %d; Transfinite Curve{2, 4} = %d;\n"
                     "Transfinite Surface{1}; Recombine Surface{1};" % (cells[0] + 1, cells[1] + 1))
        lines += ['Physical Curve("%s") = {%s};' % (name, text_of(curves)) for name, curves in groups.items()]
        self.geo = "\n".join(lines) + '\nPhysical Surface("fluid") = {1};\n'

    def boundaries(self, others, **named):
        self.sections.update({"boundary": others, **{"boundary." + name: keys for name, keys in named.items()}})
        if "body" in named:
            self.sections["output"] = {"forces": "body", "reference_size": self.length**(self.dim - 1)}

    def inflow(self, profile=None):
        speed = "%.10g*%s" % (self.speed, profile) if profile else self.speed
        return {"type": "inflow", "velocity_x": speed, **self.heat}

    def reservoir(self, loss=1):
        """Gives the case's Mach number at its pressure, if that share of the total pressure is left."""
        return {"type": "inflow", "total_pressure": self.pressure * warming(self.mach)**3.5 / loss,
                "total_temperature": self.temperature * warming(self.mach)}

    def back_pressure(self):
        return {**OUTFLOW, "pressure": self.pressure}

    def write(self, path):
        if self.geo:
            geo, msh = path.with_suffix(".geo"), path.with_suffix(".msh")
            geo.write_text(self.geo + "Mesh.ScalingFactor = %.10g;\n" % self.length)
            tool("gmsh", "-%d" % self.dim, "-order", 2, geo, "-o", msh)
            self.sections["mesh"] = {"file": msh.name}
        path.write_text("".join("[%s]\n" % name + "".join("%s = %s\n" % (key, text_of(keys[key])) for key in keys)
                                for name, keys in self.sections.items()))


def text_of(value):
    if isinstance(value, (tuple, list)):
        return ", ".join(map(text_of, value))
    return value if isinstance(value, str) else "%.14g" % value


def warming(mach):
    """The total temperature over the static one."""
    return 1 + (GAMMA - 1) / 2 * mach**2


def area_ratio(mach):
    """A stream tube's area over that at the speed of sound."""
    return (warming(mach) / warming(1))**3 / mach


def root(rising, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return low


def grading(first, height, cells):
    """That of so many cells which fill the height, given the size of the first."""
    return root(lambda growth: first * sum(growth**i for i in range(cells)) - height, 1, 10)**(cells - 1)


def curve(point, start, end):
    """Points for a spline, without the last."""
    return [point(start + (end - start) * i / 48) for i in range(48)]


def aerofoil(case, mach, reynolds=None):
    """Thin and level enough for the flow to stay attached, or its wake steady."""
    case.gas(mach, reynolds, length=1)
    camber = case.dice.randint(0, 4)
    naca = "%d%d%02d" % (camber, case.dice.randint(3, 5) if camber else 0, case.dice.randint(6, 12 if reynolds else 15))
    layer = {"wall_size": 0.1 * (case.degree + 1) / math.sqrt(reynolds)} if reynolds else {}
    case.mesh(shape="aerofoil", naca=naca, angle=round(case.dice.uniform(-2, 4), 1), x=(-20, 20), y=(-20, 20),
              cells=(64, 48, 32)[case.degree - 1], growth=1.15 + 0.1 * case.degree, **layer)
    case.boundaries(FARFIELD, body=WALL if reynolds else SLIP)


def subsonic_foil(case):
    aerofoil(case, case.draw(0.001, 0.7))


def shocked_foil(case):
    aerofoil(case, case.draw(0.75, 2))


def laminar_foil(case):
    aerofoil(case, case.draw(0.001, 2), case.draw(200, 2000))


def cylinder(case):
    case.gas(case.draw(0.001, 0.3), case.draw(5, 40))
    case.mesh(shape="cylinder", x=(-20, 30), y=(-20, 20), radius=0.5, cells=40 - 8 * case.degree, growth=1.35,
              wake_size=1.5)
    case.boundaries(FARFIELD, body=WALL)


def cylinder_triangles(case):
    case.gas(case.draw(0.001, 0.3), case.draw(5, 40))
    case.geo = CYLINDER_GEO % (2 * (case.degree + 1), 0.08 * (case.degree + 1))
    case.boundaries(FARFIELD, body=WALL)


def ramp(case):
    """The shock stays attached. In 3D the stream also meets a side wall, and two shocks cross in the corner."""
    case.gas(case.draw(1.8 if case.dim == 2 else 2.5, 5))
    keys = {"shape": "ramp", "x": (0, 1.5), "y": (0, 1), "corner": 0.25, "angle": round(case.dice.uniform(5, 15), 1)}
    if case.dim == 2:
        case.mesh(**keys, cells=case.cells(120, 80))
        case.boundaries(FARFIELD, bottom=SLIP, body=SLIP, right=OUTFLOW)
    else:
        yaw = math.radians(case.dice.uniform(4, 10))
        case.sections["initial"].update(velocity_x=case.speed * math.cos(yaw), velocity_z=case.speed * math.sin(yaw))
        case.mesh(**keys, z=(0, 1), cells=case.cells(24, 18, 18))
        case.boundaries(FARFIELD, bottom=SLIP, body=SLIP, front=SLIP, right=OUTFLOW)


def wedge_triangles(case):
    """Half a double wedge."""
    case.gas(case.draw(1.8, 5))
    ridge = 0.5 * math.tan(math.radians(case.dice.uniform(4, 12)))
    case.outline([("axis", (-0.25, 0)), ("body", (0, 0)), ("body", (0.5, ridge)), ("axis", (1, 0)),
                  ("right", (1.5, 0)), ("far", (1.5, 0.8)), ("far", (-0.25, 0.8))], size=0.03 * (case.degree + 1))
    case.boundaries(FARFIELD, axis=SLIP, body=SLIP, right=OUTFLOW)


def blunt_body(case):
    """The front quarter of a cylinder, in an ellipse that clears the bow shock of Billig's correlation."""
    case.gas(case.dice.randint(3, 5))
    standoff, radius = 0.386 * math.exp(4.67 / case.mach**2), 1.386 * math.exp(1.8 / (case.mach - 1)**0.75)
    ahead, above = 1 + 1.8 * standoff, 1.4 * math.sqrt(2 * radius * (1 + standoff))
    case.outline([("body", *curve(lambda a: (-math.cos(a), math.sin(a)), 0, math.pi / 2)), ("right", (0, 1)),
                  ("far", *curve(lambda a: (-ahead * math.cos(a), above * math.sin(a)), math.pi / 2, 0)),
                  ("axis", (-ahead, 0))], cells=case.cells(96, 72))
    case.boundaries(FARFIELD, axis=SLIP, body=SLIP, right=OUTFLOW)


def flat_plate(case, mach, is_cooled=False):
    """The last cell on the plate has about the drawn aspect ratio, and the layer thins to suit it."""
    aspect = case.dice.choice(ASPECTS)
    case.gas(mach, aspect * case.draw(10, 50))
    cells = case.cells(32 + 16 * (case.degree + 1), 40 + 16 * (case.degree + 1))
    longest = 3.8 / cells[0]
    case.mesh(shape="ramp", x=(-0.25, 1), y=(0, 0.5), corner=0, cells=cells,
              grading=(10, grading(longest / aspect, 0.5, cells[1])))
    case.boundaries(FARFIELD, bottom=SLIP, body={**WALL, **case.heat} if is_cooled else WALL, right=OUTFLOW)


def plate(case):
    flat_plate(case, case.draw(0.001, 0.7))


def supersonic_plate(case):
    flat_plate(case, case.dice.randint(2, 5), is_cooled=case.dice.random() < 0.5)


def thin_channel(case):
    """The lower half of a long channel, whose cells on the wall have the drawn aspect ratio."""
    case.gas(case.draw(0.001, 0.1), case.draw(200, 1500), at_rest=True)
    length, aspect, cells = case.draw(50, 200), case.dice.choice(ASPECTS), case.cells(96, 60)
    case.mesh(x=(0, length), y=(0, 0.5), cells=cells, grading=(1, grading(length / cells[0] / aspect, 0.5, cells[1])))
    case.boundaries(WALL, top=SLIP, left=case.inflow(), right=case.back_pressure())


def cavity(case):
    """The walls hold their temperature, and so carry off the lid's work."""
    case.gas(case.draw(0.001, 0.3), case.draw(50, 1000) if case.dim == 2 else case.draw(10, 200), at_rest=True)
    case.mesh(**{axis: (0, 1) for axis in "xyz"[:case.dim]}, cells=case.cells(64 if case.dim == 2 else 20))
    case.boundaries({**WALL, **case.heat}, top={**WALL, **case.heat, "velocity_x": case.speed})


def heated_cavity(case):
    """A hot and a cold side. The speed is that of free fall under the buoyancy, and air has the Earth's gravity."""
    mach, rayleigh, contrast = case.draw(0.001, 0.005), case.draw(1e3, 1e6), case.draw(0.1, 0.6)
    side = mach**2 * GAMMA * AIR_CONSTANT * AIR_TEMPERATURE / (GRAVITY * contrast)
    case.gas(mach, math.sqrt(rayleigh / PRANDTL), length=side, at_rest=True, needs_heat=True)
    case.sections["model"]["acceleration"] = (0, -case.speed**2 / (contrast * case.length))
    case.mesh(x=(0, 1), y=(0, 1), cells=case.cells(72))
    case.boundaries(WALL, left={**WALL, "temperature": case.temperature * (1 + contrast / 2)},
                    right={**WALL, "temperature": case.temperature * (1 - contrast / 2)})


def step_triangles(case):
    """A backward step as high as the inlet, whose bubble closes well before the exit."""
    case.gas(case.draw(0.001, 0.2), case.draw(20, 150), at_rest=True)
    case.outline([("wall", (-2, 0)), ("wall", (0, 0)), ("wall", (0, -1)), ("right", (15, -1)), ("wall", (15, 1)),
                  ("left", (-2, 1))], size=0.13 * (case.degree + 1))
    case.boundaries(WALL, left=case.inflow("6*y/{0:.10g}*(1 - y/{0:.10g})".format(case.length)),
                    right=case.back_pressure())


def bend_triangles(case):
    case.gas(case.draw(0.001, 0.2), case.draw(30, 300), at_rest=True)
    inner = case.draw(0.5, 2)
    outer = inner + 1
    case.outline([("wall", (-2, -outer)),
                  ("wall", *curve(lambda a: (outer * math.sin(a), -outer * math.cos(a)), 0, math.pi / 2)),
                  ("wall", (outer, 0)), ("top", (outer, 6)), ("wall", (inner, 6)),
                  ("wall", *curve(lambda a: (inner * math.sin(a), -inner * math.cos(a)), math.pi / 2, 0)),
                  ("wall", (0, -inner)), ("left", (-2, -inner))], size=0.085 * (case.degree + 1))
    case.boundaries(WALL, left=case.inflow(), top=case.back_pressure())


def bump(case):
    """A smooth bump in an inviscid stream, which is too slow to choke."""
    case.gas(case.draw(0.001, 0.65))
    height = case.draw(0.03, 0.0625)
    case.outline([("wall", *curve(lambda x: (x, height * math.exp(-25 * x**2)), -1.5, 1.5)), ("right", (1.5, 0)),
                  ("wall", (1.5, 0.8)), ("left", (-1.5, 0.8))], cells=case.cells(144, 40))
    case.boundaries(SLIP, left=case.reservoir(), right=case.back_pressure())


def nozzle(case, mach, exit_area, loss=1):
    """Half a slender nozzle with a throat of 1, at rest in the state of its exit."""
    case.gas(mach, at_rest=True)

    def wall(x):
        rise, reach = (exit_area - 1, 10) if x > 0 else (1.5, 5)
        return x, 1 + rise * math.sin(math.pi / 2 * x / reach)**2

    case.outline([("wall", (-5, 0)), ("right", (10, 0)), ("wall", *curve(wall, 10, -5)), ("left", wall(-5))],
                 cells=case.cells(180, 24))
    case.boundaries(SLIP, left=case.reservoir(loss), right=case.back_pressure())


def venturi(case):
    nozzle(case, case.draw(0.001, 0.3), case.draw(1.2, 1.7))


def supersonic_nozzle(case):
    mach = case.draw(1.5, 2.5)
    nozzle(case, mach, area_ratio(mach))


def shocked_nozzle(case):
    """The back pressure is that at which one-dimensional theory has a normal shock of the drawn Mach number."""
    ahead = case.draw(1.25, 1.6)
    behind = math.sqrt(warming(ahead) / (GAMMA * ahead**2 - (GAMMA - 1) / 2))
    loss, exit_area = area_ratio(behind) / area_ratio(ahead), area_ratio(ahead) * case.draw(1.2, 1.4)
    nozzle(case, root(lambda mach: exit_area * loss - area_ratio(mach), 0.01, 1), exit_area, loss)


def driven_duct(case):
    """The pressure drop is that of Poiseuille's flow at the drawn speed. In 3D the duct is square."""
    reynolds, length = case.draw(20, 200), case.draw(4, 10)
    case.gas(case.draw(0.001, 0.1), reynolds, at_rest=True)
    drop = (24 if case.dim == 2 else 56.9) / reynolds * length * case.dynamic_pressure
    case.mesh(x=(0, length), **{axis: (0, 1) for axis in "yz"[:case.dim - 1]},
              cells=case.cells(120, 36) if case.dim == 2 else case.cells(30, 16, 16))
    case.boundaries({**WALL, **case.heat}, left={"type": "inflow", "pressure": case.pressure + drop, **case.heat},
                    right=case.back_pressure())


def tailwater(case):
    """A round pier in a subcritical river with an eddy viscosity, from still water."""
    case.mach, case.length, depth = case.draw(0.02, 0.4), case.draw(0.5, 3), case.draw(0.3, 3)
    speed = case.mach * math.sqrt(GRAVITY * depth)
    case.sections.update(model={"equations": "shallow_water", "viscosity": speed * case.length / case.draw(10, 40)},
                         initial={"height": depth})
    case.mesh(shape="cylinder", x=(-6, 16), y=(-5, 5), radius=0.5, cells=40 - 8 * case.degree, growth=1.3, wake_size=1)
    case.boundaries(SLIP, body=WALL, left={"type": "inflow", "velocity_x": speed}, right={**OUTFLOW, "height": depth})


def sphere(case):
    """A quarter, between two planes of symmetry."""
    case.gas(case.draw(0.001, 0.3), case.draw(10, 100))
    case.mesh(shape="sphere", x=(-6, 10), y=(0, 6), z=(0, 6), radius=0.5, cells=32 - 8 * case.degree,
              growth=1.2 + 0.25 * case.degree, wake_size=2)
    case.boundaries(FARFIELD, bottom=SLIP, back=SLIP, body=WALL)


def pipe_tetrahedra(case):
    """A quarter of a round pipe, with a developed inflow."""
    case.gas(case.draw(0.001, 0.2), case.draw(10, 100), at_rest=True)
    case.geo = QUARTER_PIPE_GEO % ((2, 0.2) if case.degree == 1 else (1.5, 0.33))
    case.boundaries(WALL, symmetry=SLIP, left=case.inflow("2*(1 - 4*(y^2 + z^2)/%.10g^2)" % case.length),
                    right=case.back_pressure())


PLANE = [subsonic_foil, bump, ramp, cylinder, plate,
         laminar_foil, shocked_nozzle, cylinder_triangles, blunt_body, heated_cavity,
         shocked_foil, thin_channel, step_triangles, cavity, tailwater,
         wedge_triangles, driven_duct, bend_triangles, supersonic_plate, venturi,
         laminar_foil, supersonic_nozzle, plate, cylinder_triangles, subsonic_foil]
SOLID = [driven_duct, cavity, sphere, ramp, pipe_tetrahedra]


def solve(path, keys):
    """The exit status, the seconds and the rows of the history, of which a failed run may have none."""
    run, began = path.with_suffix(""), time.monotonic()
    with path.with_suffix(".log").open("w") as log:
        status = subprocess.run(["timeout", "--foreground", "--kill-after=10", str(TIME_LIMIT), "dyma-steady", path,
                                 "-d", run, "--force", *("--set=" + key for key in keys)],
                                stdout=subprocess.DEVNULL, stderr=log, check=False).returncode
    seconds = time.monotonic() - began
    table = subprocess.run(["dyma-table", run / "history.nc"], capture_output=True, text=True, check=False).stdout
    return status, seconds, rows_of(table) if table and status != 2 else []


def orders(history):
    first, last = (float(history[end]["residual"]) if history else math.nan for end in (0, -1))
    return math.log10(max(first, sys.float_info.min)) - math.log10(max(last, sys.float_info.min))


def main(folder, first, last, *keys):
    folder = pathlib.Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    print("seed\tfamily\tequations\tdim\tmach\tdegree\tcells\tstatus\titerations\tlinear\torders\tseconds")
    failures = 0
    for seed in range(int(first), int(last) + 1):
        case, path = Case(seed), folder / ("%d.ini" % seed)
        case.write(path)
        status, seconds, history = solve(path, keys)
        failures += status != 0
        end = history[-1] if history else {"cells": 0, "step": 0}
        print(seed, case.family.__name__, case.sections["model"]["equations"], case.dim, "%.3g" % case.mach,
              case.degree, end["cells"], status, end["step"],
              "%.0f" % sum(float(row["linear_iterations"]) for row in history), "%.1f" % orders(history),
              "%.1f" % seconds, sep="\t", flush=True)
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
