/* The table of systems. A row names a header NAME.h in this folder, which defines NAME_equations.
 * The Makefile reads the rows too, and compiles the kernels for each. */
SYSTEM(advection)
SYSTEM(burgers)
SYSTEM(isothermal)
SYSTEM(nsf)
SYSTEM(shallow_water)
SYSTEM(scalar)
