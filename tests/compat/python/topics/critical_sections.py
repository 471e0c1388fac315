"""Critical sections. tests/behaviour shows that they lock."""

from cases import compare

OBJECTS = ["None", "Thing()", "[]"]

compare(
    "PyCriticalSection_Begin",
    OBJECTS,
    OBJECTS,
    also=["PyCriticalSection_End", "PyCriticalSection2_Begin", "PyCriticalSection2_End"],
)
compare(
    "Py_BEGIN_CRITICAL_SECTION",
    OBJECTS,
    OBJECTS,
    also=["Py_END_CRITICAL_SECTION", "Py_BEGIN_CRITICAL_SECTION2", "Py_END_CRITICAL_SECTION2"],
)
