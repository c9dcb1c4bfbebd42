# The test suite, run on the plain build and on one with the sanitizers.

UNIT_SOURCES := $(sort $(wildcard tests/unit/*.c))
SUPPORT_SOURCES := $(sort $(wildcard tests/unit/support/*.c))
UNIT_PROGRAMS := $(UNIT_SOURCES:%.c=$(BUILD)/%)
TESTS ?= $(sort $(wildcard tests/*.bats)) $(UNIT_SOURCES)

.PHONY: test test-install test-programs sanitized-programs

# It starts a make of its own, which must not build beside the other goals.
test: | $(filter-out test clean,$(MAKECMDGOALS)) ## run the tests, plain and sanitized (TESTS=FILE... chooses)
	@$(MAKE) $(JOBS) test-programs sanitized-programs
	@tests/run.sh $(BUILD) $(TESTS)

test-install: | $(filter-out test-install clean,$(MAKECMDGOALS)) ## build and try a .deb and a clone (minutes)
	@bats tests/packages

test-programs: all $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
	@:

sanitized-programs:
	@$(MAKE) BUILD=$(BUILD)/sanitize test-programs

$(UNIT_PROGRAMS): %: %.o $(SUPPORT_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/libdyma.a
	$(call brief,LINK,$@) $(LINK) $^ $(LIBS) -o $@

-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(UNIT_SOURCES) $(SUPPORT_SOURCES)))
