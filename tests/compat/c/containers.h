/* Items of dicts, lists, mappings and iterators. */

SUBJECT(PyDict_GetItemRef, STATUS_AND_OUT(PyDict_GetItemRef(O(0), O(1), &out)))
SUBJECT(PyDict_GetItemStringRef, STATUS_AND_OUT(PyDict_GetItemStringRef(O(0), S(1), &out)))
SUBJECT(PyDict_SetDefaultRef,
        STATUS_AND_OUT(PyDict_SetDefaultRef(O(0), O(1), O(2), N(3) ? &out : NULL)))
SUBJECT(PyList_GetItemRef, PyList_GetItemRef(O(0), (Py_ssize_t)N(1)))
SUBJECT(PyMapping_GetOptionalItem, STATUS_AND_OUT(PyMapping_GetOptionalItem(O(0), O(1), &out)))
SUBJECT(PyMapping_GetOptionalItemString,
        STATUS_AND_OUT(PyMapping_GetOptionalItemString(O(0), S(1), &out)))
SUBJECT(PyMapping_HasKeyWithError, number(PyMapping_HasKeyWithError(O(0), O(1))))
SUBJECT(PyMapping_HasKeyStringWithError, number(PyMapping_HasKeyStringWithError(O(0), S(1))))
SUBJECT(PySet_CheckExact, number(PySet_CheckExact(O(0))))

SUBJECT(PyAIter_Check, number(PyAIter_Check(O(0))))
SUBJECT(PyObject_GetAIter, PyObject_GetAIter(O(0)))
SUBJECT(PyIter_NextItem, STATUS_AND_OUT(PyIter_NextItem(O(0), &out)))

SUBJECT(collections_in_PyDict_SetDefaultRef,
        COLLECTIONS_IN(O(0), PyDict_SetDefaultRef(O(1), O(2), Py_None, NULL)))
