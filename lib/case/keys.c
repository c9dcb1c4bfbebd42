#include "case/keys.h"

/* The start of a row: its section, name, type and member. */
// clang-format off
#define MODEL(name, type) SECTION_MODEL, #name, type, offsetof(Case, model.name)
#define MESH(name, type) SECTION_MESH, #name, type, offsetof(Case, mesh.name)
#define SCHEME(name, type) SECTION_SCHEME, #name, type, offsetof(Case, scheme.name)
#define TIME(name, type) SECTION_TIME, #name, type, offsetof(Case, time.name)
#define ADAPT(name, type) SECTION_ADAPT, #name, type, offsetof(Case, adapt.name)
#define OUTPUT(name, type) SECTION_OUTPUT, #name, type, offsetof(Case, output.name)
#define INITIAL(name, member) SECTION_INITIAL, #name, KEY_FORMULA, offsetof(Case, initial.member)

#define ABOVE(bound) .low = {EXCLUSIVE, bound}
#define AT_LEAST(bound) .low = {INCLUSIVE, bound}
#define BELOW(bound) .high = {EXCLUSIVE, bound}
#define AT_MOST(bound) .high = {INCLUSIVE, bound}

static const Key KEYS[] = {
  {MODEL(equations, KEY_WORD), .required = true,
   .meaning = "the name of the equations"},
  {MODEL(viscosity, KEY_NUMBER), .fallback = "0", AT_LEAST(0),
   .meaning = "ε of a scalar law, the dynamic viscosity μ of a gas, or ν of shallow water"},

  {MESH(shape, KEY_CHOICE),
   .choices = {"interval", "box", "step", "ramp", "cylinder", "aerofoil", "gmsh", "sphere"},
   .meaning = "the domain; by default gmsh, which also reads SU2's format, for a mesh file, "
              "a box if y is given, and else an interval"},
  {MESH(x, KEY_INTERVAL),
   .meaning = "the left and right ends of the domain"},
  {MESH(y, KEY_INTERVAL),
   .meaning = "the bottom and top of the domain"},
  {MESH(z, KEY_INTERVAL),
   .meaning = "the back and front of the domain; a plane shape is extruded between them"},
  {MESH(layers, KEY_INTEGER), AT_LEAST(1), AT_MOST(MAX_MESH_CELLS),
   .meaning = "the number of cells in z, for a cylinder, an aerofoil or a plane mesh file"},
  {MESH(cells, KEY_COUNTS), AT_LEAST(1), AT_MOST(MAX_MESH_CELLS),
   .meaning = "the number of cells in x, y and z, or one number for all; "
              "for a cylinder, a sphere or an aerofoil, the number round it"},
  {MESH(grading, KEY_VECTOR), .fallback = "1", AT_LEAST(1e-6), AT_MOST(1e6),
   .meaning = "the last cell's size over the first's, in x, y and z, or one number for all"},
  {MESH(periodic, KEY_PERIODICITY), .fallback = "none",
   .choices = {"none", "x", "y", "both", "z", "file"},
   .meaning = "the directions in which the domain wraps round, or boundaries to join as NAME:NAME"},
  {MESH(corner, KEY_VECTOR),
   .meaning = "x and y of the upper corner of a step, or x of the foot of a ramp"},
  {MESH(angle, KEY_NUMBER), .fallback = "0", ABOVE(-90), BELOW(90),
   .meaning = "in degrees, the slope of a ramp or an aerofoil's angle of attack"},
  {MESH(centre, KEY_VECTOR), .fallback = "0, 0",
   .meaning = "the centre of a cylinder or a sphere"},
  {MESH(radius, KEY_NUMBER), ABOVE(0),
   .meaning = "the radius of a cylinder or a sphere"},
  {MESH(naca, KEY_WORD), .exclusion.group = "outline",
   .meaning = "the four digits of a NACA aerofoil, such as 0012"},
  {MESH(file, KEY_TEXT), .exclusion.group = "outline",
   .meaning = "a mesh of Gmsh or SU2, or an aerofoil's coordinates; relative to the case file"},
  {MESH(wall_size, KEY_NUMBER), ABOVE(0),
   .meaning = "the height of the cells on a body; by default they are square"},
  {MESH(edge_size, KEY_NUMBER), ABOVE(0),
   .meaning = "the length of the cells at the two edges of an aerofoil"},
  {MESH(wake_size, KEY_NUMBER), ABOVE(0),
   .meaning = "the size to which the cells behind a cylinder or a sphere grow"},
  {MESH(far_size, KEY_NUMBER), ABOVE(0),
   .meaning = "the size to which the cells grow away from a body"},
  {MESH(growth, KEY_NUMBER), .fallback = "1.2", AT_LEAST(1), AT_MOST(2),
   .meaning = "the ratio of one cell's size to the next, towards a body"},
  {MESH(refine, KEY_INTEGER), .fallback = "0", AT_LEAST(0), AT_MOST(10),
   .meaning = "times that every cell is halved before the run; these cells count as levels"},

  {INITIAL(model, model), .meaning = "ε̂/ε at the start, from 0 to 1, for adapt.model = fixed"},

  {SECTION_BOUNDARY, "type", KEY_CHOICE, offsetof(BoundaryKeys, type), .fallback = "dirichlet",
   .choices = {"dirichlet", "inflow", "outflow", "farfield", "slip", "wall"},
   .meaning = "the kind of boundary"},
  {SECTION_BOUNDARY, "direction", KEY_VECTOR, offsetof(BoundaryKeys, direction),
   .meaning = "the direction in which a pressure or a reservoir drives an inflow, "
              "as a vector of any length; by default normal to the boundary"},
  {SECTION_BOUNDARY, "sponge", KEY_NUMBER, offsetof(BoundaryKeys, sponge), ABOVE(0),
   .meaning = "the thickness of a layer along an open boundary that absorbs sound"},

  {SCHEME(degree, KEY_INTEGER), .fallback = "1", AT_LEAST(1), AT_MOST(4),
   .meaning = "the polynomial degree in each direction"},
  {SCHEME(flux, KEY_CHOICE), .fallback = "auto",
   .choices = {"richtmyer", "rusanov", "hll", "hllc", "auto"},
   .meaning = "the numerical flux; auto is hllc for gases and shallow water, "
              "adapted to slow flow and with hll at strong shocks, and else rusanov"},
  {SCHEME(diffusion, KEY_CHOICE), .fallback = "ip", .choices = {"ip", "ldg"},
   .meaning = "symmetric interior penalty or, in 1D, local dG"},
  {SCHEME(penalty, KEY_CHOICE), .fallback = "local", .choices = {"local", "everywhere"},
   .meaning = "the faces whose jumps are penalised: those of viscous cells, or all"},
  {SCHEME(stepper, KEY_CHOICE), .fallback = "auto",
   .choices = {STEPPER_NAMES},
   .meaning = "auto takes for each step the cheapest that keeps the accuracy. "
              "imex1 and imex3 have implicit viscosity; ssp2 (for degree 1) and ssp3 are "
              "explicit; split2 takes explicit substeps of viscosity alone. The digit is the order. "
              "paired gives each cell the explicit stages that it needs, and implicit solves for all terms"},
  {SCHEME(limiter, KEY_CHOICE), .fallback = "auto",
   .choices = {"none", "positivity", "shock", "auto"},
   .meaning = "the limiter; auto is shock, but less keen on a scalar law with a convex flux"},
  {SCHEME(slope, KEY_CHOICE), .choices = {"mc", "van_albada"},
   .meaning = "the limited slope in a subcell: mc, the default, is the sharper; under van_albada, "
              "the default of dyma-steady, a shock can come to rest"},
  {SCHEME(solver_tol, KEY_NUMBER), .fallback = "1e-8", ABOVE(0), AT_MOST(1e-2),
   .meaning = "the residual of the implicit solve, relative to the viscous increment"},

  {TIME(end, KEY_NUMBER), ABOVE(0),
   .meaning = "the time at which the run ends; only stepping in time needs it"},
  {TIME(step, KEY_NUMBER), ABOVE(0), .exclusion.group = "step",
   .meaning = "a fixed time step, in place of cfl"},
  {TIME(cfl, KEY_NUMBER), ABOVE(0), .exclusion.group = "step",
   .meaning = "the step as a share of the linear stability limit; "
              "by default 0.8, and 0.95 with stepper = auto while the flow is smooth; "
              "imex1 takes a tenth of it"},
  {TIME(tolerance, KEY_NUMBER), AT_LEAST(1e-12), AT_MOST(0.1),
   .meaning = "the error that a step of auto, paired or implicit may make, relative to the flow's variations; "
              "by default the error in time is kept well below that of the mesh"},
  {TIME(snapshots, KEY_SEQUENCE), .fallback = "0", AT_LEAST(0),
   .meaning = "the times of snapshot-0000.nc onwards, which the steps hit exactly"},
  {TIME(steady, KEY_NUMBER), ABOVE(0),
   .meaning = "dyma-run stops once the solution's rate of change, in scaled variables, "
              "is below this, and the flow has settled"},

  {ADAPT(model, KEY_CHOICE), .fallback = "balanced",
   .choices = {"bulk", "maximum", "budget", "full", "simple", "fixed", "balanced"},
   .meaning = "the rule that chooses the viscous cells; "
              "by default bulk if tol, tol_coarsen or fraction is given"},
  {ADAPT(balance, KEY_NUMBER), .fallback = "0.02", AT_LEAST(0),
   .meaning = "the dissipation that balanced may leave out, as a share of the scheme's own"},
  {ADAPT(tol, KEY_NUMBER), .fallback = "1e-2", AT_LEAST(0),
   .meaning = "bulk starts to mark once E_M + E_D passes it; "
              "maximum marks from this share of the largest indicator; "
              "budget keeps the dropped part of E_M below it. "
              "For a system, bulk and budget take 1e-4 unless it is given"},
  {ADAPT(tol_coarsen, KEY_NUMBER), .fallback = "1e-3", AT_LEAST(0),
   .meaning = "the threshold below which a viscous cell turns simple again"},
  {ADAPT(fraction, KEY_NUMBER), .fallback = "0.99", ABOVE(0), AT_MOST(1),
   .meaning = "the share of the indicators that the cells marked by bulk carry"},
  {ADAPT(every, KEY_INTEGER), AT_LEAST(0),
   .meaning = "steps from one estimate and marking to the next; 0 for none at all. "
              "By default balanced, full and simple choose them, unless bounds are asked for, and other rules take 1"},
  {ADAPT(halo, KEY_WHOLE), AT_LEAST(0),
   .meaning = "layers of cells by which the viscous set is widened; by default as many as the "
              "fastest wave crosses between two estimates, and if every is 1, none except with budget and balanced"},
  {ADAPT(ramp, KEY_INTEGER), .fallback = "0", AT_LEAST(0),
   .meaning = "layers of cells outside the viscous set over which the model falls linearly to 0"},
  {ADAPT(bounds, KEY_CHOICE), .fallback = "no", .choices = {"no", "yes"},
   .meaning = "whether to bound a scalar law's error; see bounds.md for when that is possible"},
  {ADAPT(heat, KEY_CHOICE), .fallback = "together", .choices = {"together", "separate"},
   .meaning = "whether heat conduction is switched with viscosity or by its own indicator"},
  {ADAPT(reference_density, KEY_NUMBER), ABOVE(0),
   .meaning = "the scale of density, or of height, in a system's indicators; by default from the initial data"},
  {ADAPT(reference_speed, KEY_NUMBER), ABOVE(0),
   .meaning = "their scale of speed; by default from the initial data"},
  {ADAPT(reference_length, KEY_NUMBER), ABOVE(0),
   .meaning = "their scale of length; by default from the domain"},
  {ADAPT(mesh, KEY_CHOICE), .fallback = "none", .choices = {"none", "maximum", "bulk"},
   .meaning = "the rule that chooses the cells to refine and to coarsen"},
  {ADAPT(levels, KEY_INTEGER), .fallback = "3", AT_LEAST(0), AT_MOST(20),
   .meaning = "the finest level that marking makes; at most 18 in 3D"},
  {ADAPT(mesh_balance, KEY_NUMBER), .fallback = "0.1", ABOVE(0),
   .meaning = "the error that bulk lets coarser cells add, as a share of that of the finest level"},
  {ADAPT(mesh_tol, KEY_NUMBER), .fallback = "0.5", ABOVE(0), AT_MOST(1),
   .meaning = "maximum refines at or above this share of the largest E_D rate"},
  {ADAPT(mesh_tol_coarsen, KEY_NUMBER), .fallback = "1e-3", AT_LEAST(0), BELOW(1),
   .meaning = "maximum coarsens below this share of the largest rate; "
              "if it or mesh_fraction is given, "
              "bulk coarsens the families with the smallest rates that carry this share of E_D"},
  {ADAPT(mesh_fraction, KEY_NUMBER), .fallback = "0.9", ABOVE(0), AT_MOST(1),
   .meaning = "if it or mesh_tol_coarsen is given, "
              "bulk refines the cells that carry this share of E_D, "
              "among those that can be refined"},
  {ADAPT(mesh_every, KEY_INTEGER), .fallback = "20", AT_LEAST(1),
   .meaning = "steps between changes of the mesh; unless it is given, fewer of the long steps of paired and implicit"},

  {OUTPUT(history_every, KEY_INTEGER), .fallback = "1", AT_LEAST(1),
   .meaning = "estimates per row of history.nc; steps, unless adapt.every is given"},
  {OUTPUT(frame_interval, KEY_NUMBER), ABOVE(0),
   .meaning = "dyma-run also writes frame-0000.nc onwards, at the multiples of this time"},
  {OUTPUT(probes, KEY_POINTS),
   .meaning = "the points at which history.nc records the solution: "
              "x1, x2, ... in 1D, (x1, y1), (x2, y2), ... in 2D, and likewise in 3D"},
  {OUTPUT(forces, KEY_TEXT),
   .meaning = "the boundary on which the force is recorded, or several between commas"},
  {OUTPUT(reference_size, KEY_NUMBER), .fallback = "1", ABOVE(0),
   .meaning = "the length in the coefficients drag, lift and moment, such as a chord or a diameter; in 3D an area, whose root is the length in the moment"},
  {OUTPUT(moment_centre, KEY_VECTOR),
   .meaning = "the point about which the moment is taken; by default an aerofoil's quarter chord, "
              "the centre of a cylinder or a sphere, and else the origin"},
  {OUTPUT(average_from, KEY_NUMBER), AT_LEAST(0),
   .meaning = "the time from which each quantity's mean and fluctuation are kept"},
};
// clang-format on

void key_table_start(KeyTable *table) {
  table->count = sizeof KEYS / sizeof *KEYS;
  for (int k = 0; k < table->count; k++) {
    table->key[k] = KEYS[k];
    table->key[k].row = k;
  }
}
