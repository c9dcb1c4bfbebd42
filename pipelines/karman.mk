include pipelines/experiment.mk

karman: ## what the paper's Test 3 describes: a vortex street
karman_fields := vorticity
karman_error := velocity_x
karman_range := -15:15
karman_window := -0.3,-0.45:2.7,0.45
karman_full := output.history_every=20
karman_meshes := yes
karman_results := forces.$(FORMAT) shedding.tsv
karman_magnitude := yes
$(call experiment,karman)

# The cylinder's diameter, and the stream's speed and density.
KARMAN_SCALES := 0.1 1 1

$(OUT)/karman/shedding.tsv: $(addprefix $(OUT)/karman/,history.tsv full-history.tsv) \
    pipelines/shedding.awk pipelines/karman.mk
	$(call brief,TABLE,$@) $(STEP) shedding $(@D) $@ $(KARMAN_SCALES)
