include pipelines/experiment.mk

dambreak: ## a dam break in shallow water, against the Riemann solution
dambreak_fields := height velocity_x
dambreak_solution := riemann
$(call experiment,dambreak)
