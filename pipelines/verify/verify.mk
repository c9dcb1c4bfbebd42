# Each script in pipelines/verify/ is a check; see verify.sh.
include pipelines/experiment.mk

# These take most of an hour, and run only if CHECKS names them.
LONG_CHECKS := forward-step-error
CHECKS ?= $(filter-out $(LONG_CHECKS),$(sort $(basename $(notdir $(wildcard pipelines/verify/*.sh)))))
VERIFY := $(OUT)/verify
FIGURES := $(CHECKS:%=$(VERIFY)/%/figures.tsv)

.PHONY: verify verify-figures

verify: | $(filter deps,$(MAKECMDGOALS)) ## check orders and exact solutions (CHECKS=NAME... chooses)
	@$(MAKE) $(JOBS) verify-figures
	@pipelines/verify/harness/verify.sh judge $(VERIFY)/summary.tsv

verify-figures: $(VERIFY)/summary.tsv
	@:

$(eval $(call record,$(VERIFY)/checks.txt,CHECKS))

$(VERIFY)/summary.tsv: $(FIGURES) $(VERIFY)/checks.txt
	$(call brief,TABLE,$@) awk 'NR == 1 || FNR > 1' $(FIGURES) >$@.draft && mv $@.draft $@

$(FIGURES): $(VERIFY)/%/figures.tsv: pipelines/verify/%.sh pipelines/verify/harness/verify.sh pipelines/common/measure.sh \
    pipelines/gnuplot/verify.gp pipelines/gnuplot/style.gp $(TOOLS)
	$(call brief,CHECK,$*) QUICK= OMP_WAIT_POLICY=passive PATH="$$(realpath $(BIN)):$$PATH" \
	  pipelines/verify/harness/verify.sh check $< $(@D)

# A check lists the case files that it has run.
cases_of = $(addprefix data/verify/,$(sort $(file <$(VERIFY)/$1/cases.txt)))
$(foreach check,$(CHECKS),$(eval $(VERIFY)/$(check)/figures.tsv: \
  $(wildcard $(call cases_of,$(check))) $(call if_missing,$(call cases_of,$(check)))))
