/* What the files of the module share. They are C and C++, for the full API and for one binary. */
#define SLOTSHIM_RESERVE_HEAD
#define SLOTSHIM_STATIC_CLASSES
#include "slotshim_full.h"

#include <stddef.h>

/* A positional initialiser leaves out the last fields. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

typedef struct {
    PyObject_HEAD
    long x;
    PyObject *dict, *weak_references;
} Point;

extern SlotShim_StaticType Point_def;
#define PointType (*SlotShim_TYPE(&Point_def))

extern long points_freed;

int add_other_classes(PyObject *module);
int add_heap_classes(PyObject *module);
PyObject *computed_with_a_member(PyObject *module, PyObject *nothing);
PyObject *repr_is_assigned(PyObject *module, PyObject *nothing);
PyObject *ready_faulty(PyObject *module, PyObject *which);
