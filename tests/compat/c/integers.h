/* Conversions of int: to and from C's types, bytes and digits. */

#define READER(name, type, make)                                  \
    static PyObject *read_with_##name(PyObject *obj)              \
    {                                                             \
        type value = 99;                                          \
        const int status = PyLong_As##name(obj, &value);          \
        return pair(number(status), status ? NULL : make(value)); \
    }
READER(Int32, int32_t, number)
READER(Int64, int64_t, number)
READER(UInt32, uint32_t, number)
READER(UInt64, uint64_t, PyLong_FromUnsignedLongLong)

SUBJECT(PyLong_AsInt, number(PyLong_AsInt(O(0))))
SUBJECT(PyLong_AsInt32, read_with_Int32(O(0)))
SUBJECT(PyLong_AsInt64, read_with_Int64(O(0)))
SUBJECT(PyLong_AsUInt32, read_with_UInt32(O(0)))
SUBJECT(PyLong_AsUInt64, read_with_UInt64(O(0)))
SUBJECT(PyLong_FromInt32, PyLong_FromInt32((int32_t)PyLong_AsUnsignedLongLongMask(O(0))))
SUBJECT(PyLong_FromInt64, PyLong_FromInt64((int64_t)PyLong_AsUnsignedLongLongMask(O(0))))
SUBJECT(PyLong_FromUInt32, PyLong_FromUInt32((uint32_t)PyLong_AsUnsignedLongLongMask(O(0))))
SUBJECT(PyLong_FromUInt64, PyLong_FromUInt64(PyLong_AsUnsignedLongLongMask(O(0))))

/* Gives the whole buffer, so that a write beyond `size` shows. */
static PyObject *
native_bytes(PyObject *obj, Py_ssize_t size, int flags)
{
    char buffer[24];
    Py_ssize_t needed;
    memset(buffer, '.', sizeof buffer);
    needed = PyLong_AsNativeBytes(obj, size ? buffer : NULL, size, flags);
    return pair(number(needed), PyBytes_FromStringAndSize(buffer, sizeof buffer));
}

#define LENGTH(index) (O(index) ? (size_t)PyBytes_Size(O(index)) : 0)

SUBJECT(PyLong_AsNativeBytes, native_bytes(O(0), (Py_ssize_t)N(1), (int)N(2)))
SUBJECT(native_bytes_while_raising,
        (PyErr_SetNone(PyExc_KeyError), native_bytes(O(0), (Py_ssize_t)N(1), -1)))
SUBJECT(PyLong_FromNativeBytes, PyLong_FromNativeBytes(S(0), LENGTH(0), (int)N(1)))
SUBJECT(PyLong_FromUnsignedNativeBytes, PyLong_FromUnsignedNativeBytes(S(0), LENGTH(0), (int)N(1)))

static PyObject *
digit_layout(void)
{
    const PyLongLayout *layout = PyLong_GetNativeLayout();
    return Py_BuildValue("iiii", layout->bits_per_digit, layout->digit_size, layout->digits_order,
                         layout->digit_endianness);
}

/* Reads the digits after the only other reference to the int is gone. */
static PyObject *
exported(PyObject *make)
{
    PyLongExport parts;
    PyObject *digits = NULL, *obj = PyObject_CallObject(make, NULL);
    const int status = PyLong_Export(obj, &parts);
    Py_DecRef(obj);
    if (status < 0) {
        return NULL;
    }
    if (parts.digits) {
        const Py_ssize_t size = parts.ndigits * PyLong_GetNativeLayout()->digit_size;
        digits = PyBytes_FromStringAndSize(parts.digits, size);
    }
    digits = Py_BuildValue("LinN", (long long)parts.value, parts.negative, parts.ndigits,
                           owned(digits));
    PyLong_FreeExport(&parts);
    return digits;
}

static PyObject *
written(int negative, PyObject *bytes)
{
    void *digits;
    const Py_ssize_t size = PyBytes_Size(bytes);
    PyLongWriter *writer =
        PyLongWriter_Create(negative, size / PyLong_GetNativeLayout()->digit_size, &digits);
    if (!writer) {
        return NULL;
    }
    memcpy(digits, PyBytes_AsString(bytes), (size_t)size);
    return PyLongWriter_Finish(writer);
}

static PyObject *
discarded(Py_ssize_t count)
{
    void *digits = &count;
    PyLongWriter *writer = PyLongWriter_Create(0, count, &digits);
    PyObject *result = pair(number(writer != NULL), number(digits != NULL));
    PyLongWriter_Discard(writer);
    return result;
}

SUBJECT(PyLong_GetNativeLayout, digit_layout())
SUBJECT(PyLong_Export, exported(O(0)))
SUBJECT(PyLongWriter_Finish, written((int)N(0), O(1)))
SUBJECT(PyLongWriter_Discard, discarded((Py_ssize_t)N(0)))
