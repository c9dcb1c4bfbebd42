#include "base/command.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "base/launcher.h"
#include "base/nearest.h"
#include "base/parallel.h"
#include "base/text.h"
#include "base/version.h"

static const Option COMMON_OPTIONS[] = {
    {.name = "help", .letter = 'h', .help = "print this help"},
    {.name = "version", .help = "print the version, and the vector instructions in use"},
};

enum {
  COMMON_COUNT = sizeof COMMON_OPTIONS / sizeof *COMMON_OPTIONS,
  OPERAND_CODE = 1, /* what getopt_long returns for an operand */
  FIRST_LONG_CODE = UCHAR_MAX + 1
};

typedef struct {
  int count;
  const char **word;
} WordList;

struct Arguments {
  const char *name; /* of the tool */
  int option_count;
  Option *option;  /* the command's, then the common ones, then an empty one */
  WordList *given; /* by option; after them, the operands */
  Ranks *ranks;
  Pool pool;
};

static bool list_options(Arguments *arguments, const Command *command, int argc, Error *error) {
  int own = 0;
  while (command->options && command->options[own].name) own++;
  const int count = arguments->option_count = own + COMMON_COUNT;
  arguments->option = POOL_TAKE(&arguments->pool, Option, count + 1);
  arguments->given = POOL_TAKE(&arguments->pool, WordList, count + 1);
  if (!pool_check(&arguments->pool, error)) return false;
  for (int k = 0; k < count; k++)
    arguments->option[k] = k < own ? command->options[k] : COMMON_OPTIONS[k - own];
  for (int k = 0; k <= count; k++)
    arguments->given[k].word = POOL_TAKE(&arguments->pool, const char *, argc);
  return pool_check(&arguments->pool, error);
}

/* The index of the option that a code of getopt_long stands for, or -1. */
static int option_of_code(const Arguments *arguments, int code) {
  if (code >= FIRST_LONG_CODE) return code - FIRST_LONG_CODE;
  for (int k = 0; k < arguments->option_count; k++)
    if (code != 0 && arguments->option[k].letter == code) return k;
  return -1;
}

/* Explains why getopt_long has turned `word` down. */
static bool refuse_option(Arguments *arguments, const char *word, Error *error) {
  const int known = option_of_code(arguments, optopt);
  if (known >= 0) {
    const Option *option = &arguments->option[known];
    if (!option->value) return refuse(error, "--%s takes no value", option->name);
    return refuse(error, "--%s needs a value: --%s %s", option->name, option->name, option->value);
  }
  const char **names = POOL_TAKE(&arguments->pool, const char *, arguments->option_count);
  const char *typed = pool_format(&arguments->pool, "%.*s", (int)strcspn(word, "="), word);
  if (!pool_check(&arguments->pool, error)) return false;
  for (int k = 0; k < arguments->option_count; k++) names[k] = arguments->option[k].name;
  const char *near = near_word(typed + strspn(typed, "-"), names, arguments->option_count);
  if (!near) return refuse(error, "unknown option '%.60s'; --help lists them", typed);
  return refuse(error, "unknown option '%.60s'; did you mean '--%s'?", typed, near);
}

static void add_operand(Arguments *arguments, const char *word) {
  WordList *list = &arguments->given[arguments->option_count];
  list->word[list->count++] = word;
}

static bool add_option(Arguments *arguments, int index, const char *word, Error *error) {
  const Option *option = &arguments->option[index];
  WordList *list = &arguments->given[index];
  if (!option->value && list->count > 0) return true;
  if (!option->repeats && list->count > 0)
    return refuse(error, "--%s is given twice; give it once", option->name);
  if (option->value && !*word)
    return refuse(error, "the value of --%s is empty; give %s", option->name, option->value);
  list->word[list->count++] = option->value ? word : "";
  return true;
}

static bool read_words(Arguments *arguments, int argc, char **argv, Error *error) {
  const int count = arguments->option_count;
  struct option *longs = POOL_TAKE(&arguments->pool, struct option, count + 1);
  char *const letters = POOL_TAKE(&arguments->pool, char, 2 * count + 3);
  if (!pool_check(&arguments->pool, error)) return false;
  /* Operands come in their turn, even under POSIXLY_CORRECT, and getopt_long prints nothing. */
  char *letter = stpcpy(letters, "-:");
  for (int k = 0; k < count; k++) {
    const Option *option = &arguments->option[k];
    longs[k] = (struct option){.name = option->name,
                               .has_arg = option->value ? required_argument : no_argument,
                               .val = FIRST_LONG_CODE + k};
    if (option->letter) *letter++ = option->letter;
    if (option->letter && option->value) *letter++ = ':';
  }
  optind = 0; /* starts afresh */
  for (int at = 1, code = 0; (code = getopt_long(argc, argv, letters, longs, NULL)) != -1;
       at = optind) {
    const int option = option_of_code(arguments, code);
    if (code == OPERAND_CODE)
      add_operand(arguments, optarg);
    else if (option < 0)
      return refuse_option(arguments, argv[at], error);
    else if (!add_option(arguments, option, optarg, error))
      return false;
  }
  while (optind < argc) add_operand(arguments, argv[optind++]);
  return true;
}

static bool check_operands(const Command *command, Words given, Error *error) {
  if (given.count < command->least_operands)
    return refuse(error, "an operand is missing; usage: %s [OPTION]... %s (see --help)",
                  command->name, command->operands);
  if (given.count > command->most_operands)
    return refuse(error, "'%s' is one operand too many; usage: %s [OPTION]... %s (see --help)",
                  given.word[command->most_operands], command->name, command->operands);
  return true;
}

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
static void print_wrapped(const char *text, int indent, int width) {
  int column = indent;
  while (*text) {
    const size_t blanks = strspn(text, " ");
    const size_t length = blanks + strcspn(text + blanks, " \n");
    if (length == 0 || (column > indent && column + columns_of(text, length) > width)) {
      text += length == 0 ? 1 : blanks;
      if (*text) printf("\n%*s", *text == '\n' ? 0 : indent, "");
      column = indent;
    } else {
      fwrite(text, 1, length, stdout);
      column += columns_of(text, length);
      text += length;
    }
  }
  putchar('\n');
}

static void print_option(const Option *option) {
  int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
  column += printf("--%s", option->name);
  if (option->value) column += printf(" %s", option->value);
  if (column + 2 > OPTION_WIDTH) {
    putchar('\n');
    column = 0;
  }
  printf("%*s", OPTION_WIDTH - column, "");
  print_wrapped(option->help, OPTION_WIDTH, PAGE_WIDTH);
}

/* The man pages and the completion are made from this, so man.awk and completion.bash in
 * pipelines/packaging/ know its layout. */
static void print_help(const Command *command, const Option *options) {
  printf("Usage: %s [OPTION]... %s\n", command->name, command->operands);
  print_wrapped(command->summary, 0, PAGE_WIDTH);
  if (command->details) {
    putchar('\n');
    print_wrapped(command->details, 0, PAGE_WIDTH);
  }
  fputs("\nOptions:\n", stdout);
  for (const Option *option = options; option->name; option++) print_option(option);
  fputs("\nExample:\n  ", stdout);
  print_wrapped(command->example, 2, INT_MAX); /* whole, so that it can be pasted */
  fputs("\nExit status: 0 done, 1 the run failed, 2 bad usage or input.\n", stdout);
}

static bool dispatch(const Command *command, const Arguments *arguments, Error *error) {
  if (option_word(arguments, "help"))
    print_help(command, arguments->option);
  else if (option_word(arguments, "version"))
    printf("%s %s (%s)\n", command->name, DYMA_VERSION, DYMA_VECTORS);
  else
    return check_operands(command, operands(arguments), error) && command->run(arguments, error);
  return true;
}

static bool flush_output(Error *error) {
  if (fflush(stdout) != 0)
    return fail(error, "cannot write to standard output: %s", strerror(errno));
  return !ferror(stdout) ||
         fail(error, "cannot write to standard output: the pipe is closed or the disk is full");
}

/* A message may quote a user's text, and must still be one line. */
static void print_error(const Command *command, Error *error) {
  for (char *c = error->message; *c; c++)
    if ((unsigned char)*c < ' ') *c = '?';
  fprintf(stderr, "%s: %s\n", command->name, error->message);
}

static bool join_ranks(Arguments *arguments, Ranks *ranks, Error *error) {
  Launcher launcher;
  if (!launcher_to_join(&launcher, error) || !ranks_join(ranks, launcher, error)) return false;
  /* It is no error, since each task may have been given a case of its own. */
  if (!launcher.offers_mpi && launcher.count > 1 && launcher.index == 0)
    command_warn(arguments, "srun offers its tasks no MPI, so each works alone; to share one run "
                            "use mpirun or srun --mpi=pmix, and else set DYMA_ALONE=yes");
  if (ranks->count > 1) arguments->ranks = ranks;
  return ranks_agree(arguments->ranks,
                     ranks_lead(ranks) || freopen("/dev/null", "w", stdout) ||
                         fail(error, "cannot open /dev/null: %s", strerror(errno)),
                     error);
}

int command_main(const Command *command, int argc, char **argv) {
  /* A closed pipe or a limit on file size then fails the write, which can be reported. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  parallel_keep_to_quota();
  Arguments arguments = {.name = command->name};
  Error error = {.status = STATUS_FAILED};
  Ranks ranks;
  const bool done = (!command->parallel || join_ranks(&arguments, &ranks, &error)) &&
                    list_options(&arguments, command, argc, &error) &&
                    read_words(&arguments, argc, argv, &error) &&
                    dispatch(command, &arguments, &error) && flush_output(&error);
  pool_release(&arguments.pool);
  if (ranks_agree(arguments.ranks, done, &error)) return STATUS_DONE;
  if (ranks_lead(arguments.ranks)) print_error(command, &error);
  /* Once any rank has ended by a signal, the launcher kills the rest. So all wait for the message.
   */
  ranks_any(arguments.ranks, false);
  return (int)error.status;
}

Ranks *command_ranks(const Arguments *arguments) { return arguments->ranks; }

void command_note(const Arguments *arguments, const char *message) {
  if (ranks_lead(arguments->ranks)) fprintf(stderr, "%s: %s\n", arguments->name, message);
}

void command_warn(const Arguments *arguments, const char *message) {
  if (ranks_lead(arguments->ranks)) fprintf(stderr, "%s: warning: %s\n", arguments->name, message);
}

static Words words_at(const Arguments *arguments, int index) {
  return (Words){arguments->given[index].count, arguments->given[index].word};
}

Words operands(const Arguments *arguments) { return words_at(arguments, arguments->option_count); }

Words option_words(const Arguments *arguments, const char *name) {
  for (int k = 0; k < arguments->option_count; k++)
    if (!strcmp(arguments->option[k].name, name)) return words_at(arguments, k);
  return (Words){0};
}

const char *option_word(const Arguments *arguments, const char *name) {
  const Words words = option_words(arguments, name);
  return words.count > 0 ? words.word[0] : NULL;
}

const char *operand(const Arguments *arguments, int index) {
  const Words words = operands(arguments);
  return index < words.count ? words.word[index] : NULL;
}

bool option_number(const Arguments *arguments, const char *name, double *value, Error *error) {
  const char *word = option_word(arguments, name);
  return !word || text_number(word, value) ||
         refuse(error, "--%s needs a number, such as 0.5 or 1e-3, and not '%.60s'", name, word);
}

bool option_count(const Arguments *arguments, const char *name, int *value, Error *error) {
  const char *word = option_word(arguments, name);
  if (!word) return true;
  double number = 0;
  if (!text_number(word, &number) || number < 0 || number > INT_MAX || number != floor(number))
    return refuse(error, "--%s needs a whole number from 0 to %d, and not '%.60s'", name, INT_MAX,
                  word);
  *value = (int)number;
  return true;
}
