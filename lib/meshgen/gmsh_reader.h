/* What the readers of a Gmsh file's sections share. */
#pragma once

#include "meshgen/draft.h"
#include "meshgen/gmsh_scanner.h"
#include "meshgen/lookup.h"

/* The physical groups of one curve or surface, in format 4.1. */
typedef struct {
  int count;
  int *group;
} Entity;

/* A point that a link of $Periodic makes the copy of another. */
typedef struct {
  int link, copy, original;
} Twin;

typedef struct {
  Scanner in;
  Draft *draft;   /* the boundary of a segment is the number of its physical group */
  Pool *pool;     /* for all that follows */
  Lookup points;  /* by the node's number; it has no slots before $Nodes */
  int node_count; /* the draft's further points are not the file's */
  double *z;      /* by node; the points of a plane draft lack it */
  /* Those that can be boundaries: curves, or surfaces if the draft is solid. */
  Lookup entities; /* by their numbers; it has no slots before $Entities */
  Entity *entity;
  int twin_count;
  Twin *twin;
  bool has_facets; /* lines, or surface elements if the draft is solid */
  bool met_solid;  /* in a plane draft, which ended the reading */
} Reader;

/* Each reads a section from after its heading, and leaves it. */
void gmsh_read_entities(Reader *reader);
void gmsh_read_nodes(Reader *reader);
void gmsh_read_elements(Reader *reader);
void gmsh_read_periodic(Reader *reader);

/* Adds a pair of segments for each edge or face whose corners are twins of one link. */
bool gmsh_link_facets(Reader *reader, Error *error);
