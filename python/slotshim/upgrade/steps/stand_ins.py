"""Removes a file's own versions of the CPython names that slotshim's headers supply."""

from __future__ import annotations

from slotshim.upgrade.context import Context
from slotshim.upgrade.edits import Changes
from slotshim.upgrade.errors import Refusal
from slotshim.upgrade.steps import header

SUPPLIED = """
    Py_TYPE Py_SIZE Py_REFCNT Py_SET_TYPE Py_SET_SIZE Py_SET_REFCNT PyVarObject_HEAD_INIT
    PyObject_CallNoArgs PyObject_CallOneArg PyObject_GetTypeData PyObject_VisitManagedDict
    PyObject_ClearManagedDict PyModule_Add PyModule_AddObjectRef PyModule_AddType PyType_GetModule
    PyType_GetModuleState PyType_GetModuleByDef PyType_GetBaseByToken PyType_FromModuleAndSpec
    PyType_FromMetaclass PyFrame_GetCode PyFrame_GetBack PyThreadState_GetFrame PyThreadState_GetID
    PyThreadState_GetInterpreter Py_TPFLAGS_IMMUTABLETYPE Py_TPFLAGS_DISALLOW_INSTANTIATION
"""
SUPPLIED_BY_COMPAT = """
    Py_NewRef Py_XNewRef Py_Is Py_IsNone Py_IsTrue Py_IsFalse Py_IS_TYPE PyDict_GetItemRef
    PyDict_GetItemStringRef PyList_GetItemRef PyObject_GetOptionalAttr PyWeakref_GetRef
    PyObject_GetOptionalAttrString PyImport_AddModuleRef PyLong_AsInt PyType_GetName
    PyType_GetQualName PyErr_GetRaisedException PyErr_SetRaisedException
"""


def run(changes: Changes, context: Context) -> None:
    source = changes.source
    included = {header.included_name(directive) for directive in header.includes(source)}
    if not included & {*header.HEADERS[1:]}:
        return
    for name in (SUPPLIED + SUPPLIED_BY_COMPAT * (header.HEADERS[-1] in included)).split():
        items = source.definitions.get(name, [])
        try:
            for item in items:
                tests = " ".join(source.condition(item))
                if name not in tests and "_VERSION" not in tests:
                    why = "no #if on the version or the name marks it as a stand-in"
                    raise Refusal(item.start, why, "delete it if it does, or else rename it")
                if item.kind == "function" and not item.is_static:
                    context.require_private(name, item, is_static=False)
        except Refusal as refusal:
            changes.refuse(f"this {name} stays", refusal)
            continue
        prototypes = [found.item for found in source.globals.get(name, []) if items]
        for item in items + prototypes:
            changes.remove(item)
