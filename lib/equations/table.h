/* The table of systems. A row SYSTEM names a header NAME.h in this folder, which defines
 * NAME_equations, and a row ALSO_IN_3D gives such a system a third dimension. The Makefile reads
 * the rows too, and compiles the kernels for each. */
SYSTEM(advection)
SYSTEM(burgers)
SYSTEM(isothermal)
SYSTEM(nsf)
SYSTEM(shallow_water)
SYSTEM(scalar)

ALSO_IN_3D(advection)
ALSO_IN_3D(burgers)
ALSO_IN_3D(isothermal)
ALSO_IN_3D(nsf)
ALSO_IN_3D(scalar)
