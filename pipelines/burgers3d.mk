include pipelines/experiment.mk

burgers3d: ## Test 2 in three dimensions
burgers3d_fields := u
burgers3d_slice := z=0.25
$(call experiment,burgers3d)
