include pipelines/experiment.mk

burgers1d: ## the paper's Test 1, into out/ (SET='adapt.tol=1e-3' tries a variation)
burgers1d_fields := u
burgers1d_solution := cole-hopf
burgers1d_magnitude := yes
$(call experiment,burgers1d)
