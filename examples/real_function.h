/* All that a provider and a consumer of `double f(double)` agree on. */
#include "customslots.h"

/* The slot's pointer is the function. It is expected first in the table. */
#define REAL_FUNCTION_ID PyCustomSlot_ID(PyCustomSlot_REGISTRAR_PRIVATE, 1, 0)

typedef double (*RealFunction)(double);
