#include "dg/diffusion.h"

#include "equations/diffusive_flux.h"

bool diffusion_create(Diffusion *diffusion, const ViscousSet *set, const Boundaries *boundaries,
                      Vec *traces, Pool *pool, Error *error) {
  const Space *space = set->state->space;
  const int width = 2 * set->state->physics.widest_process * space->points;
  *diffusion = (Diffusion){.set = set,
                           .boundaries = boundaries,
                           .traces = traces,
                           .trace_width = state_face_width(set->state),
                           .work = POOL_TAKE(pool, DiffusionWork, 1)};
  if (width > diffusion->trace_width) {
    diffusion->traces =
        POOL_RESERVE(pool, Vec, (size_t)space->batches_with_ghosts * space->sides * width);
    diffusion->trace_width = width;
  }
  return pool_check(pool, error);
}

POINTWISE Vec *batch_components(Components array, int batch) {
  return &array.first[(size_t)(batch - array.first_batch) * array.width];
}

/* The process's part of an array of face values. */
POINTWISE Vec *on_faces(Spec spec, const DiffusionTerm *term, Vec *array) {
  return &array[term->diffusion->set->state->physics.process[term->process].first * spec.points];
}

/* ε̂ g at the nodes, by component. If `lifted`, of the gradient with p* - p lifted into it. */
KERNEL void nodal_flux(Spec spec, const DiffusionTerm *term, int batch, const Metrics *metrics,
                       const SideValues *lifted, Vec *flux) {
  const ViscousSet *set = term->diffusion->set;
  const Space *space = set->state->space;
  const Process *process = &set->state->physics.process[term->process];
  const Vec coefficient = process->coefficient * set->model[term->process][batch];
  const Vec *factor = set->factor ? &set->factor[(size_t)batch * spec.nodes] : NULL;
  UNROLLED (c, spec.fields)
    reference_gradient(spec, &space->basis, batch_components(term->p, batch) + c * spec.nodes,
                       &space->basis.correction[CORRECTION_RADAU], lifted, c,
                       &flux[flux_offset(spec, c, 0)]);
  for (int node = 0; node < spec.nodes; node++) {
    const NodeGeometry *geometry = metrics_at(metrics, node);
    Tensor gradient = {0}; /* times J */
    UNROLLED (c, spec.fields)
      UNROLLED (k, spec.dim)
        gradient.of[c][k] =
            scaled_derivative(spec, geometry, &flux[flux_offset(spec, c, 0)], node, k);
    Vec scale = coefficient * geometry->inverse_jacobian;
    if (factor) scale *= factor[node];
    const Tensor g = diffusive_flux(spec.dim, spec.fields, process->newtonian, scale, gradient);
    UNROLLED (c, spec.fields)
      UNROLLED (d, spec.dim)
        flux[flux_offset(spec, c, d) + node] =
            dot(spec.dim, g.of[c], node_normal(spec.dim, geometry, d));
  }
}

typedef struct {
  const DiffusionTerm *term;
  bool lifted;
} GradientSweep;

KERNEL void prefetch_traces(Spec spec, const DiffusionTerm *term, int item) {
  const Diffusion *diffusion = term->diffusion;
  if (!diffusion->set->exceeds_cache) return;
  const int batch = listed_ahead(&diffusion->set->cells, item);
  space_prefetch_metrics(spec.dim, diffusion->set->state->space, batch);
  vec_prefetch(&diffusion->set->model[term->process][batch], 1);
  UNROLLED (side, 2 * spec.dim)
    vec_prefetch(&diffusion->traces[((size_t)batch * 2 * spec.dim + side) * diffusion->trace_width],
                 2 * spec.fields * spec.points);
}

KERNEL void trace_batch(Spec spec, const GradientSweep *sweep, int item) {
  const DiffusionTerm *term = sweep->term;
  const State *state = term->diffusion->set->state;
  const Basis *basis = &state->space->basis;
  const int batch = term->diffusion->set->cells.batch[item], half = spec.fields * spec.points;
  const int width = term->diffusion->trace_width;
  const bool lifted = spec.dim == 1 && sweep->lifted;
  prefetch_traces(spec, term, item);
  SideValues face_value;
  if (lifted)
    gather_sides(spec, state->space, batch, on_faces(spec, term, term->faces->diffused),
                 state_face_width(state), &face_value);
  Vec flux[MAX_DIM * MOST_NODAL_FLUX];
  Metrics metrics;
  space_metrics(state->space, batch, &metrics);
  nodal_flux(spec, term, batch, &metrics, lifted ? &face_value : NULL, flux);
  UNROLLED (c, spec.fields) {
    Vec *traces = &term->diffusion->traces[(size_t)batch * 2 * spec.dim * width + c * spec.points];
    store_traces(spec, basis, batch_components(term->p, batch) + c * spec.nodes, traces, width);
    UNROLLED (d, spec.dim)
      for (int line = 0; line < spec.points; line++) {
        Vec along[2];
        line_ends(spec, basis, &flux[flux_offset(spec, c, d)], d, line, along);
        traces[2 * d * width + half + line] = -along[0];
        traces[(2 * d + 1) * width + half + line] = along[1];
      }
  }
}
SPECIALISE_BY_RANK(trace_batch, diffusion_traces);

/* At one point of a face: p and the flux on one side, or p* and σ*. */
typedef struct {
  Vec value[MAX_DIM], flux[MAX_DIM];
} FacePoint;

POINTWISE FacePoint load_point(Spec spec, const Vec *trace, int i) {
  FacePoint point = {0};
  UNROLLED (c, spec.fields) {
    point.value[c] = trace[c * spec.points + i];
    point.flux[c] = trace[(spec.fields + c) * spec.points + i];
  }
  return point;
}

POINTWISE FacePoint between_cells(Spec spec, DiffusionScheme scheme, FacePoint minus,
                                  FacePoint plus, Vec penalty) {
  FacePoint face = {0};
  UNROLLED (c, spec.fields) {
    if (spec.dim == 1 && scheme == DIFFUSION_LDG) {
      face.value[c] = minus.value[c];
      face.flux[c] = -plus.flux[c];
    } else {
      face.value[c] = 0.5 * (minus.value[c] + plus.value[c]);
      face.flux[c] =
          0.5 * (minus.flux[c] - plus.flux[c]) - penalty * (minus.value[c] - plus.value[c]);
    }
  }
  return face;
}

POINTWISE FacePoint on_boundary(Spec spec, const DiffusionTerm *term, int batch, int i,
                                FacePoint face, Vec penalty, const Vec *normal) {
  const Boundaries *boundaries = term->diffusion->boundaries;
  const Hold hold = batch_condition(boundaries, batch)->hold[term->process];
  const int first = boundaries->state->physics.process[term->process].first;
  const BoundaryPoint *point = &batch_boundary_points(boundaries, batch)[i];
  const Vec *given = &point->diffused.f[first];
  Vec jump[MAX_DIM] = {0};
  UNROLLED (c, spec.fields) jump[c] = term->homogeneous ? face.value[c] : face.value[c] - given[c];
  keep_held_part(hold, spec.fields, normal, point, jump);
  keep_held_part(hold, spec.fields, normal, point, face.flux);
  if (hold == HOLDS_FLUX && !term->homogeneous) face.flux[0] = point->flux;
  UNROLLED (c, spec.fields) {
    face.value[c] -= jump[c];
    face.flux[c] -= penalty * jump[c];
  }
  return face;
}

KERNEL void prefetch_faces(Spec spec, const DiffusionTerm *term, int item) {
  const Diffusion *diffusion = term->diffusion;
  if (!diffusion->set->exceeds_cache) return;
  const int batch = listed_ahead(&diffusion->set->faces, item);
  const Space *space = diffusion->set->state->space;
  UNROLLED (role, 2)
    gather_prefetch(&space->face_from[role], batch, diffusion->traces, diffusion->trace_width,
                    2 * spec.fields * spec.points);
  vec_prefetch(space->face_batch[batch].geometry, 2);
  vec_prefetch(&diffusion->set->penalty[term->process][batch], 1);
  const size_t offset = (size_t)batch * state_face_width(diffusion->set->state);
  vec_prefetch(on_faces(spec, term, term->faces->diffused) + offset, spec.fields * spec.points);
  vec_prefetch(on_faces(spec, term, term->faces->viscous_flux) + offset, spec.fields * spec.points);
}

KERNEL void face_batch(Spec spec, const DiffusionTerm *term, int item) {
  const ViscousSet *set = term->diffusion->set;
  const State *state = set->state;
  const int batch = set->faces.batch[item];
  const FaceBatch *faces = &state->space->face_batch[batch];
  const bool inner = faces->boundary == NONE;
  Vec room[2][WIDEST_BLOCK];
  const Vec *trace[2] = {room[MINUS], room[PLUS]};
  for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++)
    trace[role] =
        gather(&state->space->face_from[role], batch,
               (Blocks){term->diffusion->traces, term->diffusion->trace_width,
                        .values = spec.fields, .fluxes = spec.fields, .points = spec.points,
                        .vectors = vectors_of(spec) | vectors_of(spec) << spec.fields},
               room[role]);

  prefetch_faces(spec, term, item);

  /* A face between simple cells may have gathered stale traces. */
  const Mask viscous = vec_positive(set->penalty[term->process][batch]);
  const size_t offset = (size_t)batch * state_face_width(state);
  Vec *value = on_faces(spec, term, term->faces->diffused) + offset;
  Vec *flux = on_faces(spec, term, term->faces->viscous_flux) + offset;
  const bool works = state->physics.process[term->process].works && !term->homogeneous;
  for (int i = 0; i < spec.points; i++) {
    const FaceGeometry *geometry = face_geometry(faces, i);
    const Vec penalty =
        set->penalty[term->process][batch] * geometry->inverse_width * geometry->area;
    const FacePoint minus = load_point(spec, trace[MINUS], i);
    const FacePoint face =
        inner ? between_cells(spec, state->settings->scheme.diffusion, minus,
                              load_point(spec, trace[PLUS], i), penalty)
              : on_boundary(spec, term, batch, i, minus, penalty, geometry->normal);
    UNROLLED (c, spec.fields) {
      value[c * spec.points + i] = vec_where(viscous, face.value[c]);
      flux[c * spec.points + i] = vec_where(viscous, face.flux[c]);
    }
    if (works)
      term->faces->work[(size_t)batch * spec.points + i] =
          vec_where(viscous, dot(spec.fields, face.value, face.flux));
  }
}
SPECIALISE_BY_RANK(face_batch, diffusion_faces);

void diffusion_face_values(const DiffusionTerm *term, Task before) {
  const ViscousSet *set = term->diffusion->set;
  const Space *space = set->state->space;
  const int components = set->state->physics.process[term->process].count;
  if (!set->anywhere) return;
  term->diffusion->work->variables += components;
  /* Local dG needs p* before it can form the flux. */
  const int passes = set->state->settings->scheme.diffusion == DIFFUSION_LDG ? 2 : 1;
  for (int pass = 0; pass < passes; pass++) {
    PARALLEL(set->cells.count, pass == 0 ? before : NO_TASK,
             rank_task(&diffusion_traces, space, components, &(GradientSweep){term, pass == 1}));
    sweep_listed_faces(space, set->ghosts, &set->faces, term->diffusion->traces,
                       term->diffusion->trace_width,
                       rank_task(&diffusion_faces, space, components, term));
  }
}

/* Makes the work p·σ the component after the last at the nodes, and gathers it on the sides. */
KERNEL void append_work(Spec spec, const DiffusionTerm *term, int batch, Vec *flux,
                        SideFluxes *on_sides) {
  const Vec *p = batch_components(term->p, batch);
  for (int node = 0; node < spec.nodes; node++)
    UNROLLED (d, spec.dim) {
      Vec work = vec_of(0);
      UNROLLED (c, spec.fields)
        work += p[c * spec.nodes + node] * flux[flux_offset(spec, c, d) + node];
      flux[flux_offset(spec, spec.fields, d) + node] = work;
    }
  gather_fluxes(spec_of(NULL, spec.dim, spec.n, 1), term->diffusion->set->state->space, batch,
                term->faces->work, spec.points, on_sides);
}

/* σ̂ has the moments of the nodal flux up to degree q-1 along each line, and σ* at its ends. */
KERNEL void add_reconstructed_flux(Spec spec, const Basis *basis, const Vec *flux,
                                   const SideFluxes *sides, int c, int d, double weight,
                                   Vec *into) {
  const Correction *radau = &basis->correction[CORRECTION_RADAU];
  for (int line = 0; line < spec.points; line++) {
    Vec own[2];
    line_ends(spec, basis, flux, d, line, own);
    const Vec low = side_flux(spec, sides, 2 * d, c, line) - own[0];
    const Vec high = side_flux(spec, sides, 2 * d + 1, c, line) - own[1];
    for (int i = 0; i < spec.n; i++) {
      const int node = line_node(spec, d, line, i);
      into[node] += weight * (flux[node] + (radau->value[0][i] * low + radau->value[1][i] * high));
    }
  }
}

KERNEL void prefetch_cells(Spec spec, const Divergence *into, int item) {
  const DiffusionTerm *term = into->term;
  if (!term->diffusion->set->exceeds_cache) return;
  const int batch = listed_ahead(&term->diffusion->set->cells, item);
  const State *state = term->diffusion->set->state;
  const GatherPlan *plan = &state->space->side_from_face;
  const int stride = state_face_width(state), count = spec.fields * spec.points;
  vec_prefetch(batch_components(term->p, batch), spec.fields * spec.nodes);
  vec_prefetch(batch_components(into->rate, batch), (spec.fields + into->with_work) * spec.nodes);
  space_prefetch_metrics(spec.dim, state->space, batch);
  vec_prefetch(&term->diffusion->set->model[term->process][batch], 1);
  UNROLLED (d, spec.dim) {
    const int side = batch * 2 * spec.dim + 2 * d + 1;
    gather_prefetch(plan, side, on_faces(spec, term, term->faces->diffused), stride, count);
    gather_prefetch(plan, side, on_faces(spec, term, term->faces->viscous_flux), stride, count);
  }
}

KERNEL void divergence_batch(Spec spec, const Divergence *into, int item) {
  const DiffusionTerm *term = into->term;
  const State *state = term->diffusion->set->state;
  const Space *space = state->space;
  const int batch = term->diffusion->set->cells.batch[item], width = state_face_width(state);
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  prefetch_cells(spec, into, item);
  SideValues face_value;
  SideFluxes face_flux, work;
  gather_sides(spec, space, batch, on_faces(spec, term, term->faces->diffused), width, &face_value);
  gather_fluxes(spec, space, batch, on_faces(spec, term, term->faces->viscous_flux), width,
                &face_flux);
  Vec flux[(MAX_DIM + 1) * MOST_NODAL_FLUX];
  nodal_flux(spec, term, batch, &metrics, &face_value, flux);
  if (into->with_work) append_work(spec, term, batch, flux, &work);

  for (int c = 0; c < spec.fields + into->with_work; c++) {
    const SideFluxes *sides = c < spec.fields ? &face_flux : &work;
    const int on_sides = c < spec.fields ? c : 0;
    Vec divergence[MAX_NODES];
    weak_divergence(spec, &space->basis, &flux[flux_offset(spec, c, 0)], sides, on_sides,
                    divergence);
    Vec *rate = batch_components(into->rate, batch) + c * spec.nodes;
    for (int node = 0; node < spec.nodes; node++)
      rate[node] += into->weight * metrics_at(&metrics, node)->inverse_jacobian * divergence[node];
    for (int d = 0; d < spec.dim && into->flux[0].first; d++)
      add_reconstructed_flux(spec, &space->basis, &flux[flux_offset(spec, c, d)], sides, on_sides,
                             d, into->weight,
                             batch_components(into->flux[d], batch) + c * spec.nodes);
  }
}
SPECIALISE_BY_RANK(divergence_batch, diffusion_divergence);

Task divergence_task(const Divergence *divergence) {
  const State *state = divergence->term->diffusion->set->state;
  return rank_task(&diffusion_divergence, state->space,
                   state->physics.process[divergence->term->process].count, divergence);
}
