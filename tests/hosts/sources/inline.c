/* A host in the abi3t mode. Its table is filled before `main`, and serves every interpreter. */
#include <pyconfig.h>

/* Before 3.10, a debug build's headers refuse the limited API. The mode does not need them. */
#undef Py_DEBUG
#define SLOTSHIM_TARGET_ABI3T 0x03080000
#include "slotshim_full.h"

#include "host.h"

/* A program with newer start files than its C library runs no constructors. It must work anyway. */
static int has_run_constructors;

__attribute__((constructor)) static void
note_constructors(void)
{
    has_run_constructors = 1;
}

static void
use_objects(void)
{
    PyObject *list = Py_BuildValue("[s(d)]", "text", 2.5);
    REQUIRE(list && PyList_Check(list) && PyList_GET_SIZE(list) == 2);
    REQUIRE(PyUnicode_1BYTE_DATA(PyList_GET_ITEM(list, 0))[1] == 'e');
    REQUIRE(PyFloat_AS_DOUBLE(PyTuple_GET_ITEM(PyList_GET_ITEM(list, 1), 0)) == 2.5);
    PyObject *method = PyMethod_New(list, list);
    REQUIRE(method && PyMethod_Check(method) && Py_REFCNT(list) == 3);
    Py_DECREF(method);
    Py_INCREF(list);
    REQUIRE(Py_REFCNT(list) == 2);
    Py_DECREF(list);
    Py_DECREF(list);
}

static void
across_interpreters(void)
{
    REQUIRE((slotshim_fields.header != 0) == has_run_constructors);
    REQUIRE(strcmp(SlotShim_TypeName(&PyList_Type), "list") == 0);
    for (int round = 0; round < 2; round++) {
        Py_Initialize();
        use_objects();
        PyThreadState *first = PyThreadState_Get(), *second = Py_NewInterpreter();
        REQUIRE(second);
        use_objects();
        Py_EndInterpreter(second);
        PyThreadState_Swap(first);
        REQUIRE(Py_FinalizeEx() == 0);
    }
}

int
host_main(const char *part)
{
    static const Part parts[] = {PART(across_interpreters), {0}};
    return run_part(parts, part);
}
