# The experiments of dyma, on the installed tools. `make help` lists them.
include pipelines/common/common.mk
.DEFAULT_GOAL := help

# dyma-examples links the tools here, because make could not name a path that has spaces.
BUILD := build
TOOLS := $(wildcard $(BUILD)/bin/*)
ifeq ($(realpath $(BUILD)/bin/dyma-run),)
$(error the installed tools have moved; run dyma-examples here to find them again)
endif

include $(filter-out %/common.mk,$(sort $(wildcard pipelines/*.mk pipelines/*/*.mk)))
