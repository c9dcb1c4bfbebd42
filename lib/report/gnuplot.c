#include "report/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "io/output.h"

/* The text of a file, by its path from the top of the source tree. */
#define EMBED(symbol, path)                                                                        \
  __asm__(".pushsection .rodata\n" #symbol ": .incbin \"" path "\"\n.byte 0\n.popsection");        \
  extern const char(symbol)[] __attribute__((visibility("hidden")))

EMBED(style_script, "pipelines/gnuplot/style.gp");
EMBED(curves_script, "lib/report/curves.gp");
EMBED(plane_script, "lib/report/plane.gp");
EMBED(mesh_script, "lib/report/mesh.gp");
EMBED(map_script, "lib/report/map.gp");

static const char *find_format(const char *word) {
  static const char *const formats[] = {"png", "svg", "pdf"};
  for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
    if (strcasecmp(word, formats[k]) == 0) return formats[k];
  return NULL;
}

static const char *choose_format(const char *path, const char *given, Error *error) {
  const char *leaf = path ? basename(path) : "", *dot = strrchr(leaf, '.');
  const char *format = find_format(given ? given : dot ? dot + 1 : "png");
  if (!format && given) (void)refuse(error, "unknown format '%s'; use png, svg or pdf", given);
  if (!format && !given) (void)refuse(error, "%s: end the name with .png, .svg or .pdf", path);
  return format;
}

bool gnuplot_begin(Gnuplot *gnuplot, const char *path, const char *format, Error *error) {
  *gnuplot = (Gnuplot){0};
  format = choose_format(path, format, error);
  if (!format || !output_check(path, error)) return false;
  *gnuplot = (Gnuplot){.commands = tmpfile(),
                       .data = tmpfile(),
                       .messages = tmpfile(),
                       .is_svg = strcmp(format, "svg") == 0};
  if (!gnuplot->commands || !gnuplot->data || !gnuplot->messages)
    return fail(error, "cannot make a temporary file: %s", strerror(errno));
  gnuplot_set_text(gnuplot, "format", format);
  fprintf(gnuplot->commands, "data = '/dev/fd/%d'\n", fileno(gnuplot->data));
  return true;
}

void gnuplot_end(Gnuplot *gnuplot) {
  if (gnuplot->commands) fclose(gnuplot->commands);
  if (gnuplot->data) fclose(gnuplot->data);
  if (gnuplot->messages) fclose(gnuplot->messages);
}

/* Gnuplot escapes text for SVG, but lets "]]>" and whatever starts with "&#x" through. The second
 * fault gives the way to mend both. NULL for a character that needs no help. */
static const char *svg_reference(const char *text, const char *at) {
  if (strncmp(at, "&#x", strlen("&#x")) == 0) return "&#x26;";
  return *at == '>' && at > text && at[-1] == ']' ? "&#x3E;" : NULL;
}

/* Each byte as an octal escape, so that gnuplot's reader meets no quote, backquote or macro. The
 * lines are short, since gnuplot 6 takes a backslash at the end of its buffer for a continuation.
 */
static void print_text(const Gnuplot *gnuplot, const char *text) {
  enum { CHARACTERS_PER_LINE = 16 };
  FILE *stream = gnuplot->commands;
  fputc('"', stream);
  int count = 0;
  for (const char *rest = text; *rest;) {
    if (++count % CHARACTERS_PER_LINE == 0) fputs("\\\n", stream);
    const char *reference = gnuplot->is_svg ? svg_reference(text, rest) : NULL;
    const Character character = text_take_printable(&rest);
    for (const char *c = reference ? reference : character.utf8; *c; c++)
      fprintf(stream, "\\%03o", (unsigned char)*c);
  }
  fputs("\"\n", stream);
}

void gnuplot_set_text(Gnuplot *gnuplot, const char *variable, const char *text) {
  fprintf(gnuplot->commands, "%s = ", variable);
  print_text(gnuplot, text);
}

void gnuplot_set_integer(Gnuplot *gnuplot, const char *variable, int value) {
  fprintf(gnuplot->commands, "%s = %d\n", variable, value);
}

/* With an exponent, or gnuplot would divide whole numbers as integers. */
void gnuplot_set_number(Gnuplot *gnuplot, const char *variable, double value) {
  fprintf(gnuplot->commands, "%s = %.17e\n", variable, value);
}

void gnuplot_set_numbers(Gnuplot *gnuplot, const char *array, int count, const double *value) {
  fprintf(gnuplot->commands, "array %s[%d]\n", array, count);
  for (int k = 0; k < count; k++)
    fprintf(gnuplot->commands, "%s[%d] = %.17e\n", array, k + 1, value[k]);
}

void gnuplot_set_texts(Gnuplot *gnuplot, const char *array, int count, const char *const *text) {
  fprintf(gnuplot->commands, "array %s[%d]\n", array, count);
  for (int k = 0; k < count; k++) {
    fprintf(gnuplot->commands, "%s[%d] = ", array, k + 1);
    print_text(gnuplot, text[k]);
  }
}

/* Gnuplot quotes the line first, and gives the cause last. */
static bool report_failure(FILE *messages, Error *error) {
  char line[ERROR_LENGTH / 2], cause[sizeof line] = "no message";
  if (fseek(messages, 0, SEEK_SET) == 0)
    while (fgets(line, sizeof line, messages)) sscanf(line, " %1023[^\n]", cause);
  return fail(error, "gnuplot failed: %s", cause);
}

static bool start_gnuplot(const Gnuplot *gnuplot, int figure, pid_t *child, Error *error) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(gnuplot->commands), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, figure, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(gnuplot->messages), STDERR_FILENO);
  /* Unless the script is named as a file, gnuplot goes on after an error. */
  char program[] = "gnuplot", no_personal_settings[] = "--default-settings",
       script[] = "/dev/stdin";
  char *const words[] = {program, no_personal_settings, script, NULL};
  const int cause = posix_spawnp(child, program, &actions, NULL, words, environ);
  posix_spawn_file_actions_destroy(&actions);
  return cause == 0 ||
         fail(error, "cannot start gnuplot: %s; 'make deps' installs it", strerror(cause));
}

/* The figure comes through a pipe, since gnuplot takes no notice of a write that fails. */
static bool run_gnuplot(const Gnuplot *gnuplot, const Output *output, Error *error) {
  int figure[2];
  if (pipe2(figure, O_CLOEXEC) != 0) return fail(error, "cannot make a pipe: %s", strerror(errno));
  pid_t child = 0;
  const bool started = start_gnuplot(gnuplot, figure[1], &child, error);
  close(figure[1]);
  const bool copied =
      started && (copy_fully(figure[0], output->draft) ||
                  fail(error, "cannot write %s: %s", output->name, strerror(errno)));
  close(figure[0]);
  int status = 0;
  const bool drawn = started && waitpid(child, &status, 0) == child && WIFEXITED(status) &&
                     WEXITSTATUS(status) == 0;
  return copied && (drawn || report_failure(gnuplot->messages, error));
}

static bool is_ready_to_read(FILE *stream) {
  return fflush(stream) == 0 && !ferror(stream) && lseek(fileno(stream), 0, SEEK_SET) == 0;
}

bool gnuplot_draw(Gnuplot *gnuplot, Script script, const char *path, Error *error) {
  fputs(style_script, gnuplot->commands);
  if (script != SCRIPT_CURVES) fputs(plane_script, gnuplot->commands);
  const char *const text[] = {
      [SCRIPT_CURVES] = curves_script, [SCRIPT_MAP] = map_script, [SCRIPT_MESH] = mesh_script};
  fputs(text[script], gnuplot->commands);
  if (!is_ready_to_read(gnuplot->commands) || !is_ready_to_read(gnuplot->data))
    return fail(error, "cannot write a temporary file: %s", strerror(errno));
  Output output;
  if (!output_begin(&output, path, error)) return false;
  if (run_gnuplot(gnuplot, &output, error)) return output_commit(&output, error);
  output_discard(&output);
  return false;
}
