/* The release that this source is. */
#pragma once

#define DYMA_VERSION "0.1.0"
