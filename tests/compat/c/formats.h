/* PyUnicode_FromFormat, and the functions that share its conversions. */

/* The arguments are a format, two numbers for its stars, the C type of its value, and the value.
 * A last conversion, of 77, shows that the first took the right arguments. */
#define WITH_STARS(...)                                                                     \
    (!strchr(format, '*')                        ? PyUnicode_FromFormat(format, __VA_ARGS__, 77) \
     : strchr(format, '*') == strrchr(format, '*')                                          \
         ? PyUnicode_FromFormat(format, (int)N(1), __VA_ARGS__, 77)                         \
         : PyUnicode_FromFormat(format, (int)N(1), (int)N(2), __VA_ARGS__, 77))

static PyObject *
converted(PyObject *args)
{
    const char *format = S(0);
    const int is_int = O(4) && PyLong_Check(O(4));
    const unsigned long long bits = is_int ? PyLong_AsUnsignedLongLongMask(O(4)) : 0;
    switch (*S(3)) {
    case 'i': return WITH_STARS((int)bits);
    case 'l': return WITH_STARS((long)bits);
    case 'L': return WITH_STARS((long long)bits);
    case 'z': return WITH_STARS((size_t)bits);
    case 'j': return WITH_STARS((intmax_t)bits);
    case 's': return WITH_STARS(S(4));
    case 'w': return WITH_STARS(L"w\u00efde");
    case 'V': return WITH_STARS(O(4), "\xc3\xa9t\xc3\xa9");
    case 'W': return WITH_STARS(O(4), L"w\u00efde");
    default: return WITH_STARS(O(4));
    }
}

/* C libraries spell a pointer differently, so this compares a new format with an old one. */
static PyObject *
addresses_agree(void *address)
{
    PyObject *new = PyUnicode_FromFormat("%p%X", address, 1);
    PyObject *old = PyUnicode_FromFormat("%p1", address);
    PyObject *result = PyObject_RichCompare(new, old, Py_EQ);
    Py_DecRef(new);
    Py_DecRef(old);
    return result;
}

/* Calls PyErr_FormatV if there is an exception class, and else PyUnicode_FromFormatV. */
static PyObject *
through_list(PyObject *type, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    PyObject *result =
        type ? PyErr_FormatV(type, format, values) : PyUnicode_FromFormatV(format, values);
    va_end(values);
    return result;
}

/* Takes the pending exception, and gives its class and its message. */
static PyObject *
message_after(PyObject *result)
{
    PyObject *exc = PyErr_GetRaisedException();
    PyObject *facts = exc ? pair(PyObject_Type(exc), PyObject_Str(exc)) : NULL;
    Py_DecRef(exc);
    return pair(result, facts);
}

#define OVER_ANOTHER(call) (PyErr_SetNone(PyExc_KeyError), call)

SUBJECT(PyUnicode_FromFormat, converted(args))
SUBJECT(addresses, addresses_agree(O(0)))
SUBJECT(format_while_raising, OVER_ANOTHER(PyUnicode_FromFormat(S(0), O(1))))
SUBJECT(PyUnicode_FromFormatV, through_list(NULL, S(0), O(1)))
SUBJECT(PyErr_Format, message_after(OVER_ANOTHER(PyErr_Format(PyExc_OSError, S(0), O(1)))))
SUBJECT(PyErr_FormatV, message_after(OVER_ANOTHER(through_list(PyExc_OSError, S(0), O(1)))))
SUBJECT(PyErr_WarnFormat, number(PyErr_WarnFormat(PyExc_UserWarning, 1, S(0), O(1))))
SUBJECT(PyErr_ResourceWarning, number(PyErr_ResourceWarning(Py_True, 1, S(0), O(1))))
SUBJECT(PySys_FormatStdout, OVER_ANOTHER(VOID(PySys_FormatStdout(S(0), O(1)))))
SUBJECT(PySys_FormatStderr, OVER_ANOTHER(VOID(PySys_FormatStderr(S(0), O(1)))))

/* Only the full API has this function. */
#ifdef Py_LIMITED_API
#  define WARN_EXPLICITLY(category, ...) PyErr_WarnFormat(category, 1, __VA_ARGS__)
#else
#  define WARN_EXPLICITLY(category, ...) \
      PyErr_WarnExplicitFormat(category, "file", 1, "module", NULL, __VA_ARGS__)
#endif
SUBJECT(PyErr_WarnExplicitFormat, number(WARN_EXPLICITLY(PyExc_UserWarning, S(0), O(1))))

SUBJECT(message_of_PyIter_NextItem, message_after(STATUS_AND_OUT(PyIter_NextItem(O(0), &out))))

SUBJECT(collections_in_a_format, COLLECTIONS_IN(O(0), Py_DecRef(PyUnicode_FromFormat(S(1), "text"))))
