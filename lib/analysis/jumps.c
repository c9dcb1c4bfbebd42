#include "analysis/jumps.h"

#include "state/evaluate.h"

static Quantities trace(const State *state, const Face *face, int role, Point along) {
  const Point reference = face_point(state->mesh->dim, face, role, along);
  PointState point = solution_at(state, face->cell[role], reference);
  if (role == PLUS)
    rotate_fields(&state->physics,
                  mesh_rotation_into(state->mesh, face->cell[MINUS], face->side[MINUS]),
                  point.value);
  return quantities_of(&state->physics, &point);
}

Norms jump_norms(const State *state) {
  const Mesh *mesh = state->mesh;
  const Rule *rule = &state->space->basis.rule;
  Norms norms = {0};
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary != NONE) continue;
    const double size = 2 * mesh_map(mesh, face->cell[MINUS], (Point){0}).jacobian;
    for (int k = 0; k < state->space->points; k++) {
      const Point along = rule_point(rule, mesh->dim - 1, k);
      const Quantities minus = trace(state, face, MINUS, along),
                       plus = trace(state, face, PLUS, along);
      const double weight = size * rule_weight(rule, mesh->dim - 1, k);
      for (int q = 0; q < state->physics.quantity_count; q++)
        norms_add(&norms, q, weight, plus.of[q] - minus.of[q]);
    }
  }
  norms_finish(&norms);
  return norms;
}
