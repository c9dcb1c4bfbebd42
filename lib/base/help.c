#include "base/help.h"

#include <limits.h>
#include <string.h>

#include "base/version.h"

enum { PAGE_WIDTH = 100, OPTION_WIDTH = 28 };

static int columns_of(const char *text, size_t bytes) {
  int columns = 0;
  for (size_t k = 0; k < bytes; k++) {
    const unsigned char byte = (unsigned char)text[k];
    const bool continues = (byte & 0xC0) == 0x80;
    const bool combines = byte == 0xCC; /* an accent, such as the hat of ε̂ */
    columns += !continues && !combines;
  }
  return columns;
}

/* Continues a line that has reached `indent`. Keeps the text's own line breaks, and adds others
 * where a line would pass `width`. */
static void print_wrapped(const char *text, int indent, int width, FILE *out) {
  int column = indent;
  while (*text) {
    const size_t blanks = strspn(text, " ");
    const size_t length = blanks + strcspn(text + blanks, " \n");
    if (length == 0 || (column > indent && column + columns_of(text, length) > width)) {
      text += length == 0 ? 1 : blanks;
      if (*text) fprintf(out, "\n%*s", *text == '\n' ? 0 : indent, "");
      column = indent;
    } else {
      fwrite(text, 1, length, out);
      column += columns_of(text, length);
      text += length;
    }
  }
  fputc('\n', out);
}

static void print_option(const Option *option, FILE *out) {
  int column = option->letter ? fprintf(out, "  -%c, ", option->letter) : fprintf(out, "      ");
  column += fprintf(out, "--%s", option->name);
  if (option->value) column += fprintf(out, " %s", option->value);
  if (column + 2 > OPTION_WIDTH) {
    fputc('\n', out);
    column = 0;
  }
  fprintf(out, "%*s", OPTION_WIDTH - column, "");
  print_wrapped(option->help, OPTION_WIDTH, PAGE_WIDTH, out);
}

void help_print(const Command *command, const Option *options, FILE *out) {
  fprintf(out, "Usage: %s [OPTION]... %s\n", command->name, command->operands);
  print_wrapped(command->summary, 0, PAGE_WIDTH, out);
  if (command->details) {
    fputc('\n', out);
    print_wrapped(command->details, 0, PAGE_WIDTH, out);
  }
  fputs("\nOptions:\n", out);
  for (const Option *option = options; option->name; option++) print_option(option, out);
  fputs("\nExample:\n  ", out);
  print_wrapped(command->example, 2, INT_MAX, out); /* whole, so that it can be pasted */
  fputs("\nExit status: 0 done, 1 the run failed, 2 bad usage or input.\n", out);
}

void version_print(const Command *command, FILE *out) {
  fprintf(out, "%s %s (%s)\n", command->name, DYMA_VERSION, DYMA_VECTORS);
}
