# What each marking rule buys: the error against the full run, over viscous share and over time.
include pipelines/experiment.mk

TRADEOFF := $(OUT)/tradeoff
TRADEOFF_CASES := burgers1d burgers2d sod
SWEEPS := $(TRADEOFF_CASES:%=$(TRADEOFF)/%.tsv)

.PHONY: tradeoff
tradeoff: $(TRADEOFF)/tradeoff.$(FORMAT) ## sweep each marking's tolerance; plot error over share and time

$(SWEEPS): $(TRADEOFF)/%.tsv: data/%.ini pipelines/tradeoff.sh pipelines/common/measure.sh $(BIN)/dyma-run $(BIN)/dyma-compare
	$(call brief,SWEEP,$@) BIN=$(BIN) bash pipelines/tradeoff.sh $< >$@.draft && mv $@.draft $@

# The runs are timed, so they go one after another.
$(TRADEOFF)/burgers2d.tsv: | $(TRADEOFF)/burgers1d.tsv
$(TRADEOFF)/sod.tsv: | $(TRADEOFF)/burgers2d.tsv

$(TRADEOFF)/tradeoff.$(FORMAT): $(SWEEPS) pipelines/gnuplot/style.gp pipelines/gnuplot/tradeoff.gp
	$(call brief,PLOT,$@) $(STEP) figure $@ '' '' '$(TRADEOFF_CASES)'
