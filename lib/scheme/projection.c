#include "scheme/projection.h"

#include "dg/range.h"
#include "equations/quantities.h"
#include "limit/limiter.h"
#include "mesh/map.h"
#include "space/nodal_maps.h"

/* Points per direction beyond the nodes, so that the quadrature's error is far below the
 * projection's; and those of the rule in a part of a cell. */
enum { EXTRA_POINTS = 2, POINTS_IN_A_PART = 4, MOST_POINTS = MAX_N + EXTRA_POINTS };
enum { MOST_SAMPLES = MOST_POINTS * MOST_POINTS * MOST_POINTS };

/* A box is probed at its centre, and so close to its corners that hardly a jump can pass between.
 * One that runs along its side is then not taken for a jump inside. */
static const double NEAR_CORNER = 1 - 1e-6;

/* A field is rough in a box if a probe is off the polynomial through the rule's points by both of
 * these shares: of its range there, and of its largest size anywhere. */
static const double ROUGH_IN_RANGE = 0.02, ROUGH_IN_SIZE = 1e-6;

typedef struct {
  Rule rule;
  /* The points' Lagrange polynomials at the low end, at the high end and in the middle. */
  double at_probe[3][MOST_POINTS];
} Sampling;

typedef struct {
  State *state;
  FieldsAt *fields_at;
  void *context;
  Sampling of_cell, of_part;
  double size[MAX_FIELDS];
  Range range; /* of the first field */
} Projection;

/* A part of the reference cell. */
typedef struct {
  Point centre, radius;
} Box;

static const Box WHOLE_CELL = {.radius = {{1, 1, 1}}};

typedef struct {
  int count;
  Point reference[MOST_SAMPLES];
  double jacobian[MOST_SAMPLES];
  double value[MOST_SAMPLES][MAX_FIELDS];
  double roughness[MAX_FIELDS]; /* how far a probe is off, or 0 if that is little of the range */
} Samples;

static Sampling sampling_of(int points) {
  const double probe[] = {-NEAR_CORNER, NEAR_CORNER, 0};
  Sampling sampling = {.rule = gauss_rule(points)};
  for (int p = 0; p < 3; p++)
    for (int k = 0; k < points; k++)
      sampling.at_probe[p][k] = rule_lagrange(&sampling.rule, k, probe[p]).value;
  return sampling;
}

static Point in_box(Box box, Point unit) {
  for (int d = 0; d < MAX_DIM; d++) unit.x[d] = box.centre.x[d] + box.radius.x[d] * unit.x[d];
  return unit;
}

/* By field: how far the probes are off the polynomial, and from any sample. */
typedef struct {
  double off[MAX_FIELDS], range[MAX_FIELDS];
} Misfit;

/* `place` chooses the probe's row of at_probe in each direction. */
static void add_probe(const State *state, const Sampling *sampling, const int *place,
                      const double *value, const Samples *samples, Misfit *misfit) {
  const int dim = state->mesh->dim, fields = state->physics.fields;
  double gap[MAX_FIELDS] = {0};
  int index[MAX_DIM] = {0};
  for (int k = 0; k < samples->count; k++) {
    double weight = 1;
    for (int d = 0; d < dim; d++) weight *= sampling->at_probe[place[d]][index[d]];
    for (int d = 0; d < dim && ++index[d] == sampling->rule.count; d++) index[d] = 0;
    for (int f = 0; f < fields; f++) {
      gap[f] += weight * (samples->value[k][f] - value[f]);
      const double distance = fabs(samples->value[k][f] - value[f]);
      if (distance > misfit->range[f]) misfit->range[f] = distance;
    }
  }
  for (int f = 0; f < fields; f++) misfit->off[f] = fmax(misfit->off[f], fabs(gap[f]));
}

/* The data need not be defined at a probe: the middle of a cell is a likely place for a 0/0. */
static void probe(const Projection *p, const Sampling *sampling, int cell, Box box,
                  Samples *samples) {
  const int dim = p->state->mesh->dim;
  Misfit misfit = {0};
  for (int corner = 0; corner <= 1 << dim; corner++) {
    Point unit = {0};
    int place[MAX_DIM] = {0};
    for (int d = 0; d < dim; d++) {
      place[d] = corner == 1 << dim ? 2 : corner >> d & 1;
      unit.x[d] = place[d] == 2 ? 0 : (2 * place[d] - 1) * NEAR_CORNER;
    }
    double value[MAX_FIELDS] = {0};
    Error unused;
    if (p->fields_at(p->context, mesh_map(p->state->mesh, cell, in_box(box, unit)).at, value,
                     &unused))
      add_probe(p->state, sampling, place, value, samples, &misfit);
  }
  for (int f = 0; f < p->state->physics.fields; f++)
    samples->roughness[f] = misfit.off[f] > ROUGH_IN_RANGE * misfit.range[f] ? misfit.off[f] : 0;
}

static bool sample(const Projection *p, const Sampling *sampling, int cell, Box box,
                   Samples *samples, Error *error) {
  const Mesh *mesh = p->state->mesh;
  samples->count = power_of(sampling->rule.count, mesh->dim);
  for (int k = 0; k < samples->count; k++) {
    samples->reference[k] = in_box(box, rule_point(&sampling->rule, mesh->dim, k));
    const Mapped map = mesh_map(mesh, cell, samples->reference[k]);
    samples->jacobian[k] = map.jacobian;
    if (!p->fields_at(p->context, map.at, samples->value[k], error)) return false;
  }
  probe(p, sampling, cell, box, samples);
  return true;
}

/* A field counts as no smaller than the first one makes it with the fastest wave, or a momentum
 * that is only rounding error would be rough all over. */
static void widen_sizes(const Physics *physics, const Samples *samples, double size[MAX_FIELDS]) {
  const double speed =
      physics_fastest_wave(physics, fields_in_all_lanes(physics, samples->value[0]))[0];
  const Scales scales = physics_scales(physics, fabs(samples->value[0][0]), speed, 1);
  for (int f = 0; f < physics->fields; f++) {
    if (f > 0) size[f] = fmax(size[f], scales.field[f]);
    for (int k = 0; k < samples->count; k++) size[f] = fmax(size[f], fabs(samples->value[k][f]));
  }
}

/* Whether the shock sensor would see it. */
static bool has_large_jump(const Projection *p, const Samples *samples) {
  const Physics *physics = &p->state->physics;
  const bool has_range = physics->equations->has_maximum_principle;
  const double share = has_range ? 1e-3 : 4e-3; /* of the field's size */
  double size[MAX_FIELDS] = {has_range ? fmin(p->size[0], p->range.high - p->range.low) : 0};
  if (!has_range) widen_sizes(physics, samples, size);
  bool large = false;
  for (int f = 0; f < physics->fields; f++) large |= samples->roughness[f] > share * size[f];
  return large;
}

static bool is_rough(const Projection *p, const double *roughness) {
  bool rough = false;
  for (int f = 0; f < p->state->physics.fields; f++)
    rough |= roughness[f] > ROUGH_IN_SIZE * p->size[f];
  return rough;
}

/* Integrals against the nodes' functions. They are of the difference from a first value, so that a
 * constant comes out exactly. */
typedef struct {
  int cell;
  bool by_subcells; /* those functions are 1 on a subcell, and not polynomials */
  int boxes_left;   /* that may be halved; noise would never end */
  double first[MAX_FIELDS], of[MAX_FIELDS][MAX_NODES];
} Moments;

static void store(const Projection *p, const Moments *moments) {
  const State *state = p->state;
  const int nodes = state->space->nodes;
  for (int f = 0; f < state->physics.fields; f++)
    for (int node = 0; node < nodes; node++)
      set_cell_entry(state->space, state->u, state_cell_width(state), moments->cell,
                     f * nodes + node, moments->first[f] + moments->of[f][node]);
}

/* [node along a line][point of the rule]: what the value at the point adds to the node. */
typedef struct {
  double of[MAX_N][MOST_POINTS];
} Shares;

static Shares shares_in(const Basis *basis, const Rule *rule, double centre, double radius) {
  Shares shares;
  for (int i = 0; i < basis->n; i++)
    for (int k = 0; k < rule->count; k++)
      shares.of[i][k] = radius * rule->weight[k] *
                        basis_at(basis, i, centre + radius * rule->node[k]).value /
                        basis->rule.weight[i];
  return shares;
}

/* Takes values from the rule's points to the nodes along one direction. `before` and `after` count
 * the places in the lower and in the higher directions. */
static void contract(const Shares *shares, int n, int m, int before, int after, const double *from,
                     double *to) {
  for (int high = 0; high < after; high++)
    for (int i = 0; i < n; i++)
      for (int low = 0; low < before; low++) {
        double sum = 0;
        for (int k = 0; k < m; k++) sum += shares->of[i][k] * from[low + before * (k + m * high)];
        to[low + before * (i + n * high)] = sum;
      }
}

/* With `weighs`, the values count by the Jacobian. */
static void add_samples(const Projection *p, const Shares shares[MAX_DIM], int m,
                        const Samples *samples, bool weighs, Moments *moments) {
  const Spec spec = state_spec(p->state);
  double value[2][MOST_SAMPLES] = {0};
  for (int f = 0; f < spec.fields; f++) {
    for (int k = 0; k < samples->count; k++)
      value[0][k] =
          (samples->value[k][f] - moments->first[f]) * (weighs ? samples->jacobian[k] : 1);
    for (int d = 0; d < spec.dim; d++)
      contract(&shares[d], spec.n, m, power_of(spec.n, d), power_of(m, spec.dim - 1 - d),
               value[d % 2], value[1 - d % 2]);
    for (int node = 0; node < spec.nodes; node++) moments->of[f][node] += value[spec.dim % 2][node];
  }
}

/* Gives each cell's roughness by field, and notes the fields' sizes. */
static bool project_all(Projection *p, double *roughness, Error *error) {
  const State *state = p->state;
  const int fields = state->physics.fields;
  const Shares along = shares_in(&state->space->basis, &p->of_cell.rule, 0, 1);
  const Shares shares[MAX_DIM] = {along, along, along};
  Samples samples = {0};
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    if (!sample(p, &p->of_cell, cell, WHOLE_CELL, &samples, error)) return false;
    widen_sizes(&state->physics, &samples, p->size);
    for (int k = 0; k < samples.count; k++)
      p->range = range_union(p->range, (Range){samples.value[k][0], samples.value[k][0]});
    Moments moments = {.cell = cell};
    for (int f = 0; f < fields; f++) {
      moments.first[f] = samples.value[0][f];
      roughness[(size_t)cell * fields + f] = samples.roughness[f];
    }
    add_samples(p, shares, p->of_cell.rule.count, &samples, false, &moments);
    store(p, &moments);
  }
  return true;
}

/* The box lies in the subcell of `node`, and is halved up to `depth` times where it is rough. */
static bool integrate_part(const Projection *p, int node, Box box, int depth, Moments *moments,
                           Error *error) {
  const Spec spec = state_spec(p->state);
  const Basis *basis = &p->state->space->basis;
  const Rule *rule = &p->of_part.rule;
  Samples samples;
  if (!sample(p, &p->of_part, moments->cell, box, &samples, error)) return false;
  if (depth > 0 && is_rough(p, samples.roughness) && moments->boxes_left-- > 0) {
    for (int corner = 0; corner < 1 << spec.dim; corner++) {
      Box half = box;
      for (int d = 0; d < spec.dim; d++) {
        half.radius.x[d] /= 2;
        half.centre.x[d] += (corner >> d & 1 ? 1 : -1) * half.radius.x[d];
      }
      if (!integrate_part(p, node, half, depth - 1, moments, error)) return false;
    }
    return true;
  }
  Shares shares[MAX_DIM] = {0};
  for (int d = 0; d < spec.dim; d++) {
    const int own = node_along(spec, node, d);
    if (!moments->by_subcells) shares[d] = shares_in(basis, rule, box.centre.x[d], box.radius.x[d]);
    for (int k = 0; k < rule->count && moments->by_subcells; k++)
      shares[d].of[own][k] = box.radius.x[d] * rule->weight[k] / basis->rule.weight[own];
  }
  add_samples(p, shares, rule->count, &samples, true, moments);
  return true;
}

static bool project_rough_cell(const Projection *p, int cell, int depth, Error *error) {
  enum { CROSSINGS = 8 }; /* of a subcell by jumps, which are followed to the full depth */
  const State *state = p->state;
  const Spec spec = state_spec(state);
  const Basis *basis = &state->space->basis;
  Moments moments = {.cell = cell};
  Samples samples = {0};
  if (!sample(p, &p->of_cell, cell, WHOLE_CELL, &samples, error)) return false;
  moments.by_subcells = limiter_captures_shocks(state) && has_large_jump(p, &samples);
  /* The smallest in size, lest rounding swallow a small value beside a large one. */
  for (int f = 0; f < spec.fields; f++)
    for (int k = 0; k < samples.count; k++)
      if (k == 0 || fabs(samples.value[k][f]) < fabs(moments.first[f]))
        moments.first[f] = samples.value[k][f];
  for (int node = 0; node < spec.nodes; node++) {
    Box box = {0};
    for (int d = 0; d < spec.dim; d++) {
      const SubcellEdge *edge = &basis->edge[node_along(spec, node, d)];
      box.centre.x[d] = (edge[0].at + edge[1].at) / 2;
      box.radius.x[d] = (edge[1].at - edge[0].at) / 2;
    }
    moments.boxes_left = CROSSINGS * (spec.dim == 1 ? depth : 1 << (spec.dim - 1) * depth);
    if (!integrate_part(p, node, box, depth, &moments, error)) return false;
  }
  Mapped map[MAX_NODES];
  maps_at_nodes(basis, state->mesh, cell, map);
  for (int node = 0; node < spec.nodes; node++)
    for (int f = 0; f < spec.fields; f++) moments.of[f][node] /= map[node].jacobian;
  store(p, &moments);
  return true;
}

/* Each halving doubles the work along a jump in the plane, and in space it does so twice. Few rough
 * cells get many, since each then holds much of what there is to get right. */
static int depth_for(const Space *space, double rough_cells) {
  enum { ON_A_LINE = 20, LEAST = 1, MOST = 8, PARTS = 1024, PARTS_IN_SPACE = 4096 };
  if (space->dim == 1) return rough_cells < PARTS ? ON_A_LINE : MOST;
  if (space->dim == 2)
    return (int)fmin(fmax(log2(PARTS / (rough_cells * space->points)), LEAST), MOST);
  return (int)fmax(log2(PARTS_IN_SPACE / (rough_cells * space->points)) / 2, 0);
}

static bool project_rough_cells(const Projection *p, const double *roughness, Error *error) {
  const Mesh *mesh = p->state->mesh;
  const size_t fields = p->state->physics.fields;
  double count = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    count += is_rough(p, &roughness[cell * fields]);
  ranks_add(mesh_ranks(mesh), &count, 1);
  for (int cell = 0; cell < mesh->cell_count; cell++)
    if (is_rough(p, &roughness[cell * fields]) &&
        !project_rough_cell(p, cell, depth_for(p->state->space, count), error))
      return false;
  return true;
}

bool project_fields(State *state, FieldsAt *fields_at, void *context, Error *error) {
  Ranks *ranks = mesh_ranks(state->mesh);
  Projection p = {.state = state,
                  .fields_at = fields_at,
                  .context = context,
                  .range = EMPTY_RANGE,
                  .of_cell = sampling_of(state->space->basis.n + EXTRA_POINTS),
                  .of_part = sampling_of(POINTS_IN_A_PART)};
  Pool pool = {0};
  double *roughness =
      POOL_RESERVE(&pool, double, (size_t)state->mesh->cell_count * state->physics.fields);
  bool done =
      ranks_agree(ranks, pool_check(&pool, error) && project_all(&p, roughness, error), error);
  if (done) {
    ranks_max(ranks, p.size, MAX_FIELDS);
    p.range = range_on_all_ranks(state, p.range);
    done = ranks_agree(ranks, project_rough_cells(&p, roughness, error), error);
  }
  pool_release(&pool);
  return done;
}
