include pipelines/experiment.mk

becker: ## a viscous shock at Mach 3, against Becker's profile
becker_fields := velocity_x
becker_solution := becker
becker_init := --solution becker
$(call experiment,becker)
