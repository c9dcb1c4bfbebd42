/* Refinement and coarsening, on roots of every kind. */
#include <p4est_extended.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "forest/forest.h"
#include "forest/leaves.h"
#include "mesh/connect.h"
#include "mesh/map.h"
#include "support/trial.h"

typedef struct {
  const char *words;
  Bend bend;
  bool curved;
} Roots;

#define BOX "mesh.shape=box mesh.x=-1,2 mesh.y=0,1 "
#define INTERVAL "mesh.shape=interval mesh.x=-1,2 "
static const double AREA = 3;
static const Roots ROOTS[] = {{INTERVAL "mesh.cells=5", BENT, false},
                              {INTERVAL "mesh.cells=1 mesh.periodic=x", STRAIGHT, false},
                              {BOX "mesh.cells=3,2", STRAIGHT, false},
                              {BOX "mesh.cells=1,2 mesh.periodic=x,y", BENT, false},
                              {BOX "mesh.cells=4,3 mesh.periodic=x", BENT, false},
                              {BOX "mesh.cells=4,3", BENT, true},
                              {BOX "mesh.cells=3,3 mesh.periodic=x,y", BENT, true}};
enum { ROOT_KINDS = sizeof ROOTS / sizeof *ROOTS };

static Mesh *sure(Mesh *mesh, const Error *error) {
  if (!CHECK(mesh, "%s", error->message)) abort();
  return mesh;
}

/* Leaves the sides of the box where they are. */
static Point warped(const Mesh *mesh, int cell, Point reference) {
  const Point at = mesh_map(mesh, cell, reference).at;
  const double shift = 0.03 * sin(M_PI * (at.x[0] + 1) / 3) * sin(M_PI * at.x[1]);
  return (Point){{at.x[0] + shift, at.x[1] - shift}};
}

static void curve_cells(Mesh *mesh) {
  enum { MIDDLES = 5 };
  mesh->bulge = POOL_TAKE(&mesh->pool, Point, mesh->cell_count * MIDDLES);
  for (int c = 0; c < mesh->cell_count; c++) {
    Point middle[MIDDLES];
    for (int k = 0; k < MIDDLES; k++) middle[k] = warped(mesh, c, middle_point(2, k));
    mesh_curve_cell(mesh, c, middle);
  }
}

static Mesh *make_roots(Roots roots) {
  Trial trial = trial_start(
      roots.bend, "model.equations=burgers initial.u=0 boundary.type=dirichlet %s", roots.words);
  Error error;
  Mesh *mesh = sure(mesh_refine_uniformly(trial.state->mesh, 0, NULL, &error), &error);
  trial_end(&trial);
  if (roots.curved) curve_cells(mesh);
  return mesh;
}

static Flag *random_flags(const Mesh *mesh, uint64_t *seed, double refined, double coarsened) {
  Flag *flags = calloc(mesh->cell_count, sizeof *flags);
  for (int c = 0; c < mesh->cell_count; c++) {
    const double draw = uniform(seed, 0, 1);
    if (draw < refined + coarsened) flags[c] = draw < refined ? REFINE : COARSEN;
  }
  return flags;
}

/* Takes over the old mesh and the flags. */
static Mesh *adapted(Mesh *old, Flag *flags) {
  Error error;
  Mesh *mesh = sure(mesh_adapt(old, flags, &error), &error);
  mesh_destroy(old);
  free(flags);
  return mesh;
}

static Mesh *shaken(Mesh *mesh, uint64_t *seed, int rounds) {
  while (rounds-- > 0) mesh = adapted(mesh, random_flags(mesh, seed, 0.12, 0.8));
  return mesh;
}

/* J is cubic in each coordinate, so two Gauss points are exact. */
static double area(const Mesh *mesh) {
  double sum = 0;
  for (int c = 0; c < mesh->cell_count; c++)
    for (int k = 0; k < mesh_corners(mesh); k++) {
      const Point point = {{(k & 1 ? 1 : -1) / sqrt(3), (k & 2 ? 1 : -1) / sqrt(3)}};
      sum += mesh_map(mesh, c, point).jacobian;
    }
  return sum;
}

/* Vertices less edges plus cells, of the mesh cut open where it is periodic. A periodic face has
 * one copy on each side, but there the two halves of a hanging one are one edge. */
static double euler_characteristic(const Mesh *mesh) {
  if (mesh->dim == 1) return mesh->vertex_count - mesh->cell_count;
  double edges = mesh->face_count;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    if (face->boundary != NONE) continue;
    const Point here = face_point(2, face, MINUS, ORIGIN);
    const Point there = face_point(2, face, PLUS, ORIGIN);
    if (point_distance(mesh_map(mesh, face->cell[MINUS], here).at,
                       mesh_map(mesh, face->cell[PLUS], there).at) > 0.5)
      edges += face->part == WHOLE_SIDE ? 1 : 0.5;
  }
  return mesh->vertex_count - edges + mesh->cell_count;
}

static bool balanced(const Mesh *mesh) {
  for (int f = 0; f < mesh->face_count; f++) {
    const int *cell = mesh->face[f].cell;
    if (cell[PLUS] != NONE &&
        abs(mesh_leaf(mesh, cell[MINUS]).level - mesh_leaf(mesh, cell[PLUS]).level) > 1)
      return false;
  }
  return true;
}

static bool same_bytes(const void *a, const void *b, size_t size) {
  return a && b ? memcmp(a, b, size) == 0 : a == b;
}

static bool same_mesh(const Mesh *a, const Mesh *b) {
  bool same = a->cell_count == b->cell_count && a->vertex_count == b->vertex_count &&
              a->face_count == b->face_count;
  for (int f = 0; same && f < a->face_count; f++)
    same = a->face[f].orientation == b->face[f].orientation && a->face[f].part == b->face[f].part &&
           a->face[f].boundary == b->face[f].boundary &&
           a->face[f].cell[MINUS] == b->face[f].cell[MINUS];
  return same && same_bytes(a->vertex, b->vertex, a->vertex_count * sizeof(Point)) &&
         same_bytes(a->cell, b->cell, a->cell_count * sizeof(Cell)) &&
         same_bytes(a->bulge, b->bulge, a->cell_count * sizeof(Point) * middle_count(a->dim)) &&
         same_bytes(a->leaf, b->leaf, a->cell_count * sizeof(Leaf));
}

TEST(random_changes_keep_the_area_the_balance_and_the_topology) {
  for (int kind = 0; kind < ROOT_KINDS; kind++) {
    uint64_t seed = kind;
    Mesh *mesh = make_roots(ROOTS[kind]);
    mesh = adapted(mesh, random_flags(mesh, &seed, 1, 0));
    for (int round = 0; round < 9; round++) {
      mesh = shaken(mesh, &seed, 1);
      Error error;
      CHECK(mesh_connect(mesh, &error) && (!mesh->roots || mesh_check_leaves(mesh, &error)),
            "roots %d: %s", kind, error.message);
      CHECK(fabs(area(mesh) - AREA) < 1e-12, "roots %d: area %.17g", kind, area(mesh));
      CHECK(balanced(mesh), "roots %d, round %d", kind, round);
      CHECK(euler_characteristic(mesh) == 1, "roots %d: %g", kind, euler_characteristic(mesh));
    }
    mesh_destroy(mesh);
  }
}

TEST(a_mesh_forgets_its_history_and_returns_to_its_roots) {
  for (int kind = 0; kind < ROOT_KINDS; kind++) {
    uint64_t seed = kind;
    Error error;
    Mesh *roots = make_roots(ROOTS[kind]);
    Mesh *direct = sure(mesh_refine_uniformly(roots, 2, NULL, &error), &error);
    Mesh *mesh = shaken(sure(mesh_refine_uniformly(roots, 2, NULL, &error), &error), &seed, 5);
    CHECK(!same_mesh(mesh, direct), "roots %d did not change", kind);
    for (int round = 0; round < 6; round++) {
      Flag *flags = calloc(mesh->cell_count, sizeof *flags);
      for (int c = 0; c < mesh->cell_count; c++)
        flags[c] = (Flag)((mesh_leaf(mesh, c).level < 2) - (mesh_leaf(mesh, c).level > 2));
      mesh = adapted(mesh, flags);
    }
    CHECK(same_mesh(mesh, direct), "roots %d", kind);
    for (int round = 0; round < 2; round++) mesh = adapted(mesh, random_flags(mesh, &seed, 0, 1));
    CHECK(same_mesh(mesh, roots) && !mesh->roots, "roots %d", kind);
    mesh_destroy(mesh);
    mesh_destroy(direct);
    mesh_destroy(roots);
  }
}

static int all_flagged_to_coarsen(p4est_t *forest, p4est_topidx_t tree, p4est_quadrant_t **family) {
  (void)forest, (void)tree;
  bool all = true;
  for (int k = 0; k < P4EST_CHILDREN; k++) all = all && family[k]->p.user_int == COARSEN;
  return all;
}

static int flagged_to_refine(p4est_t *forest, p4est_topidx_t tree, p4est_quadrant_t *quadrant) {
  (void)forest, (void)tree;
  return quadrant->p.user_int == REFINE;
}

static void clear_flag(p4est_t *forest, p4est_topidx_t tree, p4est_quadrant_t *quadrant) {
  (void)forest, (void)tree;
  quadrant->p.user_int = KEEP;
}

/* The quadrant of a cell, on the same roots; NULL if it has another level. */
static p4est_quadrant_t *quadrant_of(p4est_t *forest, const Mesh *mesh, int cell) {
  p4est_tree_t *tree = p4est_tree_array_index(forest->trees, mesh_leaf(mesh, cell).root);
  const size_t index = cell - tree->quadrants_offset;
  if (index >= tree->quadrants.elem_count) return NULL;
  p4est_quadrant_t *quadrant = p4est_quadrant_array_index(&tree->quadrants, index);
  return quadrant->level == mesh_leaf(mesh, cell).level ? quadrant : NULL;
}

TEST(the_leaves_are_those_of_p4est_refine_coarsen_and_balance) {
  uint64_t seed = 1;
  Mesh *mesh = make_roots((Roots){BOX "mesh.cells=2,2 mesh.periodic=x", STRAIGHT, false});
  mesh = adapted(mesh, random_flags(mesh, &seed, 1, 0));
  Error error;
  REQUIRE(ranks_start(&error), "%s", error.message);
  sc_set_log_defaults(stderr, NULL, SC_LP_SILENT);
  p4est_connectivity_t *brick = p4est_connectivity_new_brick(2, 2, true, false);
  p4est_t *forest = p4est_new_ext(sc_MPI_COMM_SELF, brick, 0, 1, true, 0, NULL, NULL);
  for (int round = 0; round < 14; round++) {
    Flag *flags = random_flags(mesh, &seed, 0.08, 0.85);
    for (int c = 0; c < mesh->cell_count; c++) {
      p4est_quadrant_t *quadrant = quadrant_of(forest, mesh, c);
      if (!CHECK(quadrant, "round %d, cell %d", round, c)) break;
      quadrant->p.user_int = flags[c];
    }
    p4est_coarsen(forest, false, all_flagged_to_coarsen, clear_flag);
    p4est_refine(forest, false, flagged_to_refine, clear_flag);
    p4est_balance(forest, P4EST_CONNECT_FACE, clear_flag);
    mesh = adapted(mesh, flags);
  }
  p4est_destroy(forest);
  p4est_connectivity_destroy(brick);
  mesh_destroy(mesh);
}

/* Near the origin, a cell's coordinates are much finer than the rounding of its root's. */
TEST(parallelograms_stay_affine_down_to_the_last_level) {
  Mesh *mesh = make_roots((Roots){BOX "mesh.cells=2,1", STRAIGHT, false});
  for (int v = 0; v < mesh->vertex_count; v++) {
    const double x = mesh->vertex[v].x[0], y = mesh->vertex[v].x[1] - 0.3;
    mesh->vertex[v] = (Point){{0.7 * x + 0.1 * y, 0.9 * y - 0.2 * x}};
  }
  int finest = 0;
  for (int round = 0; round < MAX_LEVEL + 2; round++) {
    Flag *flags = calloc(mesh->cell_count, sizeof *flags);
    for (int c = 0; c < mesh->cell_count; c++) {
      CHECK(mesh_cell_is_affine(mesh, c), "cell %d of level %d", c, mesh_leaf(mesh, c).level);
      const Mapped map = mesh_map(mesh, c, (Point){{0, 0}});
      if (point_length(map.at) < 2 * point_length(map.tangent[0])) flags[c] = REFINE;
      if (mesh_leaf(mesh, c).level > finest) finest = mesh_leaf(mesh, c).level;
    }
    mesh = adapted(mesh, flags);
  }
  Error error;
  CHECK(finest == MAX_LEVEL, "level %d", finest);
  CHECK(mesh_connect(mesh, &error) && mesh_check_leaves(mesh, &error), "%s", error.message);
  mesh_destroy(mesh);
}

TEST(too_many_cells_or_levels_are_refused) {
  Mesh *mesh = make_roots((Roots){BOX "mesh.cells=3,2", STRAIGHT, false});
  Error error;
  CHECK(!mesh_refine_uniformly(mesh, 12, NULL, &error) && strstr(error.message, "limit"),
        "6 * 4^12");
  CHECK(!mesh_refine_uniformly(mesh, 40, NULL, &error) && error.status == STATUS_BAD_INPUT,
        "40 levels");
  mesh_destroy(mesh);
}

TEST(any_changed_leaf_is_refused) {
  for (int kind = 0; kind < ROOT_KINDS; kind++) {
    uint64_t seed = kind;
    Mesh *mesh = make_roots(ROOTS[kind]);
    mesh = adapted(mesh, random_flags(mesh, &seed, 1, 0));
    mesh = adapted(mesh, random_flags(mesh, &seed, 0.3, 0));
    Error error;
    for (int c = 0; c < mesh->cell_count; c++) {
      Leaf *leaf = &mesh->leaf[c];
      int *const members[] = {&leaf->root, &leaf->level, &leaf->position[0], &leaf->position[1]};
      for (int k = 0; k < 8; k++) {
        const int change = k % 2 ? 1 : -1;
        *members[k / 2] += change;
        CHECK(!mesh_check_leaves(mesh, &error), "roots %d, cell %d, change %d", kind, c, k);
        *members[k / 2] -= change;
      }
    }
    mesh->vertex[mesh->vertex_count - 1].x[0] += 1e-9;
    CHECK(!mesh_check_leaves(mesh, &error), "roots %d with a moved vertex", kind);
    mesh_destroy(mesh);
  }
}

TEST(unbalanced_leaves_are_refused) {
  Mesh *mesh = make_roots((Roots){INTERVAL "mesh.cells=2", STRAIGHT, false});
  Error error;
  Mesh *fine = sure(mesh_refine_uniformly(mesh, 1, NULL, &error), &error);
  const Leaf leaves[] = {{0, 1, {0}}, {0, 2, {2}}, {0, 2, {3}}, {1, 0, {0}}};
  memcpy(fine->leaf, leaves, sizeof leaves);
  CHECK(!mesh_check_leaves(fine, &error) && strstr(error.message, "one level apart"),
        "levels 2, 0");
  mesh_destroy(fine);
  mesh_destroy(mesh);
}
