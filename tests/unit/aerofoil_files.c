/* Meshes from aerofoils' coordinates. */
#include <string.h>

#include "check.h"
#include "support/from_file.h"

#define AEROFOIL "shape = aerofoil\nx = -0.5, 1.5\ny = -0.5, 0.5\ncells = 32"
static const double BOX_AREA = 2;

enum { STATIONS = 40 };

/* How a cambered section is written. */
typedef struct {
  const char *heading, *separator;
  bool lednicer, clockwise, open, base;
  double chord, shift;
} Form;

/* Stations run from -STATIONS, above the trailing edge, to STATIONS below it. */
static Point point_at(Form form, int station) {
  const double x = (1 - cos(M_PI * station / STATIONS)) / 2, last = form.open ? 0.1015 : 0.1036;
  const double half =
      0.6 * (0.2969 * sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - x * last))));
  const double y = 0.1 * x * x * (1 - x) + ((station < 0) != form.clockwise ? half : -half);
  return (Point){{form.chord * x + form.shift, form.chord * y + form.shift}};
}

static char *put_station(char *out, Form form, int station) {
  const Point at = point_at(form, station);
  return out + sprintf(out, " %.12f%s%.12E\r\n", at.x[0], form.separator, at.x[1]);
}

static Mesh *mesh_of_form(Form form) {
  char text[8192], *out = stpcpy(text, form.heading);
  for (int k = 0; k <= STATIONS; k++)
    out = put_station(out, form, form.lednicer ? -k : k - STATIONS);
  out = stpcpy(out, "\n");
  for (int k = !form.lednicer; k <= STATIONS; k++) out = put_station(out, form, k);
  if (form.base) put_station(out, form, -STATIONS);
  return mesh_of_text(AEROFOIL, text);
}

TEST(an_aerofoil_is_the_same_in_every_form) {
  static const Form forms[] = {
      {"", " ", .chord = 1},
      {"2412\n2412 mod\n# x y\n; 1 1\n", ",", .clockwise = true, .chord = 100},
      {"Profil d'aile\n41. 41.\n\n", "\t", .lednicer = true, .chord = 1},
      {"41 41\n", " ", .lednicer = true, .clockwise = true, .chord = 250},
      {"open\nx y\n", " ", .open = true, .chord = 1},
      {"blunt\n", " ", .open = true, .base = true, .chord = 1},
      {"moved\n", " ", .chord = 0.3, .shift = 2}};
  Mesh *plain = mesh_of_form(forms[0]);
  for (size_t k = 1; k < sizeof forms / sizeof *forms; k++) {
    Mesh *mesh = mesh_of_form(forms[k]);
    const double apart = centres_apart(mesh, plain, 1);
    CHECK(mesh->cell_count == plain->cell_count && apart < (k < 4 ? 1e-9 : 1e-4),
          "form %zu is %g off", k, apart);
    mesh_destroy(mesh);
  }
  CHECK(centres_apart(plain, plain, -1) > 0.01, "the camber is lost");
  mesh_destroy(plain);
}

/* Two runs of stations, with text round and between them. In a row, x and y stand for the
 * coordinates, and # for the row's number. */
typedef struct {
  int run[2][2];
  const char *before, *between, *after, *row;
  bool open;
} Listing;

static char *put_row(char *out, const char *row, Point at, int number) {
  for (const char *c = row; *c; c++) {
    if (*c == 'x' || *c == 'y')
      out += sprintf(out, "%.12f", at.x[*c - 'x']);
    else if (*c == '#')
      out += sprintf(out, "%d", number);
    else
      *out++ = *c;
  }
  return stpcpy(out, "\n");
}

static const char *text_of(Listing listing) {
  static char text[8192];
  char *out = text;
  for (int r = 0, number = 1; r < 2; r++) {
    const char *words = r == 0 ? listing.before : listing.between;
    out = stpcpy(out, words ? words : "");
    const int from = listing.run[r][0], to = listing.run[r][1], way = to > from ? 1 : -1;
    for (int k = from; k != to + way; k += way)
      out = put_row(out, listing.row ? listing.row : "x y",
                    point_at((Form){.open = listing.open, .chord = 1}, k), number++);
  }
  stpcpy(out, listing.after ? listing.after : "");
  return text;
}

/* The integral of the four-digit thickness is 0.68088 times its greatest value. */
static void check_listing(Listing listing, const Mesh *plain) {
  Mesh *mesh = mesh_of_text(AEROFOIL, text_of(listing));
  const double apart = centres_apart(mesh, plain, 1), area = BOX_AREA - mesh_area(mesh);
  CHECK(apart < (listing.open ? 1e-4 : 1e-9) && fabs(area - 0.68088 * 0.12) < 1e-4,
        "%g off, with the area %g, for\n%.200s", apart, area, text_of(listing));
  mesh_destroy(mesh);
}

#define SELIG .run = {{-STATIONS, 0}, {1, STATIONS}}

TEST(surfaces_come_in_any_order_and_direction) {
  Mesh *plain = mesh_of_text(AEROFOIL, text_of((Listing){SELIG}));
  for (int bits = 0; bits < 32; bits++) {
    Listing listing = {.open = bits & 8, .between = bits & 16 ? "Other surface\nx y\n" : NULL};
    const int tail = bits & 4 ? STATIONS : -STATIONS;
    listing.run[0][bits & 1] = tail;
    listing.run[1][bits >> 1 & 1] = -tail;
    check_listing(listing, plain);
  }
  static const Listing others[] = {{.run = {{-STATIONS, 0}, {1, STATIONS - 1}}},
                                   {.run = {{1 - STATIONS, 0}, {1, STATIONS}}},
                                   {.run = {{0, STATIONS}, {1 - STATIONS, -1}}},
                                   {.run = {{0, -STATIONS}, {1, STATIONS}}},
                                   {.run = {{17, STATIONS}, {-STATIONS, 17}}},
                                   {.run = {{-30, -STATIONS}, {STATIONS, -29}}, .open = true}};
  for (size_t k = 0; k < sizeof others / sizeof *others; k++) check_listing(others[k], plain);
  mesh_destroy(plain);
}

TEST(notes_and_further_columns_are_passed_over) {
  static const Listing listings[] = {
      {SELIG, .before = "Rib 0.01\n", .after = "\n12% thick, 3 ribs\n01/05/02 14:30\n1998\n"},
      {SELIG, .before = "12% 30% thick\nmy wing\n-2.0 3.0 -2.5 3.5\n"},
      {SELIG, .row = "x y 0"},
      {SELIG, .row = "x,7.5,y", .before = "X,Y,Z\n"},
      {SELIG, .row = "0 y x"},
      {SELIG, .row = "# x y"},
      {SELIG, .row = "x\ty\tchecked 3 times", .before = "63 215 mod\n63 215 mod\nx\ty\tRemarks\n"},
      {SELIG, .row = "P#,x,y,0,ok", .before = "NACA 63 215\n", .after = "Ribs 4 8 12\n"},
      {SELIG, .before = "63 215 mod\nNose 0 0\n", .after = "12 30 per cent\n"},
      {.run = {{1 - STATIONS, -1}, {1, STATIONS}}, .before = "1 0 tail\n", .between = "0 0 nose\n"},
      {.run = {{0, -STATIONS}, {0, STATIONS}}, .before = "0 symmetric\n41 upper\n41 lower\n"},
      {.run = {{0, -STATIONS}, {0, STATIONS}}, .row = "x y 0", .before = "41 41\n"},
      {.run = {{0, -STATIONS}, {0, STATIONS}}, .before = "41\n", .between = "41\n"}};
  Mesh *plain = mesh_of_text(AEROFOIL, text_of((Listing){SELIG}));
  for (size_t k = 0; k < sizeof listings / sizeof *listings; k++) check_listing(listings[k], plain);
  mesh_destroy(plain);
}

TEST(a_damaged_row_is_not_taken_for_a_note) {
  static const struct {
    Listing listing;
    const char *expected;
  } bad[] = {
      {{.run = {{1 - STATIONS, 0}, {1, STATIONS}}, .before = "wing\nn/a 0.0\n"}, ":2: expected"},
      {{.run = {{1 - STATIONS, 0}, {1, STATIONS}}, .before = "1.0\n"}, ":1: expected"},
      {{.run = {{-STATIONS, 0}, {1, STATIONS - 1}}, .after = "1.0 ...\n"}, ":81: expected"},
      {{.run = {{-STATIONS, -1}, {1, STATIONS}}, .between = "0.0 n/a\n"}, ":41: expected"},
      {{.run = {{-STATIONS, 8}, {10, STATIONS}}, .between = "n/a n/a\n"}, ":50: expected"},
      {{SELIG, .between = "0.001 -0.004 0\n"}, ":42: expected"},
      {{SELIG, .row = "x y ok", .between = "0.001 n/a ok\n"}, ":42: expected"},
      {{SELIG, .row = "P# x y", .between = "P0 n/a -0.004\n"}, ":42: expected"},
      {{SELIG, .after = "999. 999.\n1.1 0\n"}, ":82: a second element"},
      {{SELIG, .row = "x y #"}, ":1: the rows have three columns"},
      {{SELIG, .row = "y x"}, "the chord lies along the second column"},
      {{SELIG, .row = "-x y"}, "its blunt end is on the right"},
      {{.run = {{-STATIONS, 0}, {1, STATIONS - 4}}}, "short of the trailing edge"},
      {{.run = {{0, -STATIONS}, {STATIONS, 5}}}, "must start and end at the trailing edge"},
      {{.run = {{-STATIONS, 19}, {21, STATIONS}}, .between = "0.05 -0.04\n"}, "doubles back"}};
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
    check_refused(AEROFOIL, text_of(bad[k].listing), bad[k].expected);
}

/* An ellipse, with a tab behind x = 0.8 that is thinnest at its root. */
TEST(a_thin_tab_keeps_its_thickness) {
  for (int points = 20; points <= 160; points *= 2) {
    char text[16384], *out = text;
    double area = 0;
    Point last = {{1, 0}};
    for (int k = -points; k <= points; k++) {
      const double x = (1 - cos(M_PI * k / points)) / 2;
      const double half = x < 0.8 ? 0.125 * sqrt(x * (0.8 - x)) : 0.001 + 0.015 * (x - 0.8);
      const Point at = {{x, k < 0 ? half : -half}};
      out = put_row(out, "x y", at, 0);
      area += (last.x[0] - x) * (last.x[1] + at.x[1]) / 2;
      last = at;
    }
    Mesh *mesh = mesh_of_text(AEROFOIL, text);
    CHECK(fabs((BOX_AREA - mesh_area(mesh)) / area - 1) < 0.015, "%g and not %g, of %d points",
          BOX_AREA - mesh_area(mesh), area, points);
    mesh_destroy(mesh);
  }
}

TEST(bad_aerofoil_files_are_refused) {
#define UPPER "1 0\n.7 .04\n.3 .06\n.05 .03\n0 0\n"
  static const char *const bad[][2] = {
      {"", "no line starts with the two numbers"},
      {"1mm 0mm\n.7mm .04mm\n", "no line starts with the two numbers"},
      {"1 symmetric\n5 points\n" UPPER, "only one surface, from (1, 0) to (0, 0)"},
      {"wedge\n1 0\n0 0\n0 0\n1 0\n", "it has 3 different points"},
      {"name\n1,0 0,0\n", ":2: expected the two numbers"},
      {"1,0 0,0\n" UPPER, ":1: expected the two numbers"},
      {"name\n1.O 0.0\n" UPPER, ":2: expected the two numbers"},
      {UPPER ".05 -.03\n.3 -.06\n", "must start and end at the trailing edge"},
      {"name\n5 5\n" UPPER, "announces 5 and 5 points, but holds 5"},
      {UPPER ".05 -.03\n.3 -.06\n.7 .07\n1 0\n", "crosses itself"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
    check_refused(AEROFOIL, bad[k][0], bad[k][1]);
}
