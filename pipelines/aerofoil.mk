include pipelines/experiment.mk

aerofoil: ## the paper's Test 4: an aerofoil, with the mesh adapted too
aerofoil_fields := density
aerofoil_window := -0.5,-0.9:2.6,0.9
aerofoil_meshes := yes
aerofoil_results := forces.$(FORMAT) surface.$(FORMAT)
$(call experiment,aerofoil)

aerofoil-finest: ## compare that with the full model on the uniformly finest mesh (long)
$(call finest,aerofoil)
