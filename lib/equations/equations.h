/* The table of equations. A new set is a header that defines NAME_equations, and a line here. */
#pragma once

#include "equations/advection.h"
#include "equations/burgers.h"
#include "equations/isothermal.h"
#include "equations/nsf.h"

#define EQUATIONS_TABLE(ROW, argument)                                                             \
  ROW(advection, argument)                                                                         \
  ROW(burgers, argument)                                                                           \
  ROW(isothermal, argument)                                                                        \
  ROW(nsf, argument)
