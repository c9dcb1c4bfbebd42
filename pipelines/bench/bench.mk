# Each script in pipelines/bench/ is a row of the benchmark; see bench.sh.
include pipelines/experiment.mk

ROWS ?= $(sort $(basename $(notdir $(wildcard pipelines/bench/*.sh))))

.PHONY: bench

# The row `widths` needs a portable build. The installed examples have no source to make one of.
ALL_WIDTHS := $(and $(filter widths,$(ROWS)),$(LIB_SOURCES),$(if $(LEVELS),,$(BUILD)/portable))

# Timings are never up to date. Among other goals it comes last, since it needs the machine alone.
bench: export BENCH_COMPILE := $(COMPILE)
# The installed examples have no manual, and the figures of a QUICK run mean nothing.
bench: export BENCH_MANUAL := $(and $(wildcard docs/figures/bench.tsv),$(if $(QUICK)$(filter no,$(DOCS)),,$(CURDIR)))
bench: $(TOOLS) | $(filter-out bench clean,$(MAKECMDGOALS)) ## measure speed and memory (ROWS=NAME... chooses; DOCS=no leaves the manual alone)
	$(if $(ALL_WIDTHS),@$(MAKE) $(JOBS) PORTABLE=yes BUILD=$(ALL_WIDTHS) all)
	@PATH="$$(realpath $(BIN)):$$PATH" $(if $(ALL_WIDTHS),BENCH_PORTABLE="$$(realpath $(ALL_WIDTHS)/bin)") \
	  pipelines/bench/harness/bench.sh run $(OUT)/bench $(ROWS:%=pipelines/bench/%.sh)
