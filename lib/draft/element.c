#include "draft/element.h"

#include "mesh/map.h"

/* Each digit is a corner. */
static const struct {
  const char *face[MAX_SIDES], *middle[MAX_MIDDLES];
} KINDS[] = {
    [TETRAHEDRON] = {{"012", "013", "023", "123"}, {"01", "12", "02", "03", "23", "13"}},
    [PRISM] = {{"0143", "0253", "1254", "012", "345"},
               {"01", "02", "03", "12", "14", "25", "34", "35", "45", "0143", "0253", "1254"}},
    [HEXAHEDRON] = {{"0374", "1265", "0154", "2376", "0123", "4567"},
                    {"01", "03", "04", "12", "15", "23", "26", "37", "45", "47", "56", "67", "0123",
                     "0154", "0374", "1265", "2376", "4567", "01234567"}}};

static const int NODE_AT[MAX_SOLID_NODES] = {0,  8,  1,  9,  20, 11, 3, 13, 2,  10, 21, 12, 22, 26,
                                             23, 15, 24, 14, 4,  16, 5, 17, 25, 18, 7,  19, 6};

static CornerList listed(const char *digits) {
  CornerList list = {0};
  for (; *digits; digits++) list.corner[list.count++] = *digits - '0';
  return list;
}

CornerList solid_face(int corners, int face) { return listed(KINDS[corners].face[face]); }

CornerList solid_node_corners(int corners, int node) {
  return node < corners ? (CornerList){1, {node}} : listed(KINDS[corners].middle[node - corners]);
}

static int point_at(const Element *solid, int place) {
  return NODE_AT[place] < solid->nodes ? solid->node[NODE_AT[place]] : NONE;
}

Element solid_of_lattice(const int point[MAX_SOLID_NODES], bool curved, long number) {
  Element solid = {
      .corners = HEXAHEDRON, .nodes = curved ? MAX_SOLID_NODES : HEXAHEDRON, .number = number};
  for (int place = 0; place < MAX_SOLID_NODES; place++) solid.node[NODE_AT[place]] = point[place];
  return solid;
}

Element element_mirrored(Element element) {
  static const int IN_PLANE[MAX_PLANE_NODES] = {0, 3, 2, 1, 7, 6, 5, 4, 8};
  Element mirror = element;
  if (element.corners == QUADRILATERAL)
    for (int k = 0; k < element.nodes; k++) mirror.node[k] = element.node[IN_PLANE[k]];
  else
    for (int place = 0; place < MAX_SOLID_NODES; place++)
      mirror.node[NODE_AT[place]] = element.node[NODE_AT[place + 2 - 2 * (place % 3)]];
  return mirror;
}

static int place_of(Point reference) {
  return MAX_SOLID_NODES / 2 + (int)point_dot(reference, (Point){{1, 3, 9}});
}

int lattice_on_side(int side, int index) {
  const int i = index % 3, j = index / 3;
  return place_of(side_point(MAX_DIM, side, (Point){{i - 1, j - 1}}));
}

int node_on_side(Element solid, int side, int index) {
  return point_at(&solid, lattice_on_side(side, index));
}

/* The point at a middle of the reference cell, or NONE. */
static int middle_node(const Element *element, int middle) {
  static const int IN_PLANE[] = {7, 5, 4, 6, 8}; /* the nodes of sides 0 to 3, and the centre */
  if (element->corners == HEXAHEDRON)
    return point_at(element, place_of(middle_point(MAX_DIM, middle)));
  const int node = IN_PLANE[middle];
  return node < element->nodes ? element->node[node] : NONE;
}

void element_to_cell(Element element, const Point *point, const int *vertex, Mesh *mesh, int cell) {
  for (int k = 0; k < element.corners; k++) {
    const int node = element.node[node_at_corner(k)];
    mesh->cell[cell].vertex[k] = vertex ? vertex[node] : node;
  }
  if (!element_is_curved(element)) return;
  Point middle[MAX_MIDDLES];
  for (int k = 0; k < middle_count(mesh->dim); k++) {
    const int node = middle_node(&element, k);
    middle[k] = node == NONE ? UNKNOWN_MIDDLE : point[node];
  }
  mesh_curve_cell(mesh, cell, middle);
}
