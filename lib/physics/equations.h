/* The table of equations. A new set is a header that defines NAME_equations, and a line here. */
#pragma once

#include "physics/advection.h"
#include "physics/burgers.h"
#include "physics/isothermal.h"
#include "physics/nsf.h"

#define EQUATIONS_TABLE(ROW, argument)                                                             \
  ROW(advection, argument)                                                                         \
  ROW(burgers, argument)                                                                           \
  ROW(isothermal, argument)                                                                        \
  ROW(nsf, argument)
