/* The attributes in which a file keeps the defaults that its run began with. */
#pragma once

#include "case/case.h"
#include "io/dataset.h"

void defaults_write(Dataset *dataset, const Case *settings);

/* A file of format 1 has none, and gets those of its time. */
bool defaults_read(int dataset, Defaults *defaults, Error *error);
