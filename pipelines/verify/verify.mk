# Each script in pipelines/verify/ and in pipelines/validate/ is a check; see verify.sh.
include pipelines/experiment.mk

# These take most of an hour, and run only if CHECKS names them.
LONG_CHECKS := forward-step-error

.PHONY: verify validate

verify: | $(filter deps,$(MAKECMDGOALS)) ## check orders and exact solutions (CHECKS=NAME... chooses)
validate: | $(filter deps,$(MAKECMDGOALS)) ## run published benchmarks on default settings (CHECKS likewise)
verify validate:
	@$(MAKE) $(JOBS) $@-figures
	@pipelines/verify/harness/verify.sh judge $(OUT)/$@/summary.tsv
	$(if $(call writes_manual,$@),@PATH="$$(realpath $(BIN)):$$PATH" pipelines/packaging/figures.sh record $@ $(OUT)/$@/summary.tsv)

# The manual keeps the figures of `validate`. The installed examples have no manual.
writes_manual = $(if $(filter no,$(DOCS)),,$(wildcard docs/figures/$1.tsv))

checks_in = $(filter-out $(LONG_CHECKS),$(sort $(basename $(notdir $(wildcard pipelines/$1/*.sh)))))

# A check lists the case files that it has run.
cases_of = $(addprefix data/$1/,$(sort $(file <$(OUT)/$1/$2/cases.txt)))

define suite
$1_checks := $$(or $$(CHECKS),$$(call checks_in,$1))
$1_figures := $$($1_checks:%=$$(OUT)/$1/%/figures.tsv)

.PHONY: $1-figures
$1-figures: $$(OUT)/$1/summary.tsv
	@:

$$(eval $$(call record,$$(OUT)/$1/checks.txt,$1_checks))

$$(OUT)/$1/summary.tsv: $$($1_figures) $$(OUT)/$1/checks.txt
	$$(call brief,TABLE,$$@) awk 'NR == 1 || FNR > 1' $$($1_figures) >$$@.draft && mv $$@.draft $$@

$$($1_figures): $$(OUT)/$1/%/figures.tsv: pipelines/$1/%.sh pipelines/verify/harness/verify.sh \
    pipelines/common/measure.sh pipelines/gnuplot/$1.gp pipelines/gnuplot/style.gp $$(TOOLS)
	$$(call brief,CHECK,$$*) SUITE=$1 QUICK= $$(if $$(word 2,$$($1_checks)),OMP_NUM_THREADS=$$$${OMP_NUM_THREADS:-1}) OMP_WAIT_POLICY=passive \
	  PATH="$$$$(realpath $$(BIN)):$$$$PATH" pipelines/verify/harness/verify.sh check $$< $$(@D)

$$(foreach check,$$($1_checks),$$(eval $$(OUT)/$1/$$(check)/figures.tsv: \
  $$(wildcard $$(call cases_of,$1,$$(check))) $$(call if_missing,$$(call cases_of,$1,$$(check)))))
endef

$(foreach name,verify validate,$(eval $(call suite,$(name))))
