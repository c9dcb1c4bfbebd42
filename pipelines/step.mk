include pipelines/experiment.mk

step: ## the paper's Test 4: a forward step, with the mesh adapted too
step_fields := density
step_meshes := yes
$(call experiment,step)

step-finest: ## compare that with the full model on the uniformly finest mesh (long)
$(call finest,step)
