/* The names of a class, freezing it, and subscripting it. */

#define CLASS(index) ((PyTypeObject *)O(index))

SUBJECT(PyType_GetName, PyType_GetName(CLASS(0)))
SUBJECT(PyType_GetQualName, PyType_GetQualName(CLASS(0)))
SUBJECT(PyType_GetModuleName, PyType_GetModuleName(CLASS(0)))
SUBJECT(PyType_GetFullyQualifiedName, PyType_GetFullyQualifiedName(CLASS(0)))
SUBJECT(PyType_Freeze, number(PyType_Freeze(CLASS(0))))
SUBJECT(Py_GenericAlias, Py_GenericAlias(O(0), O(1)))
