#include "check/footprint.h"

#include <stdio.h>

#include "analysis/averaging.h"
#include "base/memory.h"
#include "equations/systems.h"
#include "forest/forest.h"

/* Of one field, in the cells or on the faces. With this, an int counts the vectors of any array. */
enum { MAX_NODES_PER_RANK = 400000000 };

/* In bytes, fitted to the peak memory of the tools with the full model in every cell. */
typedef struct {
  double per_cell;
  double per_face; /* of which a cell has as many as dimensions */
  double per_unknown, per_face_unknown;
  double per_skewed_point; /* of a side: the metrics, unless the cells are parallelograms */
  double reserved;         /* over those that are touched */
} Rates;

static const Rates RATES[] = {[WORK_MESH] = {.per_face = 130, .reserved = 1.2},
                              [WORK_STATE] = {.per_face = 260,
                                              .per_unknown = 24,
                                              .per_face_unknown = 28,
                                              .per_skewed_point = 112,
                                              .reserved = 2},
                              [WORK_SOLVER] = {.per_cell = 190,
                                               .per_face = 430,
                                               .per_unknown = 104,
                                               .per_face_unknown = 56,
                                               .per_skewed_point = 112,
                                               .reserved = 1.5}};

static double nodes_per_cell(Footprint footprint) {
  return pow(footprint.settings->scheme.degree + 1, footprint.dim);
}

static double bytes_per_cell(Footprint footprint, Work work, int fields) {
  const Rates *rates = &RATES[work];
  const Case *settings = footprint.settings;
  const double nodes = nodes_per_cell(footprint), points = nodes / (settings->scheme.degree + 1);
  const bool skewed =
      footprint.dim > 1 && settings->mesh.shape != SHAPE_BOX && settings->mesh.shape != SHAPE_STEP;
  return rates->per_cell +
         footprint.dim * (rates->per_face + rates->per_face_unknown * points * fields) +
         nodes * rates->per_unknown * fields +
         (skewed
              ? (footprint.dim == MAX_DIM ? 3 * points + nodes : points) * rates->per_skewed_point
              : 0);
}

/* A change of mesh holds the averages three times: old, new, and in the migration buffer. */
static double bytes_of_averages(Footprint footprint, const Equations *equations) {
  const Work work = footprint.job.work;
  if (work == WORK_MESH || !case_asks_for_averages(footprint.settings)) return 0;
  const bool moves =
      work == WORK_SOLVER && (footprint.job.ranks || footprint.settings->adapt.mesh != REFINE_NONE);
  Quantity quantity[MAX_QUANTITIES];
  return (moves ? 3 : 1) * nodes_per_cell(footprint) * STATISTIC_COUNT *
         list_quantities(equations, quantity) * sizeof(double);
}

static double most_cells_per_rank(int dim, int degree) {
  return fmin(MAX_MESH_CELLS,
              floor(MAX_NODES_PER_RANK / pow(degree + 1, dim) / fmax(1, dim / (degree + 1.0))));
}

bool footprint_check_share(const Mesh *mesh, int degree, Error *error) {
  const double most = most_cells_per_rank(mesh->dim, degree);
  return !mesh->piece || mesh->cell_count <= most ||
         fail(error,
              "one rank would have %d cells, over the limit of %.0f at degree %d; use more ranks",
              mesh->cell_count, most, degree);
}

static bool check_counts(Footprint footprint, Error *error) {
  const int degree = footprint.settings->scheme.degree;
  const double most =
      most_cells_on(footprint.job.ranks, footprint.dim, most_cells_per_rank(footprint.dim, degree));
  if (footprint.cells > most)
    return refuse(error, "%.0f cells are over the limit of %.0f at degree %d; use fewer%s",
                  footprint.cells, most, degree, footprint.dim > 1 ? ", or more ranks" : "");
  return footprint.roots <= MAX_MESH_CELLS ||
         refuse(error, "%.0f unrefined cells are over the limit of %d; use fewer, and refine them",
                footprint.roots, MAX_MESH_CELLS);
}

bool footprint_check(Footprint footprint, Error *error) {
  const double cells = footprint.cells;
  const int degree = footprint.settings->scheme.degree;
  const Ranks *ranks = footprint.job.ranks;
  if (!check_counts(footprint, error)) return false;
  const System *system = system_named(footprint.settings->model.equations, error);
  if (!system) return false;
  const int fields = field_count(system->equations, footprint.dim);
  double bytes = cells * bytes_per_cell(footprint, footprint.job.work, fields);
  bytes += cells * bytes_of_averages(footprint, system->equations);
  if (ranks)
    bytes = bytes / ranks->count + footprint.roots * bytes_per_cell(footprint, WORK_MESH, fields);
  const Need need = {.touched = bytes,
                     .reserved = bytes * RATES[footprint.job.work].reserved,
                     .includes_held = footprint.includes_held,
                     .others = ranks ? ranks->on_machine - 1 : 0};
  char what[sizeof "each rank's share of 10000000000000 cells of degree 10"];
  snprintf(what, sizeof what, "%s%.0f cells of degree %d", ranks ? "each rank's share of " : "",
           cells, degree);
  return memory_check(need, what, "use fewer cells or levels, or a lower degree", error);
}
