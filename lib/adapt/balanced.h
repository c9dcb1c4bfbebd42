/* The default rules, which weigh what they give up against the scheme's own error. */
#pragma once

#include "adapt/marker.h"

void mark_model_balanced(const Marker *marker);

/* The flags start as KEEP. */
void mark_mesh_balanced(const Marker *marker);
