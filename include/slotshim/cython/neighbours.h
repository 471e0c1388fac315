/* Keeps these modules apart from ordinary Cython modules in the same process.
 *
 * Our structs start with room for the largest object header. With the GIL, an ordinary module
 * therefore has every field at another offset, and the two must not share a struct. */
#ifndef SLOTSHIM_CYTHON_NEIGHBOURS_H
#define SLOTSHIM_CYTHON_NEIGHBOURS_H

/* Modules share Cython's function and generator classes if this part of a name is the same. */
#define SLOTSHIM_CYTHON_ABI "_slotshim1"
#define __PYX_MONITORING_ABI_SUFFIX SLOTSHIM_CYTHON_ABI

SLOTSHIM_BEGIN_C

static inline int
slotshim_has_unused_room(void)
{
    return SLOTSHIM_CAST(size_t, SlotShim_TypeBasicSize(&PyBaseObject_Type)) != sizeof(PyObject);
}

/* A module that cimports a class compares its size with that of its own struct. Cython raises an
 * error if the class is smaller, but only warns if it is larger, as ours are. This makes that
 * warning an error for the class with this full name. Returns 0 or -1. */
static inline int
slotshim_refuse_other_layouts(const char *name)
{
    PyObject *re, *warnings, *escaped = SLOTSHIM_NULL, *pattern = SLOTSHIM_NULL;
    PyObject *done = SLOTSHIM_NULL;
    const char *last_dot = strrchr(name, '.');
    /* Nothing can cimport the classes of closures, or those that modules share. */
    if (!last_dot || strstr(name, ".__pyx_") || strstr(name, SLOTSHIM_CYTHON_ABI)
        || !slotshim_has_unused_room()) {
        return 0;
    }
    re = PyImport_ImportModule("re");
    warnings = re ? PyImport_ImportModule("warnings") : SLOTSHIM_NULL;
    if (warnings) {
        escaped = PyObject_CallMethod(re, "escape", "s#", name, last_dot - name);
    }
    if (escaped) {
        pattern = PyUnicode_FromFormat("%U\\.\\w+ size changed, may indicate binary", escaped);
    }
    if (pattern) {
        done = PyObject_CallMethod(warnings, "filterwarnings", "sOO", "error", pattern,
                                   PyExc_RuntimeWarning);
    }
    Py_XDECREF(re);
    Py_XDECREF(warnings);
    Py_XDECREF(escaped);
    Py_XDECREF(pattern);
    Py_XDECREF(done);
    return done ? 0 : -1;
}

/* A class without fields keeps the interpreter's size, so it is smaller than our struct for it. It
 * has no field to misread, so Cython's check of a cimported class is given the struct's size. */
static inline PyObject *
slotshim_size_to_compare(PyObject *size)
{
    if (size && PyLong_CheckExact(size)
        && PyLong_AsSsize_t(size) == SlotShim_TypeBasicSize(&PyBaseObject_Type)) {
        Py_DECREF(size);
        return PyLong_FromSize_t(sizeof(PyObject));
    }
    return size;
}

/* Whether a C type, as Cython spells it, may include a typed memoryview. A `ctypedef` hides what it
 * stands for, so it counts too, unless it is behind a pointer or the program vouches for it. */
static inline int
slotshim_may_have_view(const char *type)
{
#ifndef SLOTSHIM_CYTHON_TRUST_TYPEDEFS
    static const char prefix[] = "__pyx_t_";
    for (const char *at = strstr(type, prefix); at; at = strstr(at + 1, prefix)) {
        /* A struct, union or enum has its keyword first, and a complex number has no digit next. */
        const int has_keyword = at - type > 1 && at[-1] == ' ' && at[-2] != ',';
        const char next = at[sizeof prefix - 1];
        if (!has_keyword && next >= '0' && next <= '9'
            && strncmp(at + strcspn(at, " ,)"), " *", 2) != 0) {
            return 1;
        }
    }
#endif
    return strstr(type, "__Pyx_memviewslice") != SLOTSHIM_NULL;
}

/* A cimported function or variable comes in a capsule that is named by its C type. A typed
 * memoryview points to a struct that differs, so such a type gets another name here. */
static inline const char *
slotshim_capsule_name(const char *name, const char *how)
{
    PyObject *marked;
    if (!name || !slotshim_may_have_view(name) || strstr(name, "slotshim_cython.h")
        || !slotshim_has_unused_room()) {
        return name;
    }
    marked = PyUnicode_FromFormat("%s, built %s slotshim_cython.h", name, how);
    if (marked) {
        /* The reference is kept, because a capsule does not own its name. */
        PyUnicode_InternInPlace(&marked);
    }
    name = marked ? PyUnicode_AsUTF8(marked) : SLOTSHIM_NULL;
    if (!name) {
        PyErr_Clear();
    }
    return name ? name : "a type whose name did not fit in memory";
}

SLOTSHIM_END_C

/* That check is recognised by the spelling of its arguments. */
#define PyObject_GetAttrString(...)                                      \
    (strcmp(#__VA_ARGS__, "result, \"__basicsize__\"") == 0              \
         ? slotshim_size_to_compare(PyObject_GetAttrString(__VA_ARGS__)) \
         : PyObject_GetAttrString(__VA_ARGS__))

#define PyCapsule_New(pointer, name, release) \
    PyCapsule_New(pointer, slotshim_capsule_name(name, "with"), release)
#define PyCapsule_IsValid(capsule, name) \
    PyCapsule_IsValid(capsule, slotshim_capsule_name(name, "with"))
#define PyCapsule_GetPointer(capsule, name) \
    PyCapsule_GetPointer(capsule, slotshim_capsule_name(name, "with"))
/* Cython's error message quotes this. */
#define PyCapsule_GetName(capsule) slotshim_capsule_name(PyCapsule_GetName(capsule), "without")

#endif
