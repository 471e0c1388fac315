/* The probe again, with a copy of the library of its own. */
#define PROBE second
#include "probe.c"
