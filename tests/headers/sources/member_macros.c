/* Tests a member's constants in the preprocessor, after structmember.h. */
#include "slotshim.h"

#include <structmember.h>

#if !(Py_READONLY == 1 && Py_T_PYSSIZET == T_PYSSIZET)
#  error "the constants are not macros"
#endif
