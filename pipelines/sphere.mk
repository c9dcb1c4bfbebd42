include pipelines/experiment.mk

sphere: ## in 3D: the wake and the drag of a sphere at Re 100
sphere_fields := velocity_x
sphere_slice := z=0
sphere_window := -2,0:8,2.5
sphere_full := output.history_every=100
sphere_results := drag.$(FORMAT)
$(call experiment,sphere)

$(OUT)/sphere/drag.$(FORMAT): $(addprefix $(OUT)/sphere/,history.tsv full-history.tsv) \
    $(addprefix pipelines/gnuplot/,style.gp drag.gp)
	$(call brief,PLOT,$@) $(STEP) figure $@
