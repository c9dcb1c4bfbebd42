# Whether the tools get their kernels for three dimensions. They do, unless make is asked for nothing
# but a first figure, in a build that has never had them. The tools refer to these objects weakly,
# so they are linked by name and not through the library.

SYSTEMS_IN_3D := $(patsubst ALSO_IN_3D(%),%,$(filter ALSO_IN_3D(%),$(file <lib/equations/table.h)))

ifeq ($(MAKELEVEL),0)
export FIRST_FIGURE_ONLY := $(and $(filter burgers1d,$(MAKECMDGOALS)), \
  $(if $(filter-out deps burgers1d,$(MAKECMDGOALS)),,yes))
endif

BUILT_IN_3D := $(if $(FIRST_FIGURE_ONLY),$(if $(wildcard $(BUILD)/systems/*-3d.o),$(SYSTEMS_IN_3D)),$(SYSTEMS_IN_3D))
OBJECTS_IN_3D := $(BUILT_IN_3D:%=$(BUILD)/systems/%-3d.o)
