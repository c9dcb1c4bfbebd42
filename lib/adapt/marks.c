#include "adapt/marks.h"

#include "time/schedule.h"

int mesh_interval(const State *state) {
  const Case *settings = state->settings;
  const int every = settings->adapt.mesh_every;
  if (state->stride < 2 || settings->adapt.every != EVERY_AS_NEEDED ||
      case_gives(settings, "adapt.mesh_every"))
    return every;
  return every / (state->stride < 4 ? 2 : 4);
}

bool estimate_is_due(const State *state, const Marks *marks) {
  const double outgrown = 1.5; /* the steps have then left the halo behind */
  const Case *settings = state->settings;
  if (state->is_steady || settings->adapt.every != EVERY_AS_NEEDED ||
      state->step >= marks->next_estimate || state->stride > outgrown * marks->stride)
    return true;
  if (settings->adapt.mesh != REFINE_NONE && fmod(state->step, mesh_interval(state)) == 0)
    return true;
  return state->time >= settings->time.end || snapshot_at(settings, state->time) >= 0 ||
         frame_at(settings, state->time) >= 0;
}

bool mesh_marking_is_due(const State *state) {
  const Case *settings = state->settings;
  if (state->is_steady) return settings->adapt.mesh != REFINE_NONE;
  /* Not at the end, whose state keeps its indicators. */
  return settings->adapt.mesh != REFINE_NONE && state->time != settings->time.end &&
         fmod(state->step, mesh_interval(state)) < fmax(settings->adapt.every, 1);
}

double marking_tol(const State *state) {
  /* A system's indicators are scaled by its fastest wave, which makes those of a flow small. */
  const double for_a_system = 1e-4;
  const Case *settings = state->settings;
  const bool absolute = settings->adapt.model != MARK_MAXIMUM;
  return !state->physics.equations->has_square_entropy && absolute &&
                 !case_gives(settings, "adapt.tol")
             ? for_a_system
             : settings->adapt.tol;
}
