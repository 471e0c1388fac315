/* Items of dicts, lists, mappings and iterators. */

SUBJECT(PyDict_GetItemRef, STATUS_AND_OUT(PyDict_GetItemRef(O(0), O(1), &out)))
