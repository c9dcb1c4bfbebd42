# The linters. Each check of a file leaves a stamp, so only what has changed is checked again.

LINT := $(BUILD)/lint
C_FILES := $(sort $(wildcard $(addsuffix /*.[ch],lib/* tools pipelines/packaging tests tests/fuzz \
  tests/unit tests/unit/support)))
SCRIPTS := $(sort .ci/run $(wildcard pipelines/*.sh pipelines/*/*.sh pipelines/*/*/*.sh \
  tests/*.sh tests/*.bash tests/*.bats tests/fuzz/*.sh tests/packages/*.bats pipelines/packaging/*.bash))
TIDY_SOURCES := $(filter-out $(SYSTEM_SOURCE),$(filter %.c,$(C_FILES)))
# A whole compilation, because some warnings come from the optimiser. A strict build has done that.
STRICT_BUILD := $(if $(IS_STRICT),$(BUILD),$(LINT))
STRICT_OBJECTS := $(TIDY_SOURCES:%.c=$(STRICT_BUILD)/%.o)
STRICT_SYSTEMS := $(SYSTEMS:%=$(STRICT_BUILD)/systems/%.o)
STRICT_IN_3D := $(SYSTEMS_IN_3D:%=$(STRICT_BUILD)/systems/%-3d.o)

.PHONY: lint lint-files format

lint: | $(filter deps format,$(MAKECMDGOALS)) ## check layout, warnings, clang-tidy, shellcheck, layers and circles
	@awk -f pipelines/testing/layers.awk $(filter lib/%,$(C_FILES))
	@awk '/(^|[^a-z_])(fm(ax|in)l?|vec_m(ax|in)|lanes_max)\(/ { print FILENAME ":" FNR \
	  ": this drops a NaN; use larger or smaller"; bad = 1 } END { exit bad }' $(filter tests/unit/%,$(C_FILES))
	@awk '/(^|[^|])[|] *(head|grep -[a-zA-Z]*q)/ { print FILENAME ":" FNR \
	  ": this may close the pipe early, and so fail by chance; see tests/helpers.bash"; bad = 1 } END { exit bad }' \
	  $(filter tests/%.bats tests/%.bash,$(SCRIPTS))
	@pipelines/testing/circles.sh includes $(filter lib/%,$(C_FILES))
	@$(MAKE) $(JOBS) --keep-going --output-sync lint-files

lint-files: $(SYSTEMS:%=$(LINT)/systems/%.tidy) $(STRICT_IN_3D) $(C_FILES:%=$(LINT)/%.layout) $(SCRIPTS:%=$(LINT)/%.shell) \
    $(TIDY_SOURCES:%.c=$(LINT)/%.tidy)
	@pipelines/testing/circles.sh calls $(LIB_SOURCES:%.c=$(STRICT_BUILD)/%.o)

format: | $(filter deps,$(MAKECMDGOALS)) ## lay out all C files with clang-format
	@clang-format -i $(C_FILES)

$(LINT)/%.layout: % .clang-format
	@mkdir -p $(@D) && clang-format --dry-run --Werror $< && touch $@

$(LINT)/%.shell: % $(wildcard tests/*.bash)
	$(call brief,SHELL,$<) shellcheck --external-sources $< && touch $@

ifeq ($(IS_STRICT),)
$(eval $(call record,$(LINT)/compile.flags,COMPILE))
COMPILE_STRICTLY = $(COMPILE) $(STRICT_WARNINGS) $(INCLUDES) $(TRACK_HEADERS) -c $< -o $@
$(STRICT_OBJECTS): $(LINT)/%.o: %.c $(LINT)/compile.flags
	$(call brief,STRICT,$<) $(COMPILE_STRICTLY)
$(STRICT_SYSTEMS): $(LINT)/systems/%.o: $(SYSTEM_SOURCE) $(LINT)/compile.flags
	$(call brief,STRICT,lib/equations/$*.h) $(COMPILE_STRICTLY) $(call for_system,$*)
$(STRICT_IN_3D): $(LINT)/systems/%-3d.o: $(SYSTEM_SOURCE) $(LINT)/compile.flags
	$(call brief,STRICT,'lib/equations/$*.h in 3D') $(COMPILE_STRICTLY) -DIN_3D $(call for_system,$*)
endif

# The path analysis of the kernels takes minutes, so it is left to one gas and one scalar law.
$(patsubst %,$(LINT)/systems/%.tidy,$(filter-out nsf scalar,$(SYSTEMS))): TIDY_CHECKS := '--checks=-clang-analyzer-*'

# The steps that the path analysis may take in a function. `make check-release` allows Clang's default.
ANALYZER_NODES ?= 20000
TIDY_FLAGS := $(LANGUAGE) $(ARCH) -Wno-psabi -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES)
$(eval $(call record,$(LINT)/tidy.flags,TIDY_FLAGS))
# With AVX-512, base/vec.h includes immintrin.h, which takes longer than the rest of most files. So
# only the kernels are checked at that width.
NARROW := $(if $(filter x86_64,$(shell uname -m)),-mno-avx512f)

# Through the object, it depends on the headers too.
TIDY = clang-tidy --quiet $(TIDY_CHECKS) $< -- $(TIDY_FLAGS) $(INCLUDES)
$(TIDY_SOURCES:%.c=$(LINT)/%.tidy): $(LINT)/%.tidy: %.c $(STRICT_BUILD)/%.o $(LINT)/tidy.flags $(wildcard .clang-tidy)
	$(call brief,TIDY,$<) $(TIDY) $(NARROW) && touch $@
$(SYSTEMS:%=$(LINT)/systems/%.tidy): $(LINT)/systems/%.tidy: $(SYSTEM_SOURCE) $(STRICT_BUILD)/systems/%.o $(LINT)/tidy.flags $(wildcard .clang-tidy)
	$(call brief,TIDY,lib/equations/$*.h) $(TIDY) $(call for_system,$*) && touch $@

-include $(wildcard $(patsubst %.o,%.d,$(STRICT_OBJECTS) $(STRICT_SYSTEMS) $(STRICT_IN_3D)))
