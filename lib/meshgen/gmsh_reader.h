/* What the readers of a Gmsh file's sections share. */
#pragma once

#include "meshgen/draft.h"
#include "meshgen/gmsh_scanner.h"
#include "meshgen/lookup.h"

/* The physical groups of one curve, in format 4.1. */
typedef struct {
  int count;
  int *group;
} Curve;

typedef struct {
  Scanner in;
  Draft *draft;  /* the boundary of a segment is the number of its physical group */
  Pool *pool;    /* for all that follows */
  Lookup points; /* by the node's number; it has no slots before $Nodes */
  double *z;     /* by point */
  Lookup curves; /* by the curve's number; it has no slots before $Entities */
  Curve *curve;
  bool has_lines;
} Reader;

/* Each reads a section from after its heading, and leaves it. */
void gmsh_read_entities(Reader *reader);
void gmsh_read_nodes(Reader *reader);
void gmsh_read_elements(Reader *reader);
