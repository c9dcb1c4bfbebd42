# An aerofoil's lift, drag and moment over the angle of attack. AEROFOIL, MACH and REYNOLDS vary
# data/polar.ini.
include pipelines/experiment.mk

ANGLES ?= -4 -2 0 2 4 6 8 10

# Like SET, these reach the script through the environment and are not interpreted on the way.
override AEROFOIL := $(value AEROFOIL)
override ANGLES := $(subst $(NEWLINE), ,$(value ANGLES))
override MACH := $(value MACH)
override REYNOLDS := $(value REYNOLDS)
export AEROFOIL ANGLES MACH REYNOLDS

# The script decides what to redo: make can neither name every aerofoil's file, nor go on from the
# last angle that converged. PWD is still the user's folder after `make -C`.
.PHONY: polar
polar: export CALLED_FROM := $(value PWD)
polar: $(TOOLS) ## lift and drag over the angle of attack (AEROFOIL=FILE ANGLES='0 2 4' MACH=M REYNOLDS=RE)
	@$(STEP_ENVIRONMENT) exec bash pipelines/polar.sh data/polar.ini $(OUT)/polar $(FORMAT)
