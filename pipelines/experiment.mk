# The template of all experiments: run the adaptive and the full model, compare them, and draw.
# An experiment NAME is data/NAME.ini and pipelines/NAME.mk, which sets these and then calls
# `experiment`:
#
#   NAME_fields    what the figures show
#   NAME_error     the field that stands for the error, if not the first of those
#   NAME_range     the scale of the solution's figures, as LOW:HIGH, if not that of the values
#   NAME_window    the part of the domain that the figures show, if not all
#   NAME_slice     the plane that the figures show of a 3D case, such as y=0, if not the middle in z
#   NAME_solution  an exact solution to compare with, if there is one
#   NAME_init      options for dyma-init, if any
#   NAME_full      assignments for the full run alone, if any
#   NAME_meshes    not empty, to draw the mesh at each snapshot
#   NAME_magnitude not empty, to draw the error's magnitude too, as the paper does
#   NAME_results   more files to make: forces.FORMAT, surface.FORMAT, or one with a rule of its own

ifndef experiment
OUT ?= out
FORMAT ?= png

# SET reaches the script through the environment, so neither make nor the shell interprets it.
override SET := $(subst $(NEWLINE), ,$(value SET))
export SET

override FORMAT := $(value FORMAT)
ifneq ($(words $(FORMAT))$(filter-out png svg pdf,$(FORMAT)),1)
$(error FORMAT is png, svg or pdf, and not '$(FORMAT)')
endif

# The rules see only a name that make, the shell and gnuplot all take as it is.
override OUT := $(shell bash pipelines/common/plain_name.sh '$(subst ','\'',$(value OUT))')
ifneq ($(.SHELLSTATUS),0)
$(error OUT must name a folder that can be written)
endif

BIN := $(BUILD)/bin
# Threads that spin while they wait would starve the other jobs.
STEP_ENVIRONMENT = $(if $(filter -j%,$(MAKEFLAGS)),OMP_WAIT_POLICY=passive) BIN=$(BIN)
STEP = $(STEP_ENVIRONMENT) bash pipelines/experiment.sh

.PHONY: FORCE
if_missing = $(if $(filter-out $(wildcard $1),$1),FORCE)

# $(call if_changed,CHECKSUMS): whether a file in that list has other contents. One that is gone has not.
if_changed = $(if $(file <$1),$(if $(filter FAILED,$(shell LC_ALL=C sha256sum --check --quiet --ignore-missing $1 2>/dev/null)),FORCE))

# $(call run_files,FOLDER,RUN): what that run wrote, by the list that it leaves when it is complete.
run_files = $(addprefix $1/$2/,$(file <$1/$2.files))

# $(call solution_in,FOLDER): the exact solution's name, unless a variation has put it out of reach.
solution_in = $(file <$1/solution.txt)

# $(call figures_of,FOLDER,RUN,FIGURES): each of those figures, at the snapshots that both the
# adaptive run and that run reached. They differ if one became steady.
figures_of = $(foreach figure,$3,$(patsubst snapshot-%.nc,$1/$(figure)-%.$(FORMAT), \
  $(filter snapshot-%,$(filter $(file <$1/$2.files),$(file <$1/adaptive.files)))))

results_of = \
  $(call figures_of,$2,adaptive,solution $(if $($1_meshes),mesh)) \
  $(call figures_of,$2,full,error $(if $($1_magnitude),magnitude)) \
  $(addprefix $2/,history.$(FORMAT) history.tsv snapshots.tsv adaptive-vs-full.tsv $($1_results) \
    $(if $(call solution_in,$2),adaptive-vs-exact.tsv full-vs-exact.tsv))

error_field = $(or $($1_error),$(firstword $($1_fields)))
plot = $(BIN)/dyma-plot $(addprefix --window ,$($1_window)) $(if $($1_slice),--slice '$($1_slice)')
plot_solution = $(plot) $(addprefix --field ,$($1_fields)) $(addprefix --range ,$($1_range))

# $(call plot_difference,NAME,FOLDER,RUN,FIELD): the adaptive run minus that one, at the snapshot $*.
plot_difference = $$(STEP) difference $2/adaptive/snapshot-$$*.nc $2/$3/snapshot-$$*.nc \
  $(plot) --field $4 -o $$@

# $(call experiment_rules,NAME,FOLDER)
define experiment_rules
.PHONY: $1 $1-results
$1: $2/.done-$(FORMAT)

# Only the run tells how many snapshots there are, so a second make draws them.
$2/.done-$(FORMAT): $2/adaptive.files $2/full.files $(TOOLS) pipelines/$1.mk \
    $(wildcard pipelines/*.gp pipelines/gnuplot/* pipelines/*.awk) $(call if_missing,$(call results_of,$1,$2))
	@$$(MAKE) $$(JOBS) $1-results
	@touch $$@

$1-results: $(call results_of,$1,$2)
	@:

$(call record,$2/variation.txt,SET)

# The script replaces a first state only if it differs, and only then is its run redone. The
# stamp bears the time from before, so that it is older than the states that were replaced. All else
# follows this step, and so finds every tool built.
$2/.started: data/$1.ini $2/variation.txt $(addprefix $(BIN)/dyma-,mesh init compare) pipelines/$1.mk \
    pipelines/experiment.sh pipelines/common/variation.sh $(call if_changed,$2/.inputs) \
    $(call if_missing,$2/adaptive-start.nc $2/full-start.nc $2/solution.txt $2/.inputs) | $(TOOLS)
	$$(call brief,START,$2) touch $$@.draft && \
	  $$(STEP) start $$< $2 '$($1_solution)' '$($1_full)' $($1_init) && mv $$@.draft $$@
$2/adaptive-start.nc $2/full-start.nc: $2/.started ;

$2/adaptive.files: $(call if_missing,$(call run_files,$2,adaptive))
$2/full.files: $(call if_missing,$(call run_files,$2,full))
$2/finest.files: $(call if_missing,$(call run_files,$2,finest))
$2/adaptive.files $2/full.files $2/finest.files: $2/%.files: $2/%-start.nc $(BIN)/dyma-run
	$$(call brief,RUN,$2/$$*) $$(STEP) run $2 $$*

$2/solution-%.$(FORMAT): $2/adaptive.files $(BIN)/dyma-plot pipelines/$1.mk
	$$(call brief,PLOT,$$@) $(plot_solution) $2/adaptive/snapshot-$$*.nc -o $$@ \
	  $$(addprefix --solution ,$$(call solution_in,$2))

$2/mesh-%.$(FORMAT): $2/adaptive.files $(BIN)/dyma-plot pipelines/$1.mk
	$$(call brief,PLOT,$$@) $(plot) --field mesh $2/adaptive/snapshot-$$*.nc -o $$@

$2/error-%.$(FORMAT): $2/adaptive.files $2/full.files $(BIN)/dyma-compare $(BIN)/dyma-plot pipelines/$1.mk
	$$(call brief,PLOT,$$@) $(call plot_difference,$1,$2,full,$(error_field))

$2/magnitude-%.$(FORMAT): $2/adaptive.files $2/full.files $(BIN)/dyma-compare $(BIN)/dyma-plot pipelines/$1.mk
	$$(call brief,PLOT,$$@) $(call plot_difference,$1,$2,full,magnitude)

$2/history.tsv: $2/adaptive.files $(BIN)/dyma-table
	$$(call brief,TABLE,$$@) $(BIN)/dyma-table $2/adaptive/history.nc -o $$@

$2/full-history.tsv: $2/full.files $(BIN)/dyma-table
	$$(call brief,TABLE,$$@) $(BIN)/dyma-table $2/full/history.nc -o $$@

$2/adaptive-surface.tsv $2/full-surface.tsv $2/finest-surface.tsv: $2/%-surface.tsv: $2/%.files $(BIN)/dyma-table
	$$(call brief,TABLE,$$@) $(BIN)/dyma-table $2/$$*/final.nc --boundary body -o $$@

$2/snapshots.tsv: $2/adaptive.files $(BIN)/dyma-table
	$$(call brief,TABLE,$$@) $$(STEP) summaries $2 $$@

$2/adaptive-vs-full.tsv: $2/adaptive.files $2/full.files $(BIN)/dyma-compare
	$$(call brief,TABLE,$$@) $$(STEP) errors $2/adaptive $2/full $$@

$2/%-vs-exact.tsv: $2/%.files $(BIN)/dyma-compare pipelines/$1.mk
	$$(call brief,TABLE,$$@) $$(STEP) errors $2/$$* $($1_solution) $$@

$2/history.$(FORMAT): $2/history.tsv $2/adaptive-vs-full.tsv pipelines/gnuplot/style.gp pipelines/gnuplot/history.gp \
    $(if $(call solution_in,$2),$2/adaptive-vs-exact.tsv $2/full-vs-exact.tsv)
	$$(call brief,PLOT,$$@) $$(STEP) figure $$@ $(error_field) '$(call solution_in,$2)'

$2/forces.$(FORMAT): $2/history.tsv $2/full-history.tsv pipelines/gnuplot/style.gp pipelines/gnuplot/forces.gp
	$$(call brief,PLOT,$$@) $$(STEP) figure $$@

$2/surface.$(FORMAT): $2/adaptive-surface.tsv $2/full-surface.tsv pipelines/gnuplot/style.gp pipelines/gnuplot/surface.gp
	$$(call brief,PLOT,$$@) $$(STEP) figure $$@
endef

finest_results_of = $(call figures_of,$2,finest,finest error-finest) \
  $(addprefix $2/,adaptive-vs-finest.tsv full-vs-finest.tsv costs.tsv \
    $(if $(filter surface.%,$($1_results)),finest-surface.tsv))

# $(call finest_rules,NAME,FOLDER): against the full model on the uniformly finest mesh.
define finest_rules
.PHONY: $1-finest $1-finest-results
$1-finest: $1 $2/finest.files
	@$$(MAKE) $$(JOBS) $1-finest-results

$1-finest-results: $(call finest_results_of,$1,$2)
	@:

$2/.finest-started: $2/.started $(call if_missing,$2/finest-start.nc)
	$$(call brief,START,$2/finest) touch $$@.draft && \
	  $$(STEP) start_finest data/$1.ini $2 '$($1_full)' $($1_init) && mv $$@.draft $$@
$2/finest-start.nc: $2/.finest-started ;

$2/finest-%.$(FORMAT): $2/finest.files $(BIN)/dyma-plot pipelines/$1.mk
	$$(call brief,PLOT,$$@) $(plot_solution) $2/finest/snapshot-$$*.nc -o $$@

$2/error-finest-%.$(FORMAT): $2/adaptive.files $2/finest.files $(BIN)/dyma-compare $(BIN)/dyma-plot pipelines/$1.mk
	$$(call brief,PLOT,$$@) $(call plot_difference,$1,$2,finest,$(error_field))

$2/adaptive-vs-finest.tsv $2/full-vs-finest.tsv: $2/%-vs-finest.tsv: $2/%.files $2/finest.files $(BIN)/dyma-compare
	$$(call brief,TABLE,$$@) $$(STEP) errors $2/$$* $2/finest $$@

$2/costs.tsv: $2/adaptive.files $2/full.files $2/finest.files $(BIN)/dyma-table
	$$(call brief,TABLE,$$@) $$(STEP) costs $2 $$@
endef

experiment = $(eval $(call experiment_rules,$1,$(OUT)/$1))
finest = $(eval $(call finest_rules,$1,$(OUT)/$1))
endif
