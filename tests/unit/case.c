#include "case/case.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/entries.h"
#include "check.h"
#include "equations/gas.h"
#include "equations/systems.h"

/* Seven lines, so the first line that a test adds is line 8. */
#define LEAST "[model]\nequations = burgers\n[mesh]\nx = -pi, pi\ncells = 10\n[time]\nend = 2\n"
#define IMPORTED "[model]\nequations = burgers\n[mesh]\nfile = A.msh\n[time]\nend = 2\n"
#define OF_A_GAS "[model]\nequations = nsf\n[mesh]\nx = -pi, pi\ncells = 10\n[time]\nend = 2\n"
#define SET(...)                                                                                   \
  ((Overrides){sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *),                             \
               (const char *[]){__VA_ARGS__}})

static const Overrides AS_WRITTEN = {0};

static Case *parsed(const char *text, Overrides overrides) {
  Error error;
  Case *settings = case_parse(text, strlen(text), "a.ini", overrides, system_keys, &error);
  if (!CHECK(settings, "%s", error.message)) exit(EXIT_FAILURE);
  return settings;
}

static void check_refused(const char *text, Overrides overrides, const char *expected) {
  Error error;
  Case *settings = case_parse(text, strlen(text), "a.ini", overrides, system_keys, &error);
  if (CHECK(!settings, "accepted, but expected: %s", expected))
    CHECK(error.status == STATUS_BAD_INPUT && strstr(error.message, expected),
          "said \"%s\" and not \"%s\"", error.message, expected);
  case_destroy(settings);
}

TEST(the_least_case_gets_the_defaults) {
  Case *c = parsed(LEAST, AS_WRITTEN);
  CHECK(!strcmp(c->model.equations, "burgers") && c->model.viscosity == 0, "model");
  Case *gas = parsed(OF_A_GAS, AS_WRITTEN);
  CHECK(case_parameter(gas, "acceleration").numbers.count == 0 &&
            isnan(case_parameter(gas, "conductivity").number),
        "keys without a default");
  CHECK(case_parameter(gas, "gamma").number == 1.4 &&
            case_parameter(gas, "prandtl").number == 0.72 &&
            case_parameter(gas, "stress").choice == STRESS_NEWTONIAN,
        "gas");
  case_destroy(gas);
  CHECK(c->mesh.shape == SHAPE_INTERVAL && !c->mesh.periodic.direction[0] &&
            !c->mesh.periodic.direction[1],
        "mesh");
  CHECK(c->mesh.x.value[0] == -M_PI && c->mesh.x.value[1] == M_PI, "range");
  CHECK(!c->initial.values.of[0] && c->boundary_count == 0, "formulas");
  CHECK(c->scheme.degree == 1 && c->scheme.flux == FLUX_AUTO && c->scheme.limiter == LIMITER_AUTO,
        "scheme");
  CHECK(c->scheme.stepper == STEPPER_AUTO && c->scheme.solver_tol == 1e-8, "stepper");
  CHECK(c->time.end == 2 && isnan(c->time.step) && c->time.cfl == 0.95, "time");
  CHECK(c->time.snapshots.count == 1 && c->time.snapshots.value[0] == 0, "snapshots");
  CHECK(c->adapt.model == MARK_BALANCED && c->adapt.tol == 1e-2 &&
            c->adapt.every == EVERY_AS_NEEDED,
        "adapt");
  CHECK(c->output.history_every == 1 && isnan(c->output.frame_interval), "output");
  case_destroy(c);
}

TEST(choices_match_their_enums) {
  Case *c = parsed(OF_A_GAS "[model]\nstress = gradient\n[scheme]\nflux = hll\ndiffusion = ldg\n"
                            "penalty = everywhere\nstepper = ssp3\nlimiter = positivity\n"
                            "[adapt]\nmodel = simple\nheat = separate\n[boundary]\ntype = slip",
                   AS_WRITTEN);
  CHECK(case_parameter(c, "stress").choice == STRESS_GRADIENT &&
            c->boundary[0].type == BOUNDARY_SLIP,
        "model");
  CHECK(c->scheme.flux == FLUX_HLL && c->scheme.diffusion == DIFFUSION_LDG, "space");
  CHECK(c->scheme.penalty == PENALTY_EVERYWHERE && c->scheme.limiter == LIMITER_POSITIVITY,
        "space");
  CHECK(c->scheme.stepper == STEPPER_SSP3, "time");
  CHECK(c->adapt.model == MARK_SIMPLE && c->adapt.heat == HEAT_SEPARATE, "adapt");
  case_destroy(c);
}

TEST(lists_split_only_outside_parentheses) {
  Case *c = parsed(LEAST "snapshots = min(1,2), 3,1.0D1\n",
                   SET("mesh.y=0,1", "mesh.cells=0.3/0.1, 2^3", "mesh.periodic=y, x"));
  const Numbers times = c->time.snapshots;
  CHECK(times.count == 3 && times.value[0] == 1 && times.value[1] == 3 && times.value[2] == 10,
        "%d times", times.count);
  CHECK(c->mesh.shape == SHAPE_BOX && c->mesh.periodic.direction[0] &&
            c->mesh.periodic.direction[1],
        "box");
  CHECK(c->mesh.cells.value[0] == 3 && c->mesh.cells.value[1] == 8, "cells");
  case_destroy(c);
}

TEST(points_may_stand_in_parentheses) {
  Case *c = parsed(LEAST "[output]\nprobes = (1, min(2, 5)), ((1 + 2), 4)", AS_WRITTEN);
  REQUIRE(c->output.probes.count == 4, "%d numbers", c->output.probes.count);
  for (int k = 0; k < 4; k++) CHECK(c->output.probes.value[k] == k + 1, "number %d", k);
  case_destroy(c);
  c = parsed(LEAST "[output]\nprobes = (1 + 2)/3, 0.5", AS_WRITTEN);
  CHECK(c->output.probes.count == 2 && c->output.probes.value[0] == 1, "formulas");
  case_destroy(c);
}

TEST(names_stay_as_they_were_typed) {
  static const char *const names[][2] = {{"Upper  Wall # it's hot", "Upper  Wall"},
                                         {"\"a #1; b\" ; c", "a #1; b"},
                                         {"it's `a` \"$b\"", "it's `a` \"$b\""},
                                         {"'''#\" '", "'#\" "}};
  for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
    char text[256];
    snprintf(text, sizeof text, IMPORTED "[output]\nforces = %s", names[k][0]);
    Case *c = parsed(text, AS_WRITTEN), *again = parsed(case_text(c), AS_WRITTEN);
    CHECK(!strcmp(c->output.forces, names[k][1]), "%s", c->output.forces);
    CHECK(!strcmp(again->output.forces, names[k][1]), "read back as %s", again->output.forces);
    case_destroy(again);
    case_destroy(c);
  }
}

TEST(boundary_sections_stand_alone_and_keep_their_names) {
  Case *c = parsed(
      IMPORTED "[Boundary.Top #2.b ]\ndensity = x + t\n[boundary.left]\n[boundary]\ntype = wall",
      SET("model.equations=nsf", "boundary.Top #2.b.pressure=7", "boundary.right.type="));
  REQUIRE(c->boundary_count == 3, "%d sections", c->boundary_count);
  const BoundaryKeys *top = &c->boundary[1];
  CHECK(!c->boundary[0].name && c->boundary[0].type == BOUNDARY_WALL, "plain");
  CHECK(!strcmp(top->name, "Top #2.b") && top->type == BOUNDARY_DIRICHLET, "%s", top->name);
  CHECK(formula_value(top->values.of[0], (Point){{1}}, 2) == 3, "u");
  CHECK(formula_value(top->values.of[scope_find_quantity(&c->scope, "pressure")], (Point){{1}},
                      2) == 7,
        "pressure");
  CHECK(!strcmp(c->boundary[2].name, "left") && !c->boundary[2].values.of[0], "empty");
  Case *again = parsed(case_text(c), AS_WRITTEN);
  CHECK(!strcmp(case_text(c), case_text(again)), "read back as\n%s", case_text(again));
  case_destroy(again);
  case_destroy(c);
}

TEST(the_names_of_a_generated_mesh_have_any_letter_case) {
  Case *c =
      parsed(LEAST "[BOUNDARY.LEFT]\nU = 1\n[OUTPUT]\nFORCES = RIGHT", SET("boundary.Left.u=2"));
  CHECK(c->boundary_count == 1 && !strcmp(c->boundary[0].name, "left") &&
            formula_value(c->boundary[0].values.of[0], (Point){{0}}, 0) == 2,
        "%s", case_text(c));
  CHECK(!strcmp(c->output.forces, "right"), "%s", c->output.forces);
  case_destroy(c);
  c = parsed(IMPORTED "[boundary.Body]", SET("mesh.shape=aerofoil", "mesh.x=-1,2", "mesh.y=-1,1"));
  CHECK(!strcmp(c->boundary[0].name, "body") && !strcmp(c->mesh.file, "A.msh"), "%s", case_text(c));
  case_destroy(c);
  check_refused(LEAST "[boundary.left]\nu = 1\n[boundary.LEFT]\nu = 2", AS_WRITTEN, "given twice");
}

TEST(spelling_and_order_do_not_change_the_standard_text) {
  Case *c = parsed("\xEF\xBB\xBF; caf\xE9\r\n  [ TIME ] # it's here\r\tEnd\t=\t'2';\r\n\n"
                   "[Mesh]\n  cells: 10 ; 20 is better\n    X = \"-PI,  Pi\"# a = b\n"
                   "[model]\nEQUATIONS=Burgers; inviscid",
                   AS_WRITTEN);
  CHECK(!strcmp(case_text(c), "[model]\nequations = burgers\n\n[mesh]\nx = -pi, pi\ncells = 10\n\n"
                              "[time]\nend = 2\n"),
        "%s", case_text(c));
  case_destroy(c);
}

TEST(long_lines_are_read_whole_up_to_the_limits) {
  enum { TERMS = MAX_FORMULA_LENGTH / 2 };
  static char text[2 * MAX_CASE_BYTES];
  char *end = stpcpy(text, LEAST "[initial]\nu = x");
  for (int k = 1; k < TERMS; k++) end = stpcpy(end, "+1");
  Case *c = parsed(text, AS_WRITTEN);
  const double sum = formula_value(c->initial.values.of[0], (Point){{1}}, 0);
  CHECK(sum == TERMS, "%g", sum);
  case_destroy(c);
  end = stpcpy(end, "+1");
  check_refused(text, AS_WRITTEN, "a.ini:9: initial.u: the formula is longer than");
  memset(end, '#', MAX_CASE_BYTES);
  check_refused(text, AS_WRITTEN, "at most 1048576 bytes");
  end = stpcpy(text, LEAST);
  for (int k = 0; k <= MAX_BOUNDARY_SECTIONS; k++) end += sprintf(end, "[boundary.%d]\n", k);
  check_refused(text, AS_WRITTEN, "a.ini:1008: more than 1000 boundary sections");
}

TEST(overrides_replace_remove_and_drop_excluded) {
  Case *c = parsed(OF_A_GAS "step = 0.1\n[model]\nviscosity = 1\nprandtl = 2\n"
                            "[initial]\ndensity = 1\npressure = 1\n",
                   SET("time.end=3", "TIME.End = 4", "model.viscosity=", "time.cfl=0.5",
                       "model.conductivity=3", "initial.temperature=2"));
  CHECK(c->time.end == 4 && c->model.viscosity == 0, "replaced and removed");
  CHECK(isnan(c->time.step) && c->time.cfl == 0.5, "step");
  CHECK(case_parameter(c, "conductivity").number == 3 &&
            case_parameter(c, "prandtl").number == 0.72,
        "conduction");
  CHECK(!c->initial.values.of[scope_find_quantity(&c->scope, "pressure")], "pressure");
  CHECK(!strcmp(case_place(c, "time.end"), "--set"), "place of an override");
  CHECK(!strcmp(case_place(c, "mesh.x"), "a.ini:4"), "place of a line");
  CHECK(!strcmp(case_place(c, "mesh.y"), "a.ini"), "place of a default");
  case_destroy(c);
  c = parsed(OF_A_GAS "[initial]\npressure = 1\n", SET("initial.temperature=2"));
  CHECK(c->initial.values.of[scope_find_quantity(&c->scope, "pressure")],
        "none excluded without a density");
  case_destroy(c);
}

static void check_difference(const Case *a, const Case *b, const char *prefix, const char *name) {
  for (int turn = 0; turn < 2; turn++) {
    const char *found = case_first_difference(turn ? a : b, turn ? b : a, prefix);
    CHECK(!strcmp(found ? found : "none", name), "%s and not %s", found ? found : "none", name);
  }
}

TEST(differences_are_found_by_prefix) {
  Case *a = parsed(LEAST, AS_WRITTEN);
  Case *b = parsed(LEAST "[boundary.left]", SET("mesh.cells=20", "adapt.tol=1", "mesh.x=-PI, PI"));
  check_difference(a, a, "", "none");
  check_difference(a, b, "", "mesh.cells");
  check_difference(a, b, "mesh.x", "none");
  check_difference(a, b, "boundary", "boundary.left");
  check_difference(a, b, "time.", "none");
  check_difference(a, b, "adapt.", "adapt.tol");
  case_destroy(a);
  case_destroy(b);
}

TEST(constants_serve_in_numbers_lists_and_formulas) {
  Case *c = parsed(OF_A_GAS
                   "snapshots = 0, half\n[constants]\nMach = 0.5\nhalf = mach\nn = 4/half\ne = 3\n"
                   "[initial]\ndensity = 1e1 + e*x\n[source]\ndensity = mach",
                   SET("mesh.cells=n", "constants.mach=0.25"));
  CHECK(c->mesh.cells.value[0] == 16 && c->time.snapshots.value[1] == 0.25, "numbers");
  CHECK(formula_value(c->initial.values.of[0], (Point){{2}}, 0) == 16, "a formula");
  CHECK(formula_is_constant(c->source.of[0]), "mach is the constant here");
  Case *other = parsed(case_text(c), SET("constants.mach=0.5", "constants.unused=1"));
  check_difference(c, other, "mesh.", "mesh.cells");
  check_difference(c, other, "initial.", "none");
  check_difference(c, other, "constants.", "none");
  case_destroy(other);
  case_destroy(c);
}

TEST(bad_lines_are_refused_with_their_place) {
  static const char *const bad[][2] = {
      {LEAST "[shceme]", "a.ini:8: unknown section [shceme]; did you mean [scheme]?"},
      {LEAST "[time.x]", "a.ini:8: [time] takes no name"},
      {LEAST "[boundary.]", "a.ini:8: the NAME"},
      {LEAST "[scheme", "a.ini:8: the section's ']' is missing"},
      {LEAST "[scheme] degree = 2", "a.ini:8: 'degree = 2' follows"},
      {LEAST "setp = 1", "a.ini:8: unknown key 'setp' in [time]; did you mean 'step'?"},
      {LEAST "[scheme]\nviscous = 1", "unknown key 'viscous' in [scheme]; choose from 'degree', "},
      {LEAST "[solver]", "unknown section [solver]; choose from "},
      {LEAST "degree = 1", "unknown key 'degree' in [time]; did you mean degree in [scheme]?"},
      {LEAST "[scheme]\nflux = roe", "unknown choice 'roe'; the choices are "},
      {LEAST "= 1", "a.ini:8: unknown key ''"},
      {LEAST "degree = 1", "degree in [scheme]"},
      {LEAST "step 1\nsetp = 1", "a.ini:8: expected [section] or key = value"},
      {LEAST "step = 1\n  + 1", "a.ini:9: expected"},
      {LEAST "step = # none", "a.ini:8: time.step has no value"},
      {LEAST "[time]\nEND = 2", "a.ini:9: time.end is given twice, first at a.ini:7"},
      {LEAST "step = 0,005", "a.ini:8: time.step: one value is needed"},
      {LEAST "step = 1 s", "a.ini:8: time.step: 's' is not a number"},
      {LEAST "step = \"1", "cannot hold '\"'"},
      {LEAST "step = 1/0", "a.ini:8: time.step: '1/0' is not a finite number"},
      {LEAST "step = 0", "a.ini:8: time.step: 0 is out of range; it must be > 0"},
      {LEAST "step = 1\ncfl = 1", "a.ini:9: time.cfl and time.step (at a.ini:8) exclude"},
      {LEAST "snapshots = 0,005", "a.ini:8: time.snapshots: ',005' looks like part"},
      {LEAST "snapshots = 1,5, 7", "a.ini:8: time.snapshots: ',5' looks like part"},
      {LEAST "[initial]\nu = max(x,0,005)", "a.ini:9: initial.u: ',005' looks like part"},
      {LEAST "[initial]\nu = 2*(1 + min(0,5*x, 1))", "a.ini:9: initial.u: ',5' looks like part"},
      {LEAST "snapshots = 0.5; 1", "a.ini:8: ';' starts a comment"},
      {LEAST "snapshots = 1, 1", "must ascend"},
      {LEAST "snapshots = 1,, 2", "a number is missing"},
      {LEAST "snapshots = 1 2", "an operator such as * is missing"},
      {LEAST "[scheme]\nflux = rusanof",
       "a.ini:9: scheme.flux: unknown choice 'rusanof'; did you mean 'rusanov'?"},
      {LEAST "[initial]\nu = sin(x", "a.ini:9: initial.u: broken formula"},
      {LEAST "[initial]\nu = t", "not on t"},
      {OF_A_GAS "[initial]\ndensity = 1\nenergy = 1\npressure = 1", "when the density is given"},
      {LEAST "[boundary.a]\nu = x\n[boundary.b]\nu = w", "a.ini:11: boundary.b.u: unknown name"},
      {LEAST "[constants]\nx = 1", "a.ini:9: constants.x: it would hide the x"},
      {LEAST "[constants]\nu = 1", "it would hide the u"},
      {LEAST "[constants]\nsin = 1", "it would hide the sin"},
      {OF_A_GAS "[constants]\npressure = 1", "it would hide the pressure"},
      {LEAST "[constants]\na = 2*a", "a.ini:9: constants.a: it refers to itself;"},
      {LEAST "[constants]\na = b\nb = 1 + a", "constants.b: it refers to itself, through a"},
      {LEAST "[constants]\na = x", "cannot depend on x"},
      {LEAST "step = sped\n[constants]\nspeed = 1", "did you mean 'speed'?"},
      {LEAST "[constants]\n2a = 1", "cannot name a constant"},
      {LEAST "[constants]\na = 1\nA = 2", "given twice"},
      {LEAST "[initial]\nu = u", "but not on u"},
      {LEAST "[initial]\ndensity = 1", "a.ini:9: initial.density: the burgers equations take no"},
      {LEAST "[model]\nacceleration = 1", "the burgers equations take no acceleration"},
      {"end = 1", "a.ini:1: 'end' comes before any section"},
      {"", "a.ini: model.equations is missing"},
      {"CDF\x02", "a.ini: not a case file: line 1 holds binary data"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
    check_refused(bad[k][0], AS_WRITTEN, bad[k][1]);
}

TEST(bad_overrides_are_refused) {
  static const char *const bad[][2] = {
      {"time.end", "--set: 'time.end' is not of the form"},
      {"end=0.5", "--set: 'end=0.5' is not of the form"},
      {"tim.end=1", "--set: unknown section [tim]; did you mean [time]?"},
      {"model.visc=", "--set: unknown key 'visc' in [model]; did you mean 'viscosity'?"},
      {"boundary.a]b.u=1", "without ']'"},
      {"model.equations=", "a.ini: model.equations is missing"},
      {"time.end=1 # 2", "cannot hold '#'"},
      {"model.equations=a\n[b]", "is unknown"},
      {"model.gamma=1", "--set: model.gamma: 1 is out of range; it must be > 1"},
      {"model.velocity=1,2,3,4", "4 numbers are too many"},
      {"scheme.degree=5", "it must be >= 1 and <= 4"},
      {"scheme.degree=1.5", "not a whole number"},
      {"adapt.every=1e10", "it must be <= 2147483647"},
      {"adapt.every=0", "--set: adapt.every: 0 leaves no estimate"},
      {"mesh.x=1", "two numbers are needed"},
      {"mesh.x=1,0", "must ascend"},
      {"mesh.x=-1e308,1e308", "too far apart"},
      {"mesh.cells=0", "out of range"},
      {"mesh.cells=4,4", "an interval takes one number"},
      {"mesh.periodic=y", "an interval has no y"},
      {"mesh.radius=1", "mesh.radius: it has no meaning for shape = interval"},
      {"mesh.cells=", "a.ini: mesh.cells is missing"},
      {"mesh.periodic=a:", "two names with one colon"},
      {"adapt.halo=1.5", "not a whole number"},
      {"output.probes=(1, 2), 3", "each point in parentheses"},
      {"output.probes=(1, 2, 3), (1, 2)", "as many coordinates"},
      {"mesh.shape=box", "mesh.y is missing"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
    check_refused(LEAST, SET(bad[k][0]), bad[k][1]);
  check_refused(LEAST, SET("mesh.y=0,1", "mesh.shape=interval"), "no meaning for shape = interval");
  check_refused(LEAST, SET("adapt.mesh=bulk", "adapt.model=full", "adapt.every=0"),
                "to adapt the mesh by");
  check_refused(LEAST, SET("mesh.y=0,1", "mesh.cells=10001"), "100020001 cells in all");
  check_refused(LEAST, SET("adapt.model=maximum", "adapt.tol=2"), "at most 1");
  check_refused(LEAST, SET("adapt.model=maximum", "adapt.tol=1e-4"), "below adapt.tol_coarsen");
}

/* Whatever a damaged file holds, it is refused as bad input or survives the round trip. */
TEST(damaged_files_are_refused_or_read_back_alike) {
  static const char whole[] = LEAST "snapshots = 0, min(1, 2) ; two\n[initial]\nu = 'x<0 ? 1 : 2'\n"
                                    "[boundary.left]\ntype = wall\n";
  static const char inserted[] = "[]=:;#,.()'\" \n\r-1ed\xFF\xC3";
  unsigned short seed[3] = {1, 2, 3};
  for (int trial = 0; trial < 2000; trial++) {
    char text[sizeof whole];
    memcpy(text, whole, sizeof whole);
    for (int k = 0; k <= trial % 3; k++)
      text[(size_t)nrand48(seed) % (sizeof whole - 1)] =
          inserted[(size_t)nrand48(seed) % sizeof inserted];
    Error error;
    Case *c = case_parse(text, sizeof whole - 1, "a.ini", AS_WRITTEN, system_keys, &error);
    if (!c) {
      CHECK(error.status == STATUS_BAD_INPUT && !strncmp(error.message, "a.ini:", 6), "%s",
            error.message);
      continue;
    }
    Case *again = parsed(case_text(c), AS_WRITTEN);
    CHECK(!case_first_difference(c, again, ""), "%s", text);
    case_destroy(again);
    case_destroy(c);
  }
}
