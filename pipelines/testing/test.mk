# The test suite, run on the plain build or on one with the sanitizers.

UNIT_SOURCES := $(sort $(wildcard tests/unit/*.c))
SUPPORT_SOURCES := $(sort $(wildcard tests/unit/support/*.c))
UNIT_PROGRAMS := $(UNIT_SOURCES:%.c=$(BUILD)/%)
TESTS ?= $(sort $(wildcard tests/*.bats)) $(UNIT_SOURCES)

.PHONY: test test-sanitized test-install test-programs

# Each starts a make of its own, which must not build beside the other goals.
test: | $(filter-out test test-sanitized test-install clean,$(MAKECMDGOALS)) ## run the tests (TESTS=FILE... chooses)
	@$(MAKE) $(JOBS) test-programs
	@tests/run.sh $(BUILD) $(TESTS)

test-sanitized: | $(filter-out test-sanitized test-install fuzz clean,$(MAKECMDGOALS)) ## run them under the address and UB sanitizers
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/sanitize test-programs
	@DYMA_SANITIZED=1 tests/run.sh $(BUILD)/sanitize $(TESTS)

test-install: | $(filter-out test-install clean,$(MAKECMDGOALS)) ## build and try a .deb and a clone (minutes)
	@bats tests/packages

test-programs: all $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
	@:

$(UNIT_PROGRAMS): %: %.o $(SUPPORT_SOURCES:%.c=$(BUILD)/%.o) $(OBJECTS_IN_3D) $(BUILD)/libdyma.a
	$(call brief,LINK,$@) $(LINK) $^ $(LIBS) -o $@

-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(UNIT_SOURCES) $(SUPPORT_SOURCES)))
