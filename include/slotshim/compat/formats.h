/* PyUnicode_FromFormat, and the functions that share its conversions, such as %T and %-8lx. */
#ifndef SLOTSHIM_COMPAT_FORMATS_H
#define SLOTSHIM_COMPAT_FORMATS_H

#include "types.h"

#include <stdarg.h>

#if SLOTSHIM_NEEDED(14, 14)

SLOTSHIM_BEGIN_C

/* Takes the next argument from a va_list: an integer of `size` bytes, or a pointer if that is 0. */
static inline uint64_t
slotshim_next_value(void *list, uintptr_t size)
{
    va_list *values;
    memcpy(&values, &list, sizeof list); /* MinGW's g++ warns of va_list as a template argument. */
    if (size == 0) {
        void *pointer = va_arg(*values, void *);
        return SLOTSHIM_CAST(uintptr_t, pointer);
    }
    if (size == sizeof(int)) {
        return SLOTSHIM_CAST(uint64_t, va_arg(*values, int));
    }
    return va_arg(*values, uint64_t);
}

static inline PyObject *
slotshim_PyUnicode_FromFormatV(const char *format, va_list values)
{
    PyObject *text;
    va_list copy;
    if (slotshim_is_native_format(format)) {
        return PyUnicode_FromFormatV(format, values);
    }
#  ifdef __GNUC__
    __builtin_va_copy(copy, values); /* C++03 has no va_copy */
#  else
    va_copy(copy, values);
#  endif
    text = slotshim_format(format, slotshim_next_value, &copy);
    va_end(copy);
    return text;
}

/* In a function whose last named parameter is `format`, sets `text` to the result, or to NULL. */
#  define SLOTSHIM_FORMAT_INTO(text)                             \
      do {                                                       \
          va_list values;                                        \
          va_start(values, format);                              \
          text = slotshim_PyUnicode_FromFormatV(format, values); \
          va_end(values);                                        \
      } while (0)

static inline PyObject *
slotshim_PyUnicode_FromFormat(const char *format, ...)
{
    PyObject *text;
    SLOTSHIM_FORMAT_INTO(text);
    return text;
}

static inline PyObject *
slotshim_PyErr_FormatV(PyObject *type, const char *format, va_list values)
{
    PyObject *text;
    /* A conversion may run Python code. */
    PyErr_Clear();
    text = slotshim_PyUnicode_FromFormatV(format, values);
    if (text) {
        PyErr_SetObject(type, text);
        Py_DECREF(text);
    }
    return SLOTSHIM_NULL;
}

static inline PyObject *
slotshim_PyErr_Format(PyObject *type, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    slotshim_PyErr_FormatV(type, format, values);
    va_end(values);
    return SLOTSHIM_NULL;
}

static inline int
slotshim_PyErr_WarnFormat(PyObject *category, Py_ssize_t level, const char *format, ...)
{
    int status;
    PyObject *text;
    SLOTSHIM_FORMAT_INTO(text);
    status = text ? PyErr_WarnFormat(category, level, "%U", text) : -1;
    Py_XDECREF(text);
    return status;
}

static inline int
slotshim_PyErr_ResourceWarning(PyObject *source, Py_ssize_t level, const char *format, ...)
{
    int status;
    PyObject *text;
    SLOTSHIM_FORMAT_INTO(text);
    status = text ? PyErr_ResourceWarning(source, level, "%U", text) : -1;
    Py_XDECREF(text);
    return status;
}

#  ifndef Py_LIMITED_API
static inline int
slotshim_PyErr_WarnExplicitFormat(PyObject *category, const char *file, int line,
                                  const char *module, PyObject *registry, const char *format, ...)
{
    int status;
    PyObject *text;
    SLOTSHIM_FORMAT_INTO(text);
    if (!text) {
        return -1;
    }
    status = PyErr_WarnExplicitFormat(category, file, line, module, registry, "%U", text);
    Py_DECREF(text);
    return status;
}
#  endif

/* Neither of CPython's two functions reports a failure, or disturbs a pending exception. */
static inline void
slotshim_print(void (*print)(const char *, ...), const char *format, va_list values)
{
    PyObject *type, *value, *traceback, *text;
    PyErr_Fetch(&type, &value, &traceback);
    text = slotshim_PyUnicode_FromFormatV(format, values);
    if (text) {
        print("%U", text);
        Py_DECREF(text);
    }
    PyErr_Restore(type, value, traceback);
}

static inline void
slotshim_PySys_FormatStdout(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    slotshim_print(PySys_FormatStdout, format, values);
    va_end(values);
}

static inline void
slotshim_PySys_FormatStderr(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    slotshim_print(PySys_FormatStderr, format, values);
    va_end(values);
}

SLOTSHIM_END_C

#endif

#endif
