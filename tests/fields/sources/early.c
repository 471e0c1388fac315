/* A second translation unit, which uses objects before any module is initialised: once after its
 * table is filled, and once before. */

SLOTSHIM_BEGIN_C

int early_answers;

static void
use_objects(void)
{
    PyObject *tuple = PyTuple_Pack(1, Py_Ellipsis);
    Py_INCREF(tuple);
    early_answers += PyTuple_Check(tuple) && !PyList_Check(tuple) && Py_TYPE(tuple) == &PyTuple_Type
                     && Py_SIZE(tuple) == 1 && Py_REFCNT(tuple) == 2;
    Py_DECREF(tuple);
    Py_DECREF(tuple);
}

__attribute__((used, section(".init_array.00001"))) static void (*first)(void) = use_objects;
__attribute__((used, section(".init_array"))) static void (*last)(void) = use_objects;

SLOTSHIM_END_C
