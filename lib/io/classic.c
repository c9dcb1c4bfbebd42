/* Follows the grammar of the header in the NetCDF Users' Guide, "File Format Specifications".
 * Lengths are doubles: exact for any real file, and safe from overflow in a damaged one. */
#include "io/classic.h"

#include <math.h>
#include <netcdf.h>

enum { WORD = 4, LONG_WORD = 8, VERSION_BYTE = 3, CDF_1 = 1, CDF_5 = 5 };

typedef struct {
  const unsigned char *bytes;
  double size, at;
  int count_width, offset_width;
  int dimensions;
  double length[NC_MAX_DIMS]; /* 0 for the record dimension */
} Header;

static bool overrun(const Header *header) { return header->at > header->size; }

static void give_up(Header *header) { header->at = HUGE_VAL; }

static double padded(double size) { return WORD * ceil(size / WORD); }

/* Big-endian; 0 past the end. */
static double take(Header *header, int width) {
  header->at += width;
  double value = 0;
  for (int k = width; k > 0 && !overrun(header); k--)
    value = 256 * value + header->bytes[(size_t)header->at - k];
  return value;
}

static double take_count(Header *header) { return take(header, header->count_width); }

/* Passes a list's tag, and gives the number of its items. */
static double take_list(Header *header) {
  header->at += WORD;
  return take_count(header);
}

/* The library would copy a longer one into a buffer of that size. */
static void skip_name(Header *header) {
  const double length = take_count(header);
  header->at += padded(length);
  if (length > NC_MAX_NAME) give_up(header);
}

static double take_type_size(Header *header) {
  static const int size[] = {[NC_BYTE] = 1,  [NC_CHAR] = 1,   [NC_SHORT] = 2, [NC_INT] = 4,
                             [NC_FLOAT] = 4, [NC_DOUBLE] = 8, [NC_UBYTE] = 1, [NC_USHORT] = 2,
                             [NC_UINT] = 4,  [NC_INT64] = 8,  [NC_UINT64] = 8};
  const double type = take(header, WORD);
  if (type >= NC_BYTE && type <= NC_UINT64) return size[(int)type];
  give_up(header);
  return 0;
}

static void take_dimensions(Header *header) {
  const double count = take_list(header);
  while (header->dimensions < count && header->dimensions < NC_MAX_DIMS) {
    skip_name(header);
    header->length[header->dimensions++] = take_count(header);
  }
  if (count > NC_MAX_DIMS) give_up(header);
}

static void skip_attributes(Header *header) {
  const double count = take_list(header);
  for (long k = 0; (double)k < count && !overrun(header); k++) {
    skip_name(header);
    const double item_size = take_type_size(header);
    const double items = take_count(header);
    header->at += padded(items * item_size);
  }
}

typedef struct {
  double begin, size; /* of the data, or of its first record */
  bool recorded;
} DataSpan;

static DataSpan take_variable(Header *header) {
  DataSpan data = {.size = 1};
  skip_name(header);
  const double rank = take_count(header);
  for (long k = 0; (double)k < rank && !overrun(header); k++) {
    const double id = take_count(header);
    const double length = id < header->dimensions ? header->length[(int)id] : HUGE_VAL;
    if (length == 0)
      data.recorded = true;
    else
      data.size *= length;
  }
  skip_attributes(header);
  data.size *= take_type_size(header);
  header->at += header->count_width; /* the size again, but clipped to the field's width */
  data.begin = take(header, header->offset_width);
  return data;
}

bool classic_is_whole(const char *bytes, size_t size) {
  Header header = {.bytes = (const unsigned char *)bytes,
                   .size = (double)size,
                   .at = WORD,
                   .count_width = bytes[VERSION_BYTE] == CDF_5 ? LONG_WORD : WORD,
                   .offset_width = bytes[VERSION_BYTE] == CDF_1 ? WORD : LONG_WORD};
  const double records = take_count(&header);
  take_dimensions(&header);
  skip_attributes(&header);
  const double variables = take_list(&header);
  double end = 0, first_record_end = 0, record_size = 0;
  for (long k = 0; (double)k < variables && !overrun(&header); k++) {
    const DataSpan data = take_variable(&header);
    if (data.recorded) {
      first_record_end = fmax(first_record_end, data.begin + data.size);
      /* Each variable's part of a record is padded, unless it is the only one. */
      record_size = record_size > 0 ? padded(record_size) + padded(data.size) : data.size;
    } else {
      end = fmax(end, data.begin + data.size);
    }
  }
  if (records > 0) end = fmax(end, first_record_end + (records - 1) * record_size);
  return !overrun(&header) && end <= header.size;
}
