#include "run/balance.h"

#include "dg/transfer.h"

enum {
  STEPS_BETWEEN_LOOKS = 10,
  COST_IN_STEPS = 20 /* of a transfer and of all that is rebuilt after it */
};

bool balance_is_due(Balance *balance, const State *state) {
  Ranks *ranks = mesh_ranks(state->mesh);
  if (!ranks || fmod(state->ledger.step, STEPS_BETWEEN_LOOKS) != 0) return false;
  double total = transfer_load(state);
  const double largest = ranks_largest(ranks, total);
  ranks_add(ranks, &total, 1);
  balance->waited += STEPS_BETWEEN_LOOKS * (largest * ranks->count / total - 1);
  return balance->waited > COST_IN_STEPS;
}
