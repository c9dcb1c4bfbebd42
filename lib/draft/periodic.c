#include "draft/periodic.h"

#include <string.h>

#include "base/nearest.h"
#include "draft/patch.h"

static bool match_and_join(Facets *facets, const Patch patch[2], Motions motions, Error *error) {
  Isometry isometry;
  return patches_match(facets, patch, motions, &isometry, error) &&
         patches_join(facets, patch, &isometry, error);
}

static bool join(Facets *facets, const Choice choice[2], bool may_rotate, Error *error) {
  Patch patch[2];
  if (!patch_gather(facets, choice[0], &patch[0], error) ||
      !patch_gather(facets, choice[1], &patch[1], error))
    return false;
  if (patch[0].count == 0 || patch[1].count == 0)
    return refuse(error,
                  "one of the two has no outer %s that is still free; join each boundary "
                  "once, and name those that are not straight as NAME:NAME",
                  facets_noun(facets));
  return match_and_join(facets, patch, (Motions){.any_rotation = may_rotate}, error);
}

/* The two sides of one link after another. */
typedef struct {
  Facets *facets;
  Patch patch[2]; /* with room for all segments */
  bool *taken;    /* by facet, since it may lie under several segments; false between the links */
  int joined;
} Linking;

/* Returns whether the link has any outer facets, and the case names none of them. */
static bool gather_link(Linking *linking, int link) {
  const Facets *facets = linking->facets;
  bool is_used = false;
  for (int side = 0; side < 2; side++) {
    Patch *patch = &linking->patch[side];
    *patch = (Patch){0, patch->entry, NOWHERE};
    for (int s = 0; s < facets->draft->segment_count; s++) {
      const int facet = facets->under[s];
      if (facets->draft->segment[s].link_side != link_side(link, side) || facet == NONE ||
          facets->partner[facet] != NONE || linking->taken[facet])
        continue;
      linking->taken[facet] = true;
      is_used |= facet_label(facets, facet)->use != UNUSED;
      patch_add(patch, facets, facet);
    }
    for (int k = 0; k < patch->count; k++) linking->taken[patch->entry[k].facet] = false;
    patch_sort(patch);
  }
  return !is_used && linking->patch[0].count + linking->patch[1].count > 0;
}

/* Gmsh's Periodic Curve also serves to make symmetric meshes, so a link may fail here. One that was
 * not asked for never rotates. Its facets then lack a condition, which is refused later. */
static bool join_as_given(Linking *linking, int index, Error *error) {
  Facets *facets = linking->facets;
  const Link *link = &facets->draft->link[index];
  const Motions motions = {.given = link->rotates ? &link->rotation : NULL};
  Isometry isometry;
  Error unused;
  if (!gather_link(linking, index) ||
      !patches_match(facets, linking->patch, motions, &isometry, &unused) ||
      (isometry.rotates && facets->draft->periodic->links != LINKS_REQUIRED))
    return true;
  linking->joined++;
  return patches_join(facets, linking->patch, &isometry, error);
}

/* Joins what is left of a link, by any rotation, or refuses it. */
static bool join_or_refuse(Linking *linking, int index, Error *error) {
  Facets *facets = linking->facets;
  const Link *link = &facets->draft->link[index];
  const Patch *patch = linking->patch;
  const char *noun = facets->draft->is_solid ? "surfaces" : "curves";
  const bool is_open = gather_link(linking, index);
  if (link->is_lost && (is_open || patch[0].count + patch[1].count == 0))
    return refuse(error,
                  "$Periodic links the %s %d and %d, but the file lacks their nodes and elements; "
                  "put both in physical groups",
                  noun, link->entity[0], link->entity[1]);
  if (!is_open) return true;
  const char *name[2];
  for (int side = 0; side < 2; side++) {
    if (patch[side].count == 0)
      return refuse(error,
                    "$Periodic links the %s %d and %d, but %d is no free boundary of the mesh; "
                    "remove that link, or give mesh.periodic as NAME:NAME",
                    noun, link->entity[0], link->entity[1], link->entity[side]);
    name[side] = facet_label(facets, patch[side].entry->facet)->name;
  }
  linking->joined++;
  return match_and_join(facets, patch, (Motions){.any_rotation = true}, error) ||
         failed_at(error, "mesh.periodic cannot join '%s' and '%s', which $Periodic links", name[0],
                   name[1]);
}

static bool join_links(Facets *facets, Error *error) {
  Draft *draft = facets->draft;
  Linking linking = {.facets = facets, .taken = POOL_TAKE(&draft->pool, bool, facets->count)};
  for (int side = 0; side < 2; side++)
    linking.patch[side].entry = POOL_TAKE(&draft->pool, PatchEntry, draft->segment_count + 1);
  if (!pool_check(&draft->pool, error)) return false;
  for (int link = 0; link < draft->link_count; link++)
    if (!join_as_given(&linking, link, error)) return false;
  if (draft->periodic->links != LINKS_REQUIRED) return true;
  for (int link = 0; link < draft->link_count; link++)
    if (!join_or_refuse(&linking, link, error)) return false;
  return linking.joined > 0 ||
         refuse(error,
                "mesh.periodic = file needs a Gmsh file whose $Periodic links boundaries that "
                "the case does not name, and format 2.2 saves only links between physical groups; "
                "or give them as NAME:NAME");
}

static bool join_direction(Facets *facets, int d, Error *error) {
  Extent extent = NOWHERE;
  for (int facet = 0; facet < facets->count; facet++)
    for (int k = 0; k < facets->corners; k++) extent_widen(&extent, facet_point(facets, facet, k));
  const Choice ends[2] = {{NONE, d, .level = extent.low.x[d]},
                          {NONE, d, .level = extent.high.x[d]}};
  return join(facets, ends, false, error) ||
         failed_at(error, "mesh.periodic cannot join the two ends in %c", "xyz"[d]);
}

static bool choose_by_name(const Facets *facets, const char *name, Choice *choice, Error *error) {
  const int count = facets->draft->boundary_count + 1;
  const char **names = POOL_TAKE(&facets->draft->pool, const char *, count);
  if (!pool_check(&facets->draft->pool, error)) return false;
  for (int b = 0; b < count; b++) {
    names[b] = facets->draft->boundary[b].name;
    *choice = (Choice){.boundary = b};
    if (strcmp(names[b], name) == 0) return true;
  }
  return refuse(error, "the mesh has no boundary '%s'%s", name,
                hint_among(name, names, count).text);
}

static bool join_pair(Facets *facets, NamePair pair, Error *error) {
  if (!pair.name[0]) return join_links(facets, error);
  Choice choice[2];
  return (choose_by_name(facets, pair.name[0], &choice[0], error) &&
          choose_by_name(facets, pair.name[1], &choice[1], error) &&
          join(facets, choice, true, error)) ||
         failed_at(error, "mesh.periodic cannot join '%s' and '%s'", pair.name[0], pair.name[1]);
}

bool periodic_join(Facets *facets, Error *error) {
  const Periodicity *periodic = facets->draft->periodic;
  for (int k = 0; k < periodic->pair_count; k++)
    if (!join_pair(facets, periodic->pair[k], error)) return false;
  for (int d = 0; d < draft_dim(facets->draft); d++)
    if (periodic->direction[d] && !join_direction(facets, d, error)) return false;
  return true;
}
