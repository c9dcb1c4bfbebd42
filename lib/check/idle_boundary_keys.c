#include "check/idle_boundary_keys.h"

#include "dg/boundary_kind.h"
#include "dg/data.h"
#include "equations/quantities.h"

static void audit_in(const Audit *audit, const BoundaryKeys *keys, const char *key,
                     const char *causes, const char *reason) {
  char name[2 * sizeof(SectionName)];
  snprintf(name, sizeof name, "%s.%s", boundary_section_name(keys).text, key);
  audit_key(audit, name, causes, reason);
}

static bool governs(const State *state, const BoundaryKeys *keys, int boundary) {
  return find_boundary_keys(state, boundary) == keys;
}

static bool governs_any(const State *state, const BoundaryKeys *keys) {
  for (int b = 0; b < state->mesh->boundary_count; b++)
    if (governs(state, keys, b)) return true;
  return false;
}

/* A wall's values act through diffusion alone. */
static void audit_wall(const State *state, const BoundaryKeys *keys, const Audit *audit) {
  const Physics *physics = &state->physics;
  const Case *settings = state->settings;
  const bool is_simple =
      settings->adapt.model == MARK_SIMPLE && settings->scheme.penalty == PENALTY_LOCAL;
  const char *causes = "model. adapt.model";
  const char *reason = is_simple
                           ? "with adapt.model = simple no cell is viscous"
                           : "it acts through viscosity or conduction, whose coefficient is 0";
  const int last = physics->process_count - 1;
  for (int q = 0; q < physics->quantity_count; q++) {
    const int process = physics->quantity[q].declared->rank == VECTOR ? 0 : last;
    if (is_simple || physics->process[process].coefficient == 0)
      audit_in(audit, keys, physics->quantity[q].name, causes, reason);
  }
  if (is_simple || physics->process[last].coefficient == 0)
    audit_in(audit, keys, "heat_flux", causes, reason);
}

/* Of the given quantities, those that go unused at the middle of every face at this time. */
static QuantitySet unused_at(const State *state, const BoundaryKeys *keys, double time) {
  const Physics *physics = &state->physics;
  const Mesh *mesh = mesh_roots(state->mesh);
  const QuantitySet given = formulas_given(&keys->values);
  BoundaryData data = {.type = keys->type, .drive = boundary_drive(state, keys)};
  QuantitySet unused = given;
  for (const Face *face = mesh->face; unused && face < mesh->face + mesh->face_count; face++) {
    if (!governs(state, keys, face->boundary)) continue;
    const int side = face->side[MINUS];
    for (int part = 0; part < root_face_parts(state); part++) {
      const Mapped map = map_on_root_face(state, face, part, ORIGIN);
      double fields[MAX_FIELDS];
      Error later; /* the solver refuses such data */
      if (!boundary_fields(state, keys, map.at, time, fields, &later)) return 0;
      data.u = fields_in_all_lanes(physics, fields);
      const Point normal = point_unit(map.normal[side / 2]);
      Direction n = {0};
      for (int d = 0; d < mesh->dim; d++) n.x[d] = vec_of(side % 2 ? normal.x[d] : -normal.x[d]);
      unused &= physics->equations->unused_data(physics, &data, given, n);
    }
  }
  return unused;
}

static void audit_opening(const State *state, const BoundaryKeys *keys, const Audit *audit) {
  enum { INTERVALS = 16 };
  const Physics *physics = &state->physics;
  const double end = state->settings->time.end;
  QuantitySet unused = unused_at(state, keys, 0);
  for (int k = 1; k <= INTERVALS && boundary_uses_time(keys) && isfinite(end); k++)
    unused &= unused_at(state, keys, end * k / INTERVALS);
  const char *reason =
      keys->type == BOUNDARY_OUTFLOW
          ? "the velocity of a flow that leaves comes from inside"
          : "a subsonic inflow that holds its velocity, from its section or from [initial], cannot "
            "hold this too; to drive the flow by it, give a direction and no velocity";
  for (int q = 0; q < physics->quantity_count; q++)
    if (unused >> q & 1)
      audit_in(audit, keys, physics->quantity[q].name, "boundary initial constants model.", reason);
}

void find_idle_boundary_keys(const State *state, const Audit *audit) {
  for (int k = 0; k < state->settings->boundary_count; k++) {
    const BoundaryKeys *keys = &state->settings->boundary[k];
    if (!governs_any(state, keys))
      audit_section(audit, boundary_section_name(keys).text, "boundary. mesh.",
                    "plain [boundary] covers the boundaries without a section, and there are none");
    else if (keys->type == BOUNDARY_WALL)
      audit_wall(state, keys, audit);
    else if (keys->type != BOUNDARY_SLIP && state->physics.equations->unused_data)
      audit_opening(state, keys, audit);
  }
}
