#include "mesh/contacts.h"

/* With periodicity a cell may touch a point more than once. */
static void add_contact(Contacts *contacts, Location location, int from, const Rotation *rotation) {
  const double rounding = 1e-9;
  for (const Location *known = contacts->of; known < contacts->of + contacts->count; known++)
    if (known->cell == location.cell &&
        point_distance(known->reference, location.reference) < rounding)
      return;
  if (contacts->count == MOST_CONTACTS) return;
  contacts->reached_from[contacts->count] = from;
  contacts->rotation[contacts->count] = rotation;
  contacts->of[contacts->count++] = location;
}

static void cross_side(const Mesh *mesh, int contact, int side, Contacts *contacts) {
  const Location from = contacts->of[contact];
  const int dim = mesh->dim, role = mesh_role(mesh, from.cell, side);
  int index[MAX_PARTS];
  const int count = mesh_side_faces(mesh, from.cell, side, index);
  for (int k = 0; k < count && mesh->face[index[k]].boundary == NONE; k++) {
    const Face *face = &mesh->face[index[k]];
    Point along = point_on_side(side, from.reference);
    if (role == PLUS)
      along = oriented_point(orientation_from(face, PLUS), point_in_part(dim, face->part, along));
    if (fabs(along.x[0]) <= 1 && fabs(along.x[1]) <= 1)
      add_contact(contacts, (Location){face->cell[!role], face_point(dim, face, !role, along)},
                  contact, mesh_rotation_into(mesh, from.cell, side));
  }
}

void mesh_contacts(const Mesh *mesh, Location location, Contacts *contacts) {
  contacts->count = 1;
  contacts->of[0] = location;
  for (int k = 0; k < contacts->count; k++)
    for (int side = 0; side < mesh_sides(mesh); side++)
      if (lies_on_side(contacts->of[k].reference, side)) cross_side(mesh, k, side, contacts);
}
