/* New references, identity, the constant objects and weak references.
 * A name in parentheses is the function, not the macro. */

/* Without the GIL, GCC warns if the macro could get NULL. */
SUBJECT(Py_NewRef, pair(Py_NewRef(PyTuple_GetItem(args, 0)), (Py_NewRef)(O(0))))
SUBJECT(Py_XNewRef, pair(Py_XNewRef(O(0)), (Py_XNewRef)(O(0))))
SUBJECT(Py_Is, pair(number(Py_Is(O(0), O(1))), number((Py_Is)(O(0), O(1)))))
SUBJECT(Py_IsNone, pair(number(Py_IsNone(O(0))), number((Py_IsNone)(O(0)))))
SUBJECT(Py_IsTrue, pair(number(Py_IsTrue(O(0))), number((Py_IsTrue)(O(0)))))
SUBJECT(Py_IsFalse, pair(number(Py_IsFalse(O(0))), number((Py_IsFalse)(O(0)))))
SUBJECT(Py_GetConstant, Py_GetConstant((unsigned int)N(0)))
SUBJECT(Py_GetConstantBorrowed, borrowed(Py_GetConstantBorrowed((unsigned int)N(0))))
SUBJECT(PyWeakref_GetRef, STATUS_AND_OUT(PyWeakref_GetRef(O(0), &out)))
