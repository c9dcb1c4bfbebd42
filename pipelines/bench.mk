# Each script in pipelines/bench/ is a row of the benchmark; see bench.sh.
include pipelines/experiment.mk

ROWS ?= $(sort $(basename $(notdir $(wildcard pipelines/bench/*.sh))))

.PHONY: bench

# Timings are never up to date. Among other goals it comes last, since it needs the machine alone.
bench: export BENCH_COMPILE := $(COMPILE)
bench: $(TOOLS) | $(filter-out bench clean,$(MAKECMDGOALS)) ## measure speed and memory (ROWS=NAME... chooses)
	@PATH="$$(realpath $(BIN)):$$PATH" pipelines/bench.sh run $(OUT)/bench $(ROWS:%=pipelines/bench/%.sh)
