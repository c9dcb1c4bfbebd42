/* The semi-discrete operator:
 *
 *     ∂t v_h = -div f̂ + div σ̂ + s_h.
 *
 * The rate r is never stored whole. It is put to its use batch by batch, while that is in the
 * cache. All of this is collective. */
#pragma once

#include "scheme/viscous_terms.h"

typedef enum { USE_IN_STAGE, USE_IN_SUMS, USE_BY_TAKER } RateUse;

/* In a stage in which each cell has weights of its own. */
typedef struct {
  double keep, step;
  double of_u, of_euler;
} CellWeights;

/* Such a stage has, in place of u, base + of_u (u - base) + of_euler (euler - base). */
typedef struct {
  const Vec *euler;
  const Vec *kind; /* by cell batch: the cells' places among the weights */
  const CellWeights *weights;
  const bool *is_mixed; /* by cell batch. If not, it takes the stage as it is */
} MixedStage;

/* A Runge-Kutta stage in Shu and Osher's form, out = base + keep (u - base + step r). The scheme's
 * traces become those of `out`, which is kept positive. */
typedef struct {
  Overlay base;
  double keep, step;
  Vec *out;                /* it may be u */
  const MixedStage *mixed; /* or NULL */
} StageUpdate;

/* Multiples of r are added to one or two arrays. */
typedef struct {
  int count;
  struct {
    Vec *into;
    double weight;
  } term[2];
} RateSums;

/* A function gets the values of each cell batch, as [field][node], and may spoil them. It is called
 * on several threads at once. */
typedef struct {
  void (*take)(const void *context, int batch, Vec *values);
  const void *context;
} Taker;

/* A part of the mesh in which the rate is wanted. It may be wrong in the troubled cells, beside
 * them, and in a cell that has a face in no listed batch; but it is finite there too. */
typedef struct {
  BatchList cells, faces;
  Batches viscous; /* the viscous set's share of those faces */
} Region;

typedef struct {
  const Region *region; /* NULL for all. Else it must have its traces */
  Overlay u;
  double time;
  double step_size; /* for Richtmyer's flux */
  bool has_traces;  /* the scheme's traces are those of u already, and its troubled cells stay */
  bool diffuses; /* or div σ̂ is left to another part of the stepper. If so, u is a whole array */
  Vec *face_state; /* if not NULL, it gets w */
  RateUse use;
  union {
    StageUpdate stage;
    RateSums sums;
    Taker taker;
  };
} Evaluation;

/* Fails only for bad boundary data or a bad source. */
bool operator_apply(Scheme *scheme, Arena arena, const Evaluation *evaluation, Error *error);

/* The same without diffusion, for one who has the convective fluxes of the faces. */
bool operator_apply_to_fluxes(Scheme *scheme, Arena arena, const Evaluation *evaluation,
                              const Vec *face_flux, Error *error);

/* The arguments of the kernel, for a block of a few cell batches. */
typedef struct {
  const Scheme *scheme;
  const Evaluation *evaluation;
  const Vec *face_flux, *subcells;
  Vec *diffused;
  int begin, end;
  bool has_other_terms;
  Vec *other_terms; /* div σ̂ + s_h in the block; but for a stage, the kernel makes it the rate */
} CellBlock;

/* A batch's part in out = base + keep (from - base - step div f̂), which serves both uses. */
typedef struct {
  const Vec *from, *base;
  Vec keep, step;
  Vec *out;
} Update;

/* Not inlined, which spares the copies of the kernel a loop that hardly depends on them. */
Update update_of_mixed_stage(const CellBlock *block, int batch, Vec *other_terms);
