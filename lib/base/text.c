#include "base/text.h"

#include <assert.h>
#include <locale.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  DOS_END_OF_FILE = 0x1A,
  NO_BREAK_SPACE = 0xA0,
  THIN_SPACE = 0x2009,
  ZERO_WIDTH_SPACE = 0x200B,
  NARROW_NO_BREAK_SPACE = 0x202F,
  MINUS_SIGN = 0x2212,
  HIGH_SURROGATES = 0xD800,
  LOW_SURROGATES = 0xDC00,
  END_OF_SURROGATES = 0xE000,
  BYTE_ORDER_MARK = 0xFEFF,
  FIRST_NONCHARACTER = 0xFFFE,
  END_OF_UNICODE = 0x110000
};

/* The first code point that takes 1, 2, 3 and 4 bytes in UTF-8. */
static const uint32_t FIRST_OF_LENGTH[] = {0, 0x80, 0x800, 0x10000};

typedef struct {
  const unsigned char *next, *end;
  int width; /* of a code unit, in bytes */
  bool big_endian;
} Decoder;

static uint32_t peek_unit(const Decoder *in) {
  if (in->end - in->next < in->width) return 0;
  uint32_t unit = 0;
  for (int k = 0; k < in->width; k++)
    unit = unit << 8 | in->next[in->big_endian ? k : in->width - 1 - k];
  return unit;
}

/* UTF-16 without a mark shows itself by starting with an ASCII character in two bytes. */
static Decoder detect_encoding(const unsigned char *bytes, size_t size) {
  for (int width = 4; width > 1; width /= 2) {
    for (int order = 0; order < 2; order++) {
      const Decoder in = {
          .next = bytes, .end = bytes + size, .width = width, .big_endian = order == 1};
      const uint32_t first = peek_unit(&in);
      if (first == BYTE_ORDER_MARK || (width == 2 && first > 0 && first < FIRST_OF_LENGTH[1]))
        return in;
    }
  }
  return (Decoder){.next = bytes, .end = bytes + size, .width = 1};
}

static bool is_character(uint32_t code) {
  return code < HIGH_SURROGATES || (code >= END_OF_SURROGATES && code < END_OF_UNICODE);
}

static uint32_t take_utf8_or_latin1(Decoder *in) {
  const uint32_t lead = *in->next++;
  const int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
  if (more == 0 || lead >= 0xF8 || in->end - in->next < more) return lead;
  uint32_t code = lead & (0x3FU >> more);
  for (int k = 0; k < more; k++) {
    if ((in->next[k] & 0xC0) != 0x80) return lead;
    code = code << 6 | (in->next[k] & 0x3FU);
  }
  if (code < FIRST_OF_LENGTH[more] || !is_character(code)) return lead;
  in->next += more;
  return code;
}

/* The next code point, or 0 for one that is broken or cut short. */
static uint32_t take_code(Decoder *in) {
  if (in->width == 1) return take_utf8_or_latin1(in);
  const uint32_t unit = peek_unit(in);
  if (unit == 0) return 0;
  in->next += in->width;
  if (is_character(unit)) return unit;
  const uint32_t low = peek_unit(in);
  if (unit >= LOW_SURROGATES || low < LOW_SURROGATES || low >= END_OF_SURROGATES) return 0;
  in->next += in->width;
  return FIRST_OF_LENGTH[3] + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
}

static char *put_utf8(char *out, uint32_t code) {
  static const uint32_t lead_bits[] = {0, 0xC0, 0xE0, 0xF0};
  int more = 3;
  while (code < FIRST_OF_LENGTH[more]) more--;
  *out++ = (char)(lead_bits[more] | code >> 6 * more);
  while (more-- > 0) *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
  return out;
}

static uint32_t plain_form(uint32_t code) {
  switch (code) {
  case '\t':
  case '\f':
  case NO_BREAK_SPACE:
  case THIN_SPACE:
  case NARROW_NO_BREAK_SPACE:
    return ' ';
  case '\r':
    return '\n';
  case MINUS_SIGN:
    return '-';
  default:
    return code;
  }
}

char *text_decode(const char *bytes, size_t size, Pool *pool, Error *error) {
  /* No encoding takes less than half the bytes of UTF-8. */
  char *const text = pool_take(pool, size + 1, 2);
  if (!pool_check(pool, error)) return NULL;
  if (size == 0) return text;
  Decoder in = detect_encoding((const unsigned char *)bytes, size);
  char *out = text;
  size_t line = 1;
  while (in.next < in.end) {
    const uint32_t raw = take_code(&in);
    if (raw == BYTE_ORDER_MARK || raw == ZERO_WIDTH_SPACE) continue;
    if (raw == '\r' && peek_unit(&in) == '\n') continue;
    if (raw == DOS_END_OF_FILE && in.next == in.end) break;
    const uint32_t code = plain_form(raw);
    if (code < ' ' && code != '\n') {
      error_set(error, STATUS_BAD_INPUT, "line %zu holds binary data, where plain text is needed",
                line);
      return NULL;
    }
    line += code == '\n';
    out = put_utf8(out, code);
  }
  if (out > text && out[-1] != '\n') *out = '\n';
  return text;
}

Character text_take_printable(const char **rest) {
  Character character = {0};
  const unsigned char *bytes = (const unsigned char *)*rest;
  Decoder in = {.next = bytes, .end = bytes + strnlen(*rest, sizeof character), .width = 1};
  const uint32_t code = take_utf8_or_latin1(&in);
  *rest = (const char *)in.next;
  const bool is_control =
      (code < ' ' && code != '\n') || (code >= FIRST_NONCHARACTER && code < FIRST_OF_LENGTH[3]);
  put_utf8(character.utf8, is_control ? ' ' : code);
  return character;
}

char *text_next_line(char **rest) { return *rest && **rest ? strsep(rest, "\n") : NULL; }

char *text_trim(char *text) {
  static const char white[] = " \t\r\n";
  text += strspn(text, white);
  size_t length = strlen(text);
  while (length > 0 && strchr(white, text[length - 1])) length--;
  text[length] = '\0';
  return text;
}

char *text_lower(char *text) {
  for (char *c = text; *c; c++) *c = lower_case(*c);
  return text;
}

static size_t digit_count(const char *text) { return strspn(text, "0123456789"); }

static size_t sign_length(const char *text) { return *text == '+' || *text == '-'; }

size_t text_number_length(const char *text) {
  size_t length = digit_count(text);
  if (text[length] == '.' && (length > 0 || is_digit(text[1])))
    length += 1 + digit_count(text + length + 1);
  const char letter = lower_case(text[length]);
  if (length == 0 || (letter != 'e' && letter != 'd')) return length;
  const size_t exponent = length + 1 + sign_length(text + length + 1);
  return is_digit(text[exponent]) ? exponent + digit_count(text + exponent) : length;
}

bool text_leading_number(const char *text, double *value) {
  enum { LONGEST_NUMBER = 400 }; /* any double can be written out in full without an exponent */
  const size_t sign = sign_length(text);
  const size_t length = sign + text_number_length(text + sign);
  if (length == sign || length > LONGEST_NUMBER) return false;
  char copy[LONGEST_NUMBER + 1];
  memcpy(copy, text, length);
  copy[length] = '\0';
  char *const fortran = strpbrk(copy, "dD");
  if (fortran) *fortran = 'e';
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return false;
  const double number = strtod_l(copy, NULL, plain);
  freelocale(plain);
  if (!isfinite(number)) return false;
  *value = number;
  return true;
}

bool text_number(const char *text, double *value) {
  const size_t sign = sign_length(text);
  return !text[sign + text_number_length(text + sign)] && text_leading_number(text, value);
}

const char *text_joined(const char *start, const char *end) {
  static char kept[1 << 14];
  char text[256];
  const size_t size = (size_t)snprintf(text, sizeof text, "%s%s", start, end) + 1;
  char *place = kept;
  while (*place && strcmp(place, text) != 0) place += strlen(place) + 1;
  assert(size <= sizeof text && place + size < kept + sizeof kept);
  return memcpy(place, text, size);
}
