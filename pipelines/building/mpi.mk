# Which MPI the tools are built with. The Makefile takes the flags from here.

MPI_FLAGS = $(shell $(CHOICES) sh pipelines/building/mpi.sh $1)

# Objects of two MPIs do not go together, so all are compiled again for another.
MPI_IN_USE = $(strip $(call MPI_FLAGS,cflags) $(call MPI_FLAGS,libs))
$(eval $(call record,$(BUILD)/mpi.flags,MPI_IN_USE))
$(BUILD)/compile.flags: $(BUILD)/mpi.flags
