#include "run/describe.h"

#include "aerofoil/summary.h"

static bool print_summary(const Case *settings, const Arguments *arguments, Error *error) {
  Pool pool = {0};
  const char *line = aerofoil_summary(settings, &pool, error);
  if (line) command_note(arguments, line);
  pool_release(&pool);
  return line != NULL;
}

void warn_of_doubts(const Doubts *doubts, const Arguments *arguments) {
  for (int kind = 0; kind < DOUBT_KINDS; kind++)
    if (doubts->of[kind].size > 0) command_warn(arguments, doubts->of[kind].message);
}

bool describe_aerofoil(const Case *settings, const Arguments *arguments, Error *error) {
  if (settings->mesh.shape != SHAPE_AEROFOIL || !settings->mesh.file) return true;
  Ranks *ranks = command_ranks(arguments);
  return ranks_agree(ranks, !ranks_lead(ranks) || print_summary(settings, arguments, error), error);
}
