# The portable build. This make compiles the lowest level, and a make of its own each higher one.
# Every tool in bin/ is the same launcher, which starts its namesake in libexec/dyma/LEVEL/.

ARCH_avx2 := -march=x86-64-v3
ARCH_avx512 := -march=x86-64-v4
HIGHER_LEVELS := $(filter-out $(firstword $(LEVELS)),$(LEVELS))

.PHONY: programs $(HIGHER_LEVELS:%=level-%)
programs: $(PROGRAMS)
	@:

ifneq ($(if $(DELEGATES),,$(LEVELS)),)
$(HIGHER_LEVELS:%=level-%): level-%: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) PORTABLE=no ARCH=$(ARCH_$*) BUILD=$(BUILD)/$* PROGRAM_FOLDER=$(LIBEXEC)/$* programs

$(foreach level,$(HIGHER_LEVELS),$(eval $(LIBEXEC)/$(level)/%: level-$(level) ;))

# A launcher is as new as its programs, so an experiment that depends on it is redone with them.
$(TOOLS): $(BUILD)/bin/%: $(BUILD)/pipelines/packaging/launcher.o \
    $(foreach level,$(LEVELS),$(LIBEXEC)/$(level)/%)
	$(call brief,LINK,$@) $(LINK) -Wl,--as-needed $< -o $@
endif
