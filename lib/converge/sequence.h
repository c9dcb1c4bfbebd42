/* Runs a case on finer and finer meshes, and estimates the error of each run. */
#pragma once

#include "converge/measure.h"
#include "converge/run_table.h"
#include "run/run.h"

typedef struct {
  const char *input; /* a case file, which is read again for each run */
  Overrides overrides;
  Aim aim;
  const char *folder;
  bool replace; /* what the folder holds; else it goes on from that */
  Words names;  /* of the quantities */
  Norm norm;
  int runs;                   /* with an accuracy, at most so many */
  double accuracy;            /* relative to each value; or NaN */
  const Arguments *arguments; /* for warnings about the case */
} LadderOptions;

typedef struct {
  double cells;                    /* at the end */
  bool has_full_model;             /* in every cell and step */
  Estimate estimate[MAX_MEASURES]; /* from this run and the coarser ones */
  double model_error[MAX_MEASURES];
  bool is_compared; /* with the full model; else model_error is that of the run before */
} Rung;

typedef struct {
  LadderOptions options;
  Case *settings;
  int dim;
  Logbook book;
  Measures measures;
  int count; /* of the runs that are complete */
  Rung rung[MAX_RUNGS];
  Series series[MAX_MEASURES];
  Doubts doubts; /* about the last of them */
  Pool pool;
} Ladder;

/* Reads and checks the input, and writes nothing. */
Ladder *ladder_open(LadderOptions options, Error *error);
void ladder_close(Ladder *ladder);

/* Takes the next run, or finishes the one that the folder holds in its place. */
bool ladder_climb(Ladder *ladder, double fineness, Error *error);

/* The estimated distance of a run from the exact solution of the full model, by all runs so far. */
double ladder_error(const Ladder *ladder, int rung, int measure);

/* Refuses a fineness that the memory cannot hold, judging by the last run. */
bool ladder_check_size(const Ladder *ladder, double fineness, Error *error);
