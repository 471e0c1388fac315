/* Python.h, and the headers that some versions keep apart from it. */
#include <Python.h>
#include <datetime.h>
#include <frameobject.h>
#include <structmember.h>
