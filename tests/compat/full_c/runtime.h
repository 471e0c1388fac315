/* References, deallocation, calls, classes and mutexes. */

#ifdef NATIVE
#  define SlotShim_TypeName(cls) (cls)->tp_name
#endif

/* Gives what the two variables hold, and how often they were evaluated. */
static PyObject *
replaced(PyObject *old, PyObject *value)
{
    PyObject *variables[] = {Py_NewRef(old ? old : Py_None), Py_XNewRef(old)};
    int index = 0;
    Py_SETREF(variables[index++], Py_XNewRef(value));
    Py_XSETREF(variables[index++], Py_XNewRef(value));
    return pair(pair(variables[0], variables[1]), number(index));
}

/* The answers for a new object, for the same with a second reference, and for an argument. */
static PyObject *
uniqueness(PyObject *shared)
{
    PyObject *list = PyList_New(0);
    const int alone = PyUnstable_Object_IsUniquelyReferenced(list);
    Py_INCREF(list);
    const int twice = PyUnstable_Object_IsUniquelyReferenced(list);
    Py_DECREF(list);
    Py_DECREF(list);
    return Py_BuildValue("iii", alone, twice, PyUnstable_Object_IsUniquelyReferenced(shared));
}

/* Without the GIL, a weak reference lets another thread take a strong one at any time. */
static PyObject *
is_unique_beside_a_weak_reference(void)
{
    PyObject *set = PySet_New(NULL), *weak = PyWeakref_NewRef(set, NULL);
    const int is_unique = PyUnstable_Object_IsUniquelyReferenced(set);
    Py_DECREF(weak);
    Py_DECREF(set);
    return number(is_unique);
}

static long links_freed, link_depth, deepest_link;

static PyObject **
next_link(PyObject *link)
{
    return PyObject_GetTypeData(link, Py_TYPE(link));
}

static int
visit_link(PyObject *link, visitproc visit, void *arg)
{
    Py_VISIT(*next_link(link));
    return 0;
}

static void
free_link(PyObject *link)
{
    PyTypeObject *cls = Py_TYPE(link);
    PyObject_GC_UnTrack(link);
    Py_TRASHCAN_BEGIN(link, free_link)
    deepest_link = ++link_depth > deepest_link ? link_depth : deepest_link;
    Py_XDECREF(*next_link(link));
    link_depth--;
    links_freed++;
    PyObject_GC_Del(link);
    Py_DECREF(cls);
    Py_TRASHCAN_END
}

/* Frees a chain. Gives how many links were freed, and whether some were put aside on the way. */
static PyObject *
freed_chain(long length)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "subjects.Link"),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(PyObject *)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_HAVE_GC),
        PySlot_FUNC(Py_tp_traverse, visit_link),
        PySlot_FUNC(Py_tp_dealloc, free_link),
        PySlot_END,
    };
    PyObject *cls = PyType_FromSlots(slots), *chain = NULL;
    for (long i = 0; cls && i < length; i++) {
        PyObject *link = PyType_GenericAlloc((PyTypeObject *)cls, 0);
        *next_link(link) = chain;
        chain = link;
    }
    links_freed = deepest_link = 0;
    Py_XDECREF(chain);
    Py_XDECREF(cls);
    return pair(number(links_freed), number(deepest_link < length));
}

static PyObject *
flagged_class(int is_mapping)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "subjects.Flagged"),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE | (is_mapping ? Py_TPFLAGS_MAPPING : Py_TPFLAGS_SEQUENCE)),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

static PyObject *
unraisable(const char *format, PyObject *obj)
{
    PyErr_SetNone(PyExc_KeyError);
    PyErr_FormatUnraisable(format, obj, obj);
    return borrowed(Py_None);
}

static PyMutex mutex;

/* Calls a function with the mutex locked. It waits for that with the GIL, or without. */
static PyObject *
called_with_mutex(PyObject *function, int keeps_gil)
{
    PyThreadState *state = keeps_gil ? NULL : PyEval_SaveThread();
    PyMutex_Lock(&mutex);
    if (state) {
        PyEval_RestoreThread(state);
    }
    PyObject *result = pair(PyObject_CallNoArgs(function), number(PyMutex_IsLocked(&mutex)));
    PyMutex_Unlock(&mutex);
    return result;
}

static PyObject *
printed(PyObject *obj, int flags)
{
    char text[100];
    FILE *file = tmpfile();
    const int status = PyObject_Print(obj, file, flags);
    rewind(file);
    const size_t size = fread(text, 1, sizeof text, file);
    fclose(file);
    return pair(number(status), PyBytes_FromStringAndSize(text, (Py_ssize_t)size));
}

static PyObject *
with_bits(uint32_t flags, uint32_t bits)
{
    const uint32_t before = _Py_atomic_or_uint32(&flags, bits);
    return pair(number(before), number(_Py_atomic_load_uint32_relaxed(&flags)));
}

/* CPython's own side reads the fields. */
#ifdef SLOTSHIM_FULL_H
#  define HAS_TABLE(field, slot) SlotShim_TypeHasTable(cls, slot)
#else
#  define HAS_TABLE(field, slot) (cls->field != NULL)
#endif

static PyObject *
tables_of(PyTypeObject *cls)
{
    return Py_BuildValue("iiiiii", HAS_TABLE(tp_as_async, Py_am_anext),
                         HAS_TABLE(tp_as_number, Py_nb_matrix_multiply),
                         HAS_TABLE(tp_as_number, Py_nb_add), HAS_TABLE(tp_as_sequence, Py_sq_item),
                         HAS_TABLE(tp_as_mapping, Py_mp_length),
                         HAS_TABLE(tp_as_buffer, Py_bf_getbuffer));
}

SUBJECT(Py_SETREF, replaced(O(0), O(1)))
SUBJECT(PyUnstable_Object_IsUniquelyReferenced, uniqueness(O(0)))
SUBJECT(weakly_referenced, is_unique_beside_a_weak_reference())
SUBJECT(Py_TRASHCAN_BEGIN, freed_chain((long)N(0)))

SUBJECT(PyObject_CallMethodNoArgs, PyObject_CallMethodNoArgs(O(0), O(1)))
SUBJECT(PyObject_CallMethodOneArg, PyObject_CallMethodOneArg(O(0), O(1), O(2)))
SUBJECT(PyObject_LengthHint, number(PyObject_LengthHint(O(0), AT(1))))
SUBJECT(PyMethod_New, PyMethod_New(O(0), O(1)))
SUBJECT(PyMethod_Check, number(PyMethod_Check(O(0))))
SUBJECT(PyMethod_Type, borrowed((PyObject *)&PyMethod_Type))
SUBJECT(PyFunction_Type, Py_BuildValue("OOO", &PyFunction_Type, &PyClassMethod_Type, &PyStaticMethod_Type))
SUBJECT(PyFunction_Check, number(PyFunction_Check(O(0))))
SUBJECT(PyAnyDict_Check, number(PyAnyDict_Check(O(0))))
SUBJECT(PyObject_Print, printed(O(0), (int)N(1)))
SUBJECT(_Py_atomic_or_uint32, with_bits((uint32_t)N(0), (uint32_t)N(1)))
SUBJECT(PyMethod_Function, borrowed(PyMethod_Function(O(0))))
SUBJECT(PyMethod_Self, borrowed(PyMethod_Self(O(0))))
SUBJECT(PyMethod_GET_FUNCTION, borrowed(PyMethod_GET_FUNCTION(O(0))))
SUBJECT(PyMethod_GET_SELF, borrowed(PyMethod_GET_SELF(O(0))))
SUBJECT(PyErr_FormatUnraisable, unraisable(S(0), O(1)))
SUBJECT(PyErr_Warn, number(PyErr_Warn(O(0), "careful")))

SUBJECT(PyType_GetDict, PyType_GetDict((PyTypeObject *)O(0)))
SUBJECT(SlotShim_TypeName, c_string(SlotShim_TypeName((PyTypeObject *)O(0))))
SUBJECT(SlotShim_TypeHasTable, tables_of((PyTypeObject *)O(0)))
SUBJECT(Py_TPFLAGS_MAPPING, flagged_class((int)N(0)))
SUBJECT(PyMutex_Lock, called_with_mutex(O(0), (int)N(1)))
SUBJECT(PyMutex_IsLocked, number(PyMutex_IsLocked(&mutex)))
