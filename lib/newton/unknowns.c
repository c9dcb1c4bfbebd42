#include "newton/unknowns.h"

#include "linear/gmres.h"

bool unknowns_create(Unknowns *unknowns, const State *state, const Weighting *weighting, Pool *pool,
                     Error *error) {
  const Space *space = unknowns->space = state->space;
  unknowns->weighting = weighting;
  unknowns->fields = state->physics.fields;
  unknowns->share = POOL_RESERVE(pool, Vec, (size_t)space->batches * space->nodes);
  if (!pool_check(pool, error)) return false;
  for (int b = 0; b < space->batches; b++) {
    Metrics metrics;
    space_metrics(space, b, &metrics);
    const Vec mean = ldexp(1, -space->dim) * space_cell_sizes(space, b);
    for (int node = 0; node < space->nodes; node++)
      unknowns->share[(size_t)b * space->nodes + node] =
          metrics_at(&metrics, node)->jacobian / mean;
  }
  unknowns_set_degree(unknowns, space->basis.n - 1);
  return true;
}

void unknowns_set_degree(Unknowns *unknowns, int degree) {
  const Space *space = unknowns->space;
  const Rule rule = gauss_rule(degree + 1);
  const Spec own = spec_of(NULL, space->dim, rule.count, unknowns->fields);
  unknowns->degree = degree;
  unknowns->nodes = own.nodes;
  unknowns->block = own.fields * own.nodes;
  for (int node = 0; node < space->nodes; node++)
    for (int k = 0; k < own.nodes; k++) {
      const Point at = rule_point(&space->basis.rule, space->dim, node);
      double value = 1;
      for (int d = 0; d < space->dim; d++)
        value *= rule_lagrange(&rule, node_along(own, k, d), at.x[d]).value;
      unknowns->interpolation[node][k] = value;
      unknowns->projection[k][node] =
          value * space->weight[node] / rule_weight(&rule, space->dim, k);
    }
}

/* Between the nodes of the unknowns and those of the scheme. */
POINTWISE Vec mapped(const double *row, const Vec *values, int count) {
  Vec sum = row[0] * values[0];
  for (int k = 1; k < count; k++) sum += row[k] * values[k];
  return sum;
}

void unknowns_test(const Unknowns *unknowns, int batch, const Vec *rate, Vec *out) {
  const int nodes = unknowns->space->nodes, own = unknowns->nodes, fields = unknowns->fields;
  const Vec *share = &unknowns->share[(size_t)batch * nodes],
            *weight = &unknowns->weighting->weight[(size_t)batch * fields * fields];
  for (int f = 0; f < fields; f++, weight += fields) {
    Vec room[MAX_NODES], *weighed = own == nodes ? &out[f * own] : room;
    for (int node = 0; node < nodes; node++) {
      Vec sum = weight[0] * rate[node];
      for (int g = 1; g < fields; g++) sum += weight[g] * rate[g * nodes + node];
      weighed[node] = share[node] * sum;
    }
    for (int k = 0; k < own && own < nodes; k++)
      out[f * own + k] = mapped(unknowns->projection[k], room, nodes);
  }
}

void unknowns_store(const Unknowns *unknowns, int batch, const Vec *values, float *vector) {
  const int block = unknowns->block;
  for (int lane = 0; lane < space_lane_count(unknowns->space, batch); lane++) {
    float *own = &vector[(size_t)space_cell(unknowns->space, batch, lane) * block];
    for (int k = 0; k < block; k++) own[k] = (float)values[k][lane];
  }
}

void unknowns_displace(const Unknowns *unknowns, int batch, const Vec *u, double factor,
                       const float *change, Vec *out) {
  const int nodes = unknowns->space->nodes, own = unknowns->nodes;
  const float *of_lane[LANES];
  for (int lane = 0; lane < LANES; lane++)
    of_lane[lane] = &change[(size_t)space_cell(unknowns->space, batch, lane) * unknowns->block];
  for (int f = 0; f < unknowns->fields; f++) {
    const size_t first = ((size_t)batch * unknowns->fields + f) * nodes;
    const double size = factor * unknowns->weighting->unit[f];
    Vec step[MAX_NODES];
    for (int k = 0; k < own; k++) {
      Vec value = {0};
#pragma GCC unroll 8
      for (int lane = 0; lane < LANES; lane++) value[lane] = (double)of_lane[lane][f * own + k];
      step[k] = size * value;
    }
    for (int node = 0; node < nodes; node++)
      out[first + node] =
          u[first + node] +
          (own == nodes ? step[node] : mapped(unknowns->interpolation[node], step, own));
  }
}

double unknowns_norm(const Unknowns *unknowns, const float *vector) {
  const Mesh *mesh = unknowns->space->mesh;
  return vector_norm(mesh_ranks(mesh), vector, unknowns_length(unknowns)) /
         sqrt((double)mesh_cell_total(mesh) * unknowns->block);
}
