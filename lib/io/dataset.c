#include "io/dataset.h"

#include <netcdf_mem.h>
#include <stdio.h>
#include <string.h>

static const char CONTENT_MARK[] = "dyma_content", FORMAT_MARK[] = "dyma_format";
static const char *const CONTENT_NAME[] = {
    [CONTENT_STATE] = "state", [CONTENT_HISTORY] = "history"};

typedef struct {
  char text[32];
} DescriptorPath;

/* The library never sees a user's file name: it would download one that looks like a URL, and
 * rewrite one with a backslash. */
static DescriptorPath descriptor_path(int descriptor) {
  DescriptorPath path;
  snprintf(path.text, sizeof path.text, "/dev/fd/%d", descriptor);
  return path;
}

void dataset_note(Dataset *dataset, int status) {
  if (dataset->status == NC_NOERR) dataset->status = status;
}

bool dataset_check(const Dataset *dataset, const char *name, Error *error) {
  return dataset->status == NC_NOERR ||
         fail(error, "cannot write %s: %s", name, nc_strerror(dataset->status));
}

void dataset_put_text(Dataset *dataset, int variable, const char *name, const char *text) {
  dataset_note(dataset, nc_put_att_text(dataset->id, variable, name, strlen(text), text));
}

void dataset_put_int(Dataset *dataset, int variable, const char *name, int value) {
  dataset_note(dataset, nc_put_att_int(dataset->id, variable, name, NC_INT, 1, &value));
}

Dataset dataset_create(int descriptor, NetcdfFormat format, Content content,
                       const char *case_text) {
  size_t buffer_size = 1 << 18; /* the default makes a system call for each 8 kB */
  Dataset dataset = {.id = -1};
  dataset.status = nc__create(descriptor_path(descriptor).text, NC_CLOBBER | (int)format, 0,
                              &buffer_size, &dataset.id);
  dataset_note(&dataset, nc_set_fill(dataset.id, NC_NOFILL, NULL));
  dataset_put_text(&dataset, NC_GLOBAL, "Conventions",
                   content == CONTENT_STATE ? "CF-1.8 UGRID-1.0" : "CF-1.8");
  dataset_put_text(&dataset, NC_GLOBAL, CONTENT_MARK, CONTENT_NAME[content]);
  dataset_put_int(&dataset, NC_GLOBAL, FORMAT_MARK, FORMAT_VERSION);
  dataset_put_text(&dataset, NC_GLOBAL, "case", case_text);
  return dataset;
}

void dataset_close(Dataset *dataset) {
  if (dataset->id < 0) return;
  /* nc_close does not report a failure to write its last buffer. */
  dataset_note(dataset, nc_sync(dataset->id));
  dataset_note(dataset, nc_close(dataset->id));
  dataset->id = -1;
}

char *dataset_text(int dataset, int variable, const char *name, Pool *pool) {
  nc_type type = NC_NAT;
  size_t length = 0;
  if (nc_inq_att(dataset, variable, name, &type, &length) != NC_NOERR) return NULL;
  if (type == NC_STRING && length == 1) { /* as xarray saves text that is not ASCII */
    char *string = NULL;
    if (nc_get_att_string(dataset, variable, name, &string) != NC_NOERR) return NULL;
    char *text = pool_copy_text(pool, string ? string : "");
    nc_free_string(1, &string);
    return text;
  }
  char *text = type == NC_CHAR ? POOL_TAKE(pool, char, length + 1) : NULL;
  return text && nc_get_att_text(dataset, variable, name, text) == NC_NOERR ? text : NULL;
}

bool dataset_check_unpacked(int dataset, int variable, Error *error) {
  if (nc_inq_attid(dataset, variable, "scale_factor", NULL) != NC_NOERR &&
      nc_inq_attid(dataset, variable, "add_offset", NULL) != NC_NOERR)
    return true;
  return refuse(error, "it is packed; unpack the file with ncpdq -U");
}

static Content marked_content(int dataset) {
  Pool pool = {0};
  const char *mark = dataset_text(dataset, NC_GLOBAL, CONTENT_MARK, &pool);
  Content found = CONTENT_OTHER;
  for (Content content = CONTENT_STATE; mark && content <= CONTENT_HISTORY; content++)
    if (strcmp(mark, CONTENT_NAME[content]) == 0) found = content;
  pool_release(&pool);
  return found;
}

int dataset_format(int dataset) {
  size_t length = 0;
  int format = 0;
  const bool single =
      nc_inq_attlen(dataset, NC_GLOBAL, FORMAT_MARK, &length) == NC_NOERR && length == 1;
  return single && nc_get_att_int(dataset, NC_GLOBAL, FORMAT_MARK, &format) == NC_NOERR ? format
                                                                                        : 0;
}

bool dataset_open(int descriptor, char *bytes, size_t size, int *dataset, Content *content,
                  Error *error) {
  int id = -1;
  const int status = descriptor >= 0 ? nc_open(descriptor_path(descriptor).text, NC_NOWRITE, &id)
                                     : nc_open_mem("input", NC_NOWRITE, size, bytes, &id);
  if (status != NC_NOERR)
    return refuse(error, "the file is cut short or damaged (%s)", nc_strerror(status));
  *dataset = id;
  const int format = dataset_format(id);
  if (format > FORMAT_VERSION)
    return refuse(error, "the file has format %d and this dyma reads up to %d; use a newer dyma",
                  format, FORMAT_VERSION);
  *content = marked_content(id);
  if (format < 1 || *content == CONTENT_OTHER)
    return refuse(error, "this NetCDF file is not from dyma: it lacks the attributes %s and %s",
                  CONTENT_MARK, FORMAT_MARK);
  return true;
}
