/* The estimate of the diffusion's largest eigenvalue, against power iteration on the operator. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "forest/forest.h"
#include "mesh/connect.h"
#include "scheme/viscous_terms.h"
#include "support/from_file.h"
#include "support/trial.h"
#include "time/cfl.h"

typedef enum { JITTERED, SKEWED, CURVED, HANGING, SIMPLICES, KINDS } Kind;

static uint64_t seed;

static double dice(double low, double high) { return uniform(&seed, low, high); }

static int one_of(int count) { return (int)dice(0, count); }

/* The mesh that the next trial gets: a lattice in the unit cube, with its points moved. */
static struct {
  int cells[MAX_DIM];
  double jitter, stretch[MAX_DIM], shear, bend;
} plan;

static Point mapped(int dim, Extent box, Point at) {
  (void)box;
  const Point from = at;
  for (int d = 0; d < dim; d++) {
    const double next = dim > 1 ? from.x[(d + 1) % dim] : 0;
    at.x[d] = plan.stretch[d] * (from.x[d] + plan.bend * sin(3 * next + d));
  }
  if (dim > 1) at.x[0] += plan.shear * at.x[1];
  return at;
}

static void jitter(Mesh *mesh) {
  for (int v = 0; v < mesh->vertex_count; v++)
    for (int d = 0; d < mesh->dim; d++)
      mesh->vertex[v].x[d] += dice(-1, 1) * plan.jitter / plan.cells[d];
}

/* Kuhn's simplices: a path along the edges of each cell, for each order of the axes. */
static Mesh *simplices_of(const Mesh *lattice) {
  static const int order[][MAX_DIM] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                       {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};
  const int dim = lattice->dim, each = dim == 2 ? 2 : 6;
  char *text = NULL;
  size_t size = 0;
  FILE *file = open_memstream(&text, &size);
  fprintf(file, "NDIME= %d\nNELEM= %d\n", dim, each * lattice->cell_count);
  for (int k = 0; k < each * lattice->cell_count; k++) {
    fprintf(file, "%d %d", dim == 2 ? 5 : 10, lattice->cell[k / each].vertex[0]);
    for (int d = 0, corner = 0; d < dim; d++) {
      corner |= 1 << order[k % each][d];
      fprintf(file, " %d", lattice->cell[k / each].vertex[corner]);
    }
    fputc('\n', file);
  }
  fprintf(file, "NPOIN= %d\n", lattice->vertex_count);
  for (int v = 0; v < lattice->vertex_count; v++)
    for (int d = 0; d < dim; d++)
      fprintf(file, "%.17g%c", lattice->vertex[v].x[d], d + 1 < dim ? ' ' : '\n');
  fputs("NMARK= 0\n", file);
  fclose(file);
  Error error;
  Mesh *mesh = mesh_of_bytes("", text, size, &error);
  free(text);
  return mesh;
}

static Mesh *partly_refined(Mesh *mesh) {
  Error error;
  Flag *flags = POOL_TAKE(&mesh->pool, Flag, mesh->cell_count);
  for (int c = 0; c < mesh->cell_count; c++) flags[c] = one_of(3) == 0 ? REFINE : KEEP;
  return mesh_adapt(mesh, flags, &error);
}

/* A draw that inverts a cell is repeated, less boldly. */
static Mesh *distort(Mesh *lattice, int kind) {
  for (Error error;;) {
    Mesh *mesh = mesh_copy(lattice, &error), *made = NULL;
    jitter(mesh);
    move_points(mesh, mapped, plan.bend > 0 && mesh->dim > 1);
    if (mesh_connect(mesh, &error))
      made = kind == SIMPLICES && mesh->dim > 1 ? simplices_of(mesh)
             : kind == HANGING                  ? partly_refined(mesh)
                                                : mesh_copy(mesh, &error);
    mesh_destroy(mesh);
    plan.jitter *= 0.9;
    plan.bend *= 0.9;
    if (!made) continue;
    mesh_destroy(lattice);
    return made;
  }
}

static Trial random_trial(int dim, int degree, Kind kind, bool is_gas) {
  static const char *const domain[] = {"", "mesh.y=0,1", "mesh.y=0,1 mesh.z=0,1"};
  static const int widest[][KINDS] = {{8, 8, 8, 8, 8}, {4, 4, 4, 3, 3}, {3, 2, 2, 2, 1}};
  plan.jitter = dice(0, kind == JITTERED ? 0.45 : 0.25);
  plan.shear = kind == SKEWED ? dice(-3, 3) : dice(-0.3, 0.3);
  plan.bend = kind == CURVED || kind == HANGING ? dice(0.05, 0.3) : 0;
  char cells[32] = "";
  for (int d = 0; d < dim; d++) {
    plan.cells[d] = 1 + one_of(widest[dim - 1][kind]);
    plan.stretch[d] = one_of(4) == 0 ? exp(dice(-5, 0)) : dice(0.5, 1);
    snprintf(&cells[strlen(cells)], 8, "%s%d", d ? "," : "", plan.cells[d]);
  }
  const bool is_held = one_of(3) > 0;
  const char *model = is_gas ? "model.equations=isothermal initial.density=1"
                             : "model.equations=burgers initial.u=0";
  const char *boundary = !is_held ? "outflow" : is_gas ? "wall" : "dirichlet";
  return trial_reshaped(distort, kind,
                        "%s model.viscosity=1 adapt.model=full boundary.type=%s mesh.x=0,1 %s "
                        "mesh.cells=%s scheme.degree=%d",
                        model, boundary, domain[dim - 1], cells, degree);
}

static double mass_product(const State *state, const Vec *a, const Vec *b) {
  const int nodes = state->space->nodes, fields = state->physics.fields;
  double sum = 0;
  for (int block = 0; block < state->space->batches * fields; block++) {
    Vec product[MAX_NODES];
    for (int k = 0; k < nodes; k++) product[k] = a[block * nodes + k] * b[block * nodes + k];
    sum += lanes_sum(space_integral(state->space, block / fields, product));
  }
  return sum;
}

/* Rayleigh's quotient rises towards the eigenvalue. The boundary data is 0, the density 1. */
static double largest_eigenvalue(Scheme *scheme, int iterations) {
  const State *state = scheme->state;
  const size_t size = state_nodal_size(state);
  Arena arena = scheme->arena;
  Vec *p = arena_take(&arena, size), *image = arena_take(&arena, size);
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int k = 0; k < state_cell_width(state); k++)
      set_cell_entry(state->space, p, state_cell_width(state), cell, k, dice(-1, 1));
  double quotient = 0;
  for (int k = 0; k < iterations; k++) {
    memset(image, 0, size * sizeof(Vec));
    add_viscous_terms(scheme, p, -1, image, NULL);
    quotient = mass_product(state, p, image) / mass_product(state, p, p);
    const double norm = sqrt(mass_product(state, image, image));
    for (size_t i = 0; i < size; i++) p[i] = image[i] / norm;
  }
  return quotient;
}

static double estimate_over_truth(const Trial *trial) {
  enum { ITERATIONS = 150 };
  Scheme *scheme = loop_scheme(trial->loop);
  scheme_select_model(scheme, trial->state->model);
  return diffusion_rate(scheme, scheme->arena, trial->state->u, NULL) /
         largest_eigenvalue(scheme, ITERATIONS);
}

/* STIFFNESS_MESHES is the number for each dimension and degree. */
TEST(the_estimate_is_at_least_the_eigenvalue_and_at_most_half_as_much_again) {
  const char *wanted = getenv("STIFFNESS_MESHES");
  const long meshes = wanted ? strtol(wanted, NULL, 10) : check_skips_full_size() ? 1 : 2 * KINDS;
  for (int dim = 1; dim <= MAX_DIM; dim++)
    for (int degree = 1; degree <= MAX_DEGREE; degree++) {
      double least = HUGE_VAL, most = 0;
      for (int k = 0; k < meshes; k++) {
        seed = 1000003U * (uint64_t)k + 101 * dim + degree;
        dice(0, 1);
        const Kind kind = (k + degree) % KINDS;
        Trial trial = random_trial(dim, degree, kind, k % 2);
        const double ratio = estimate_over_truth(&trial);
        CHECK(ratio >= 1 - 1e-12 && ratio <= 1.5, "%dD, degree %d, mesh %d: %g", dim, degree, k,
              ratio);
        least = smaller(least, ratio);
        most = larger(most, ratio);
        trial_end(&trial);
      }
      if (wanted) printf("# %dD, degree %d: from %.3f to %.3f\n", dim, degree, least, most);
    }
}
