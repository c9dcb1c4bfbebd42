# What adaptation buys. Against the truth: each method's error over its time. And on one mesh: each
# marking rule's distance from the full run, by its tolerance.
include pipelines/experiment.mk

TRADEOFF := $(OUT)/tradeoff
TRADEOFF_CASES := burgers1d burgers2d sod
COST_CASES := test1 test2 tube street wake step front
SWEEPS := $(TRADEOFF_CASES:%=$(TRADEOFF)/%.tsv)
COSTS := $(COST_CASES:%=$(TRADEOFF)/cost/%.tsv)
SWEEP_NEEDS := pipelines/common/measure.sh $(BIN)/dyma-run $(BIN)/dyma-compare
# The runs are timed, so they go one after another.
ALONE := BIN=$(BIN) flock $(TRADEOFF)/.dyma-lock bash

.PHONY: tradeoff tolerances
tradeoff: tolerances $(TRADEOFF)/gains.tsv $(TRADEOFF)/tradeoff.$(FORMAT) ## plot each method's true error over its time (an hour)
tolerances: $(TRADEOFF)/tolerances.$(FORMAT) ## sweep each marking's tolerance; plot error over share and time

$(SWEEPS): $(TRADEOFF)/%.tsv: data/%.ini pipelines/tradeoff.sh $(SWEEP_NEEDS)
	$(call brief,SWEEP,$@) $(ALONE) pipelines/tradeoff.sh $< >$@.draft && mv $@.draft $@

$(COSTS:.tsv=.made): $(TRADEOFF)/cost/%.made: data/tradeoff/%.ini pipelines/tradeoff/cost.sh | $(BIN)/dyma-run
	$(call brief,RUN,$(@:.made=)) $(ALONE) pipelines/tradeoff/cost.sh reference $* $(@:.made=) && touch $@

$(COSTS): $(TRADEOFF)/cost/%.tsv: $(TRADEOFF)/cost/%.made $(SWEEP_NEEDS)
	$(call brief,SWEEP,$@) $(ALONE) pipelines/tradeoff/cost.sh curves $* $(@:.tsv=) >$@.draft && mv $@.draft $@

$(TRADEOFF)/gains.tsv: $(COSTS) pipelines/tradeoff/gains.awk
	$(call brief,TABLE,$@) LC_ALL=C awk -f pipelines/tradeoff/gains.awk $(COSTS) >$@

$(TRADEOFF)/tolerances.$(FORMAT): $(SWEEPS) pipelines/gnuplot/style.gp pipelines/gnuplot/tolerances.gp
	$(call brief,PLOT,$@) $(STEP) figure $@ '' '' '$(TRADEOFF_CASES)'

$(TRADEOFF)/tradeoff.$(FORMAT): $(COSTS) pipelines/gnuplot/style.gp pipelines/gnuplot/tradeoff.gp
	$(call brief,PLOT,$@) LC_ALL=C $(STEP) figure $@ '' '' '$(COST_CASES)'
