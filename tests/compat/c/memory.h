/* The allocators. CPython's debug hooks stop the process if a block goes to the wrong one. */

/* Gives the first bytes of a block, or NULL if there is none, and frees it. */
static PyObject *
contents(void *block, size_t size, void (*release)(void *))
{
    PyObject *bytes = block ? PyBytes_FromStringAndSize(block, (Py_ssize_t)size) : NULL;
    release(block);
    return bytes;
}

/* Fills a block and resizes it, all without the GIL. */
static PyObject *
resized(size_t size, size_t new_size)
{
    void *block, *moved = NULL;
    Py_BEGIN_ALLOW_THREADS
    block = PyMem_RawMalloc(size);
    if (block) {
        moved = PyMem_RawRealloc(memset(block, 'x', size), new_size);
    }
    if (!moved) {
        PyMem_RawFree(block);
    }
    Py_END_ALLOW_THREADS
    return contents(moved, size < new_size ? size : new_size, PyMem_RawFree);
}

#define Z(index) ((size_t)N(index))

SUBJECT(PyMem_RawRealloc, resized(Z(0), Z(1)))
SUBJECT(PyMem_RawCalloc, contents(PyMem_RawCalloc(Z(0), Z(1)), Z(0) * Z(1), PyMem_RawFree))
SUBJECT(PyMem_Calloc, contents(PyMem_Calloc(Z(0), Z(1)), Z(0) * Z(1), PyMem_Free))
