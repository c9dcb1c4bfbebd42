/* The kernels that call the equations. The Makefile compiles this file once for each row of
 * equations/table.h, with the system's name as SYSTEM_NAME and its header as SYSTEM_HEADER. It
 * does so again, with IN_3D, for a system that has three dimensions. */
#include SYSTEM_HEADER

#include "analysis/motion_kernels.h"
#include "dg/face_flux_kernels.h"
#include "equations/systems.h"
#include "estimate/indicator_kernels.h"
#include "limit/positivity_kernels.h"
#include "limit/sensor_kernels.h"
#include "limit/subcell_kernels.h"
#include "scheme/operator_kernels.h"
#include "state/aggregates_kernels.h"
#include "state/diffused_kernels.h"
#include "time/cfl_kernels.h"
#include "time/legendre_kernels.h"

#define PASTE(start, end) start##end
#define NAMED(name, end) PASTE(name, end)
#define EQUATIONS (&NAMED(SYSTEM_NAME, _equations))
#define FIELDS(dim) field_count(EQUATIONS, dim)
#ifdef IN_3D
#define DIMENSIONS ONLY_3D
#else
#define DIMENSIONS BELOW_3D
#endif

SPECIALISE(DIMENSIONS, face_flux_batch, face_flux, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, operator_batch, cell_operator, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, read_faces_batch, read_faces, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, outer_nodes_batch, outer_nodes, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, subcells_batch, subcell_fluxes, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, cfl_batch, cfl, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, check_positivity_batch, check_positivity, EQUATIONS, FIELDS);
SPECIALISE(DIMENSIONS, indicator_batch, indicators, EQUATIONS, FIELDS);

SPECIALISE(DIMENSIONS, motion_batch, motion, EQUATIONS, FIELDS);

/* These work node by node, or seldom, and gain nothing from knowing the degree. */
SPECIALISE_BY_DIM(DIMENSIONS, diffused_batch, diffused_variables, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(DIMENSIONS, limit_positivity_batch, limit_positivity, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(DIMENSIONS, read_thinning_batch, read_thinning, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(DIMENSIONS, read_cells_batch, read_cells, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(DIMENSIONS, aggregate_batch, aggregate, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(DIMENSIONS, legendre_batch, legendre, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(DIMENSIONS, admissible_batch, admissible, EQUATIONS, FIELDS);

static const Kernels KERNELS = {{[KERNEL_FACE_FLUX] = &face_flux,
                                 [KERNEL_OPERATOR] = &cell_operator,
                                 [KERNEL_DIFFUSED] = &diffused_variables,
                                 [KERNEL_READ_FACES] = &read_faces,
                                 [KERNEL_READ_CELLS] = &read_cells,
                                 [KERNEL_READ_THINNING] = &read_thinning,
                                 [KERNEL_OUTER_NODES] = &outer_nodes,
                                 [KERNEL_SUBCELLS] = &subcell_fluxes,
                                 [KERNEL_CHECK_POSITIVITY] = &check_positivity,
                                 [KERNEL_LIMIT_POSITIVITY] = &limit_positivity,
                                 [KERNEL_CFL] = &cfl,
                                 [KERNEL_LEGENDRE] = &legendre,
                                 [KERNEL_ADMISSIBLE] = &admissible,
                                 [KERNEL_INDICATORS] = &indicators,
                                 [KERNEL_AGGREGATE] = &aggregate,
                                 [KERNEL_MOTION] = &motion}};

#ifdef IN_3D
const Kernels *const NAMED(SYSTEM_NAME, _kernels_in_3d) = &KERNELS;
#else
const System NAMED(SYSTEM_NAME, _system) = {EQUATIONS, &KERNELS};
#endif
