# What the goals need from the system, in the groups that deps.sh knows. With `deps` among the goals
# it is installed before anything is built; without, make stops at once if some is missing.

WORK_GOALS := $(filter-out clean help deps dist uninstall,$(or $(MAKECMDGOALS),all))
WORK_GOALS := $(WORK_GOALS:check-release=lint test-install fuzz)
NEEDS := $(if $(WORK_GOALS),build) \
  $(if $(filter-out all programs install deb lint format $(BUILD)/%,$(WORK_GOALS)),plot) \
  $(filter test lint fuzz,$(patsubst test-sanitized,test,$(WORK_GOALS:format=lint))) \
  $(if $(filter deb test-package test-install,$(WORK_GOALS)),package) \
  $(if $(filter test-package test-install,$(WORK_GOALS)),test) \
  $(if $(filter test-install,$(WORK_GOALS)),clang)
# The user's choices, for a script: $(shell) passes on none from make's command line.
CHOICES := $(foreach name,CC CPPFLAGS MPICC MPI_PACKAGE,$(name)='$(subst ','\'',$($(name)))')
DEPS := $(CHOICES) sh pipelines/building/deps.sh

.PHONY: deps
deps: ## install what is missing on Debian 12; combine it, as in `make deps test`
	@$(DEPS) install build plot $(filter package fuzz clang,$(NEEDS)) \
	  $(if $(filter-out deps,$(MAKECMDGOALS)),$(if $(filter test lint,$(NEEDS)),test lint),test lint)

ifeq ($(filter deps,$(MAKECMDGOALS)),)
UNFIT := $(if $(WORK_GOALS),$(shell $(DEPS) unfit))
ifneq ($(UNFIT),)
$(error $(UNFIT))
endif
MISSING := $(shell $(DEPS) missing $(NEEDS))
ifneq ($(MISSING),)
$(error missing: $(MISSING). On Debian 12, run `$(strip make deps $(or $(MAKECMDGOALS),all))`; \
  elsewhere, install the like)
endif
endif
