# Fuzzing of the readers, with libFuzzer. Clang compiles the code that guides it; the rest of the
# library is that of the sanitized tests.

FUZZERS ?= case aerofoil gmsh su2 state
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang

FUZZ := $(BUILD)/fuzz
FUZZ_LIBRARY := $(BUILD)/sanitize/libdyma.a
FUZZ_KERNELS_IN_3D := $(OBJECTS_IN_3D:$(BUILD)/%=$(BUILD)/sanitize/%)
FUZZ_SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# The depth of the stack is not the same in every run.
FUZZ_COMPILE := $(FUZZ_CC) $(filter-out -fopenmp,$(LANGUAGE)) $(ARCH) -O1 -gline-tables-only -Wno-psabi \
  -fno-omit-frame-pointer $(FUZZ_SANITIZERS) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth
GUIDING_SOURCES := tests/fuzz/harness.c lib/base/text.c \
  $(wildcard $(patsubst %,lib/%/*.c,case mesh draft meshfile aerofoil meshgen forest)) \
  $(addprefix lib/io/,classic.c dataset.c history.c input.c read_arrays.c read_mesh.c \
    read_variables.c state_format.c state_read.c)

.PHONY: fuzz fuzz-library $(FUZZERS:%=fuzz-%)
fuzz: $(FUZZERS:%=fuzz-%) ## fuzz each reader for FUZZ_SECONDS=600, or =short (FUZZERS=NAME... chooses)

$(FUZZERS:%=fuzz-%): fuzz-%: $(FUZZ)/% all
	@tests/fuzz/run.sh $(BUILD) $* $(FUZZ_SECONDS)

# It starts a make of its own, which must not build beside that of the tests.
$(FUZZ_LIBRARY): fuzz-library | $(filter deps test-sanitized,$(MAKECMDGOALS))
	@$(MAKE) $(JOBS) -s BUILD=$(BUILD)/sanitize $(FUZZ_KERNELS_IN_3D) $@

$(eval $(call record,$(FUZZ)/compile.flags,FUZZ_COMPILE))

$(FUZZ)/%.o: %.c $(FUZZ)/compile.flags
	$(call brief,CLANG,$<) $(FUZZ_COMPILE) $(INCLUDES) $(TRACK_HEADERS) -c $< -o $@

$(FUZZERS:%=$(FUZZ)/%): $(FUZZ)/%: $(FUZZ)/tests/fuzz/%.o $(GUIDING_SOURCES:%.c=$(FUZZ)/%.o) $(FUZZ_LIBRARY)
	$(call brief,LINK,$@) $(FUZZ_CC) $(FUZZ_SANITIZERS) -fsanitize=fuzzer -Wl,--wrap=calloc,--wrap=reallocarray \
	  $(FUZZ_KERNELS_IN_3D) $^ $(LIBS) -lgomp -o $@

-include $(wildcard $(FUZZ)/*/*/*.d)
