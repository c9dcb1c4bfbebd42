.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules

BUILD ?= build
ARCH ?= -march=native
CFLAGS ?= -O2 -g1
PACKAGES := netcdf gsl muparser inih

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef \
  -Wcast-qual -Wwrite-strings -Wvla -Wdouble-promotion -Wfloat-conversion -Wno-psabi
# Without fused multiply-adds, an expression gives the same bits wherever it is inlined.
LANGUAGE := -std=gnu11 -D_GNU_SOURCE -fopenmp -ffp-contract=off -fno-math-errno -Ilib
COMPILE = $(CC) $(LANGUAGE) $(ARCH) $(WARNINGS) $(CFLAGS) $(shell pkg-config --cflags $(PACKAGES))
LIBS = $(shell pkg-config --libs $(PACKAGES)) -lm

LIB_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/*/*.c))
TOOLS := $(patsubst tools/%.c,$(BUILD)/bin/%,$(wildcard tools/*.c))

.PHONY: all
all: $(BUILD)/libdyma.a $(TOOLS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/libdyma.a: $(LIB_OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^

$(TOOLS): $(BUILD)/bin/%: $(BUILD)/tools/%.o $(BUILD)/libdyma.a
	@mkdir -p $(@D)
	$(CC) -fopenmp $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

-include $(wildcard $(BUILD)/lib/*/*.d $(BUILD)/tools/*.d)
