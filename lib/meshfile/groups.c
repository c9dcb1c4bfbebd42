#include "meshfile/groups.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static int by_group(const void *a, const void *b) {
  const int left = ((const Segment *)a)->boundary, right = ((const Segment *)b)->boundary;
  return (left > right) - (left < right);
}

static int find_label(const Label *label, int count, const char *name) {
  for (int b = 0; b < count; b++)
    if (!strcmp(label[b].name, name)) return b;
  return NONE;
}

/* Groups of one name are one boundary. */
static bool number_boundaries(const GroupNames *names, Label *label, Draft *draft, Error *error) {
  if (draft->segment_count > 0)
    qsort(draft->segment, draft->segment_count, sizeof(Segment), by_group);
  for (int s = 0, end = 0, groups = 0; s < draft->segment_count; s = end) {
    const int group = draft->segment[s].boundary;
    const int index = names->index.key ? *lookup_slot(&names->index, group) : NONE;
    const char *name = index == NONE ? pool_format(&draft->pool, "%d", group) : names->name[index];
    if (!pool_check(&draft->pool, error)) return false;
    if (group != NONE && ++groups > MAX_GROUPS)
      return refuse(error, "it has more than %d physical %s; join some", MAX_GROUPS,
                    draft->is_solid ? "surfaces" : "curves");
    int boundary = find_label(label, draft->boundary_count, name);
    if (boundary == NONE && group != NONE && strcmp(name, UNNAMED_BOUNDARY) != 0) {
      boundary = draft->boundary_count++;
      label[boundary] = (Label){.name = name};
    }
    for (; end < draft->segment_count && draft->segment[end].boundary == group; end++)
      draft->segment[end].boundary = group == NONE ? NONE : boundary;
  }
  label[draft->boundary_count] = (Label){.name = UNNAMED_BOUNDARY};
  return true;
}

/* A case may write '_' for a blank or a mark, since lists and --set cannot hold them all. */
static bool stands_for(const char *written, const char *name) {
  for (; *written && *name; written++, name++)
    if (*written != *name && !(*written == '_' && (*name == ' ' || ispunct((unsigned char)*name))))
      return false;
  return *written == *name;
}

typedef struct {
  Draft *draft;
  Label *label;
  const char *why_none;
} Labels;

/* Notes that the case names a boundary, which then takes the case's spelling. */
static bool use(Labels labels, const char *written, Use how, Error *error) {
  Draft *draft = labels.draft;
  if (!strcmp(written, UNNAMED_BOUNDARY)) {
    labels.label[draft->boundary_count].use = how;
    return true;
  }
  if (draft->boundary_count == 0 && labels.why_none)
    return refuse(error, "the case names the boundary '%.60s', but %s", written, labels.why_none);
  int found = find_label(labels.label, draft->boundary_count, written);
  for (int b = 0, exact = found; exact == NONE && b < draft->boundary_count; b++) {
    if (labels.label[b].use != UNUSED || !stands_for(written, labels.label[b].name)) continue;
    if (found != NONE)
      return refuse(error, "'%.60s' may stand for '%.60s' or for '%.60s'; write it in full",
                    written, labels.label[found].name, labels.label[b].name);
    found = b;
  }
  if (found == NONE) return true;
  labels.label[found].name = written;
  if (how > labels.label[found].use) labels.label[found].use = how;
  return true;
}

static bool note_uses(const Case *settings, Labels labels, Error *error) {
  bool done = true;
  for (const BoundaryKeys *keys = settings->boundary;
       done && keys < settings->boundary + settings->boundary_count; keys++) {
    done = !keys->name ||
           use(labels, keys->name, boundary_is_wall(keys) ? AS_WALL : AS_BOUNDARY, error);
  }
  const char *forces = settings->output.forces;
  done = done && (!forces || use(labels, forces, AS_BOUNDARY, error));
  for (int k = 0; done && k < settings->output.force_names.count; k++)
    done = use(labels, settings->output.force_names.name[k], AS_BOUNDARY, error);
  for (int k = 0; done && k < 2 * settings->mesh.periodic.pair_count; k++) {
    const NamePair pair = settings->mesh.periodic.pair[k / 2];
    done = !pair.name[0] || use(labels, pair.name[k % 2], AS_PERIODIC, error);
  }
  return done;
}

bool groups_label(const Case *settings, const GroupNames *names, Draft *draft, Error *error) {
  Label *label = POOL_TAKE(&draft->pool, Label, MAX_GROUPS + 1);
  draft->boundary = label;
  draft->boundary_count = 0;
  return pool_check(&draft->pool, error) && number_boundaries(names, label, draft, error) &&
         note_uses(settings, (Labels){draft, label, names->why_none}, error);
}
