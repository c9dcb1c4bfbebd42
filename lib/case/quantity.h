/* The physical quantities that case files, tables and state files name. */
#pragma once

typedef enum {
  QUANTITY_U,
  QUANTITY_DENSITY,
  QUANTITY_MOMENTUM_X,
  QUANTITY_MOMENTUM_Y,
  QUANTITY_ENERGY, /* total energy per volume */
  QUANTITY_VELOCITY_X,
  QUANTITY_VELOCITY_Y,
  QUANTITY_PRESSURE,
  QUANTITY_TEMPERATURE,
  QUANTITY_MACH,
  QUANTITY_VORTICITY,
  QUANTITY_COUNT
} Quantity;

static inline const char *quantity_name(Quantity quantity) {
  static const char *const names[QUANTITY_COUNT] = {
      "u",          "density",  "momentum_x",  "momentum_y", "energy",   "velocity_x",
      "velocity_y", "pressure", "temperature", "mach",       "vorticity"};
  return names[quantity];
}
