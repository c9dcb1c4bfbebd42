# Builds the tools. The experiments, the tests and the linters have their rules in pipelines/.
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules --no-print-directory

BUILD ?= build
ARCH ?= -march=native
CFLAGS ?= -O2 -g1
PACKAGES := netcdf gsl muparser inih mpi-c

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef \
  -Wcast-qual -Wwrite-strings -Wvla -Wdouble-promotion -Wfloat-conversion -Wno-psabi
# Without fused multiply-adds, an expression gives the same bits wherever it is inlined.
LANGUAGE := -std=gnu11 -D_GNU_SOURCE -fopenmp -ffp-contract=off -fno-math-errno -Ilib
# The folder's name decides, so that a test which calls make cannot rebuild it in another way.
SANITIZERS := $(if $(filter sanitize,$(notdir $(BUILD))),-O1 -fno-omit-frame-pointer \
  -fsanitize=address -fsanitize=undefined -fsanitize=float-cast-overflow -fno-sanitize-recover=all)

COMPILE := $(strip $(CC) $(LANGUAGE) $(ARCH) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZERS))
LINK := $(strip $(CC) -fopenmp $(CFLAGS) $(SANITIZERS) $(LDFLAGS))
# Expanded in the recipes, because `make deps` may have to install pkg-config first.
INCLUDES = $(shell pkg-config --cflags $(PACKAGES))
# Only the tools that can change the mesh load p4est, which has no pkg-config file, and MPI.
LIBS = -Wl,--as-needed -lp4est -lsc $(shell pkg-config --libs $(PACKAGES)) -lm
# Names the object through BUILD, so the list of headers holds however that folder is spelt.
TRACK_HEADERS = -MMD -MP -MT '$$(BUILD)/$(@:$(patsubst ./%,%,$(BUILD))/%=%)'

LIB_SOURCES := $(sort $(wildcard lib/*/*.c))
TOOL_SOURCES := $(sort $(wildcard tools/*.c))
TOOLS := $(TOOL_SOURCES:tools/%.c=$(BUILD)/bin/%)

# Starts a recipe that prints one short line or, with V=1, its command.
brief = @mkdir -p $(@D)$(if $(filter 1,$(V)),$(NEWLINE), && printf '  %-6s %s\n' $1 $2 &&)
define NEWLINE


endef

# For a make within a recipe: all cores, unless the user has chosen a number.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

# $(call record,FILE,VARIABLE): a rule that rewrites the file whenever the variable has changed.
define record
ifneq ($$(file <$1),$$($2))
.PHONY: $1
endif
$1: | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $$(@D) && printf '%s' '$$(subst ','\'',$$($2))' >$$@
endef

.PHONY: all clean help
all: $(BUILD)/libdyma.a $(TOOLS) ## build the tools into build/bin (V=1 shows the commands)

LINK_INPUTS := $(LINK) $(LIB_SOURCES)
$(eval $(call record,$(BUILD)/compile.flags,COMPILE))
$(eval $(call record,$(BUILD)/link.flags,LINK_INPUTS))

$(BUILD)/%.o: %.c $(BUILD)/compile.flags
	$(call brief,CC,$<) $(COMPILE) $(INCLUDES) $(TRACK_HEADERS) -c $< -o $@

$(BUILD)/libdyma.a: $(LIB_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/link.flags
	$(call brief,AR,$@) rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

$(TOOLS): $(BUILD)/bin/%: $(BUILD)/tools/%.o $(BUILD)/libdyma.a
	$(call brief,LINK,$@) $(LINK) $^ $(LIBS) -o $@

clean: ## remove build/; the results in out/ stay
	rm -rf $(BUILD)

ifneq ($(filter clean,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

help: ## list these targets
	@awk '/^[^\t#][^:=]*:.*## / { name = $$0; sub(/ *:.*/, "", name); sub(/^[^#]*## /, ""); \
	  printf "  %-16s %s\n", name, $$0 }' $(filter-out %.d,$(MAKEFILE_LIST))

include $(sort $(wildcard pipelines/*.mk))
-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(LIB_SOURCES) $(TOOL_SOURCES)))
