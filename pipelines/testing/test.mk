# The test suite, run on the plain build or on one with the sanitizers.

UNIT_SOURCES := $(sort $(wildcard tests/unit/*.c))
SUPPORT_SOURCES := $(sort $(wildcard tests/unit/support/*.c))
UNIT_PROGRAMS := $(UNIT_SOURCES:%.c=$(BUILD)/%)
ALL_TESTS := $(sort $(wildcard tests/*.bats)) $(UNIT_SOURCES)
# These test make's rules, the scripts and the manual, so the sanitizers would learn nothing new.
SCRIPT_TESTS := $(patsubst %,tests/%.bats,bench figures harness install make manual paper pipelines polar portable readme validate)
SANITIZED_TESTS := $(or $(TESTS),$(filter-out $(SCRIPT_TESTS),$(ALL_TESTS)))
TESTS ?= $(ALL_TESTS)

.PHONY: test test-sanitized test-package test-install test-stability check-release test-programs

# Each starts a make of its own, which must not build beside the other goals.
test: | $(filter-out test test-sanitized test-package test-install test-stability check-release clean,$(MAKECMDGOALS)) ## run the tests (TESTS=FILE... chooses)
	@$(MAKE) $(JOBS) test-programs
	@tests/run.sh $(BUILD) $(TESTS)

test-sanitized: | $(filter-out test-sanitized test-package test-install test-stability check-release fuzz clean,$(MAKECMDGOALS)) ## run those of the C code under the address and UB sanitizers
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/sanitize test-programs
	@DYMA_SANITIZED=1 tests/run.sh $(BUILD)/sanitize $(SANITIZED_TESTS)

test-package: | $(filter-out test-package test-install test-stability check-release clean,$(MAKECMDGOALS)) ## pack this build as a .deb, and try that
	@$(MAKE) $(JOBS) all
	@mkdir -p $(BUILD)/tests && package=$$($(TO_STAGE) DPKG_DEB_COMPRESSOR_LEVEL=1 bash pipelines/packaging/deb.sh $(BUILD)/tests) && \
	  DYMA_PACKAGE=$$(realpath "$$package") bats --filter-tags '!compiles' tests/packages

test-install: | $(filter-out test-install test-stability check-release clean,$(MAKECMDGOALS)) ## build and try a portable .deb and a clone (minutes)
	@bats tests/packages

test-stability: | $(filter-out test-stability check-release clean,$(MAKECMDGOALS)) ## try 2900 random meshes and 360 random cases (minutes)
	@STIFFNESS_MESHES=200 PAIRED_MESHES=100 $(MAKE) test TESTS='tests/unit/stiffness.c tests/unit/paired.c'
	@mkdir -p $(BUILD)/tests/sweep && PATH="$$(realpath $(BUILD)/bin):$$PATH" \
	  /usr/bin/python3 -B tests/stability_sweep.py $(BUILD)/tests/sweep 1 300
	@PATH="$$(realpath $(BUILD)/bin):$$PATH" /usr/bin/python3 -B tests/steady_cases.py $(BUILD)/tests/steady 1 60

check-release: | $(filter-out check-release clean,$(MAKECMDGOALS)) ## run the long checks that .ci/run leaves out (hours)
	@$(MAKE) lint ANALYZER_NODES=225000
	@$(MAKE) test-install
	@$(MAKE) test-stability
	@$(MAKE) verify
	@$(MAKE) validate
	@$(MAKE) $(JOBS) fuzz

test-programs: all $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
	@:

$(UNIT_PROGRAMS): %: %.o $(SUPPORT_SOURCES:%.c=$(BUILD)/%.o) $(OBJECTS_IN_3D) $(BUILD)/libdyma.a
	$(call brief,LINK,$@) $(LINK) $^ $(LIBS) -o $@

-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(UNIT_SOURCES) $(SUPPORT_SOURCES)))
