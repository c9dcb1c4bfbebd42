/* What the readers of a Gmsh file's sections share. */
#pragma once

#include "draft/draft.h"
#include "draft/lookup.h"
#include "meshfile/gmsh_scanner.h"

typedef struct {
  int count;
  int *tag;
} Tags;

/* A point, a curve or a surface of the geometry. */
typedef struct {
  int tag;
  Tags groups, bounds;        /* its physical groups, and the entities round it */
  int first_node, node_count; /* those inside it */
} Entity;

/* The points that a link of $Periodic lists, on its original and on its copy. */
typedef struct {
  int count;
  int *point[2];
  bool are_all; /* the link has no transform, so another program may have made up its entities */
} Twins;

typedef struct {
  Scanner in;
  Draft *draft;    /* the boundary of a segment is the number of its physical group */
  Pool *pool;      /* for all that follows */
  Lookup points;   /* by the node's number; it has no slots before $Nodes */
  int node_count;  /* the draft's further points are not the file's */
  double *z;       /* by node; the points of a plane draft lack it */
  Lookup entities; /* of lower dimensions than the cells; it has no slots before $Entities */
  Entity *entity;
  Twins *twins;    /* by link */
  bool has_facets; /* lines, or surface elements if the draft is solid */
  bool met_solid;  /* in a plane draft, which ended the reading */
} Reader;

/* Each reads a section from after its heading, and leaves it. */
void gmsh_read_entities(Reader *reader);
void gmsh_read_nodes(Reader *reader);
void gmsh_read_elements(Reader *reader);
void gmsh_read_periodic(Reader *reader);

/* NULL unless $Entities has it. */
Entity *gmsh_entity(const Reader *reader, int dimension, int tag);

/* Adds a segment for each edge or face on a side of a link, and perhaps for some inner ones. */
bool gmsh_link_facets(Reader *reader, Error *error);
