/* Runs a case on finer and finer meshes, and estimates the error of each run. */
#pragma once

#include "converge/measure.h"
#include "converge/run_table.h"
#include "run/run.h"

typedef struct {
  const char *input; /* a case file, which is read again for each run */
  Overrides overrides;
  const Aim *aim;
  const char *folder;
  bool replace; /* what the folder holds; else it goes on from that */
  Words names;  /* of the quantities */
  Norm norm;
  int runs;                   /* with an accuracy, at most so many */
  double accuracy;            /* relative to each value; or NaN */
  const Arguments *arguments; /* for warnings about the case */
} SequenceOptions;

typedef struct {
  double cells;                    /* at the end */
  bool has_full_model;             /* in every cell and step */
  Estimate estimate[MAX_MEASURES]; /* from this run and the coarser ones */
  double model_error[MAX_MEASURES];
  bool is_compared; /* with the full model; else model_error is that of the run before */
} Level;

typedef struct {
  SequenceOptions options;
  Case *settings;
  int dim;
  RunTable table;
  Measures measures;
  int count; /* of the runs that are complete */
  Level level[MAX_RUNS];
  Series series[MAX_MEASURES];
  Doubts doubts; /* about the last of them */
  Pool pool;
} MeshSequence;

/* Reads and checks the input, and writes nothing. */
MeshSequence *sequence_open(SequenceOptions options, Error *error);
void sequence_close(MeshSequence *sequence);

/* Takes the next run, or finishes the one that the folder holds in its place. */
bool sequence_extend(MeshSequence *sequence, double fineness, Error *error);

/* The estimated distance of a run from the exact solution of the full model, by all runs so far. */
double sequence_error(const MeshSequence *sequence, int level, int measure);

/* Refuses a fineness that the memory cannot hold, judging by the last run. */
bool sequence_check_size(const MeshSequence *sequence, double fineness, Error *error);
