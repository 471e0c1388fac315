%module shapes

%begin %{
#define SLOTSHIM_RESERVE_HEAD
#include "slotshim.h"
/* This is not in the stable ABI. SWIG also gives the slot Py_mod_gil, which does the same. */
#define PyUnstable_Module_SetGIL(module, gil) ((void)0)
%}

%inline %{
typedef struct { double x, y; } Point;
int scale = 1;
double dot(const Point *a, const Point *b) { return scale * (a->x * b->x + a->y * b->y); }
%}
