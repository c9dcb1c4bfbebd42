#include "analysis/doubts.h"

#include <stdarg.h>

#include "analysis/wall_layers.h"
#include "dg/range.h"
#include "scheme/slow_flow.h"
#include "time/entropy.h"

/* Of the data's variation. A captured front overshoots by a third of this. */
static const double DOUBTFUL_OVERSHOOT = 0.05;

/* A flat plate has its friction within 1% at half of this, and a tenth off at half as much again.
 */
static const double DOUBTFUL_SLIP = 0.04;

/* Where the layer on a flat plate usually turns turbulent. */
static const double TRANSITION_REYNOLDS = 5e5;

static const double PERCENT = 100;

static bool is_worse(const Doubt *doubt, double size) { return size > fmax(doubt->size, 1); }

__attribute__((format(printf, 3, 4))) static void note(Doubt *doubt, double size,
                                                       const char *format, ...) {
  if (!is_worse(doubt, size)) return;
  va_list arguments;
  va_start(arguments, format);
  doubt->size = size;
  vsnprintf(doubt->message, sizeof doubt->message, format, arguments);
  va_end(arguments);
}

static PointText cell_text(const State *state, GlobalIndex cell) {
  return point_text(state->mesh->dim, mesh_centre_in_whole(state->mesh, cell));
}

void doubt_entropy(Doubts *doubts, const Scheme *scheme, const Controller *controller) {
  const double size = controller->produced_entropy / DOUBTFUL_ENTROPY;
  if (!is_worse(&doubts->of[DOUBT_ENTROPY], size)) return;
  note(&doubts->of[DOUBT_ENTROPY], size,
       "by t = %.6g the scheme had produced %.0f%% of the flow's entropy, most likely near %s, and "
       "may have been unstable; compare with a run that has %s",
       scheme->state->time, PERCENT * controller->produced_entropy,
       cell_text(scheme->state, roughest_cell(scheme)).text,
       scheme->limiter.shocks ? "scheme.stepper = imex3 and a quarter of the step"
                              : "scheme.limiter = shock");
}

void doubt_range(Doubts *doubts, const Scheme *scheme) {
  const State *state = scheme->state;
  const Range data = state->data.range;
  if (!state->physics.equations->has_maximum_principle) return;
  const Range range = solution_range(state);
  const double size =
      range_excess(range, data) / (DOUBTFUL_OVERSHOOT * data_variation(&state->data));
  if (!is_worse(&doubts->of[DOUBT_RANGE], size)) return;
  Arena arena = scheme->arena;
  Vec *excess = arena_take(&arena, state->space->batches);
  for (int b = 0; b < state->space->batches; b++) {
    const Vec *u = &state->u[(size_t)b * state->space->nodes];
    excess[b] = vec_of(0);
    for (int node = 0; node < state->space->nodes; node++)
      excess[b] = vec_max(excess[b], vec_max(data.low - u[node], u[node] - data.high));
  }
  char when[sizeof "at t = -1.23456e+100 "] = "";
  if (!state->is_steady) snprintf(when, sizeof when, "at t = %.6g ", state->time);
  note(&doubts->of[DOUBT_RANGE], size,
       "%su ranges from %.4g to %.4g, but its data only from %.4g to %.4g; %s near %s%s", when,
       range.low, range.high, data.low, data.high,
       scheme->limiter.shocks ? "refine the mesh" : "it oscillates",
       cell_text(state, space_largest_cell(state->space, excess).cell).text,
       scheme->limiter.shocks ? "" : ", which scheme.limiter = shock prevents");
}

/* Where the cells are thinner than any layer, what slips is the scheme's noise. */
static bool is_noise(const WallLayer *layer, int process) {
  const double mostly = 0.3;
  return process == 0 && layer->slip[process] > mostly && layer->thickness > layer->cell_height / 2;
}

/* A cell of degree q resolves a layer whose √(νt) is about its height over q. */
static void doubt_slip(Doubt *doubt, const State *state, const WallLayer *layer, int process,
                       const char *name) {
  const double slip = layer->slip[process];
  const MeshShape shape = state->settings->mesh.shape;
  const bool has_key = shape == SHAPE_CYLINDER || shape == SHAPE_AEROFOIL || shape == SHAPE_SPHERE;
  const PointText place = point_text(state->mesh->dim, layer->widest[process]);
  if (is_noise(layer, process))
    note(doubt, slip / DOUBTFUL_SLIP,
         "the flow slips along '%.60s' by %.0f%% of its speed of %.2g, and most near %s, so its "
         "velocity "
         "there is mostly the scheme's noise; unless the fluid should be at rest, raise "
         "scheme.degree",
         name, PERCENT * slip, layer->speed, place.text);
  else
    note(doubt, slip / DOUBTFUL_SLIP,
         "the mesh does not resolve the boundary layer on '%.60s': %s by %.0f%% on average, and "
         "most "
         "near %s, so its %s is not to be trusted; %s %.1g",
         name, process == 0 ? "the flow slips" : "the gas misses the wall's temperature",
         PERCENT * slip, place.text, process == 0 ? "friction" : "heat flux",
         has_key ? "set mesh.wall_size =" : "make the height of the cells on it about",
         fmin(state->settings->scheme.degree * layer->thickness,
              layer->cell_height * DOUBTFUL_SLIP / (2 * slip)));
}

bool doubt_result(Doubts *doubts, Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->time, error)) return false;
  doubt_range(doubts, scheme);
  if (state->is_steady && is_too_slow_for_its_flux(state))
    note(&doubts->of[DOUBT_FLUX], 2,
         "the flow is too slow for this flux, whose errors grow as the Mach number "
         "falls; " USE_SLOW_FLUX);
  for (int boundary = 0; boundary < state->mesh->boundary_count; boundary++) {
    const WallLayer layer = measure_wall_layer(scheme, boundary);
    const char *name = state->mesh->boundary_name[boundary];
    for (int p = 0; p < state->physics.process_count; p++)
      doubt_slip(&doubts->of[DOUBT_WALL], state, &layer, p, name);
    note(&doubts->of[DOUBT_LAMINAR], layer.reynolds / TRANSITION_REYNOLDS,
         "the Reynolds number along '%.60s' is %.1e, at which a real boundary layer is turbulent; "
         "these equations keep it laminar, with too little friction and too early a separation, so "
         "check model.viscosity, or take the forces from a solver with a turbulence model",
         name, layer.reynolds);
  }
  return true;
}
