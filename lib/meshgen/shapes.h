/* The generated shapes of mesh.shape. All but the interval fill an empty draft. */
#pragma once

#include "draft/draft.h"
#include "mesh/map.h"

/* The boundaries of a generated mesh. The first four are numbered as the sides of a cell are. */
enum { LEFT, RIGHT, BOTTOM, TOP, BODY, GENERATED_BOUNDARIES };
static const Label GENERATED_LABELS[] = {{.name = "left"},   {.name = "right"},
                                         {.name = "bottom"}, {.name = "top"},
                                         {.name = "body"},   {.name = UNNAMED_BOUNDARY}};

Mesh *interval_create(const Case *settings, Error *error);

bool box_draft(const Case *settings, Draft *draft, Error *error);
bool step_draft(const Case *settings, Draft *draft, Error *error);
bool ramp_draft(const Case *settings, Draft *draft, Error *error);
bool cylinder_draft(const Case *settings, Draft *draft, Error *error);
bool aerofoil_draft(const Case *settings, Draft *draft, Error *error);
bool sphere_draft(const Case *settings, Draft *draft, Error *error);

/* The box of mesh.x, mesh.y and, if it is given, mesh.z. */
static inline Extent domain_of(const Case *settings) {
  const double *x = settings->mesh.x.value, *y = settings->mesh.y.value;
  const double *z = settings->mesh.z.count > 0 ? settings->mesh.z.value : ORIGIN.x;
  return (Extent){{{x[0], y[0], z[0]}}, {{x[1], y[1], z[1]}}};
}
