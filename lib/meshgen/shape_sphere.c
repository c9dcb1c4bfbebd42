/* A sphere in a box. Shells of quadratic cells pass from the sphere to a cube. Columns with the
 * cube's section carry the wake to the right, and in a long channel they lead in from the left too.
 * Cube and columns are the core. Nested boxes round it, which are open on the right, fill the
 * domain. Their cells widen as they get deeper, so a distant boundary takes few. */
#include "draft/lookup.h"
#include "meshgen/rings.h"
#include "meshgen/shapes.h"

enum { DEFAULT_CELLS = 16 };

static const double HALF_SIDE = 2; /* of the cube, in radii */
/* Columns lead in if the gap on the left is this many times the widest beside the cube. */
static const double LONG_CHANNEL = 2;

enum { WALL = MAX_SIDES }; /* the other boundaries are numbered as sides are */
static const Label LABELS[] = {{.name = "left"}, {.name = "right"},         {.name = "bottom"},
                               {.name = "top"},  {.name = "back"},          {.name = "front"},
                               {.name = "body"}, {.name = UNNAMED_BOUNDARY}};

/* Cells along a line, which are scaled to fill a length. */
typedef struct {
  Spacing spacing;
  double cells, length;
} Stretch;

typedef struct {
  Rings rings;
  Extent domain;
  bool is_halved[MAX_DIM]; /* the domain starts at the centre */
  int across;              /* the cells along an edge of the cube */
  Stretch ahead, wake;     /* the columns */
  Stretch boxes;           /* across the widest gap */
  Draft *draft;
  Lookup points; /* by node */
} Sphere;

/* In half cells: a place on the core's lattice, and how far it is carried from there along a ray,
 * to the boxes or, if that is negative, to the sphere. */
typedef struct {
  int at[MAX_DIM], level;
} Node;

/* The cells from `low` up to `high` on the core's lattice. */
typedef struct {
  int low[MAX_DIM], high[MAX_DIM];
} Block;

static Stretch stretch_over(Spacing spacing, double length) {
  return (Stretch){spacing, spacing_fit(spacing, length), length};
}

static double stretch_line(Stretch stretch, double from, double to, int line) {
  return spacing_line(stretch.spacing, from, to, line, (int)stretch.cells);
}

static int core_columns(const Sphere *sphere) {
  return (int)(sphere->ahead.cells + sphere->across + sphere->wake.cells);
}

/* From -1 to 1 across the cube. */
static double cube_coordinate(const Sphere *sphere, Node node, int d) {
  return (node.at[d] - (d == 0 ? 2 * sphere->ahead.cells : 0) - sphere->across) / sphere->across;
}

/* Equal steps on the cube are equal angles on the sphere. */
static Point shell_point(const Sphere *sphere, Node node) {
  const Rings *rings = &sphere->rings;
  Point ray, cube;
  for (int d = 0; d < MAX_DIM; d++) {
    const double u = cube_coordinate(sphere, node, d);
    ray.x[d] = tan(M_PI_4 * u);
    cube.x[d] = rings->half_side * u;
  }
  const Point wall = point_scaled(rings->radius, point_unit(ray));
  return point_along(rings->centre, 1,
                     rings_point(rings, wall, cube, (int)rings->layers + node.level / 2));
}

static double column_line(const Sphere *sphere, int line) {
  const double centre = sphere->rings.centre.x[0], half = sphere->rings.half_side;
  const int first = (int)sphere->ahead.cells, last = first + sphere->across;
  if (line < first)
    return stretch_line(sphere->ahead, centre - half, centre - half - sphere->ahead.length,
                        first - line);
  if (line > last)
    return stretch_line(sphere->wake, centre + half, sphere->domain.high.x[0], line - last);
  return centre + half * (2 * (line - first) - sphere->across) / sphere->across;
}

/* Where a box lies between the core and the domain's side. In a narrower gap than the widest, the
 * cells start as large and grow less, or else are even. */
static double box_side(const Sphere *sphere, double core, double domain, int box) {
  const Stretch boxes = sphere->boxes;
  if (box == boxes.cells) return domain;
  const double gap = fabs(domain - core), first = stretch_line(boxes, 0, boxes.length, 1);
  const double even = first * boxes.cells,
               gain = stretch_line(boxes, 0, boxes.length, box) - first * box;
  if (gap < even + first / 100) return core + (domain - core) * box / boxes.cells;
  return core + copysign(first * box + gain * (gap - even) / (boxes.length - even), domain - core);
}

/* A box draws the lines of the columns to the left, and the first ones most. */
static Point box_point(const Sphere *sphere, Node node) {
  const int box = node.level / 2, line = node.at[0] / 2;
  const double start = column_line(sphere, 0), rest = 1 - (double)line / core_columns(sphere);
  const double left = box_side(sphere, start, sphere->domain.low.x[0], box);
  Point at = {{line == 0 ? left : column_line(sphere, line) + rest * rest * (left - start)}};
  for (int d = 1; d < MAX_DIM; d++) {
    const double u = cube_coordinate(sphere, node, d), centre = sphere->rings.centre.x[d];
    const double side = box_side(sphere, centre + copysign(sphere->rings.half_side, u),
                                 (u < 0 ? sphere->domain.low : sphere->domain.high).x[d], box);
    at.x[d] = (1 - fabs(u)) * centre + fabs(u) * side;
  }
  return at;
}

/* The rays are straight. */
static Point position(const Sphere *sphere, Node node) {
  if (node.level % 2) {
    Node below = node, above = node;
    below.level--;
    above.level++;
    return point_between(position(sphere, below), position(sphere, above), 0.5);
  }
  return node.level <= 0 && fabs(cube_coordinate(sphere, node, 0)) <= 1 ? shell_point(sphere, node)
                                                                        : box_point(sphere, node);
}

static int point_of(const Sphere *sphere, Node node) {
  int *known = lookup_wide_slot(&sphere->points, (uint64_t)node.at[0] << 32 | (uint32_t)node.level,
                                (uint64_t)node.at[1] << 32 | (uint64_t)node.at[2]);
  if (*known == NONE) *known = draft_add_point(sphere->draft, position(sphere, node));
  return *known;
}

/* Of the side of a cell that has this middle; NONE inside the mesh. */
static int boundary_at(const Sphere *sphere, Node middle, int outward) {
  if (middle.level == -2 * sphere->rings.layers) return WALL;
  if (middle.level == 2 * sphere->boxes.cells) return outward;
  if (middle.at[0] == 2 * core_columns(sphere)) return RIGHT;
  for (int d = 1; d < MAX_DIM; d++)
    if (sphere->is_halved[d] && middle.at[d] == sphere->across) return 2 * d;
  return NONE;
}

/* A cell from its lowest node. On a side of a block, the level takes the place of one direction. */
static void add_cell(const Sphere *sphere, Node lowest, int outward) {
  const bool curved = lowest.level < 0;
  Node node[MAX_SOLID_NODES];
  int point[MAX_SOLID_NODES];
  for (int place = 0; place < MAX_SOLID_NODES; place++) {
    node[place] = lowest;
    for (int d = 0; d < MAX_DIM; d++) {
      const int step = lattice_coordinate(place, d);
      if (outward != NONE && d == outward / 2)
        node[place].level += outward % 2 ? step : 2 - step;
      else
        node[place].at[d] += step;
    }
    point[place] = curved || lattice_is_corner(place) ? point_of(sphere, node[place]) : NONE;
  }
  const Element solid = solid_of_lattice(point, curved, 0);
  draft_add_element(sphere->draft, solid);
  for (int side = 0; side < MAX_SIDES; side++) {
    const int boundary =
        boundary_at(sphere, node[lattice_on_side(side, MAX_PLANE_NODES / 2)], outward);
    const CornerList face = solid_face(HEXAHEDRON, side);
    int corner[QUADRILATERAL];
    for (int k = 0; k < QUADRILATERAL; k++) corner[k] = solid.node[face.corner[k]];
    if (boundary != NONE) draft_add_face(sphere->draft, corner, QUADRILATERAL, boundary);
  }
}

/* Fills a block if `outward` is NONE, and else covers that side of it with one layer. */
static void add_block(const Sphere *sphere, Block block, int outward, int layer) {
  if (outward != NONE) {
    const int d = outward / 2;
    if (outward % 2 == 0 && sphere->is_halved[d]) return;
    if (outward % 2) block.low[d] = block.high[d];
    block.high[d] = block.low[d] + 1;
  }
  for (int i = block.low[0]; i < block.high[0]; i++)
    for (int j = block.low[1]; j < block.high[1]; j++)
      for (int k = block.low[2]; k < block.high[2]; k++)
        add_cell(sphere, (Node){{2 * i, 2 * j, 2 * k}, 2 * layer}, outward);
}

static Block columns(const Sphere *sphere, int from, int to) {
  const int n = sphere->across;
  return (Block){{from, sphere->is_halved[1] ? n / 2 : 0, sphere->is_halved[2] ? n / 2 : 0},
                 {to, n, n}};
}

static bool add_cells(Sphere *sphere, Error *error) {
  const double n = sphere->across, length = sphere->ahead.cells + sphere->wake.cells;
  const double share = (sphere->is_halved[1] ? 0.5 : 1) * (sphere->is_halved[2] ? 0.5 : 1);
  const double curved = share * MAX_SIDES * n * n * sphere->rings.layers;
  const double straight = share * n * (n * length + (n + 4 * (n + length)) * sphere->boxes.cells);
  /* No cell has more than four of its sides on the boundary. */
  const DraftSize size = {MAX_SOLID_NODES * curved + HEXAHEDRON * straight, curved + straight,
                          4 * (curved + straight)};
  if (!draft_reserve(sphere->draft, size, error) ||
      !lookup_create_wide(&sphere->points, (size_t)size.points, &sphere->draft->pool, error))
    return false;
  const int first = (int)sphere->ahead.cells, last = first + sphere->across,
            end = core_columns(sphere);
  add_block(sphere, columns(sphere, 0, first), NONE, 0);
  add_block(sphere, columns(sphere, last, end), NONE, 0);
  for (int side = 0; side < MAX_SIDES; side++) {
    for (int layer = -(int)sphere->rings.layers; layer < 0; layer++)
      add_block(sphere, columns(sphere, first, last), side, layer);
    for (int layer = 0; side != RIGHT && layer < sphere->boxes.cells; layer++)
      add_block(sphere, columns(sphere, 0, end), side, layer);
  }
  return true;
}

/* From the centre to a side of the domain. A plane of symmetry counts as the side opposite. */
static double room_at(const Sphere *sphere, int side) {
  const int d = side / 2;
  const double centre = sphere->rings.centre.x[d];
  return side % 2 || sphere->is_halved[d] ? sphere->domain.high.x[d] - centre
                                          : centre - sphere->domain.low.x[d];
}

static void plan_outside(Sphere *sphere) {
  const double half = sphere->rings.half_side, left = room_at(sphere, LEFT) - half;
  const Spacing far = sphere->rings.far;
  double widest = 0;
  for (int side = BOTTOM; side < MAX_SIDES; side++)
    widest = fmax(widest, room_at(sphere, side) - half);
  if (left > LONG_CHANNEL * widest) sphere->ahead = stretch_over(far, left - widest);
  sphere->boxes = stretch_over(far, fmax(widest, left - sphere->ahead.length));
  sphere->wake = stretch_over(sphere->rings.wake, room_at(sphere, RIGHT) - half);
}

bool sphere_draft(const Case *settings, Draft *draft, Error *error) {
  Sphere sphere = {
      .rings.centre = rings_centre(settings), .domain = domain_of(settings), .draft = draft};
  RoundBody body = {
      .name = "sphere", .default_cells = DEFAULT_CELLS, .half_side = HALF_SIDE, .room = HUGE_VAL};
  for (int d = 0; d < MAX_DIM; d++) {
    sphere.is_halved[d] = d > 0 && sphere.domain.low.x[d] == sphere.rings.centre.x[d];
    body.room = fmin(body.room, fmin(room_at(&sphere, 2 * d), room_at(&sphere, 2 * d + 1)));
  }
  if (body.room <= settings->mesh.radius)
    return case_refuse(settings, "mesh.radius", error,
                       "the sphere round %s must lie inside mesh.x, mesh.y and mesh.z; for a half "
                       "or a quarter, start y or z at its centre",
                       point_text(MAX_DIM, sphere.rings.centre).text);
  if (!rings_plan(settings, body, &sphere.rings, error)) return false;
  sphere.across = sphere.rings.around / 4;
  if (sphere.across % 2 && (sphere.is_halved[1] || sphere.is_halved[2]))
    return case_refuse(settings, "mesh.cells", error,
                       "a plane of symmetry needs a multiple of 8 round the whole sphere");
  plan_outside(&sphere);
  draft_make_solid(draft);
  draft->boundary = LABELS;
  draft->boundary_count = WALL + 1;
  return add_cells(&sphere, error);
}
