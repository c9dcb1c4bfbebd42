#include "meshfile/gmsh_scanner.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "meshfile/formats.h"

typedef struct {
  char text[80]; /* a longer word is cut, and ends in a character that no number has */
} Word;

void scanner_refuse(Scanner *scanner, const char *format, ...) {
  if (scanner->failed) return;
  scanner->failed = true;
  char cause[ERROR_LENGTH / 2];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  size_t line = 1;
  for (const char *c = scanner->start; c < scanner->next && c + 1 < scanner->end; c++)
    line += *c == '\n';
  if (scanner->binary_file)
    error_set(scanner->error, STATUS_BAD_INPUT, "%s: byte %td: %s", scanner->path,
              scanner->next - scanner->start, cause);
  else
    error_set(scanner->error, STATUS_BAD_INPUT, "%s:%zu: %s", scanner->path, line, cause);
}

static void refuse_cut(Scanner *scanner) {
  scanner_refuse(scanner, "the file is cut short in $%s; copy or save it again", scanner->section);
}

static bool is_space(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

/* Empty at the end of the file. */
static Word take_word(Scanner *scanner) {
  Word word = {""};
  while (scanner->next < scanner->end && is_space(*scanner->next)) scanner->next++;
  for (size_t k = 0; scanner->next < scanner->end && !is_space(*scanner->next); scanner->next++) {
    const bool plain = *scanner->next > ' ' && *scanner->next <= '~';
    if (k + 1 < sizeof word.text) word.text[k++] = (char)(plain ? *scanner->next : '?');
    if (k + 1 == sizeof word.text) word.text[k - 1] = '?';
  }
  return word;
}

bool scanner_accept(Scanner *scanner, const char *word) {
  const char *start = scanner->next;
  if (!strcmp(take_word(scanner).text, word)) return true;
  scanner->next = start;
  return false;
}

static void refuse_word(Scanner *scanner, Word word, const char *expected) {
  if (scanner->end - scanner->next <= 1)
    refuse_cut(scanner);
  else
    scanner_refuse(scanner, "expected %s in $%s, but found '%.30s'; the file is damaged", expected,
                   scanner->section, word.text);
}

static void take_bytes(Scanner *scanner, void *value, int size) {
  if (scanner->end - scanner->next < size) refuse_cut(scanner);
  if (scanner->failed) return;
  for (int k = 0; k < size; k++)
    ((char *)value)[scanner->swapped ? size - 1 - k : k] = *scanner->next++;
}

static int64_t take_integer(Scanner *scanner, int bytes) {
  enum { MOST_DIGITS = 18 };
  int32_t narrow = 0;
  int64_t value = 0;
  if (scanner->binary || scanner->failed) {
    take_bytes(scanner, bytes == sizeof narrow ? (void *)&narrow : &value, bytes);
    return bytes == sizeof narrow ? narrow : value;
  }
  const Word word = take_word(scanner);
  const char *digits = word.text + (word.text[0] == '-');
  int count = 0;
  while (count < MOST_DIGITS && is_digit(digits[count]))
    value = 10 * value + (digits[count++] - '0');
  if (count == 0 || digits[count]) refuse_word(scanner, word, "a whole number");
  if (scanner->failed) return 0;
  return digits == word.text ? value : -value;
}

int scan_int(Scanner *scanner) {
  const int64_t value = take_integer(scanner, sizeof(int32_t));
  if (value < -INT_MAX || value > INT_MAX)
    scanner_refuse(scanner, "%lld is out of range; the file is damaged", (long long)value);
  return scanner->failed ? 0 : (int)value;
}

int64_t scan_tag(Scanner *scanner) { return take_integer(scanner, scanner->size_bytes); }

int scan_count(Scanner *scanner, int numbers_each) {
  enum { LEAST_BYTES = 2 }; /* a digit and a blank */
  const int64_t count = scan_tag(scanner);
  if (count < 0 || count > INT_MAX ||
      count * numbers_each * LEAST_BYTES > scanner->end - scanner->next)
    scanner_refuse(scanner,
                   "$%s counts %lld items, which the file cannot hold; it is cut short or damaged",
                   scanner->section, (long long)count);
  return scanner->failed ? 0 : (int)count;
}

double scan_real(Scanner *scanner) {
  double value = 0;
  if (scanner->binary || scanner->failed) {
    take_bytes(scanner, &value, sizeof value);
    if (!isfinite(value)) scanner_refuse(scanner, "a coordinate is not a finite number");
  } else {
    const Word word = take_word(scanner);
    if (!text_number(word.text, &value)) refuse_word(scanner, word, "a number");
  }
  return scanner->failed ? 0 : value;
}

void scan_past_reals(Scanner *scanner, int count) {
  double unused = 0;
  for (int k = 0; k < count; k++) {
    if (scanner->binary)
      take_bytes(scanner, &unused, sizeof unused);
    else
      take_word(scanner);
  }
}

static const char *line_end(const Scanner *scanner) {
  const char *end = memchr(scanner->next, '\n', scanner->end - scanner->next);
  return end ? end : scanner->end;
}

const char *scan_name(Scanner *scanner, Pool *pool) {
  const char *end = line_end(scanner);
  Error cause;
  char *name = text_decode(scanner->next, end - scanner->next, pool, &cause);
  scanner->next = end;
  if (!name) {
    scanner_refuse(scanner, "a name is not text; the file is damaged");
    return "";
  }
  name = text_trim(name);
  name[strcspn(name, "\n")] = '\0';
  char *const closing = strrchr(name, '"');
  if (*name != '"' || closing == name) return name;
  *closing = '\0';
  return text_trim(name + 1);
}

void scanner_start_data(Scanner *scanner) {
  if (!scanner->binary_file) return;
  const char *end = line_end(scanner);
  scanner->next = end + (end < scanner->end);
  scanner->binary = true;
}

const char *scanner_enter(Scanner *scanner, Pool *pool) {
  const Word word = take_word(scanner);
  if (scanner->failed || !word.text[0]) return NULL;
  if (word.text[0] != '$')
    scanner_refuse(scanner, "'%.30s' follows $End%s; the file is damaged", word.text,
                   scanner->section);
  const char *name = pool_copy_text(pool, word.text + 1);
  if (!scanner->failed) scanner->failed = !pool_check(pool, scanner->error);
  if (scanner->failed) return NULL;
  scanner->section = name;
  return name;
}

void scanner_leave(Scanner *scanner) {
  scanner->binary = false;
  const Word word = take_word(scanner);
  if (strstr(word.text, "$End") != word.text ||
      strcmp(word.text + strlen("$End"), scanner->section) != 0)
    refuse_word(scanner, word, "no more than was counted");
}

void scanner_skip_section(Scanner *scanner) {
  char mark[sizeof(Word) + sizeof "$End"];
  const int length = snprintf(mark, sizeof mark, "$End%s", scanner->section);
  const char *found = memmem(scanner->next, scanner->end - scanner->next, mark, length);
  scanner->next = found ? found : scanner->end;
  scanner_leave(scanner);
}

/* Reads the line of the format, up to where a binary file differs. */
static bool find_format(Scanner *scanner, const char *bytes, size_t size) {
  const char *mark = memmem(bytes, size, GMSH_MARK, strlen(GMSH_MARK));
  if (!mark) return false;
  *scanner = (Scanner){.path = scanner->path,
                       .start = bytes,
                       .next = mark + strlen(GMSH_MARK),
                       .end = bytes + size,
                       .section = &GMSH_MARK[1],
                       .error = scanner->error};
  const double version = scan_real(scanner);
  if (version != 4.1 && (version < 2 || version > 2.2))
    scanner_refuse(scanner, "format %g is not read; save it as 4.1 or 2.2 (gmsh -format msh41)",
                   version);
  scanner->version = version < 4 ? 2 : 4;
  scanner->binary_file = scan_int(scanner) != 0;
  const int data_bytes = scan_int(scanner);
  if (scanner->binary_file && data_bytes != sizeof(int64_t) &&
      (scanner->version == 2 || data_bytes != sizeof(int32_t)))
    scanner_refuse(scanner, "numbers of %d bytes are not read; save the mesh as text", data_bytes);
  scanner->size_bytes =
      scanner->version == 4 && data_bytes == sizeof(int64_t) ? data_bytes : (int)sizeof(int32_t);
  return true;
}

/* A binary file holds the number 1, which shows the order of its bytes. */
static void read_byte_order(Scanner *scanner) {
  enum { SWAPPED_ONE = 1 << 24 };
  scanner_start_data(scanner);
  const int one = scan_int(scanner);
  scanner->swapped = one == SWAPPED_ONE;
  if (one != 1 && one != SWAPPED_ONE) scanner_refuse(scanner, "the binary header is damaged");
}

bool scanner_open(Scanner *scanner, const char *path, FileBytes file, Pool *pool, Error *error) {
  *scanner = (Scanner){.path = path, .error = error};
  find_format(scanner, file.bytes, file.size);
  if (scanner->binary_file) {
    read_byte_order(scanner);
  } else {
    const char *text = text_decode(file.bytes, file.size, pool, error);
    if (!text) return failed_at(error, "%s", path);
    if (!find_format(scanner, text, strlen(text)))
      return refuse(error, "%s: this is not a Gmsh mesh, which starts with %s", path, GMSH_MARK);
  }
  scanner_leave(scanner);
  return !scanner->failed;
}
