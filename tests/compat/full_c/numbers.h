/* Bytes, numbers and hashes. */

/* Gives the bytes that are defined afterwards. With `is_shared`, the object has a second owner. */
static PyObject *
resized(PyObject *obj, Py_ssize_t size, int is_shared)
{
    const Py_ssize_t old = PyBytes_Check(obj) ? PyBytes_Size(obj) : 0;
    PyObject *bytes = is_shared || old < 2 ? Py_NewRef(obj)
                                           : PyBytes_FromStringAndSize(PyBytes_AsString(obj), old);
    const int status = _PyBytes_Resize(&bytes, size);
    if (bytes && size > old) {
        memset(PyBytes_AS_STRING(bytes) + old, '.', (size_t)(size - old));
    }
    return pair(pair(number(status), bytes), number(bytes && PyBytes_AS_STRING(bytes)[size]));
}

static PyObject *
sign_of(PyObject *obj)
{
    int sign = 9;
    const int status = PyLong_GetSign(obj, &sign);
    return pair(number(status), number(sign));
}

/* A double is given by its bits, so that nothing on the way can change a NaN. */
static PyObject *
packed(int (*pack)(double, char *, int), uint64_t bits, int little_endian)
{
    char bytes[] = ".........";
    double value;
    memcpy(&value, &bits, sizeof value);
    const int status = pack(value, bytes, little_endian);
    return pair(number(status), PyBytes_FromStringAndSize(bytes, 9));
}

static PyObject *
bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return PyLong_FromUnsignedLongLong(bits);
}

/* Reads every half-precision number up to the magnitude `top`, and packs the doubles at and around
 * each halfway point. */
static PyObject *
checksum_of_halves(unsigned top)
{
    uint64_t sum = 0, bits;
    for (unsigned half = 0; half <= 0xFFFF; half++) {
        if ((half & 0x7FFF) > top) {
            continue;
        }
        char bytes[] = {(char)(half >> 8), (char)half};
        double value = PyFloat_Unpack2(bytes, 0);
        memcpy(&bits, &value, sizeof bits);
        sum = sum * 31 + bits;
        for (uint64_t step = 0; step < 3; step++) {
            const uint64_t near_half = bits + ((uint64_t)1 << 41) - 1 + step;
            memcpy(&value, &near_half, sizeof value);
            if (PyFloat_Pack2(value, bytes, 0) < 0) {
                PyErr_Clear();
                sum++;
            }
            sum = sum * 31 + (unsigned char)bytes[0] * 256u + (unsigned char)bytes[1];
        }
    }
    return PyLong_FromUnsignedLongLong(sum);
}

#define BITS(index) PyLong_AsUnsignedLongLongMask(O(index))
#define UNSIGNED(index) ((const unsigned char *)S(index))

SUBJECT(PyBytes_GET_SIZE, number(PyBytes_GET_SIZE(O(0))))
SUBJECT(PyByteArray_GET_SIZE, number(PyByteArray_GET_SIZE(O(0))))
SUBJECT(PyBytes_AS_STRING, c_string(PyBytes_AS_STRING(O(0))))
SUBJECT(PyByteArray_AS_STRING, c_string(PyByteArray_AS_STRING(O(0))))
SUBJECT(_PyBytes_Resize, resized(O(0), AT(1), (int)N(2)))
SUBJECT(PyBytes_Join, PyBytes_Join(O(0), O(1)))

SUBJECT(PyLong_GetSign, sign_of(O(0)))
SUBJECT(PyLong_IsPositive, number(PyLong_IsPositive(O(0))))
SUBJECT(PyLong_IsNegative, number(PyLong_IsNegative(O(0))))
SUBJECT(PyLong_IsZero, number(PyLong_IsZero(O(0))))
SUBJECT(_PyLong_NumBits, number(_PyLong_NumBits(O(0))))
SUBJECT(PyLong_FromUnicodeObject, PyLong_FromUnicodeObject(O(0), (int)N(1)))
SUBJECT(_PyLong_FromByteArray,
        _PyLong_FromByteArray(UNSIGNED(0), O(0) ? PyBytes_Size(O(0)) : 0, (int)N(1), (int)N(2)))

SUBJECT(PyFloat_AS_DOUBLE, bits_of(PyFloat_AS_DOUBLE(O(0))))
SUBJECT(PyFloat_Pack2, packed(PyFloat_Pack2, BITS(0), (int)N(1)))
SUBJECT(PyFloat_Pack4, packed(PyFloat_Pack4, BITS(0), (int)N(1)))
SUBJECT(PyFloat_Pack8, packed(PyFloat_Pack8, BITS(0), (int)N(1)))
SUBJECT(PyFloat_Unpack2, bits_of(PyFloat_Unpack2(S(0), (int)N(1))))
SUBJECT(PyFloat_Unpack4, bits_of(PyFloat_Unpack4(S(0), (int)N(1))))
SUBJECT(PyFloat_Unpack8, bits_of(PyFloat_Unpack8(S(0), (int)N(1))))
SUBJECT(every_half, checksum_of_halves((unsigned)N(0)))

SUBJECT(Py_HashPointer, number(Py_HashPointer((void *)(uintptr_t)BITS(0))))
SUBJECT(PyObject_GenericHash, number(PyObject_GenericHash(O(0))))
SUBJECT(Py_HashBuffer, number(Py_HashBuffer(S(0), PyBytes_Size(O(0)))))
