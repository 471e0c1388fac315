/* The two writers. Each runs a list of steps: tuples of a letter, an object and two numbers. */

#define STEP(index) PyTuple_GetItem(step, index)
#define STEP_NUMBER(index) PyLong_AsSsize_t(STEP(index))

/* Notes a step's result and exception, and clears that. */
static void
note_step(PyObject *log, long long result)
{
    PyObject *entry = with_exception(number(result));
    PyList_Append(log, entry);
    Py_DECREF(entry);
}

static long long
write_text(PyUnicodeWriter *writer, PyObject *step)
{
    static const Py_UCS4 points[] = {'a', 0xE9, 0xD800, 0xDC00, 0x10FFFF};
    PyObject *obj = STEP(1) == null ? NULL : STEP(1);
    const char *bytes = obj && PyBytes_Check(obj) ? PyBytes_AsString(obj) : NULL;
    Py_ssize_t first = STEP_NUMBER(2), consumed = 99;
    int status;
    switch (PyUnicode_ReadChar(STEP(0), 0)) {
    case 'c': return PyUnicodeWriter_WriteChar(writer, (Py_UCS4)first);
    case 'a': return PyUnicodeWriter_WriteASCII(writer, bytes, first);
    case 'u': return PyUnicodeWriter_WriteUTF8(writer, bytes, first);
    case '4': return PyUnicodeWriter_WriteUCS4(writer, (Py_UCS4 *)points, first);
    case 'w': return PyUnicodeWriter_WriteWideChar(writer, L"w\u20ac", first);
    case 's': return PyUnicodeWriter_WriteStr(writer, obj);
    case 'r': return PyUnicodeWriter_WriteRepr(writer, obj);
    case 'p': return PyUnicodeWriter_WriteSubstring(writer, obj, first, STEP_NUMBER(3));
    case 'f': return PyUnicodeWriter_Format(writer, "<%zd %T %S>", first, obj, obj);
    case 'U': return PyUnicodeWriter_Format(writer, "%U", obj);
    case 'i': return PyUnicodeWriter_DecodeUTF8Stateful(writer, bytes, first, "replace", NULL);
    default:
        status = PyUnicodeWriter_DecodeUTF8Stateful(writer, bytes, first, NULL, &consumed);
        return 10 * consumed + status;
    }
}

static PyObject *
written_text(Py_ssize_t length, PyObject *steps, int finishes)
{
    PyUnicodeWriter *writer = PyUnicodeWriter_Create(length);
    PyObject *log = PyList_New(0);
    for (Py_ssize_t i = 0; writer && i < PyList_Size(steps); i++) {
        note_step(log, write_text(writer, PyList_GetItem(steps, i)));
    }
    if (writer && finishes) {
        return pair(PyUnicodeWriter_Finish(writer), log);
    }
    PyUnicodeWriter_Discard(writer);
    return log;
}

/* Writes dots over the bytes from `start`, which are new. */
static Py_ssize_t
dotted(PyBytesWriter *writer, Py_ssize_t start)
{
    const Py_ssize_t size = PyBytesWriter_GetSize(writer);
    if (size > start) {
        memset((char *)PyBytesWriter_GetData(writer) + start, '.', (size_t)(size - start));
    }
    return size;
}

static long long
write_bytes(PyBytesWriter *writer, PyObject *step)
{
    const Py_ssize_t count = STEP_NUMBER(2), size = PyBytesWriter_GetSize(writer);
    const char *bytes = PyBytes_AsString(STEP(1));
    char *end = (char *)PyBytesWriter_GetData(writer) + size;
    switch (PyUnicode_ReadChar(STEP(0), 0)) {
    case 'b': return PyBytesWriter_WriteBytes(writer, bytes, count);
    case 'f': return PyBytesWriter_Format(writer, "<%zd %s>", count, bytes);
    case 'r': return PyBytesWriter_Resize(writer, count) < 0 ? -1 : dotted(writer, size);
    case 'g': return PyBytesWriter_Grow(writer, count) < 0 ? -1 : dotted(writer, size);
    default:
        end = PyBytesWriter_GrowAndUpdatePointer(writer, count, end);
        return end ? dotted(writer, size) * 1000 + (end - (char *)PyBytesWriter_GetData(writer))
                   : -1;
    }
}

static PyObject *
written_bytes(Py_ssize_t size, PyObject *steps, int ending)
{
    PyBytesWriter *writer = PyBytesWriter_Create(size);
    PyObject *log = PyList_New(0);
    if (writer) {
        dotted(writer, 0);
        for (Py_ssize_t i = 0; i < PyList_Size(steps); i++) {
            note_step(log, write_bytes(writer, PyList_GetItem(steps, i)));
        }
        const Py_ssize_t half = PyBytesWriter_GetSize(writer) / 2;
        const Py_ssize_t beyond = PyBytesWriter_GetSize(writer) + 1;
        char *start = PyBytesWriter_GetData(writer);
        switch (ending) {
        case 0: return pair(PyBytesWriter_Finish(writer), log);
        case 1: return pair(PyBytesWriter_FinishWithSize(writer, half), log);
        case 2: return pair(PyBytesWriter_FinishWithPointer(writer, start + half), log);
        case 3: return pair(PyBytesWriter_FinishWithPointer(writer, start - 1), log);
        case 4: return pair(PyBytesWriter_FinishWithSize(writer, beyond), log);
        case 5: return pair(PyBytesWriter_FinishWithPointer(writer, start + beyond), log);
        }
    }
    PyBytesWriter_Discard(writer);
    return log;
}

/* The private writer, which is on the stack. CPython deprecates it. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
static PyObject *
written_privately(PyObject *text, Py_UCS4 character, int ending)
{
    _PyUnicodeWriter writer;
    _PyUnicodeWriter_Init(&writer);
    writer.overallocate = 1;
    writer.min_length = 3;
    if (ending == 0) {
        return _PyUnicodeWriter_Finish(&writer);
    }
    if (_PyUnicodeWriter_WriteASCIIString(&writer, "<<", 1) < 0
        || _PyUnicodeWriter_WriteStr(&writer, text) < 0
        || _PyUnicodeWriter_WriteChar(&writer, character) < 0 || ending == 1) {
        _PyUnicodeWriter_Dealloc(&writer);
        return borrowed(Py_None);
    }
    return _PyUnicodeWriter_Finish(&writer);
}

SUBJECT(_PyUnicodeWriter_Finish, written_privately(O(0), (Py_UCS4)N(1), (int)N(2)))
SUBJECT(PyUnicodeWriter, written_text(AT(0), O(1), (int)N(2)))
SUBJECT(PyBytesWriter, written_bytes(AT(0), O(1), (int)N(2)))
