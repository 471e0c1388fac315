/* The running interpreter: its version, state, modules, frames, collector and audit events. */

#if Py_PACK_VERSION(3, 8) != 0x03080000 || Py_PACK_FULL_VERSION(3, 4, 1, 0xA, 2) != 0x030401A2
#  error "the version macros must work in #if"
#endif

SUBJECT(Py_PACK_VERSION, number(Py_PACK_VERSION(N(0), N(1))))
SUBJECT(Py_PACK_FULL_VERSION, number(Py_PACK_FULL_VERSION(N(0), N(1), N(2), N(3), N(4))))
SUBJECT(Py_Version, number((long long)Py_Version))
SUBJECT(Py_IsFinalizing, number(Py_IsFinalizing()))
SUBJECT(PyInterpreterState_Get,
        number(PyInterpreterState_Get() == PyThreadState_GetInterpreter(PyThreadState_Get())))
SUBJECT(PyImport_AddModuleRef, PyImport_AddModuleRef(S(0)))

SUBJECT(PyEval_GetFrameBuiltins, PyEval_GetFrameBuiltins())
SUBJECT(PyEval_GetFrameGlobals, PyEval_GetFrameGlobals())
SUBJECT(PyEval_GetFrameLocals, PyEval_GetFrameLocals())
SUBJECT(PyFrame_GetLineNumber, number(PyFrame_GetLineNumber((PyFrameObject *)O(0))))

/* The collector's switches must leave a pending exception alone. */
#define WHILE_RAISING(call) (PyErr_SetNone(PyExc_KeyError), number(call))
SUBJECT(PyGC_Enable, WHILE_RAISING(PyGC_Enable()))
SUBJECT(PyGC_Disable, WHILE_RAISING(PyGC_Disable()))
SUBJECT(PyGC_IsEnabled, WHILE_RAISING(PyGC_IsEnabled()))

SUBJECT(PySys_Audit, number(PySys_Audit(S(0), S(1), O(2), "text", (Py_ssize_t)3)))
SUBJECT(PySys_AuditTuple, number(PySys_AuditTuple(S(0), O(1))))
