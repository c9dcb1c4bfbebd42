/* Burgers' equation in 1D, by the Cole-Hopf transformation. With U an antiderivative of the
 * initial data u₀, continued over the whole line,
 *
 *     u(x, t) = ∫ u₀(y) exp(-G/2ε) dy / ∫ exp(-G/2ε) dy,     G = U(y) + (x - y)²/2t.
 *
 * u₀ and U are tabulated once, on Gauss panels over one period. */
#include "exact/solutions.h"

#include "dg/data.h"
#include "mesh/map.h"

enum {
  PANEL_POINTS = 8,
  LEAST_PANELS = 16,
  CELLS_PER_PANEL = 16, /* at most, so that no feature that the mesh resolves is overlooked */
  MOST_PANELS = 1 << 19
};

/* A term whose exponent lies this far below the largest is lost in rounding. */
static const double NEGLIGIBLE = 37;
/* Of a panel: its width times the change of the exponent's slope, which keeps it within two
 * standard deviations of the weight; and the error in the exponent from a jump or a kink. */
static const double MOST_BEND = 4, MOST_ERROR = 1e-10;
/* Of the period. */
static const double NARROWEST = 1e-13;
/* Of the amplitude: boundary data below this is zero, such as sin(pi). */
static const double ROUNDING = 1e-12;

typedef struct {
  double y, weight, u, antiderivative;
} Node;

typedef struct {
  const State *state;
  double time, epsilon;
  bool odd;             /* continue u₀ as an odd function about both ends, not periodically */
  double start, period; /* which for an odd function is twice the domain */
  double total;         /* of u₀ over the panels so far; in the end, over a period */
  double least, most;   /* of u₀ */
  Rule rule;
  int count;
  Node *node; /* ascending */
} ColeHopf;

static bool continued(const ColeHopf *table, double y, double *u, Error *error) {
  double offset = y - table->start;
  offset -= table->period * floor(offset / table->period);
  const bool mirror = table->odd && offset > table->period / 2;
  const Point at = {{table->start + (mirror ? table->period - offset : offset), 0}};
  double fields[MAX_FIELDS];
  if (!initial_fields(table->state, at, fields, error)) return false;
  *u = mirror ? -fields[0] : fields[0];
  return true;
}

/* The polynomial through a panel's values, at a point of [-1, 1]. */
static double interpolate(const Rule *rule, const double *u, double x) {
  double sum = 0;
  for (int i = 0; i < PANEL_POINTS; i++) {
    double term = u[i];
    for (int k = 0; k < PANEL_POINTS; k++)
      if (k != i) term *= (x - rule->node[k]) / (rule->node[i] - rule->node[k]);
    sum += term;
  }
  return sum;
}

/* That polynomial's integral from -1 to x. */
static double integrate(const Rule *rule, const double *u, double x) {
  const double half = (x + 1) / 2;
  double sum = 0;
  for (int i = 0; i < PANEL_POINTS; i++)
    sum += half * rule->weight[i] * interpolate(rule, u, half * (rule->node[i] + 1) - 1);
  return sum;
}

/* `u` holds u₀ at the nodes, and then just outside each end, where a jump might hide. */
static bool is_resolved(const ColeHopf *table, double width, const double *u) {
  double least = u[0], most = u[0];
  for (int i = 0; i < PANEL_POINTS + 2; i++) {
    least = fmin(least, u[i]);
    most = fmax(most, u[i]);
  }
  const double misfit = fabs(interpolate(&table->rule, u, -1) - u[PANEL_POINTS]) +
                        fabs(interpolate(&table->rule, u, 1) - u[PANEL_POINTS + 1]);
  const double scale = width / (2 * table->epsilon);
  return table->time == 0 || (scale * (most - least + width / table->time) <= MOST_BEND &&
                              scale * misfit <= MOST_ERROR);
}

static bool add_panels(ColeHopf *table, double low, double high, Error *error) {
  const Rule *rule = &table->rule;
  const double middle = (low + high) / 2, half = (high - low) / 2;
  const double narrowest = NARROWEST * table->period, outside = narrowest / 16;
  double u[PANEL_POINTS + 2];
  for (int i = 0; i < PANEL_POINTS; i++)
    if (!continued(table, middle + half * rule->node[i], &u[i], error)) return false;
  if (!continued(table, low - outside, &u[PANEL_POINTS], error) ||
      !continued(table, high + outside, &u[PANEL_POINTS + 1], error))
    return false;
  if (half > narrowest && !is_resolved(table, 2 * half, u))
    return add_panels(table, low, middle, error) && add_panels(table, middle, high, error);

  if (table->count == MOST_PANELS * PANEL_POINTS)
    return refuse(error, "its integral is too fine to tabulate; use a larger viscosity, a later "
                         "time or smoother initial data");
  for (int i = 0; i < PANEL_POINTS; i++) {
    table->node[table->count++] =
        (Node){.y = middle + half * rule->node[i],
               .weight = half * rule->weight[i],
               .u = u[i],
               .antiderivative = table->total + half * integrate(rule, u, rule->node[i])};
    table->least = fmin(table->least, u[i]);
    table->most = fmax(table->most, u[i]);
  }
  table->total += half * integrate(rule, u, 1);
  return true;
}

static int first_node_from(const ColeHopf *table, double y) {
  int low = 0, high = table->count;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (table->node[middle].y < y)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The two integrals, both times exp(lowest), where `lowest` is the least G/2ε so far. */
typedef struct {
  double lowest, weight, moment;
} Integrals;

/* G/2ε within one period. */
typedef struct {
  double x, rise, spread, scale;
} Exponent;

static double exponent_at(Exponent exponent, const Node *node) {
  const double distance = exponent.x - node->y;
  return exponent.scale *
         (node->antiderivative + exponent.rise + exponent.spread * distance * distance);
}

/* Adds the nodes between `low` and `high` of the period that lies `turn` periods on. */
static void add_period(const ColeHopf *table, double x, double turn, double low, double high,
                       Integrals *sum) {
  const double shift = turn * table->period;
  const Exponent exponent = {.x = x - shift,
                             .rise = turn * table->total,
                             .spread = 1 / (2 * table->time),
                             .scale = 1 / (2 * table->epsilon)};
  const Node *first = table->node + first_node_from(table, low - shift);
  const Node *end = table->node + first_node_from(table, high - shift);
  double lowest = sum->lowest;
  for (const Node *node = first; node < end; node++)
    lowest = exponent_at(exponent, node) < lowest ? exponent_at(exponent, node) : lowest;
  if (lowest < sum->lowest) {
    const double factor = exp(lowest - sum->lowest);
    *sum = (Integrals){lowest, factor * sum->weight, factor * sum->moment};
  }
  for (const Node *node = first; node < end; node++) {
    if (exponent_at(exponent, node) > lowest + NEGLIGIBLE) continue;
    const double weight = node->weight * exp(lowest - exponent_at(exponent, node));
    sum->weight += weight;
    sum->moment += weight * node->u;
  }
}

static bool cole_hopf_at(void *context, Point at, double *fields, Error *error) {
  const ColeHopf *table = context;
  const double x = at.x[0], t = table->time;
  if (t == 0) return initial_fields(table->state, at, fields, error);
  /* Beyond the feet of the characteristics, G grows at least as (distance)²/2t. */
  const double reach = sqrt(4 * table->epsilon * t * NEGLIGIBLE);
  const double low = x - t * table->most - reach, high = x - t * table->least + reach;
  Integrals sum = {.lowest = HUGE_VAL};
  for (long turn = lround(floor((low - table->start) / table->period));
       table->start + (double)turn * table->period < high; turn++)
    add_period(table, x, (double)turn, low, high, &sum);
  fields[0] = sum.moment / sum.weight;
  return true;
}

static bool has_zero_ends(const ColeHopf *table, Error *error) {
  const State *state = table->state;
  const Mesh *mesh = state->mesh;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    const int boundary = face->boundary;
    if (boundary == NONE) continue;
    const Point at = mesh->vertex[mesh->cell[face->cell[MINUS]].vertex[face->side[MINUS]]];
    const BoundaryKeys *keys = boundary_keys(state, boundary, error);
    double u[MAX_FIELDS];
    if (!keys || !boundary_fields(state, keys, at, 0, u, error)) return false;
    if (keys->type != BOUNDARY_DIRICHLET || formulas_use(&keys->values, ON_TIME) ||
        fabs(u[0]) > ROUNDING * table->most)
      return refuse(error,
                    "it needs a periodic mesh, or type = dirichlet with u = 0, but the boundary "
                    "'%s' has other data",
                    mesh->boundary_name[boundary]);
  }
  return true;
}

/* Whatever its name is. */
static bool is_burgers_in_1d(const Physics *physics) {
  return physics->dim == 1 && physics->is_quadratic && physics->curvature[0] == 1 &&
         physics->equations->speeds(physics, 1, (Fields){0}, axis(0)).fastest[0] == 0;
}

bool exact_cole_hopf(Exact *exact, const State *state, double time, Pool *pool, Error *error) {
  const Physics *physics = &state->physics;
  if (!is_burgers_in_1d(physics))
    return refuse(error, "it needs burgers in 1D, not %s in %dD", physics->equations->name,
                  physics->dim);
  if (!(physics->epsilon > 0)) return refuse(error, "it needs model.viscosity > 0");
  ColeHopf *table = POOL_TAKE(pool, ColeHopf, 1);
  Node *nodes = POOL_TAKE(pool, Node, MOST_PANELS * PANEL_POINTS);
  if (!pool_check(pool, error)) return false;
  const Extent extent = mesh_extent(state->mesh);
  const bool odd = !state->settings->mesh.periodic.direction[0];
  *table = (ColeHopf){.state = state,
                      .time = time,
                      .epsilon = physics->epsilon,
                      .odd = odd,
                      .start = extent.low.x[0],
                      .period = (odd ? 2 : 1) * (extent.high.x[0] - extent.low.x[0]),
                      .least = HUGE_VAL,
                      .most = -HUGE_VAL,
                      .rule = gauss_rule(PANEL_POINTS),
                      .node = nodes};
  const int panels = (odd ? 2 : 1) * (LEAST_PANELS + state->mesh->cell_count / CELLS_PER_PANEL);
  for (int k = 0; k < panels; k++)
    if (!add_panels(table, table->start + table->period * k / panels,
                    table->start + table->period * (k + 1) / panels, error))
      return false;
  *exact = (Exact){cole_hopf_at, table};
  return has_zero_ends(table, error);
}
