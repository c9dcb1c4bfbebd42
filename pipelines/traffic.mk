include pipelines/experiment.mk

traffic: ## a queue of cars, as a scalar law with its flux as a formula
traffic_fields := u
$(call experiment,traffic)
