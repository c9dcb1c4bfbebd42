# Builds the tools. The experiments, tests, linters and packages have their rules in pipelines/.
include pipelines/common/common.mk
.DEFAULT_GOAL := all

BUILD ?= build
ARCH ?= -march=native
CFLAGS ?= -O3 -g1
PACKAGES := netcdf pnetcdf gsl inih

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef \
  -Wcast-qual -Wwrite-strings -Wvla -Wfloat-conversion -Wno-psabi
# Clang gives the second for every NAN, so it is for `make lint`, and for a build with STRICT=yes.
STRICT_WARNINGS := -Werror -Wdouble-promotion
# Without fused multiply-adds, an expression gives the same bits wherever it is inlined.
LANGUAGE := -std=gnu11 -D_GNU_SOURCE -fopenmp -ffp-contract=off -fno-math-errno -Ilib
# The folder's name decides, so that a test which calls make cannot rebuild it in another way.
SANITIZERS := $(if $(filter sanitize,$(notdir $(BUILD))),-O1 -fno-omit-frame-pointer \
  -fsanitize=address -fsanitize=undefined -fsanitize=float-cast-overflow -fno-sanitize-recover=all)

# A portable build makes the tools once for each level of x86-64; see pipelines/building/portable.mk.
ifneq ($(filter-out yes no,$(PORTABLE)),)
$(error PORTABLE is yes or no, and not '$(PORTABLE)')
else ifeq ($(if $(SANITIZERS),no,$(PORTABLE)),yes)
LEVELS := $(if $(filter x86_64,$(shell uname -m)),sse2 avx2 avx512)
override ARCH := $(if $(LEVELS),-march=x86-64)
else
LEVELS :=
endif

IS_STRICT := $(if $(SANITIZERS),,$(filter yes,$(STRICT)))
COMPILE := $(strip $(CC) $(LANGUAGE) $(ARCH) $(WARNINGS) $(if $(IS_STRICT),$(STRICT_WARNINGS)) $(CPPFLAGS) $(CFLAGS) $(SANITIZERS))
LINK := $(strip $(CC) -fopenmp $(CFLAGS) $(SANITIZERS) $(LDFLAGS))
# Expanded in the recipes, because `make deps` may have to install pkg-config first.
INCLUDES = $(shell pkg-config --cflags $(PACKAGES)) $(call MPI_FLAGS,cflags)
# Only the tools that can change the mesh load p4est, which has no pkg-config file, and MPI.
# A static p4est needs zlib, and LDLIBS for whatever else it was configured with.
LIBS = -Wl,--as-needed -lp4est -lsc $(LDLIBS) -lz $(shell pkg-config --libs $(PACKAGES)) $(call MPI_FLAGS,libs) -lm
# Names the object through BUILD, so the list of headers holds however that folder is spelt.
TRACK_HEADERS = -MMD -MP -MT '$$(BUILD)/$(@:$(patsubst ./%,%,$(BUILD))/%=%)'

# The kernels are compiled once for each system of equations. They take longest, and so come first.
SYSTEM_SOURCE := lib/kernels/system.c
SYSTEMS := $(patsubst SYSTEM(%),%,$(filter SYSTEM(%),$(file <lib/equations/table.h)))
for_system = -DSYSTEM_NAME=$1 -DSYSTEM_HEADER='"equations/$1.h"'
LIB_SOURCES := $(filter-out $(SYSTEM_SOURCE),$(sort $(wildcard lib/*/*.c)))
include pipelines/building/dimensions.mk
LIB_OBJECTS := $(SYSTEMS:%=$(BUILD)/systems/%.o) $(LIB_SOURCES:%.c=$(BUILD)/%.o)
TOOL_SOURCES := $(sort $(wildcard tools/*.c))
TOOLS := $(TOOL_SOURCES:tools/%.c=$(BUILD)/bin/%)
# The programs are the tools themselves, unless launchers stand in for them.
LIBEXEC := $(BUILD)/libexec/dyma
PROGRAM_FOLDER := $(if $(LEVELS),$(LIBEXEC)/$(firstword $(LEVELS)),$(BUILD)/bin)
PROGRAMS := $(TOOL_SOURCES:tools/%.c=$(PROGRAM_FOLDER)/%)
# Only the tools whose ranks work together load PnetCDF; see lib/io/parallel_write.h.
PARALLEL_TOOLS := dyma-run dyma-steady dyma-step
PARALLEL_WRITER := -Wl,--undefined=write_in_parallel

.PHONY: all clean
all: ## build the tools into build/bin, on all cores (PORTABLE=yes: for any processor; V=1: show commands)

# Make cannot run some rules side by side and others in turn. So the first make leaves the tools to a
# second, which has all cores, unless it is asked for single files of the build. The recipe `+@:`
# does nothing, but has `make -q` and `make -n` look at the files again.
DELEGATES := $(and $(filter 0,$(MAKELEVEL)),$(if $(filter programs $(BUILD)/%,$(MAKECMDGOALS)),,yes))
ifneq ($(DELEGATES),)
all: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) $(JOBS) all
$(TOOLS): all
	+@:
else
all: $(OBJECTS_IN_3D) $(BUILD)/libdyma.a $(TOOLS)
	+@:
$(PROGRAMS): $(PROGRAM_FOLDER)/%: $(OBJECTS_IN_3D) $(BUILD)/tools/%.o $(BUILD)/libdyma.a
	$(call brief,LINK,$@) $(LINK) $(if $(filter $(PARALLEL_TOOLS),$*),$(PARALLEL_WRITER)) $^ $(LIBS) -o $@
endif

LINK_INPUTS := $(strip $(LINK) $(LDLIBS) $(SYSTEMS) $(BUILT_IN_3D) $(LIB_SOURCES) $(LEVELS))
$(eval $(call record,$(BUILD)/compile.flags,COMPILE))
$(eval $(call record,$(BUILD)/link.flags,LINK_INPUTS))

$(BUILD)/%.o: %.c $(BUILD)/compile.flags
	$(call brief,CC,$<) $(COMPILE) $(INCLUDES) $(TRACK_HEADERS) -c $< -o $@

# The address sanitizer checks the kernels' pointers; to check them twice takes a third more time.
$(BUILD)/systems/%.o: private COMPILE += $(if $(SANITIZERS),$(addprefix -fno-sanitize=,null alignment object-size pointer-overflow))

$(SYSTEMS:%=$(BUILD)/systems/%.o): $(BUILD)/systems/%.o: $(SYSTEM_SOURCE) $(BUILD)/compile.flags
	$(call brief,CC,lib/equations/$*.h) $(COMPILE) $(INCLUDES) $(call for_system,$*) $(TRACK_HEADERS) -c $< -o $@

$(OBJECTS_IN_3D): $(BUILD)/systems/%-3d.o: $(SYSTEM_SOURCE) $(BUILD)/compile.flags
	$(call brief,CC,'lib/equations/$*.h in 3D') $(COMPILE) $(INCLUDES) -DIN_3D $(call for_system,$*) $(TRACK_HEADERS) -c $< -o $@

$(BUILD)/libdyma.a: $(LIB_OBJECTS) $(BUILD)/link.flags
	$(call brief,AR,$@) rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

$(BUILD)/lib/report/gnuplot.o: $(wildcard lib/report/*.gp pipelines/gnuplot/style.gp)

clean: ## remove build/; the results in out/ stay
	rm -rf $(BUILD)

ifneq ($(filter clean,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

include $(filter-out %/common.mk %/dimensions.mk %/examples.mk,$(sort $(wildcard pipelines/*.mk pipelines/*/*.mk)))
-include $(wildcard $(LIB_OBJECTS:.o=.d) $(OBJECTS_IN_3D:.o=.d) $(TOOL_SOURCES:%.c=$(BUILD)/%.d) $(BUILD)/pipelines/packaging/*.d)
