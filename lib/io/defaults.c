#include "io/defaults.h"

#include <string.h>

typedef struct {
  const char *attribute;
  int first, second; /* the default of format 1, and the other */
  const char *first_name, *second_name;
} Changed;

static const Changed MODEL = {"default_model", MARK_BULK, MARK_BALANCED, "bulk", "balanced"},
                     STEPPER = {"default_stepper", STEPPER_IMEX3, STEPPER_AUTO, "imex3", "auto"},
                     PURPOSE = {"defaults_for", FOR_TIME, FOR_STEADY_STATE, "time", "steady"},
                     LONG_STEPS = {"auto_takes_long_steps", false, true, "no", "yes"};

static void write_one(Dataset *dataset, const Changed *key, int value) {
  dataset_put_text(dataset, NC_GLOBAL, key->attribute,
                   value == key->first ? key->first_name : key->second_name);
}

void defaults_write(Dataset *dataset, const Case *settings) {
  write_one(dataset, &MODEL, settings->defaults.model);
  write_one(dataset, &STEPPER, settings->defaults.stepper);
  write_one(dataset, &PURPOSE, settings->defaults.purpose);
  write_one(dataset, &LONG_STEPS, settings->defaults.has_long_steps);
}

static bool read_one(int dataset, const Changed *key, int *value, Error *error) {
  Pool pool = {0};
  const char *name = dataset_text(dataset, NC_GLOBAL, key->attribute, &pool);
  const bool is_first = name
                            ? !strcmp(name, key->first_name)
                            : dataset_format(dataset) == 1 || key == &PURPOSE || key == &LONG_STEPS;
  const bool is_known = is_first || (name && !strcmp(name, key->second_name));
  *value = is_first ? key->first : key->second;
  pool_release(&pool);
  return is_known || refuse(error, "the attribute %s must be %s or %s", key->attribute,
                            key->first_name, key->second_name);
}

bool defaults_read(int dataset, Defaults *defaults, Error *error) {
  int model = 0, stepper = 0, purpose = 0, long_steps = 0;
  const bool read = read_one(dataset, &MODEL, &model, error) &&
                    read_one(dataset, &STEPPER, &stepper, error) &&
                    read_one(dataset, &PURPOSE, &purpose, error) &&
                    read_one(dataset, &LONG_STEPS, &long_steps, error);
  *defaults = (Defaults){model, stepper, purpose, long_steps};
  return read;
}
