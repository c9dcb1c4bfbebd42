include pipelines/experiment.mk

burgers2d: ## the paper's Test 2
burgers2d_fields := u
burgers2d_magnitude := yes
$(call experiment,burgers2d)
