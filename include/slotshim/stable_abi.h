/* Fixes limited API macros that, with one version's headers, compile to code that is wrong on
 * another version which the binary must run on. base.h includes this. */
#ifndef SLOTSHIM_STABLE_ABI_H
#define SLOTSHIM_STABLE_ABI_H

/* From floor 3.11, Python.h has functions for Py_XDECREF and Py_SET_REFCNT, so an argument may
 * contain the commas of a C++ template argument list. */
#if defined(__cplusplus) && __cplusplus >= 201103L && SLOTSHIM_FLOOR >= 0x030B0000
#  define SLOTSHIM_TAKES_COMMAS
#endif

SLOTSHIM_BEGIN_C

/* The singletons are immortal only from 3.12. */
#if PY_VERSION_HEX >= 0x030C0000 && SLOTSHIM_FLOOR < 0x030C0000
#  undef Py_RETURN_NONE
#  undef Py_RETURN_TRUE
#  undef Py_RETURN_FALSE
#  undef Py_RETURN_NOTIMPLEMENTED
#  define Py_RETURN_NONE return Py_NewRef(Py_None)
#  define Py_RETURN_TRUE return Py_NewRef(Py_True)
#  define Py_RETURN_FALSE return Py_NewRef(Py_False)
#  define Py_RETURN_NOTIMPLEMENTED return Py_NewRef(Py_NotImplemented)
#endif

/* From 3.14 the headers look at only 32 bits of a count. On 3.12 and 3.13, an extension built with
 * older headers can push an immortal object's count past those bits, after which they can read 1.
 * So let the interpreter decide whether a reference is the last. */
#if PY_VERSION_HEX >= 0x030E0000 && SLOTSHIM_FLOOR < 0x030C0000
static inline void
slotshim_decref(PyObject *obj)
{
    if (Py_REFCNT(obj) == 1) {
        Py_DecRef(obj);
    }
    else {
        Py_DECREF(obj);
    }
}

static inline void
slotshim_xdecref(PyObject *obj)
{
    if (obj) {
        slotshim_decref(obj);
    }
}
#  undef Py_DECREF
#  undef Py_XDECREF
#  define Py_DECREF(obj) slotshim_decref(_PyObject_CAST(obj))
#  ifdef SLOTSHIM_TAKES_COMMAS
#    define Py_XDECREF(...) slotshim_xdecref(_PyObject_CAST((__VA_ARGS__)))
#  else
#    define Py_XDECREF(obj) slotshim_xdecref(_PyObject_CAST(obj))
#  endif
#endif

/* An immortal object must keep its count. Headers before 3.12 know nothing of immortality, and
 * later ones recognise only their own version's. The test below works on every version. */
#if SLOTSHIM_FLOOR < 0x030D0000
static inline void
slotshim_set_refcnt(PyObject *obj, Py_ssize_t count)
{
#  if SIZEOF_VOID_P > 4
    const int is_immortal = (obj->ob_refcnt & 0x80000000) != 0;
#  else
    const int is_immortal = obj->ob_refcnt >= 0x3FFFFFFF;
#  endif
    if (!is_immortal) {
#  if PY_VERSION_HEX < 0x03090000
        obj->ob_refcnt = count;
#  else
        Py_SET_REFCNT(obj, count);
#  endif
    }
}
#  undef Py_SET_REFCNT
#  ifdef SLOTSHIM_TAKES_COMMAS
SLOTSHIM_OVERLOAD(void, slotshim_set_refcnt, PyObject, Py_ssize_t)
#    define Py_SET_REFCNT(...) slotshim_set_refcnt_of(__VA_ARGS__)
#  else
#    define Py_SET_REFCNT(obj, count) slotshim_set_refcnt(_PyObject_CAST(obj), count)
#  endif
#endif

#if PY_VERSION_HEX >= 0x030D0000 && SLOTSHIM_FLOOR < 0x030D0000
/* Before 3.13, only these forms take a Py_ssize_t for a "#" format. Later versions keep them in
 * the stable ABI, but not in the headers. */
PyAPI_FUNC(int) _PyArg_Parse_SizeT(PyObject *, const char *, ...);
PyAPI_FUNC(int) _PyArg_ParseTuple_SizeT(PyObject *, const char *, ...);
PyAPI_FUNC(int) _PyArg_ParseTupleAndKeywords_SizeT(PyObject *, PyObject *, const char *,
                                                   PY_CXX_CONST char *const *, ...);
PyAPI_FUNC(int) _PyArg_VaParse_SizeT(PyObject *, const char *, va_list);
PyAPI_FUNC(int) _PyArg_VaParseTupleAndKeywords_SizeT(PyObject *, PyObject *, const char *,
                                                     PY_CXX_CONST char *const *, va_list);
PyAPI_FUNC(PyObject *) _Py_BuildValue_SizeT(const char *, ...);
PyAPI_FUNC(PyObject *) _Py_VaBuildValue_SizeT(const char *, va_list);
PyAPI_FUNC(PyObject *) _PyObject_CallFunction_SizeT(PyObject *, const char *, ...);
PyAPI_FUNC(PyObject *) _PyObject_CallMethod_SizeT(PyObject *, const char *, const char *, ...);
#  define PyArg_Parse _PyArg_Parse_SizeT
#  define PyArg_ParseTuple _PyArg_ParseTuple_SizeT
#  define PyArg_ParseTupleAndKeywords _PyArg_ParseTupleAndKeywords_SizeT
#  define PyArg_VaParse _PyArg_VaParse_SizeT
#  define PyArg_VaParseTupleAndKeywords _PyArg_VaParseTupleAndKeywords_SizeT
#  define Py_BuildValue _Py_BuildValue_SizeT
#  define Py_VaBuildValue _Py_VaBuildValue_SizeT
#  define PyObject_CallFunction _PyObject_CallFunction_SizeT
#  define PyObject_CallMethod _PyObject_CallMethod_SizeT

/* These two became functions in 3.13, whose first releases call them at every floor. */
#  ifndef PyObject_DelAttr
#    define PyObject_DelAttr(obj, name) PyObject_SetAttr(obj, name, SLOTSHIM_NULL)
#  endif
#  ifndef PyObject_DelAttrString
#    define PyObject_DelAttrString(obj, name) PyObject_SetAttrString(obj, name, SLOTSHIM_NULL)
#  endif
#endif

/* 3.15's macros call its functions at every floor. With the GIL, those do nothing. */
#if PY_VERSION_HEX >= 0x030F0000 && SLOTSHIM_FLOOR < 0x030F0000 && !defined(Py_GIL_DISABLED)
#  undef Py_BEGIN_CRITICAL_SECTION
#  undef Py_END_CRITICAL_SECTION
#  undef Py_BEGIN_CRITICAL_SECTION2
#  undef Py_END_CRITICAL_SECTION2
#  define Py_BEGIN_CRITICAL_SECTION(op) { (void)(op)
#  define Py_END_CRITICAL_SECTION() }
#  define Py_BEGIN_CRITICAL_SECTION2(a, b) { (void)(a); (void)(b)
#  define Py_END_CRITICAL_SECTION2() }
#endif

/* Without this flag, 3.8 and 3.9 cache no attribute lookups for a class or its subclasses. */
#if PY_VERSION_HEX >= 0x030A0000 && SLOTSHIM_FLOOR < 0x030A0000
#  undef Py_TPFLAGS_DEFAULT
#  define Py_TPFLAGS_DEFAULT (Py_TPFLAGS_HAVE_STACKLESS_EXTENSION | Py_TPFLAGS_HAVE_VERSION_TAG)
#endif

#if PY_VERSION_HEX < 0x03090000
/* 3.8's inline forms import private symbols that later versions lack. */
#  undef PyObject_INIT
#  undef PyObject_INIT_VAR
#  define PyObject_INIT(obj, cls) PyObject_Init(_PyObject_CAST(obj), cls)
#  define PyObject_INIT_VAR(obj, cls, size) PyObject_InitVar(_PyVarObject_CAST(obj), cls, size)

/* From 3.9, a method that is given its defining class belongs to a subclass. */
#  undef PyCFunction_Check
#  define PyCFunction_Check(obj) PyObject_TypeCheck(obj, &PyCFunction_Type)
#endif

/* Python.h has the names below both as a macro and as a function, and declares the function even
 * at floors that lack it. With gcc and clang, a call that bypasses the macro, as one after #undef
 * does, is expanded here and imports nothing new. */
#if defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
/* The rest uses compiler extensions on purpose, so silence the warnings about them. */
#pragma GCC system_header

#if PY_VERSION_HEX >= 0x030A0000 && SLOTSHIM_FLOOR < 0x030A0000
SLOTSHIM_DEFAULT PyObject *(Py_NewRef)(PyObject *obj) { Py_IncRef(obj); return obj; }
SLOTSHIM_DEFAULT PyObject *(Py_XNewRef)(PyObject *obj) { Py_IncRef(obj); return obj; }
SLOTSHIM_DEFAULT int (Py_Is)(PyObject *x, PyObject *y) { return x == y; }
SLOTSHIM_DEFAULT int (Py_IsNone)(PyObject *x) { return x == Py_None; }
SLOTSHIM_DEFAULT int (Py_IsTrue)(PyObject *x) { return x == Py_True; }
SLOTSHIM_DEFAULT int (Py_IsFalse)(PyObject *x) { return x == Py_False; }

/* 3.9 alone does not export this. */
SLOTSHIM_DEFAULT PyObject *
(PyCFunction_New)(PyMethodDef *method, PyObject *self)
{
    return (PyCFunction_NewEx)(method, self, NULL);
}
#endif

#if PY_VERSION_HEX >= 0x030D0000 && SLOTSHIM_FLOOR < 0x030D0000
SLOTSHIM_DEFAULT int
(PyObject_DelAttr)(PyObject *obj, PyObject *name)
{
    return PyObject_SetAttr(obj, name, NULL);
}

SLOTSHIM_DEFAULT int
(PyObject_DelAttrString)(PyObject *obj, const char *name)
{
    return PyObject_SetAttrString(obj, name, NULL);
}
#endif

#if PY_VERSION_HEX >= 0x030E0000 && SLOTSHIM_FLOOR < 0x030E0000
#  if SLOTSHIM_OPAQUE_OBJECTS
SLOTSHIM_DEFAULT Py_ssize_t (Py_REFCNT)(PyObject *obj) { return slotshim_count_references(obj); }
#  else
SLOTSHIM_DEFAULT Py_ssize_t (Py_REFCNT)(PyObject *obj) { return obj->ob_refcnt; }
#  endif

/* 3.15 declares this only where the floor has it. */
#  if PY_VERSION_HEX < 0x030F0000 && SLOTSHIM_OPAQUE_OBJECTS
SLOTSHIM_DEFAULT PyTypeObject *(Py_TYPE)(PyObject *obj) { return slotshim_type_of(obj); }
#  elif PY_VERSION_HEX < 0x030F0000
SLOTSHIM_DEFAULT PyTypeObject *(Py_TYPE)(PyObject *obj) { return obj->ob_type; }
#  endif
#endif

#endif

SLOTSHIM_END_C

#endif
