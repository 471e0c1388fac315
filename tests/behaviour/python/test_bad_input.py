"""NULL and objects of the wrong kind, wherever the header maps a name to the library."""

import ctypes

import capi as c
from capi import api
from support import (
    VERSION,
    Case,
    from_spec,
    make_module,
    module_def,
    module_slots,
    module_spec,
    out,
    text,
)

CLASS, MODULE, TOKEN = from_spec(size=-8), make_module(), 0x1000
# Good arguments for each function, with ... for a pointer that is only ever tried as NULL.
SPEC_CONSTRUCTORS = {
    "PyType_FromSpec": [...],
    "PyType_FromSpecWithBases": [..., None],
    "PyType_FromModuleAndSpec": [None, ..., None],
    "PyType_FromMetaclass": [None, None, ..., None],
}
RAISING = {
    **SPEC_CONSTRUCTORS,
    "PyType_FromSlots": [...],
    "SlotShim_TypeFromSlots": [..., -1],
    "PyType_Ready": [CLASS],
    "PyType_GetSlot": [CLASS, c.ID["tp_repr"]],
    "PyType_GetTypeDataSize": [CLASS],
    "PyObject_GetItemData": [...],
    "PyType_GetModule": [CLASS],
    "PyType_GetModuleState": [CLASS],
    "PyType_GetModuleByDef": [CLASS, TOKEN],
    "PyType_GetModuleByToken": [CLASS, TOKEN],
    "PyType_GetBaseByToken": [CLASS, TOKEN, None],
    "PyModule_FromSlotsAndSpec": [module_slots(), module_spec()],
    "SlotShim_ModuleFromSlots": [module_slots(), -1, module_spec()],
    "SlotShim_ModuleDefFromSlots": [..., -1],
    "PyModuleDef_Init": [...],
    "PyModule_FromDefAndSpec2": [module_def(), module_spec(), 3],
    "PyModule_ExecDef": [MODULE, module_def()],
    "PyModule_Exec": [MODULE],
    "PyModule_GetDef": [MODULE],
    "PyModule_GetToken": [MODULE, None],
    "PyModule_GetStateSize": [MODULE, None],
    "PyModule_AddObjectRef": [MODULE, text("a"), "value"],
    "PyModule_AddType": [MODULE, CLASS],
    "PyFrame_GetCode": [...],
    "PyFrame_GetBack": [...],
    "PyThreadState_GetFrame": [...],
}
# The result of each function that must not raise, for a first argument that it cannot use.
QUIET = {
    "PyObject_GetItemData_DuringGC": 0,
    "PyType_GetModule_DuringGC": None,
    "PyType_GetModuleState_DuringGC": 0,
    "PyType_GetModuleByToken_DuringGC": None,
    "PyType_GetBaseByToken_DuringGC": -1,
    "PyModule_GetState_DuringGC": 0,
    "PyModule_GetToken_DuringGC": -1,
    "PyObject_VisitManagedDict": 0,
}


class BadInput(Case):
    def function(self, name):
        """The library's function. CPython's own would crash."""
        function = getattr(api, name)
        for own_name in name, name.replace("_DuringGC", ""):
            if c.address(getattr(ctypes.pythonapi, own_name, None)) == function.address:
                self.skipTest("this build calls CPython's own function, which trusts its caller")
        return function

    def test_null_is_a_system_error(self):
        for name, arguments in RAISING.items():
            with self.subTest(name):
                function = self.function(name)
                words = "PyType_Spec" if name in SPEC_CONSTRUCTORS else name.rstrip("2")
                for index, good in enumerate(arguments):
                    if good is not None and type(good) is not int:
                        given = [*arguments[:index], None, *arguments[index + 1 :]]
                        self.refuses(SystemError, f"{words} NULL", function, *given)

    def test_the_wrong_kind_is_a_type_error(self):
        for name, arguments in RAISING.items():
            for index, good in enumerate(arguments):
                if good is CLASS or good is MODULE:
                    with self.subTest(name):
                        words = f"{name} {'class' if good is CLASS else 'module'} 'float'"
                        if name == "PyType_GetBaseByToken" and VERSION >= (3, 14):
                            words = "'float'"  # The interpreter's own message.
                        given = [*arguments[:index], 1.5, *arguments[index + 1 :]]
                        self.refuses(TypeError, words, self.function(name), *given)

    def test_the_forms_for_the_collector_fail_quietly(self):
        for name, expected in QUIET.items():
            with self.subTest(name):
                function = self.function(name)
                rest = [TOKEN, None] if "ByToken" in name else [None, None]
                self.assertEqual([function(bad, *rest) for bad in (None, 1.5)], [expected] * 2)

    def test_type_data_needs_an_object_and_a_class_with_a_base(self):
        get, quiet = map(self.function, ["PyObject_GetTypeData", "PyObject_GetTypeData_DuringGC"])
        for arguments in (None, CLASS), (CLASS(), None), (CLASS(), object):
            self.refuses(SystemError, "PyObject_GetTypeData", get, *arguments)
            self.assertEqual(quiet(*arguments), 0)

    def test_object_has_no_type_data(self):
        self.assertEqual(self.function("PyType_GetTypeDataSize")(object), 0)

    def test_a_failed_call_sets_its_result(self):
        for name, arguments, expected in (
            ("PyModule_GetToken", [1.5], 0),
            ("PyModule_GetStateSize", [1.5], -1),
            ("PyType_GetBaseByToken", [1.5, TOKEN], 0),
        ):
            result = ctypes.c_ssize_t(1)
            self.assertRaises(TypeError, getattr(api, name), *arguments, result)
            self.assertEqual(result.value, expected)

    def test_a_quiet_failure_sets_its_result(self):
        self.assertEqual(out(self.function("PyModule_GetToken_DuringGC"), 1.5), (-1, 0))
        self.assertEqual(out(self.function("PyType_GetBaseByToken_DuringGC"), CLASS, None), (-1, 0))

    def test_a_result_may_be_left_out(self):
        for name in "PyModule_GetToken", "PyModule_GetToken_DuringGC", "PyModule_GetStateSize":
            self.assertEqual(self.function(name)(MODULE, None), 0)

    def test_a_null_thread_state_has_no_id_or_interpreter(self):
        for name in "PyThreadState_GetID", "PyThreadState_GetInterpreter":
            self.assertEqual(self.function(name)(None), 0)

    def test_a_failed_call_returns_its_error_value(self):
        for name in "PyType_GetTypeDataSize", "PyType_GetBaseByToken", "PyModule_Exec":
            with self.subTest(name):
                result, error = c.probe.between(int, int, self.function(name).address, 0, TOKEN)
                self.assertEqual((ctypes.c_int(result).value, type(error)), (-1, SystemError))
