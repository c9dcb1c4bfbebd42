/* The kernels that call the equations. The Makefile compiles this file once for each row of
 * equations/table.h, with the system's name as SYSTEM_NAME and its header as SYSTEM_HEADER. */
#include SYSTEM_HEADER

#include "dg/face_flux_kernels.h"
#include "dg/operator_kernels.h"
#include "equations/systems.h"
#include "estimate/indicator_kernels.h"
#include "limit/positivity_kernels.h"
#include "limit/sensor_kernels.h"
#include "limit/subcell_kernels.h"
#include "solve/cfl_kernels.h"
#include "solve/legendre_kernels.h"
#include "space/diffused_kernels.h"
#include "space/survey_kernels.h"

#define PASTE(start, end) start##end
#define NAMED(name, end) PASTE(name, end)
#define EQUATIONS (&NAMED(SYSTEM_NAME, _equations))
#define FIELDS(dim) field_count(EQUATIONS, dim)

SPECIALISE(face_flux_batch, face_flux, EQUATIONS, FIELDS);
SPECIALISE(operator_batch, cell_operator, EQUATIONS, FIELDS);
SPECIALISE(read_faces_batch, read_faces, EQUATIONS, FIELDS);
SPECIALISE(rims_batch, rims, EQUATIONS, FIELDS);
SPECIALISE(subcells_batch, subcell_fluxes, EQUATIONS, FIELDS);
SPECIALISE(cfl_batch, cfl, EQUATIONS, FIELDS);
SPECIALISE(check_positivity_batch, check_positivity, EQUATIONS, FIELDS);
SPECIALISE(indicator_batch, indicators, EQUATIONS, FIELDS);

/* These work node by node, or seldom, and gain nothing from knowing the degree. */
SPECIALISE_BY_DIM(diffused_batch, diffused_variables, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(limit_positivity_batch, limit_positivity, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(read_cells_batch, read_cells, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(survey_batch, survey, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(legendre_batch, legendre, EQUATIONS, FIELDS);
SPECIALISE_BY_DIM(admissible_batch, admissible, EQUATIONS, FIELDS);

static const Kernels KERNELS = {{[KERNEL_FACE_FLUX] = &face_flux,
                                 [KERNEL_OPERATOR] = &cell_operator,
                                 [KERNEL_DIFFUSED] = &diffused_variables,
                                 [KERNEL_READ_FACES] = &read_faces,
                                 [KERNEL_READ_CELLS] = &read_cells,
                                 [KERNEL_RIMS] = &rims,
                                 [KERNEL_SUBCELLS] = &subcell_fluxes,
                                 [KERNEL_CHECK_POSITIVITY] = &check_positivity,
                                 [KERNEL_LIMIT_POSITIVITY] = &limit_positivity,
                                 [KERNEL_CFL] = &cfl,
                                 [KERNEL_LEGENDRE] = &legendre,
                                 [KERNEL_ADMISSIBLE] = &admissible,
                                 [KERNEL_INDICATORS] = &indicators,
                                 [KERNEL_SURVEY] = &survey}};

const System NAMED(SYSTEM_NAME, _system) = {EQUATIONS, &KERNELS};
