include pipelines/experiment.mk

sod: ## Sod's shock tube, against the Riemann solution
sod_fields := density velocity_x pressure
sod_solution := riemann
$(call experiment,sod)
