#include "run/profile.h"

#include <sys/resource.h>

#include "base/progress.h"
#include "base/text.h"

static const char *const TIMER_NAME[TIMER_COUNT] = {
    [TIMER_START] = "start",         [TIMER_STEP] = "step",     [TIMER_RECONSTRUCT] = "reconstruct",
    [TIMER_ESTIMATE] = "estimate",   [TIMER_MARK] = "mark",     [TIMER_REFINE] = "refine",
    [TIMER_REPARTITION] = "balance", [TIMER_RECORD] = "record",
};

static const char *const TALLY_NAME[TALLY_COUNT] = {
    [TALLY_STEPS] = "steps",
    [TALLY_STAGES] = "stages",
    [TALLY_DIFFUSIONS] = "diffusions",
    [TALLY_UNKNOWN_STAGES] = "unknown_stages",
    [TALLY_MOST_UNKNOWNS] = "most_unknowns",
};

void profile_book(Profile *profile, Timer timer, double since) {
  profile->calls[timer]++;
  profile->seconds[timer] += wall_seconds() - since;
}

static double peak_resident_bytes(void) {
  const double kibibyte = 1024;
  struct rusage usage = {0};
  getrusage(RUSAGE_SELF, &usage);
  return kibibyte * (double)usage.ru_maxrss;
}

static void print_time(FILE *stream, const char *name, double calls, double seconds, double total) {
  fprintf(stream, "%s\t%.0f\t%.6f\t%.4f\n", name, calls, seconds, seconds / total);
}

static void print_count(FILE *stream, const char *name, double count) {
  fprintf(stream, "%s\t%.0f\tNaN\tNaN\n", name, count);
}

void profile_print(const Profile *profile, Ranks *ranks, double since, FILE *stream) {
  static const char *const name[] = {"peak_bytes", "messages", "message_bytes", "reductions"};
  enum { COUNTS = sizeof name / sizeof *name };
  const Traffic traffic = ranks_traffic(ranks);
  double count[COUNTS] = {peak_resident_bytes(), traffic.messages, traffic.bytes,
                          traffic.reductions};
  ranks_max(ranks, count, COUNTS);
  const double most_waiting = ranks_largest(ranks, profile->waiting);
  const double least_waiting = -ranks_largest(ranks, -profile->waiting);
  if (!ranks_lead(ranks)) return;
  const double total = wall_seconds() - since;
  double rest = total;
  fputs("name\tcount\tseconds\tshare\n", stream);
  for (Timer timer = 0; timer < TIMER_COUNT; timer++) {
    print_time(stream, TIMER_NAME[timer], profile->calls[timer], profile->seconds[timer], total);
    rest -= profile->seconds[timer];
  }
  print_time(stream, "rest", 1, rest, total);
  print_time(stream, "total", 1, total, total);
  print_time(stream, "last_turn", 1, profile->last_turn, total);
  print_time(stream, "least_waiting", 1, least_waiting, total);
  print_time(stream, "most_waiting", 1, most_waiting, total);
  for (Tally tally = 0; tally < TALLY_COUNT; tally++)
    print_count(stream, TALLY_NAME[tally], profile->tally[tally]);
  for (int k = 0; k < COUNTS; k++) print_count(stream, name[k], count[k]);
  for (StepperKind kind = 0; kind < STEPPER_AUTO; kind++)
    print_count(stream, text_joined(stepper_name(kind), "_steps"), profile->steps_by[kind]);
}
