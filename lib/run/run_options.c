#include "run/run_options.h"

bool run_options_read(const Arguments *arguments, const Aim *aim, RunOptions *options,
                      Error *error) {
  const bool force = option_word(arguments, "force"), resume = option_word(arguments, "resume");
  *options = usual_run_options(aim);
  options->input = operand(arguments, 0);
  options->overrides = overrides_of(arguments);
  options->folder = option_word(arguments, "directory");
  options->earlier = resume ? EARLIER_RESUME : force ? EARLIER_REPLACE : EARLIER_KEEP;
  options->ranks = command_ranks(arguments);
  if (!options->folder) return refuse(error, "the results need a folder; give -d DIR");
  if (force && resume) return refuse(error, "give either --force or --resume");
  return option_number(arguments, "checkpoint", &options->checkpoint_seconds, error) &&
         (options->checkpoint_seconds >= 0 ||
          refuse(error, "--checkpoint needs seconds from 0 up"));
}
