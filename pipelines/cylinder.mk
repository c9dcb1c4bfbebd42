include pipelines/experiment.mk

cylinder: ## the paper's Test 3 as printed: a cylinder at Mach 2.24
cylinder_fields := vorticity
cylinder_error := density
cylinder_range := -10:10
cylinder_window := -0.5,-0.7:3.5,0.7
cylinder_full := output.history_every=20
cylinder_meshes := yes
cylinder_results := forces.$(FORMAT)
cylinder_magnitude := yes
$(call experiment,cylinder)
