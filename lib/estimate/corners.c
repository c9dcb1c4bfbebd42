#include "estimate/corners.h"

#include <stdlib.h>
#include <string.h>

#include "state/kernel.h"

enum { CORNERS = 4 };

static int twin_at(const Mesh *mesh, int cell, int corner) {
  return mesh->vertex_twin[mesh->cell[cell].vertex[corner]];
}

static int face_end_twin(const Mesh *mesh, const Face *face, int end) {
  return twin_at(mesh, face->cell[MINUS], side_corner(face->side[MINUS], end));
}

/* How many values each vertex's average takes; negative on the boundary. */
static void count_votes(const Mesh *mesh, int *votes) {
  memset(votes, 0, mesh->vertex_count * sizeof *votes);
  for (int f = 0; f < mesh->face_count; f++)
    for (int end = 0; end < 2 && mesh->face[f].boundary != NONE; end++)
      votes[face_end_twin(mesh, &mesh->face[f], end)]--;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int corner = 0; corner < CORNERS; corner++)
      if (votes[twin_at(mesh, cell, corner)] >= 0) votes[twin_at(mesh, cell, corner)]++;
}

/* The fields at one end of a side, from their values [field][point] along it. */
static Fields at_end(const State *state, const Vec *along, int end) {
  const Basis *basis = &state->space->basis;
  Fields value = {0};
  for (int f = 0; f < state->physics.fields; f++)
    for (int i = 0; i < basis->n; i++) value.f[f] += basis->end[end][i] * along[f * basis->n + i];
  return value;
}

static void vote(const State *state, VertexValues vertices, int vertex, const Fields *value,
                 int lane) {
  const int fields = state->physics.fields;
  for (int f = 0; f < fields; f++) vertices.value[(size_t)vertex * fields + f] += value->f[f][lane];
}

static void values_at_corners(const State *state, const Vec *u, int batch, Fields value[CORNERS]) {
  const Spec spec = state_spec(state);
  Vec traces[CORNERS * MAX_FIELDS * MAX_N];
  const int width = state_face_width(state);
  store_batch_traces(spec, &state->space->basis, &u[nodal_offset(spec, batch)], traces);
  for (int corner = 0; corner < CORNERS; corner++)
    value[corner] = at_end(state, &traces[corner % 2 * width], corner / 2);
}

static void vote_inside(const State *state, const Vec *u, VertexValues vertices) {
  Fields value[CORNERS];
  for (int cell = 0, batch = NONE; cell < state->mesh->cell_count; cell++) {
    const Slot slot = slot_of_cell(state->space, cell);
    if (slot.batch != batch) values_at_corners(state, u, batch = slot.batch, value);
    for (int corner = 0; corner < CORNERS; corner++) {
      const int vertex = twin_at(state->mesh, cell, corner);
      if (vertices.votes[vertex] > 0) vote(state, vertices, vertex, &value[corner], slot.lane);
    }
  }
}

static void vote_on_boundary(const State *state, const Vec *face_state, VertexValues vertices,
                             int batch) {
  const Space *space = state->space;
  const Vec *along = &face_state[(size_t)batch * state_face_width(state)];
  const Fields value[] = {at_end(state, along, 0), at_end(state, along, 1)};
  for (int lane = 0; lane < space->face_batch[batch].count; lane++)
    for (int end = 0; end < 2; end++)
      vote(state, vertices, face_end_twin(state->mesh, space_face(space, batch, lane), end),
           &value[end], lane);
}

static void copy_to_twins(const State *state, VertexValues vertices) {
  const size_t fields = state->physics.fields;
  for (int v = 0; v < state->mesh->vertex_count; v++)
    for (size_t f = 0; f < fields && state->mesh->vertex_twin[v] != v; f++)
      vertices.value[v * fields + f] = vertices.value[state->mesh->vertex_twin[v] * fields + f];
}

/* A vertex takes the average of v_h over the cells that meet there. On the boundary it takes that
 * of the face states, which carry the boundary values. They are added cell by cell and face by
 * face, an order that the vector width does not change. */
void reconstruct_corners(const State *state, const Vec *u, const Vec *face_state,
                         VertexValues vertices) {
  if (state->mesh->dim == 1) return;
  const Space *space = state->space;
  const Mesh *mesh = state->mesh;
  const size_t fields = state->physics.fields;
  count_votes(mesh, vertices.votes);
  memset(vertices.value, 0, mesh->vertex_count * fields * sizeof(double));
  vote_inside(state, u, vertices);
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    vote_on_boundary(state, face_state, vertices, b);
  for (int v = 0; v < mesh->vertex_count; v++)
    for (size_t f = 0; f < fields && vertices.votes[v] != 0; f++)
      vertices.value[v * fields + f] /= abs(vertices.votes[v]);
  copy_to_twins(state, vertices);
}
