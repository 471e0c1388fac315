/* Attributes that may be absent. */

SUBJECT(PyObject_GetOptionalAttr, STATUS_AND_OUT(PyObject_GetOptionalAttr(O(0), O(1), &out)))
SUBJECT(PyObject_GetOptionalAttrString,
        STATUS_AND_OUT(PyObject_GetOptionalAttrString(O(0), S(1), &out)))
SUBJECT(PyObject_HasAttrWithError, number(PyObject_HasAttrWithError(O(0), O(1))))
SUBJECT(PyObject_HasAttrStringWithError, number(PyObject_HasAttrStringWithError(O(0), S(1))))
SUBJECT(optional_attr_miss, number(PyObject_GetOptionalAttr(O(0), O(1), &out)))

SUBJECT(PySys_GetAttr, PySys_GetAttr(O(0)))
SUBJECT(PySys_GetAttrString, PySys_GetAttrString(S(0)))
SUBJECT(PySys_GetOptionalAttr, STATUS_AND_OUT(PySys_GetOptionalAttr(O(0), &out)))
SUBJECT(PySys_GetOptionalAttrString, STATUS_AND_OUT(PySys_GetOptionalAttrString(S(0), &out)))
