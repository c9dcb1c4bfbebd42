/* The cells that touch a point on the boundary of a cell, as far as faces join them there. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
  int cell;
  Point reference;
} Location;

/* A split tetrahedron's vertex has some tens. */
enum { MOST_CONTACTS = 512 };

typedef struct {
  int count;
  Location of[MOST_CONTACTS]; /* the first is the given one */
  /* Each of the others was reached from an earlier one; with the rotation into that, or NULL. */
  int reached_from[MOST_CONTACTS];
  const Rotation *rotation[MOST_CONTACTS];
} Contacts;

/* In a whole mesh. The point is on a side only if its coordinate is exactly ±1. */
void mesh_contacts(const Mesh *mesh, Location location, Contacts *contacts);

static inline bool lies_on_side(Point reference, int side) {
  return reference.x[side / 2] == (side % 2 ? 1 : -1);
}
