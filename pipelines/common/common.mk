# What the Makefile shares with that of the installed examples, pipelines/packaging/examples.mk.
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules --no-print-directory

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

.PHONY: help
help: ## list these targets
	@awk '/^[^\t#][^:=]*:.*## / { name = $$0; sub(/ *:.*/, "", name); sub(/^[^#]*## /, ""); \
	  printf "  %-16s %s\n", name, $$0 }' $(filter-out %.d,$(MAKEFILE_LIST))
