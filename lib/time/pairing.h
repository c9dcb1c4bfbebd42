/* Which member of the paired family each cell takes in a step, and the batches that each stage then
 * works on. A cell's member depends on its neighbourhood alone, and not on its batch or its rank.
 */
#pragma once

#include "scheme/operator.h"
#include "time/cfl.h"
#include "time/members.h"

/* Batches in the order in which a step first needs them. */
typedef struct {
  int *batch;
  int count[PAIRED_STAGES + 2]; /* of those that this member, or a longer one, needs */
} BatchOrder;

enum { MEMBER_KINDS = SERIES * (PAIRED_STAGES + 1) };

typedef struct {
  const Scheme *scheme;
  const Family *family;
  /* By cell batch, and the largest within two layers: the inverse of the longest step of ssp3; that
   * for convection alone; and, which the caller gives, the cell's own stiffness. */
  Vec *rate, *wave_rate, *stiffness;
  int series_count;    /* that may be of use */
  double longest_step; /* that is just stable on all ranks, and that leaves ssp3 to the shocks */
  double at_shocks;    /* the largest rate among the cells that must take ssp3; or 0 */
  /* The plan for a step. */
  Vec *member; /* by cell batch: the number of evaluations */
  Vec *kind;   /* that, plus the series times MEMBER_KINDS/SERIES */
  int longest; /* on all ranks */
  double mean; /* over the cells of all ranks */
  /* By batch: the longest member in it, beside its faces, and in or beside its cells. */
  uint8_t *of_cells, *of_faces, *near;
  bool *is_mixed; /* by cell batch: some member in it is not ssp3 */
  BatchOrder cells, faces, traced, viscous_cells, viscous_faces;
} Pairing;

bool pairing_create(Pairing *pairing, const Scheme *scheme, Pool *pool, Error *error);

/* Finds the rates, from the stiffness, the last check, the boundary data and the troubled cells.
 * Collective, as are the next three. */
void pairing_survey(Pairing *pairing, const CflCheck *check);

/* The work of a step, in evaluations of convection in all cells; if a member is stable up to this
 * step, and diffusion costs so many of those. */
double pairing_work(const Pairing *pairing, double step, double diffusion_cost);

/* Gives each cell the shortest member that is stable up to this step, or else the longest. */
void pairing_plan(Pairing *pairing, double step);

/* The largest share of its member's reach that a cell's convection takes up, in a step of the plan
 * and by the last check. */
double pairing_load(const Pairing *pairing, const CflCheck *check, double size);

static inline BatchList needed_by(const BatchOrder *order, int member) {
  return (BatchList){order->count[member], order->batch};
}

/* Where the rates of a stage are needed. */
Region pairing_region(const Pairing *pairing, int stage);
