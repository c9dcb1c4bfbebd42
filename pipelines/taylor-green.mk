include pipelines/experiment.mk

taylor-green: ## in 3D: a vortex breaks down into turbulence, against a direct simulation
taylor-green_fields := vorticity
taylor-green_error := velocity_x
taylor-green_slice := x=0
taylor-green_full := output.history_every=20
taylor-green_results := decay.tsv decay.$(FORMAT)
$(call experiment,taylor-green)

$(OUT)/taylor-green/decay.tsv: $(addprefix $(OUT)/taylor-green/,history.tsv full-history.tsv) pipelines/decay.awk
	$(call brief,TABLE,$@) $(STEP) decay $(@D) $@

$(OUT)/taylor-green/decay.$(FORMAT): $(OUT)/taylor-green/decay.tsv $(addprefix pipelines/gnuplot/,style.gp decay.gp)
	$(call brief,PLOT,$@) $(STEP) figure $@
