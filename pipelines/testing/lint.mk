# The linters. Each check of a file leaves a stamp, so only what has changed is checked again.

LINT := $(BUILD)/lint
C_FILES := $(sort $(wildcard $(addsuffix /*.[ch],lib/* tools pipelines/packaging tests tests/fuzz \
  tests/unit tests/unit/support)))
SCRIPTS := $(sort .ci/run $(wildcard pipelines/*.sh pipelines/*/*.sh pipelines/*/*/*.sh \
  tests/*.sh tests/*.bash tests/*.bats tests/fuzz/*.sh tests/packages/*.bats pipelines/packaging/*.bash))
STRICT_OBJECTS := $(patsubst %.c,$(LINT)/%.o,$(filter-out $(SYSTEM_SOURCE),$(filter %.c,$(C_FILES))))
STRICT_SYSTEMS := $(SYSTEMS:%=$(LINT)/systems/%.o)

.PHONY: lint lint-files format

lint: | $(filter deps format,$(MAKECMDGOALS)) ## check layout, warnings, clang-tidy, shellcheck and the layers
	@awk -f pipelines/testing/layers.awk $(filter lib/%,$(C_FILES))
	@awk '/(^|[^a-z_])(fm(ax|in)l?|vec_m(ax|in)|lanes_max)\(/ { print FILENAME ":" FNR \
	  ": this drops a NaN; use larger or smaller"; bad = 1 } END { exit bad }' $(filter tests/unit/%,$(C_FILES))
	@$(MAKE) $(JOBS) --keep-going --output-sync lint-files

lint-files: $(STRICT_SYSTEMS:.o=.tidy) $(C_FILES:%=$(LINT)/%.layout) $(SCRIPTS:%=$(LINT)/%.shell) \
    $(STRICT_OBJECTS:.o=.tidy)
	@:

format: | $(filter deps,$(MAKECMDGOALS)) ## lay out all C files with clang-format
	@clang-format -i $(C_FILES)

$(LINT)/%.layout: % .clang-format
	@mkdir -p $(@D) && clang-format --dry-run --Werror $< && touch $@

$(LINT)/%.shell: % $(wildcard tests/*.bash)
	$(call brief,SHELL,$<) shellcheck --external-sources $< && touch $@

$(eval $(call record,$(LINT)/compile.flags,COMPILE))

# A whole compilation, because some warnings come from the optimiser. -Wdouble-promotion is not
# among the build's, since Clang gives it for every NAN.
STRICT = $(COMPILE) -Werror -Wdouble-promotion $(INCLUDES) $(TRACK_HEADERS) -c $< -o $@
$(STRICT_OBJECTS): $(LINT)/%.o: %.c $(LINT)/compile.flags
	$(call brief,STRICT,$<) $(STRICT)
$(STRICT_SYSTEMS): $(LINT)/systems/%.o: $(SYSTEM_SOURCE) $(LINT)/compile.flags
	$(call brief,STRICT,lib/equations/$*.h) $(STRICT) $(call for_system,$*)

# Through the object, it depends on the headers too.
TIDY = clang-tidy --quiet $< -- $(LANGUAGE) $(ARCH) $(INCLUDES) -Wno-psabi -fno-caret-diagnostics
$(STRICT_OBJECTS:.o=.tidy): $(LINT)/%.tidy: %.c $(LINT)/%.o $(wildcard .clang-tidy tests/.clang-tidy)
	$(call brief,TIDY,$<) $(TIDY) && touch $@
$(STRICT_SYSTEMS:.o=.tidy): $(LINT)/systems/%.tidy: $(SYSTEM_SOURCE) $(LINT)/systems/%.o $(wildcard .clang-tidy)
	$(call brief,TIDY,lib/equations/$*.h) $(TIDY) $(call for_system,$*) && touch $@

-include $(wildcard $(STRICT_OBJECTS:.o=.d) $(STRICT_SYSTEMS:.o=.d))
