# Installation and packages. The scripts in pipelines/packaging/ do the work.

PREFIX ?= /usr/local
# They reach the script through the environment, so neither make nor the shell interprets them.
override PREFIX := $(value PREFIX)
override DESTDIR := $(value DESTDIR)
export PREFIX DESTDIR

VERSION = $(shell sed -n 's/.*define DYMA_VERSION "\(.*\)"/\1/p' lib/base/version.h)
# What pipelines/packaging/stage.sh needs to know.
TO_STAGE = BUILD='$(BUILD)' VERSION=$(VERSION) LEVELS='$(LEVELS)' TOOLS='$(notdir $(TOOLS))'

.PHONY: install uninstall dist deb

# With this in `all`, an installation after a build writes nothing into the build's folder.
all: $(if $(DELEGATES),,$(BUILD)/pipelines/packaging/words)
$(BUILD)/pipelines/packaging/words: %: %.o $(BUILD)/libdyma.a
	$(call brief,LINK,$@) $(LINK) $^ $(LIBS) -o $@

install: all ## install under PREFIX (/usr/local), within DESTDIR if that is given
	@$(TO_STAGE) bash pipelines/packaging/install.sh install

uninstall: ## remove what `make install` put there
	@bash pipelines/packaging/install.sh uninstall

dist: ## pack the source into build/dyma-VERSION.tar.gz
	@bash pipelines/packaging/dist.sh dyma-$(VERSION) '$(BUILD)'

# It has a folder of its own, so that it leaves the build for this machine alone.
PACKAGE_FOLDER ?= $(BUILD)
deb: | $(filter deps all install,$(MAKECMDGOALS)) ## make a Debian package of the portable build, in build/
ifeq ($(PORTABLE),yes)
	@$(MAKE) $(JOBS) all
	@$(TO_STAGE) bash pipelines/packaging/deb.sh '$(PACKAGE_FOLDER)'
else
	@$(MAKE) PORTABLE=yes BUILD=$(BUILD)/portable PACKAGE_FOLDER=$(BUILD) deb
endif
