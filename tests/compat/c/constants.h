/* The values of the constants, and a use of each portability macro. */

Py_IMPORTED_SYMBOL int imported_symbol(void);
Py_EXPORTED_SYMBOL int exported_symbol(void);
Py_LOCAL_SYMBOL int local_symbol(void);

static inline Py_ALWAYS_INLINE PyObject *
constant_ids(void)
{
    return Py_BuildValue("iiiiiiiiii", Py_CONSTANT_NONE, Py_CONSTANT_FALSE, Py_CONSTANT_TRUE,
                         Py_CONSTANT_ELLIPSIS, Py_CONSTANT_NOT_IMPLEMENTED, Py_CONSTANT_ZERO,
                         Py_CONSTANT_ONE, Py_CONSTANT_EMPTY_STR, Py_CONSTANT_EMPTY_BYTES,
                         Py_CONSTANT_EMPTY_TUPLE);
}

Py_NO_INLINE static PyObject *
other_constants(void)
{
    /* On Windows, older headers have Microsoft's own letter for the same width. */
    PY_CXX_CONST char *size_format = PY_FORMAT_SIZE_T[0] == 'I' ? "z" : PY_FORMAT_SIZE_T;
    return Py_BuildValue("iiiiiiiiiids", Py_ASNATIVEBYTES_DEFAULTS, Py_ASNATIVEBYTES_BIG_ENDIAN,
                         Py_ASNATIVEBYTES_LITTLE_ENDIAN, Py_ASNATIVEBYTES_NATIVE_ENDIAN,
                         Py_ASNATIVEBYTES_UNSIGNED_BUFFER, Py_ASNATIVEBYTES_REJECT_NEGATIVE,
                         Py_ASNATIVEBYTES_ALLOW_INDEX, Py_DTSF_NO_NEG_0, Py_HASH_SIPHASH13,
                         Py_CAN_START_THREADS, Py_INFINITY, size_format);
}

SUBJECT(constants, pair(constant_ids(), other_constants()))
