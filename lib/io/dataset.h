/* What state files and history files share: their marks, and the way to the NetCDF library. */
#pragma once

#include <netcdf.h>

#include "base/pool.h"

/* Rises when a file of the new format would be misread by an older reader. */
enum { FORMAT_VERSION = 2 };

typedef enum {
  CONTENT_OTHER, /* not NetCDF: perhaps a case file */
  CONTENT_STATE,
  CONTENT_HISTORY
} Content;

/* A dataset that is being written. It keeps the first failure, so its user asks only once. */
typedef struct {
  int id; /* -1 if it is not open */
  int status;
} Dataset;

/* Takes the status of a call to the library. */
void dataset_note(Dataset *dataset, int status);
bool dataset_check(const Dataset *dataset, const char *name, Error *error);

typedef enum { FORMAT_CDF2 = NC_64BIT_OFFSET, FORMAT_CDF5 = NC_64BIT_DATA } NetcdfFormat;

/* Starts a dataset in an open, empty file, with the marks of its content and with the case. */
Dataset dataset_create(int descriptor, NetcdfFormat format, Content content, const char *case_text);
void dataset_close(Dataset *dataset);

void dataset_put_text(Dataset *dataset, int variable, const char *name, const char *text);
void dataset_put_int(Dataset *dataset, int variable, const char *name, int value);

/* Opens the descriptor or, if that is -1, the bytes, and tells the content from its marks. The id
 * is set as soon as there is one to close. */
bool dataset_open(int descriptor, char *bytes, size_t size, int *dataset, Content *content,
                  Error *error);

/* A text attribute; NULL if there is none, or if the pool is exhausted. */
char *dataset_text(int dataset, int variable, const char *name, Pool *pool);

/* Refuses a variable whose numbers are packed, which the library would hand over unscaled. */
bool dataset_check_unpacked(int dataset, int variable, Error *error);

/* The version of the format; 0 if there is none. */
int dataset_format(int dataset);
