/* The buffer protocol. */

static PyObject *
sizes_of(const Py_ssize_t *sizes, int count)
{
    PyObject *all = sizes ? PyTuple_New(count) : NULL;
    for (int i = 0; all && i < count; i++) {
        PyTuple_SetItem(all, i, number(sizes[i]));
    }
    return owned(all);
}

/* Every public field but the address. */
static PyObject *
fields_of(Py_buffer *view, PyObject *Py_UNUSED(args))
{
    return Py_BuildValue("NnniizNNN", borrowed(view->obj), view->len, view->itemsize,
                         view->readonly, view->ndim, view->format,
                         sizes_of(view->shape, view->ndim), sizes_of(view->strides, view->ndim),
                         sizes_of(view->suboffsets, view->ndim));
}

/* Passes the buffer of the first argument to `use`, and releases it. */
static PyObject *
with_view(PyObject *args, long long flags, PyObject *(*use)(Py_buffer *, PyObject *))
{
    Py_buffer view;
    const int status = PyObject_GetBuffer(O(0), &view, (int)flags);
    if (status != 0) {
        return number(status);
    }
    PyObject *result = use(&view, args);
    PyBuffer_Release(&view);
    return pair(result, borrowed(view.obj));
}

static PyObject *
contiguity(Py_buffer *view, PyObject *args)
{
    return number(PyBuffer_IsContiguous(view, *S(1)));
}

/* The offset of the item whose every index is the second argument. */
static PyObject *
offset_of_item(Py_buffer *view, PyObject *args)
{
    const Py_ssize_t index = (Py_ssize_t)N(1), indices[] = {index, index, index};
    return number((char *)PyBuffer_GetPointer(view, indices) - (char *)view->buf);
}

static PyObject *
copied_out(Py_buffer *view, PyObject *args)
{
    char bytes[64] = {0};
    const int status = PyBuffer_ToContiguous(bytes, view, view->len + (Py_ssize_t)N(2), *S(1));
    return pair(number(status), PyBytes_FromStringAndSize(bytes, sizeof bytes));
}

static PyObject *
copied_in(Py_buffer *view, PyObject *args)
{
    static const char bytes[64] = "abcdefghijklmnopqrstuvwxyz";
    return number(PyBuffer_FromContiguous(view, bytes, (Py_ssize_t)N(2), *S(1)));
}

static PyObject *
seen_by_memoryview(Py_buffer *view, PyObject *args)
{
    Py_buffer copy = *view;
    copy.buf = N(1) ? copy.buf : NULL;
    PyObject *memory = PyMemoryView_FromBuffer(&copy);
    PyObject *items = memory ? PyObject_CallMethod(memory, "tolist", NULL) : NULL;
    Py_DecRef(memory);
    return items;
}

static PyObject *
filled_view(PyObject *exporter, int has_view, int readonly, int flags)
{
    static char bytes[5];
    Py_buffer view;
    if (PyBuffer_FillInfo(has_view ? &view : NULL, exporter, bytes, 5, readonly, flags) < 0) {
        return NULL;
    }
    PyObject *fields = fields_of(&view, NULL);
    PyBuffer_Release(&view);
    return fields;
}

static PyObject *
filled_strides(int count, int itemsize, char order)
{
    Py_ssize_t shape[] = {2, 3, 0, 5}, strides[] = {-1, -1, -1, -1};
    PyBuffer_FillContiguousStrides(count, shape, strides, itemsize, order);
    return sizes_of(strides, 4);
}

static PyObject *
buffer_constants(void)
{
    const Py_ssize_t all[] = {
        PyBUF_SIMPLE, PyBUF_WRITABLE, PyBUF_FORMAT, PyBUF_ND, PyBUF_STRIDES, PyBUF_C_CONTIGUOUS,
        PyBUF_F_CONTIGUOUS, PyBUF_ANY_CONTIGUOUS, PyBUF_INDIRECT, PyBUF_CONTIG, PyBUF_CONTIG_RO,
        PyBUF_STRIDED, PyBUF_STRIDED_RO, PyBUF_RECORDS, PyBUF_RECORDS_RO, PyBUF_FULL,
        PyBUF_FULL_RO, PyBUF_READ, PyBUF_WRITE, PyBUF_MAX_NDIM, sizeof(Py_buffer),
    };
    return sizes_of(all, sizeof all / sizeof *all);
}

SUBJECT(PyBUF_constants, buffer_constants())
SUBJECT(PyObject_CheckBuffer, number(PyObject_CheckBuffer(O(0))))
SUBJECT(PyObject_GetBuffer, with_view(args, N(1), fields_of))
SUBJECT(PyBuffer_IsContiguous, with_view(args, PyBUF_FULL_RO, contiguity))
SUBJECT(PyBuffer_GetPointer, with_view(args, PyBUF_FULL_RO, offset_of_item))
SUBJECT(PyBuffer_ToContiguous, with_view(args, PyBUF_FULL_RO, copied_out))
SUBJECT(PyBuffer_FromContiguous, with_view(args, PyBUF_FULL, copied_in))
SUBJECT(PyMemoryView_FromBuffer, with_view(args, PyBUF_FULL_RO, seen_by_memoryview))
SUBJECT(PyBuffer_FillInfo, filled_view(O(0), (int)N(1), (int)N(2), (int)N(3)))
SUBJECT(PyBuffer_FillContiguousStrides, filled_strides((int)N(0), (int)N(1), *S(2)))
SUBJECT(PyBuffer_SizeFromFormat, number(PyBuffer_SizeFromFormat(S(0))))
SUBJECT(PyObject_CopyData, number(PyObject_CopyData(O(0), O(1))))

/* Where the header steps back, the version decides about PyBUF_READ and PyBUF_WRITE. */
#ifndef PyObject_GetBuffer
#  define REFUSES_ACCESS_MODES (PY_VERSION_HEX >= 0x030D0000)
#else
#  define REFUSES_ACCESS_MODES 1
#endif
SUBJECT(refuses_access_modes, number(REFUSES_ACCESS_MODES))
